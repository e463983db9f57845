package dev.a2sl.agent.internal.pooling;

import dev.a2sl.agent.internal.codec.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An agent whose opinions arrive, and the two shortest routes that they take. */
final class Speaker {
  /** The other route takes over when it is trusted this many times as much, and a little more. */
  private static final double SWITCH_RATIO = 1.25;

  private static final double SWITCH_MARGIN = 0.02;

  /** Keeps nearness in play among agents that have no trust. */
  private static final double LEAST_WORTH = 0.05;

  /** An opinion that took this many relays is worth half. */
  private static final double HALVING_RELAYS = 4;

  final String agent;

  /** The id's hash code. */
  final int key;

  /** The route that counts. It is empty only if both are. */
  Route best;

  @Nullable Route other;

  /** Its part in the last round's belief, and what it was worth keeping then. */
  double share;

  double worth;

  /** The round of its latest opinion by the shortest route, and that route's relays. */
  private long latestRound;

  private int fewestRelays = RoutingTable.MOST_RELAYS;
  private int silentRounds;

  Speaker(String agent, String via) {
    this.agent = agent;
    key = agent.hashCode();
    best = new Route(via);
  }

  static double worth(double trust, double weight, int relays) {
    return (trust + LEAST_WORTH) * weight / (1 + relays / HALVING_RELAYS);
  }

  void beginRound() {
    best.beginRound();
    if (other != null) {
      other.beginRound();
    }
  }

  /** Whether it spoke for itself in this round, as only a neighbour can. */
  boolean isDirect() {
    return isDirect(best) || (other != null && isDirect(other));
  }

  private static boolean isDirect(Route route) {
    return route.opinion != null && route.relays == 0;
  }

  /** The route through a neighbour, unless it has been filled in this round or there is none. */
  @Nullable Route openRoute(String via) {
    Route route = best.isVia(via) ? best : other != null && other.isVia(via) ? other : null;
    return route != null && route.opinion == null ? route : null;
  }

  /** Makes a route in place of one that is unused or longer; null if both are better. */
  @Nullable Route newRoute(String via, int relays) {
    if (best.isVia(via) || (other != null && other.isVia(via))) {
      return null;
    } else if (other != null && length(best) > length(other)) {
      if (length(best) <= relays) {
        return null;
      }
      best = new Route(via);
      return best;
    } else if (other != null && length(other) <= relays) {
      return null;
    }
    other = new Route(via);
    return other;
  }

  /** A neighbour's own route is never given up, so that leaving for a while clears no record. */
  private int length(Route route) {
    boolean own = route.viaKey == key && route.via.equals(agent);
    return own ? 0 : route.isInUse() ? route.relays : Integer.MAX_VALUE;
  }

  /** Chooses the route that counts, once all of the round's opinions are in. */
  void endRound() {
    dropEchoes();
    Route rival = other;
    if (rival != null && rival.opinion != null && (best.opinion == null || prefers(rival))) {
      other = best;
      best = rival;
    }
    worth = best.opinion == null ? 0 : worth(best.trust(), best.weight, best.relays);
  }

  /** Nobody can have forged what a neighbour says itself, so that always counts. */
  private boolean prefers(Route rival) {
    if (rival.relays == 0 || best.relays == 0) {
      return rival.relays == 0;
    }
    double present = best.trust() * best.weight;
    double offered = rival.trust() * rival.weight;
    return rival.relays < best.relays
        ? present <= SWITCH_RATIO * offered + SWITCH_MARGIN
        : offered > SWITCH_RATIO * present + SWITCH_MARGIN;
  }

  /**
   * When an agent stops, its last opinion would circle in the graph's loops. So an opinion that
   * came a longer way than the last one must also be newer, until any such echo has died out.
   */
  private void dropEchoes() {
    Route shortest =
        other != null
                && other.opinion != null
                && (best.opinion == null || other.relays < best.relays)
            ? other
            : best;
    Opinion opinion = shortest.opinion;
    if (opinion != null
        && (shortest.relays <= fewestRelays
            || opinion.round() > latestRound
            || silentRounds >= RoutingTable.MOST_RELAYS)) {
      latestRound = opinion.round();
      fewestRelays = shortest.relays;
      silentRounds = 0;
    } else {
      silentRounds = Math.min(silentRounds + 1, RoutingTable.MOST_RELAYS);
      beginRound();
    }
  }

  void save(DataOutput out) throws IOException {
    out.writeUTF(agent);
    out.writeLong(latestRound);
    out.writeInt(fewestRelays);
    out.writeInt(silentRounds);
    out.writeDouble(share);
    out.writeDouble(worth);
    best.save(out);
    out.writeBoolean(other != null);
    if (other != null) {
      other.save(out);
    }
  }

  static Speaker load(DataInput in, int hypotheses) throws IOException {
    Speaker speaker = new Speaker(in.readUTF(), "");
    speaker.latestRound = in.readLong();
    speaker.fewestRelays = StateCodec.count(in, RoutingTable.MOST_RELAYS);
    speaker.silentRounds = StateCodec.count(in, RoutingTable.MOST_RELAYS);
    speaker.share = StateCodec.finite(in);
    speaker.worth = StateCodec.finite(in);
    speaker.best = Route.load(in, speaker.agent, hypotheses);
    speaker.other = in.readBoolean() ? Route.load(in, speaker.agent, hypotheses) : null;
    return speaker;
  }
}
