package dev.a2sl.agent.internal.pooling;

import dev.a2sl.agent.PoolingRule;
import dev.a2sl.agent.internal.math.Beliefs;
import dev.a2sl.agent.internal.math.PortableMath;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The beliefs that go into one round. It is filled anew each round, and changes no array. */
public final class HeardBeliefs implements PoolingRule.Heard {
  private static final PackedOpinions NONE = new PackedOpinions(0);

  private final String[] ids;
  private final double[] weights;
  private final double[][] logs;
  private final double[] largest;
  private final PackedOpinions[] opinions;

  /** The log of each belief's sum; NaN until a rule asks for it. */
  private final double[] logSums;

  private double limit = Beliefs.DEEPEST;
  private int size;

  public HeardBeliefs(int mostNeighbors) {
    ids = new String[mostNeighbors + 1];
    weights = new double[ids.length];
    logs = new double[ids.length][];
    largest = new double[ids.length];
    opinions = new PackedOpinions[ids.length];
    logSums = new double[ids.length];
  }

  /** Begins a round with the agent's own belief. */
  public void start(double selfWeight, double[] own) {
    size = 0;
    add("", selfWeight, own, NONE);
  }

  public void add(String id, double weight, double[] belief, List<SharedOpinion> shared) {
    opinions[size] = shared.isEmpty() ? NONE : PackedOpinions.of(shared);
    ids[size] = id;
    weights[size] = weight;
    logs[size] = belief;
    largest[size] = PortableMath.max(belief);
    logSums[size++] = Double.NaN;
  }

  /** Shares the weight of those that were not heard among those that were. */
  public void normalizeWeights() {
    double total = 0;
    for (int j = 0; j < size; j++) {
      total += weights[j];
    }
    for (int j = 0; j < size; j++) {
      weights[j] = total > 0 ? weights[j] / total : 1;
    }
  }

  /** From now on, no log counts as further than this below the largest of its belief. */
  public void limitTo(double depth) {
    limit = depth;
  }

  /** The ids of the neighbours that were heard. */
  public List<String> neighbors() {
    return List.of(Arrays.copyOfRange(ids, 1, size));
  }

  /** What came with a belief; nothing from a neighbour whose pooling is not trusted. */
  PackedOpinions opinions(int belief) {
    return opinions[belief];
  }

  double limit() {
    return limit;
  }

  /** A belief as it came. */
  double[] logs(int belief) {
    return logs[belief];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public String id(int belief) {
    return ids[Objects.checkIndex(belief, size)];
  }

  @Override
  public double weight(int belief) {
    return weights[Objects.checkIndex(belief, size)];
  }

  @Override
  public double log(int belief, int hypothesis) {
    return Beliefs.floored(
        logs[Objects.checkIndex(belief, size)][hypothesis] - largest[belief], limit);
  }

  @Override
  public double logProbability(int belief, int hypothesis) {
    if (Double.isNaN(logSums[belief])) {
      double sum = 0;
      for (int h = 0; h < logs[belief].length; h++) {
        sum += PortableMath.exp(log(belief, h));
      }
      logSums[belief] = PortableMath.log(sum);
    }
    return log(belief, hypothesis) - logSums[belief];
  }
}
