package dev.a2sl.agent.internal.peer;

import dev.a2sl.agent.internal.round.Message;
import dev.a2sl.agent.internal.thread.Loop;
import dev.a2sl.proto.v1.Frame;
import dev.a2sl.proto.v1.Hello;
import io.grpc.Attributes;
import io.grpc.Status;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * One stream to a neighbour, whoever dialled. Only the agent's thread touches it, so it has one
 * writer. Frames wait here while the transport is not ready for them.
 */
abstract class Link {
  /** Asking for frames one by one would cost a task each. */
  static final int FRAMES_ASKED = 4_096;

  /** A batch goes out once it has this many bytes, as when a returning link is caught up. */
  private static final int BATCH_BYTES = 1 << 14;

  private final Deque<byte[]> waiting = new ArrayDeque<>();
  private final FrameWriter writer = new FrameWriter();
  private final Runnable flush = this::flush;

  /** The neighbour's index; -1 on a stream that came in, until its hello has been accepted. */
  int neighbor = -1;

  /** The neighbour's hello, once accepted. */
  @Nullable Hello hello;

  /** Null until then. */
  @Nullable FrameReader reader;

  /** Null unless the neighbour has other hypotheses, or another order of them. */
  @Nullable Translation translation;

  /** Heartbeats of this agent since a frame last came, and since one was last sent. */
  int silentBeats;

  int idleBeats;
  boolean closed;

  /** Whether beliefs may go in batches. */
  boolean batches;

  /** It lost to a stream that the neighbour dialled, and waits for the neighbour to end it. */
  boolean retired;

  private int framesSinceRequest;
  private boolean flushIsDue;

  abstract boolean dialled();

  /** Asks the transport for more frames. */
  abstract void request(int frames);

  abstract boolean isReady();

  abstract void write(byte[] frame);

  /** Ends the stream: in good order for OK, and otherwise at once. */
  abstract void end(Status status);

  /** The transport's attributes, the TLS session among them. */
  abstract Attributes attributes();

  /**
   * Hands over a frame that has arrived, and keeps more coming. Without the optimising compiler, a
   * lambda in its place would be made by a call into the JVM.
   */
  record Arrival(Link link, byte[] frame, Links links) implements Runnable {
    @Override
    public void run() {
      if (++link.framesSinceRequest == FRAMES_ASKED) {
        link.framesSinceRequest = 0;
        link.request(FRAMES_ASKED);
      }
      links.received(link, frame);
    }
  }

  final void send(Frame frame) {
    send(frame.toByteArray());
  }

  final void send(Message message, String receiver) {
    send(
        message instanceof Message.Belief belief
            ? writer.single(belief, receiver)
            : Frames.encode(message));
  }

  /**
   * Sends a message at the end of this turn of the loop, with consecutive beliefs in one frame. An
   * agent that had waited is often two rounds further by then, and gRPC's cost is by the frame.
   */
  final void batch(Message message, String receiver, Loop loop) {
    idleBeats = 0;
    if (!flushIsDue) {
      flushIsDue = true;
      loop.execute(flush);
    }
    if (message instanceof Message.Belief belief) {
      writer.addToBatch(belief, receiver);
      if (writer.size() >= BATCH_BYTES) {
        endBatch();
      }
    } else {
      endBatch();
      waiting.addLast(Frames.encode(message));
    }
  }

  private void endBatch() {
    if (writer.size() > 0) {
      waiting.addLast(writer.take());
    }
  }

  private void flush() {
    flushIsDue = false;
    endBatch();
    drain();
  }

  final void send(byte[] frame) {
    idleBeats = 0;
    if (waiting.isEmpty() && isReady()) {
      write(frame);
    } else {
      waiting.addLast(frame);
    }
  }

  final int backlog() {
    return waiting.size();
  }

  /** Drops the beliefs that are still waiting, and returns their number. */
  final int dropWaitingBeliefs() {
    int before = waiting.size();
    waiting.removeIf(frame -> frame.length > 0 && frame[0] == Tags.BELIEF);
    return before - waiting.size();
  }

  final void drain() {
    while (!closed && !waiting.isEmpty() && isReady()) {
      write(waiting.removeFirst());
    }
  }

  final void close(Status status) {
    closed = true;
    endBatch();
    if (status.isOk()) {
      waiting.forEach(this::write);
    }
    waiting.clear();
    end(status);
  }
}
