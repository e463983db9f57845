package dev.a2sl.agent.internal.peer;

import dev.a2sl.agent.internal.pooling.SharedOpinion;
import dev.a2sl.agent.internal.round.Message;
import dev.a2sl.proto.v1.Ack;
import dev.a2sl.proto.v1.End;
import dev.a2sl.proto.v1.Frame;
import dev.a2sl.proto.v1.IntermediateBelief;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts between the protocol's messages and any frame, by protobuf's generated classes. */
final class Frames {
  static final byte[] HEARTBEAT = {};

  private Frames() {}

  /** For an acknowledgement or an end. Beliefs have a {@link FrameWriter}. */
  static byte[] encode(Message message) {
    Frame.Builder frame = Frame.newBuilder();
    if (message instanceof Message.Ack ack) {
      frame.setAck(Ack.newBuilder().setRound(ack.round()));
    } else {
      frame.setEnd(End.newBuilder().setRound(((Message.End) message).round()));
    }
    return frame.build().toByteArray();
  }

  /** The frame's messages, which are none for most kinds; null if one is malformed. */
  static @Nullable List<Message> decode(Frame frame, int hypotheses) {
    if (frame.hasAck()) {
      long round = frame.getAck().getRound();
      return round < 0 ? null : List.of(new Message.Ack(round));
    } else if (frame.hasEnd()) {
      long round = frame.getEnd().getRound();
      return round < 1 ? null : List.of(new Message.End(round));
    }
    List<Message> beliefs = new ArrayList<>();
    for (IntermediateBelief each :
        frame.hasBelief() ? List.of(frame.getBelief()) : frame.getBatchList()) {
      Message belief = decode(each, hypotheses);
      if (belief == null) {
        return null;
      }
      beliefs.add(belief);
    }
    return beliefs;
  }

  private static @Nullable Message decode(IntermediateBelief belief, int hypotheses) {
    if (belief.getRound() < 1 || belief.getLogsCount() != hypotheses) {
      return null;
    }
    double[] logs = new double[hypotheses];
    for (int h = 0; h < hypotheses; h++) {
      logs[h] = belief.getLogs(h);
      if (!Double.isFinite(logs[h])) {
        return null;
      }
    }
    List<SharedOpinion> opinions = WireOpinions.decode(belief.getOpinionsList(), hypotheses);
    return opinions == null ? null : new Message.Belief(belief.getRound(), logs, opinions);
  }
}
