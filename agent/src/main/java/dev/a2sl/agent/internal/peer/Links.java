package dev.a2sl.agent.internal.peer;

import static dev.a2sl.agent.internal.config.Messages.quote;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.a2sl.agent.internal.log.LimitedLog;
import dev.a2sl.agent.internal.log.Log;
import dev.a2sl.agent.internal.net.Address;
import dev.a2sl.agent.internal.net.Failures;
import dev.a2sl.agent.internal.round.Lockstep;
import dev.a2sl.agent.internal.round.Message;
import dev.a2sl.agent.internal.thread.Loop;
import dev.a2sl.agent.internal.tls.LinkSecurity;
import dev.a2sl.proto.v1.Frame;
import dev.a2sl.proto.v1.Hello;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.net.ConnectException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Keeps one live stream to each neighbour: dials, shakes hands, sends heartbeats and redials.
 * Except where noted, only the agent's thread may call it.
 */
public final class Links {
  private static final long HEARTBEAT_MILLIS = 1_000;

  /**
   * Silence is counted in this agent's own heartbeats and not by the clock, so that its own pause
   * does not condemn its neighbours. A slow neighbour still sends heartbeats, and stays.
   */
  private static final int DEAD_AFTER_BEATS = 5;

  /** A small device may need many seconds for its first TLS handshake. */
  private static final int HANDSHAKE_BEATS = 15;

  private static final int MAX_BACKLOG_FRAMES = 2 * Lockstep.WINDOW;
  private static final int MAX_STRANGERS = 1_000;

  private final Identity self;
  private final List<String> ids;
  private final List<Neighbor> neighbors;
  private final LinkSecurity security;
  private final Handshake handshake;
  private final LinkGuard guard;
  private final Loop loop;
  private final Log log;
  private final Log limitedLog;
  private final LinkListener listener;
  private final Set<Link> open = new LinkedHashSet<>();
  private boolean stopped;

  public Links(
      Identity self,
      List<String> ids,
      LinkSecurity security,
      Loop loop,
      Log log,
      LinkListener listener) {
    this.self = self;
    this.ids = ids;
    this.neighbors = ids.stream().map(Neighbor::new).toList();
    this.security = security;
    this.handshake = new Handshake(self, security);
    this.loop = loop;
    this.log = log;
    this.limitedLog = new LimitedLog(log);
    this.listener = listener;
    this.guard = new LinkGuard(security, log);
    loop.every(HEARTBEAT_MILLIS, this::heartbeat);
  }

  /** The service that neighbours dial. Any thread may ask for it. */
  public ServerServiceDefinition service() {
    return AcceptedLink.service(this, loop);
  }

  /** Dials the given neighbours, now and whenever their link is down. */
  public void dial(Map<String, Address> addresses) {
    for (int n = 0; n < ids.size(); n++) {
      if (addresses.containsKey(ids.get(n))) {
        neighbors.get(n).address = addresses.get(ids.get(n));
        dial(n);
      }
    }
  }

  /** Never blocks. The message is lost if the link is down. */
  public void send(int n, Message message) {
    Neighbor neighbor = neighbors.get(n);
    Link link = neighbor.link;
    if (link == null) {
      return;
    }
    if (message instanceof Message.Belief) {
      neighbor.sent++;
      // At a live pace only the newest belief matters.
      neighbor.dropped +=
          self.paceMillis() > 0 && link.backlog() > 0 ? link.dropWaitingBeliefs() : 0;
    }
    if (link.batches) {
      link.batch(message, neighbor.id, loop);
    } else {
      link.send(message, neighbor.id);
    }
    if (link.backlog() >= MAX_BACKLOG_FRAMES) {
      loop.execute(
          () ->
              ended(
                  link,
                  Status.RESOURCE_EXHAUSTED.withDescription("it does not read what is sent")));
    }
  }

  public LinkStatus status(int n) {
    return neighbors.get(n).status();
  }

  /** Ends a neighbour's link and tells it why. It is dialled again as usual. */
  public void refuse(int n, String reason) {
    Link link = neighbors.get(n).link;
    if (link != null) {
      ended(link, Status.FAILED_PRECONDITION.withDescription(reason));
    }
  }

  /** Says goodbye on every link. The result waits for the answers, on another thread. */
  public Farewell stop() {
    stopped = true;
    List<DialledLink> dialled = new ArrayList<>();
    for (Link link : List.copyOf(open)) {
      link.close(
          link.hello != null ? Status.OK : Status.UNAVAILABLE.withDescription("it is stopping"));
      if (link instanceof DialledLink own) {
        dialled.add(own);
      }
    }
    open.clear();
    neighbors.forEach(neighbor -> neighbor.link = null);
    return timeoutMillis -> {
      long deadline = Loop.nowMillis() + timeoutMillis;
      for (DialledLink link : dialled) {
        link.awaitClosed(Math.max(0, deadline - Loop.nowMillis()));
      }
    };
  }

  /** Waits for neighbours to answer a goodbye. */
  @FunctionalInterface
  public interface Farewell {
    void await(long timeoutMillis) throws InterruptedException;
  }

  void opened(Link link) {
    if (stopped) {
      link.close(Status.UNAVAILABLE.withDescription("it is stopping"));
      return;
    }
    if (open.size() >= 2 * ids.size() + MAX_STRANGERS) {
      // The oldest goes, so that streams that never say hello cannot keep a neighbour out.
      open.stream()
          .filter(other -> !other.dialled() && other.hello == null)
          .findFirst()
          .ifPresent(
              oldest ->
                  ended(oldest, Status.RESOURCE_EXHAUSTED.withDescription("too many streams")));
    }
    open.add(link);
  }

  void received(Link link, byte[] frame) {
    if (link.closed || link.retired) {
      return;
    }
    link.silentBeats = 0;
    List<Message> usual = link.reader != null ? link.reader.read(frame) : null;
    if (usual != null) {
      deliver(link, usual);
      return;
    }
    try {
      received(link, Frame.parseFrom(frame));
    } catch (InvalidProtocolBufferException e) {
      ended(link, Status.INTERNAL.withDescription("a frame was not a protobuf message"));
    }
  }

  private void received(Link link, Frame frame) {
    if (link.hello == null) {
      greet(link, frame);
      return;
    } else if (frame.hasRevocations()) {
      guard.heard(frame.getRevocations());
      return;
    }
    List<Message> messages = Frames.decode(frame, link.hello.getHypothesesCount());
    if (messages != null) {
      deliver(link, messages);
    } else {
      Neighbor neighbor = neighbors.get(link.neighbor);
      neighbor.dropped++;
      limitedLog.warning("dropped a malformed message from " + quote(neighbor.id));
    }
  }

  private void deliver(Link link, List<Message> messages) {
    for (int i = 0; i < messages.size() && !link.closed; i++) {
      Message message = messages.get(i);
      if (message instanceof Message.Belief belief) {
        neighbors.get(link.neighbor).received++;
        message = link.translation != null ? link.translation.of(belief) : belief;
      }
      listener.received(link.neighbor, message);
    }
  }

  /** A stream has ended, or is to end now. */
  void ended(Link link, Status status) {
    if (!open.remove(link)) {
      return;
    }
    link.close(status);
    if (link.neighbor < 0) {
      return;
    }
    Neighbor neighbor = neighbors.get(link.neighbor);
    neighbor.dialling &= !link.dialled() || link.hello != null;
    boolean wasUp = link.equals(neighbor.link);
    if (wasUp || neighbor.link == null) {
      String why = Failures.describe(status);
      if (wasUp && status.isOk()) {
        log.info(quote(neighbor.id) + " left");
      } else if (wasUp) {
        log.warning("lost " + quote(neighbor.id) + ": " + why);
      } else if (!why.equals(neighbor.toldFailure)
          && !(neighbor.left && status.getCause() instanceof ConnectException)
          && status.getCode() != Status.Code.ALREADY_EXISTS) {
        log.info("cannot link with " + quote(neighbor.id) + " at " + neighbor.address + ": " + why);
      }
      neighbor.left = status.isOk() || (neighbor.left && !wasUp);
      neighbor.toldFailure = why;
      neighbor.lastError = why;
      neighbor.link = null;
      redial(link.neighbor);
    }
    if (wasUp) {
      listener.linkDown(link.neighbor, status.isOk());
    }
  }

  private void greet(Link link, Frame frame) {
    Hello hello = frame.getHello();
    int n = ids.indexOf(hello.getId());
    String unproven = handshake.doubt(link, frame);
    String objection = unproven != null ? unproven : handshake.objection(link, hello, n);
    if (objection != null) {
      if (!link.dialled()) {
        Neighbor known = n >= 0 && unproven == null ? neighbors.get(n) : null;
        if (known == null || !objection.equals(known.toldRefusal)) {
          limitedLog.warning("refused a link: " + objection);
        }
        if (known != null) {
          known.toldRefusal = objection;
          known.lastError = "refused: " + objection;
        }
      }
      ended(link, Status.FAILED_PRECONDITION.withDescription(objection));
    } else if (handshake.yieldsTo(neighbors.get(n).link, link, hello)) {
      dismiss(link, true, "both ends dialled at once");
    } else {
      establish(link, n, hello);
    }
  }

  /**
   * Of two streams dialled at once, the smaller id ends the loser. It does so when it has the
   * answer on the winner, so neither end is ever without a link.
   */
  private void dismiss(Link loser, boolean crossed, String reason) {
    if (crossed && loser.dialled()) {
      loser.retired = true;
    } else {
      ended(loser, Status.ALREADY_EXISTS.withDescription(reason));
    }
  }

  private void establish(Link link, int n, Hello hello) {
    Neighbor neighbor = neighbors.get(n);
    Link replaced = neighbor.link;
    link.neighbor = n;
    link.hello = hello;
    link.reader = new FrameReader(hello.getHypothesesCount());
    link.batches = hello.getReadsBatches() && self.paceMillis() == 0;
    if (!hello.getHypothesesList().equals(self.hypotheses())) {
      link.translation = new Translation(self.hypotheses(), hello.getHypothesesList());
      limitedLog.warning(
          quote(neighbor.id)
              + " has another list of hypotheses; pooling the "
              + link.translation.common()
              + " that both have");
    }
    neighbor.link = link;
    neighbor.toldRefusal = "";
    if (link.dialled()) {
      neighbor.dialling = false;
    } else {
      link.send(handshake.hello(neighbor.id));
    }
    if (replaced == null) {
      log.info("linked with " + quote(neighbor.id));
    } else if (requireNonNull(replaced.hello).getIncarnation() == hello.getIncarnation()) {
      dismiss(replaced, replaced.dialled() != link.dialled(), "a newer link took its place");
    } else {
      limitedLog.info("linked with " + quote(neighbor.id) + ", which has restarted or runs twice");
      dismiss(replaced, false, "another agent of the same id took its place");
    }
    listener.linkUp(n, hello.getPaceMillis());
  }

  private void redial(int n) {
    Neighbor neighbor = neighbors.get(n);
    if (neighbor.address != null && !neighbor.dialling) {
      neighbor.dialling = true;
      loop.after(
          neighbor.nextRedialMillis(),
          () -> {
            neighbor.dialling = false;
            dial(n);
          });
    }
  }

  private void dial(int n) {
    Neighbor neighbor = neighbors.get(n);
    if (stopped || neighbor.address == null || neighbor.link != null || neighbor.dialling) {
      return;
    }
    neighbor.dialling = true;
    DialledLink link =
        new DialledLink(n, neighbor.address, security.channelCredentials(neighbor.id), loop);
    open.add(link);
    link.start(this, loop);
    link.send(handshake.hello(neighbor.id));
  }

  private void heartbeat() {
    guard.check(open, this::ended);
    for (Link link : List.copyOf(open)) {
      if (++link.silentBeats > (link.hello != null ? DEAD_AFTER_BEATS : HANDSHAKE_BEATS)) {
        ended(
            link,
            Status.DEADLINE_EXCEEDED.withDescription(
                link.hello != null ? "it fell silent" : "it does not answer"));
      } else if (link.hello != null && !link.retired) {
        // Only a link that has lasted counts as a success, so that one refused at once backs off.
        neighbors.get(link.neighbor).resetRedial();
        if (link.idleBeats++ > 0 && link.backlog() == 0) {
          link.send(Frames.HEARTBEAT);
          link.idleBeats = 1;
        }
      }
    }
  }
}
