package dev.a2sl.orchestrator.internal.scenario;

import dev.a2sl.agent.internal.round.Learner;
import java.util.Arrays;
import java.util.function.IntFunction;

/** The appraisal of a simulated run, read from each agent's present learner. */
public final class LearnerAppraisal implements Appraisal {
  private final IntFunction<Learner> learners;

  /** NaN for one that has not been prepared. */
  private final double[] confidences;

  private boolean asked;

  public LearnerAppraisal(int agents, IntFunction<Learner> learners) {
    this.learners = learners;
    confidences = new double[agents];
    Arrays.fill(confidences, Double.NaN);
  }

  /**
   * Works out an agent's confidence, if observers have been asking for it, while the agent that has
   * just pooled is in the processor's cache. Call it in every round or in none, on any thread.
   */
  public void prepare(int agent) {
    if (asked) {
      confidences[agent] = learners.apply(agent).confidence();
    }
  }

  @Override
  public double confidence(int agent) {
    asked = true;
    return Double.isNaN(confidences[agent])
        ? learners.apply(agent).confidence()
        : confidences[agent];
  }

  @Override
  public double trust(int agent, String other) {
    return learners.apply(agent).trust(other);
  }
}
