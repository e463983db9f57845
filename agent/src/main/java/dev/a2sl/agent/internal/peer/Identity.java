package dev.a2sl.agent.internal.peer;

import static dev.a2sl.agent.internal.config.Messages.quote;

import dev.a2sl.agent.internal.config.Limits;
import dev.a2sl.agent.internal.config.Messages;
import dev.a2sl.proto.v1.Hello;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an agent says of itself in a handshake, and expects of its neighbours.
 *
 * @param paceMillis 0 in lockstep
 * @param incarnation differs each time the agent starts
 */
public record Identity(String id, List<String> hypotheses, long paceMillis, long incarnation) {
  static final int PROTOCOL_VERSION = 1;

  /** The longest that a configuration can state. Multiples of it do not overflow. */
  private static final long MAX_PACE_MILLIS = 10_000_000_000_000L;

  Hello helloTo(String neighbor) {
    return Hello.newBuilder()
        .setProtocolVersion(PROTOCOL_VERSION)
        .setId(id)
        .setTo(neighbor)
        .addAllHypotheses(hypotheses)
        .setPaceMillis(paceMillis)
        .setIncarnation(incarnation)
        .setReadsBatches(true)
        .build();
  }

  /** Why this agent cannot work with the sender, in words that suit both ends; else null. */
  @Nullable String objection(Hello hello) {
    String self = quote(id);
    String other = quote(hello.getId());
    if (hello.getProtocolVersion() != PROTOCOL_VERSION) {
      return other
          + " speaks protocol version "
          + hello.getProtocolVersion()
          + ", but "
          + self
          + " speaks version "
          + PROTOCOL_VERSION;
    } else if (!hello.getTo().equals(id)) {
      return other + " expected " + quote(hello.getTo()) + " at this address, but found " + self;
    } else if (!canPool(hello.getHypothesesList())) {
      return "the hypotheses differ "
          + difference(hello.getHypothesesList())
          + ": "
          + other
          + " has ["
          + brief(hello.getHypothesesList())
          + "], but "
          + self
          + " has ["
          + brief(hypotheses)
          + "]";
    } else if (hello.getPaceMillis() < 0 || hello.getPaceMillis() > MAX_PACE_MILLIS) {
      return other + " claims an impossible pace";
    } else if ((hello.getPaceMillis() == 0) != (paceMillis == 0)) {
      return (paceMillis == 0 ? self : other)
          + " runs in lockstep, but "
          + (paceMillis == 0 ? other : self)
          + " runs at a live pace";
    }
    return null;
  }

  /** Lockstep promises the simulator's results, so only at a live pace may the lists differ. */
  private boolean canPool(List<String> theirs) {
    return theirs.equals(hypotheses)
        || (paceMillis > 0
            && theirs.size() <= Limits.HYPOTHESES
            && new Translation(hypotheses, theirs).common() >= 2);
  }

  private String difference(List<String> theirs) {
    if (Set.copyOf(theirs).equals(Set.copyOf(hypotheses))) {
      return "in their order";
    }
    Stream<String> onlyTheirs = theirs.stream().filter(name -> !hypotheses.contains(name));
    Stream<String> onlyOurs = hypotheses.stream().filter(name -> !theirs.contains(name));
    return "in " + quote(Stream.concat(onlyTheirs, onlyOurs).findFirst().orElseThrow());
  }

  /** The reason travels in a header, which must stay small. */
  private static String brief(List<String> names) {
    String text = Messages.list(names);
    return text.length() <= 300 ? text : text.substring(0, 300) + "...";
  }
}
