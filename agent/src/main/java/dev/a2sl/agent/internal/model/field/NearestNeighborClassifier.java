package dev.a2sl.agent.internal.model.field;

import dev.a2sl.agent.internal.codec.StateCodec;
import dev.a2sl.agent.internal.math.PortableMath;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Evidence from the nearest recent samples of each class: a mean of distance⁻⁶, weighted by age,
 * which needs no bandwidth. Distances are measured in the spread within classes, so a direction in
 * which every class varies, such as a common gain, counts for little.
 */
final class NearestNeighborClassifier implements EnsembleMember {
  private static final int MOST_SAMPLES = 256;
  private static final int LEAST_SAMPLES = 16;

  /** Wide agents compare with fewer samples, to stay within this many values per class. */
  private static final int BUDGET = 8_192;

  /** The metric is measured anew at sample 2, 4, 8 and so on, and then at this interval. */
  private static final int REMEASURE_SAMPLES = 64;

  /** The share of each feature's overall variance that is added to the spread. */
  private static final double RIDGE_SHARE = 0.01;

  /** Added to the squared distance, per feature, so that an exact match is not infinitely near. */
  private static final float SOFTENING = 0.003f;

  /** A sample's weight is (age + this)^-1.5, so the newest few count about alike. */
  private static final int AGE_OFFSET = 8;

  private static final double FARTHEST = 1e6;
  private static final float[][] NO_COLUMNS = {};
  private static final double[] AGE_WEIGHTS = new double[MOST_SAMPLES];

  /** Entry n is the sum of the first n weights. */
  private static final double[] WEIGHT_SUMS = new double[MOST_SAMPLES + 1];

  static {
    for (int age = 0; age < MOST_SAMPLES; age++) {
      AGE_WEIGHTS[age] = 1 / ((age + AGE_OFFSET) * Math.sqrt(age + AGE_OFFSET));
      WEIGHT_SUMS[age + 1] = WEIGHT_SUMS[age] + AGE_WEIGHTS[age];
    }
  }

  private final ReplayBuffer memory;
  private final RunningScaler scaler;
  private final Workspace work;
  private final FeatureBlocks blocks;
  private final int capacity;
  private final Whitener metric;
  private final double[] center;

  /** The memory's samples in the metric, by class, feature and age, so that loops vectorise. */
  private final float[][][] columns;

  private float[] squares = {};
  private long learned;

  NearestNeighborClassifier(
      int hypotheses, int features, ReplayBuffer memory, RunningScaler scaler, Workspace work) {
    this.memory = memory;
    this.scaler = scaler;
    this.work = work;
    blocks = FeatureBlocks.correlated(features);
    capacity = Math.max(LEAST_SAMPLES, Math.min(MOST_SAMPLES, BUDGET / features));
    metric = new Whitener(blocks);
    center = new double[features];
    columns = new float[hypotheses][][];
    Arrays.fill(columns, NO_COLUMNS);
  }

  @Override
  public void learn(double[] x, int label) {
    learned++;
    if (learned % REMEASURE_SAMPLES == 0
        || (learned < REMEASURE_SAMPLES && Long.bitCount(learned) == 1)) {
      measure();
      placeAll();
      return;
    }
    reserve(label);
    for (float[] column : columns[label]) {
      System.arraycopy(column, 0, column, 1, size(label) - 1);
    }
    place(label, 0);
  }

  @Override
  public boolean score(double[] x, double[] out) {
    project(x);
    int used = 0;
    for (int i = 0; i < center.length; i++) {
      if (work.precisions[i] > 0) {
        if (Double.isNaN(x[i])) {
          return false;
        }
        used++;
      }
    }
    for (int h = 0; h < out.length && used > 0; h++) {
      out[h] = size(h) == 0 ? UNSEEN : closeness(columns[h], size(h), SOFTENING * used);
    }
    return used > 0;
  }

  private double closeness(float[][] samples, int size, float softening) {
    float[] sums = squares;
    Arrays.fill(sums, 0, size, softening);
    int i = 0;
    for (; i + 3 < samples.length; i += 4) {
      addSquaresOfFour(samples, i, size);
    }
    for (; i < samples.length; i++) {
      addSquares(samples[i], (float) work.gaps[i], size);
    }
    double total = 0;
    for (int age = 0; age < size; age++) {
      double near = 1 / sums[age];
      total += AGE_WEIGHTS[age] * near * near * near;
    }
    return PortableMath.log(total / WEIGHT_SUMS[size]);
  }

  private void addSquares(float[] column, float value, int size) {
    float[] sums = squares;
    for (int age = 0; age < size; age++) {
      float gap = column[age] - value;
      sums[age] += gap * gap;
    }
  }

  /** The same bits as four single passes. Loops this short spend most of their time starting. */
  private void addSquaresOfFour(float[][] samples, int first, int size) {
    float[] sums = squares;
    float[] a = samples[first];
    float[] b = samples[first + 1];
    float[] c = samples[first + 2];
    float[] d = samples[first + 3];
    float xa = (float) work.gaps[first];
    float xb = (float) work.gaps[first + 1];
    float xc = (float) work.gaps[first + 2];
    float xd = (float) work.gaps[first + 3];
    for (int age = 0; age < size; age++) {
      float ga = a[age] - xa;
      float gb = b[age] - xb;
      float gc = c[age] - xc;
      float gd = d[age] - xd;
      sums[age] = sums[age] + ga * ga + gb * gb + gc * gc + gd * gd;
    }
  }

  private int size(int label) {
    return Math.min(capacity, memory.of(label).size());
  }

  /** Sets the metric to the mean of the classes' covariances. */
  private void measure() {
    Arrays.fill(metric.matrix, 0);
    int seen = 0;
    for (int h = 0; h < columns.length; h++) {
      seen += size(h) > 0 ? 1 : 0;
    }
    for (int h = 0; h < columns.length; h++) {
      if (size(h) > 0) {
        RunningCovariance moments = new RunningCovariance(blocks, capacity);
        for (int age = 0; age < size(h); age++) {
          moments.add(memory.of(h).get(age), work.gaps, work.precisions);
        }
        for (int i = 0; i < metric.matrix.length; i++) {
          metric.matrix[i] += moments.covariance[i] / seen;
        }
      }
    }
    for (int i = 0; i < center.length; i++) {
      center[i] = scaler.mean(i);
      work.ridge[i] = RIDGE_SHARE * scaler.variance(i);
    }
    metric.factor(work.ridge, work.gaps);
  }

  private void placeAll() {
    for (int h = 0; h < columns.length; h++) {
      for (int age = 0; age < size(h); age++) {
        reserve(h);
        place(h, age);
      }
    }
  }

  private void reserve(int label) {
    if (columns[label].length == 0) {
      columns[label] = new float[center.length][0];
    }
    float[][] samples = columns[label];
    if (samples[0].length < size(label)) {
      int length = Math.min(capacity, 2 * size(label));
      Arrays.setAll(samples, i -> Arrays.copyOf(samples[i], length));
      squares = squares.length < length ? new float[length] : squares;
    }
  }

  private void place(int label, int age) {
    project(memory.of(label).get(age));
    for (int i = 0; i < center.length; i++) {
      columns[label][i][age] = (float) work.gaps[i];
    }
  }

  /** Leaves the sample's coordinates in the workspace's gaps. A missing value is at the centre. */
  private void project(double[] x) {
    double[] gaps = work.gaps;
    for (int i = 0; i < gaps.length; i++) {
      gaps[i] = Double.isNaN(x[i]) ? 0 : x[i] - center[i];
    }
    metric.decorrelate(gaps, work.precisions);
    for (int i = 0; i < gaps.length; i++) {
      double value = gaps[i] * Math.sqrt(work.precisions[i]);
      gaps[i] = Double.isNaN(value) ? 0 : PortableMath.clamp(value, -FARTHEST, FARTHEST);
    }
  }

  @Override
  public void save(DataOutput out) throws IOException {
    out.writeLong(learned);
    StateCodec.write(out, center);
    metric.save(out);
  }

  /** The memory has been loaded already. */
  @Override
  public void load(DataInput in) throws IOException {
    learned = in.readLong();
    StateCodec.read(in, center);
    metric.load(in);
    placeAll();
  }
}
