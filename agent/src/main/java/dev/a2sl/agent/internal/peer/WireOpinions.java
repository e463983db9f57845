package dev.a2sl.agent.internal.peer;

import dev.a2sl.agent.internal.config.Limits;
import dev.a2sl.agent.internal.pooling.Opinion;
import dev.a2sl.agent.internal.pooling.SharedOpinion;
import dev.a2sl.proto.v1.AgentOpinion;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts opinions to and from the messages that hold them, on a link and in a journal. */
public final class WireOpinions {
  private WireOpinions() {}

  public static List<AgentOpinion> encode(List<SharedOpinion> opinions) {
    List<AgentOpinion> encoded = new ArrayList<>(opinions.size());
    for (SharedOpinion shared : opinions) {
      Opinion opinion = shared.opinion();
      AgentOpinion.Builder message =
          AgentOpinion.newBuilder()
              .setAgent(opinion.agent())
              .setRound(opinion.round())
              .setScale(opinion.scale())
              .setExperience(opinion.experience())
              .setNote(opinion.note())
              .setVia(shared.via())
              .setRelays(shared.relays())
              .setTrust(shared.trust())
              .setWeight(shared.weight());
      for (double log : opinion.logs()) {
        message.addLogs((float) log);
      }
      encoded.add(message.build());
    }
    return encoded;
  }

  /** Null if there are too many, or one is malformed. */
  public static @Nullable List<SharedOpinion> decode(List<AgentOpinion> messages, int hypotheses) {
    if (messages.size() > SharedOpinion.MOST) {
      return null;
    }
    List<SharedOpinion> opinions = new ArrayList<>(messages.size());
    double[] logs = new double[hypotheses];
    for (AgentOpinion message : messages) {
      if (!isWellFormed(message, hypotheses)) {
        return null;
      }
      for (int h = 0; h < hypotheses; h++) {
        logs[h] = message.getLogs(h);
        if (!Double.isFinite(logs[h])) {
          return null;
        }
      }
      opinions.add(
          new SharedOpinion(
              new Opinion(
                  message.getAgent(),
                  message.getRound(),
                  logs,
                  message.getScale(),
                  message.getExperience(),
                  message.getNote()),
              message.getVia(),
              message.getRelays(),
              message.getTrust(),
              message.getWeight()));
    }
    return opinions;
  }

  private static boolean isWellFormed(AgentOpinion message, int hypotheses) {
    return message.getLogsCount() == hypotheses
        && isName(message.getAgent())
        && message.getVia().length() <= Limits.NAME_CHARS
        && areInRange(
            message.getRelays(),
            message.getScale(),
            message.getExperience(),
            message.getTrust(),
            message.getWeight());
  }

  static boolean areInRange(int relays, float scale, float experience, float trust, float weight) {
    return relays >= 0
        && relays < Integer.MAX_VALUE
        && Float.isFinite(scale)
        && isShare(experience)
        && isShare(trust)
        && isShare(weight);
  }

  /** A relayed id is shown to people, though no configuration here has vouched for it. */
  static boolean isName(String id) {
    for (int i = 0; i < id.length(); i++) {
      if (Character.isISOControl(id.charAt(i))) {
        return false;
      }
    }
    return !id.isBlank() && id.length() <= Limits.NAME_CHARS;
  }

  private static boolean isShare(float value) {
    return value >= 0 && value <= 1;
  }
}
