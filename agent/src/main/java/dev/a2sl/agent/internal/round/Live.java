package dev.a2sl.agent.internal.round;

import static java.util.Objects.requireNonNull;

import dev.a2sl.agent.internal.pooling.HeardBeliefs;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The protocol at a live pace: a round never waits, and pools the newest belief of each neighbour.
 * Times are the agent's own, from a clock that never goes back; no two agents compare clocks.
 *
 * <p>Age lowers a belief's weight and leaves its logs alone. The pool is then always an average of
 * beliefs, so it does not depend on the constant in anyone's logs, and a slow neighbour's belief
 * can be pooled round after round without ever counting for more than it says.
 */
public final class Live {
  /** A belief is stale after this many of its sender's rounds, and the slack on top. */
  private static final int STALE_AFTER_ROUNDS = 4;

  /** Covers a retransmission or a pause, which take as long at any pace. */
  private static final long SLACK_MILLIS = 1_000;

  /** No configuration allows a longer round; it keeps sums of times from overflowing. */
  private static final long LONGEST_PACE_MILLIS = 10_000_000_000_000L;

  /** What is known of one neighbour. It does not grow, whatever the neighbour sends. */
  private static final class Peer {
    Message.@Nullable Belief belief;
    long paceMillis;
    long arrivedMillis;
    long staleMillis;
    boolean listens;

    /** 1 until its next belief is due, and then falling in a line to 0. */
    double freshness(long nowMillis) {
      if (belief == null || nowMillis >= staleMillis) {
        return 0;
      }
      long dueMillis = arrivedMillis + paceMillis;
      return nowMillis <= dueMillis
          ? 1
          : (double) (staleMillis - nowMillis) / (double) (staleMillis - dueMillis);
    }
  }

  private final Neighborhood neighborhood;
  private final Effects effects;
  private final Peer[] peers;
  private final HeardBeliefs heard;
  private Learner learner;
  private Message.@Nullable Belief newest;
  private long round;
  private int truth = -1;

  /** {@code round} is the last one decided: 0, or where a saved agent stopped. */
  public Live(Learner learner, Neighborhood neighborhood, long round, Effects effects) {
    this.learner = learner;
    this.neighborhood = neighborhood;
    this.round = round;
    this.effects = effects;
    peers = new Peer[neighborhood.size()];
    Arrays.setAll(peers, n -> new Peer());
    heard = new HeardBeliefs(peers.length);
    learner.goLive();
  }

  /** The last round that has been decided. */
  public long round() {
    return round;
  }

  /** Takes the samples, at any time. All that it gets between two ticks count in the next. */
  public Learner learner() {
    return learner;
  }

  /**
   * Goes on with another learner from the present belief and trust, and gives up the one before.
   */
  public Learner replaceLearner(Learner next) {
    Learner previous = learner;
    next.succeed(previous);
    learner = next;
    return previous;
  }

  /** The true hypothesis from now on. It is only passed on with decisions. */
  public void truth(int hypothesis) {
    truth = hypothesis;
  }

  /** Ends a round: sends ψ, pools, and decides. */
  public void tick(long nowMillis) {
    double[] psi = new double[learner.logBelief().length];
    learner.adapt(psi);
    Message.Belief belief = new Message.Belief(++round, psi, List.copyOf(learner.opinions()));
    newest = belief;
    heard.start(neighborhood.selfWeight(), psi);
    for (int n = 0; n < peers.length; n++) {
      Peer peer = peers[n];
      if (peer.listens) {
        effects.send(n, belief);
      }
      double weight = neighborhood.weights()[n] * peer.freshness(nowMillis);
      if (weight > 0) {
        Message.Belief theirs = CommonHypotheses.complete(requireNonNull(peer.belief), belief);
        heard.add(neighborhood.ids().get(n), weight, theirs.logs(), theirs.opinions());
      }
    }
    heard.normalizeWeights();
    learner.pool(heard);
    effects.decided(
        new RoundOutcome(
            round, learner.copyOfBelief(), heard.neighbors(), truth, learner.assess()));
  }

  /** {@code paceMillis} is the length of the neighbour's rounds, as it announced. */
  public void linkUp(int neighbor, long paceMillis) {
    Peer peer = peers[neighbor];
    peer.paceMillis =
        paceMillis < 0 ? LONGEST_PACE_MILLIS : Math.min(paceMillis, LONGEST_PACE_MILLIS);
    peer.listens = true;
    if (!neighborhood.hears(neighbor)) {
      effects.send(neighbor, new Message.Ack(Message.Ack.ALL));
    }
    if (newest != null) {
      // The next round of a slow agent may be minutes away.
      effects.send(neighbor, newest);
    }
  }

  /** A lost neighbour keeps its voice only briefly, however slow a pace it announced. */
  public void linkDown(int neighbor, boolean goodbye, long nowMillis) {
    Peer peer = peers[neighbor];
    peer.listens = false;
    peer.staleMillis = Math.min(peer.staleMillis, nowMillis + (goodbye ? 0 : SLACK_MILLIS));
  }

  /** A link keeps its messages in order, so the last to arrive is the newest. */
  public void receive(int neighbor, Message message, long nowMillis) {
    Peer peer = peers[neighbor];
    if (message instanceof Message.Belief belief) {
      peer.belief = belief;
      peer.arrivedMillis = nowMillis;
      peer.staleMillis = nowMillis + STALE_AFTER_ROUNDS * peer.paceMillis + SLACK_MILLIS;
    } else if (message instanceof Message.Ack ack && ack.round() == Message.Ack.ALL) {
      peer.listens = false;
    }
  }
}
