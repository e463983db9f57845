package dev.a2sl.agent.internal.model.field;

import dev.a2sl.agent.internal.codec.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Notices an abrupt drift, by a CUSUM of how far the probability given to each label falls short of
 * its usual level. A label that repeats the one before is passed over: within a run, samples are
 * near twins, and one odd episode would sound the alarm.
 */
final class DriftDetector {
  /** The shortfall, in deviations, that each label is allowed. */
  private static final double SLACK = 0.35;

  private static final double THRESHOLD = 10;

  /** Keeps a few mistakes of a near-perfect model from counting as a drift. */
  private static final double LEAST_DEVIATION = 0.15;

  private static final int SETTLING_LABELS = 32;
  private static final int REMEMBERED_LABELS = 500;

  private int lastLabel = -1;
  private int labels;
  private double mean;
  private double variance;
  private double shortfall;

  /** Returns true at a drift, and then starts anew. */
  boolean sounds(int label, double probability) {
    boolean repeats = label == lastLabel;
    lastLabel = label;
    if (repeats || Double.isNaN(probability)) {
      return false;
    }
    double gap = probability - mean;
    if (labels >= SETTLING_LABELS) {
      double deviation = Math.max(Math.sqrt(variance), LEAST_DEVIATION);
      shortfall = Math.max(0, shortfall - gap / deviation - SLACK);
    }
    labels = Math.min(labels + 1, REMEMBERED_LABELS);
    double rate = 1.0 / labels;
    mean += rate * gap;
    variance = RunningCovariance.flushed((1 - rate) * (variance + rate * gap * gap));
    if (shortfall < THRESHOLD) {
      return false;
    }
    labels = 0;
    shortfall = 0;
    return true;
  }

  void save(DataOutput out) throws IOException {
    out.writeInt(lastLabel);
    out.writeInt(labels);
    out.writeDouble(mean);
    out.writeDouble(variance);
    out.writeDouble(shortfall);
  }

  void load(DataInput in) throws IOException {
    lastLabel = in.readInt();
    labels = StateCodec.count(in, REMEMBERED_LABELS);
    mean = StateCodec.finite(in);
    variance = StateCodec.finite(in);
    shortfall = StateCodec.finite(in);
  }
}
