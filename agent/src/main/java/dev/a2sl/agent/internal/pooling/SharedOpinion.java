package dev.a2sl.agent.internal.pooling;

/**
 * An opinion as an agent hands it to its neighbours. A message has the sender's own first.
 *
 * @param via the neighbour that the sender had it from, which does not take it back
 * @param relays how many agents passed it on before the sender
 * @param trust from 0 to 1, the sender's, for a receiver that has no labels to judge by
 * @param weight from 0 to 1, what the configured weights along its way have left of it
 */
public record SharedOpinion(Opinion opinion, String via, int relays, float trust, float weight) {
  /** The most in one message: the sender's own, and two routes to each agent that it passes on. */
  public static final int MOST = 1 + 2 * RoutingTable.REACH;

  /** The same with another belief. */
  public SharedOpinion saying(double[] belief) {
    return new SharedOpinion(opinion.saying(belief), via, relays, trust, weight);
  }
}
