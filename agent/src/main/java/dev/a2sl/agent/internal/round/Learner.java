package dev.a2sl.agent.internal.round;

import dev.a2sl.agent.internal.codec.StateCodec;
import dev.a2sl.agent.internal.doubt.SelfCheck;
import dev.a2sl.agent.internal.math.Beliefs;
import dev.a2sl.agent.internal.model.Component;
import dev.a2sl.agent.internal.model.DecisionModel;
import dev.a2sl.agent.internal.model.GaussianLikelihoods;
import dev.a2sl.agent.internal.model.GaussianModel;
import dev.a2sl.agent.internal.model.LearningSettings;
import dev.a2sl.agent.internal.model.LearningSettings.Strategy;
import dev.a2sl.agent.internal.model.RecentLoss;
import dev.a2sl.agent.internal.model.Sample;
import dev.a2sl.agent.internal.model.SampleSink;
import dev.a2sl.agent.internal.model.batch.FrozenModel;
import dev.a2sl.agent.internal.model.field.FieldModel;
import dev.a2sl.agent.internal.model.field.ModelLayout;
import dev.a2sl.agent.internal.model.paper.LinearModel;
import dev.a2sl.agent.internal.pooling.Assessment;
import dev.a2sl.agent.internal.pooling.Doubt;
import dev.a2sl.agent.internal.pooling.HeardBeliefs;
import dev.a2sl.agent.internal.pooling.Pooler;
import dev.a2sl.agent.internal.pooling.SharedOpinion;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One agent's model and belief. A round is any number of calls to {@link #train}, then to {@link
 * #predict}, then one to {@link #adapt} and one to {@link #pool}. One thread uses it at a time.
 */
public final class Learner implements SampleSink {
  private static final int FORMAT = 2;

  /** The first format in which the pooling rule's state follows the model's. */
  private static final int FORMAT_WITH_RULE = 2;

  private final LearningSettings settings;
  private final int features;
  private final DecisionModel model;
  private final RecentLoss loss = new RecentLoss();
  private final Tempo tempo;
  private final double evidenceLimit;
  private final double[] logBelief;

  /** The sum over this round's prediction samples. */
  private final double[] evidence;

  private final double[] scratch;
  private Pooler pooler;
  private long roundsDone;
  private int predictions;
  private @Nullable SelfCheck check;

  /** {@code trueModels} is in order of rounds, and empty unless the strategy is asl or sl. */
  public Learner(
      String id,
      LearningSettings settings,
      int hypotheses,
      int features,
      long seed,
      List<GaussianLikelihoods> trueModels) {
    this.settings = settings;
    this.features = features;
    tempo = new Tempo(settings, hypotheses);
    evidenceLimit = settings.evidenceLimit();
    logBelief = new double[hypotheses];
    evidence = new double[hypotheses];
    scratch = new double[hypotheses];
    double[] initial = settings.initialBelief();
    if (initial != null) {
      Arrays.setAll(logBelief, h -> StrictMath.log(initial[h]));
      Beliefs.shift(logBelief, Math.min(settings.beliefLimit(), Beliefs.DEEPEST));
    }
    pooler = new Pooler(id, settings, logBelief, seed);
    Component<DecisionModel> plugin = settings.model();
    if (plugin != null) {
      model = plugin.factory().apply(seed);
    } else if (settings.strategy().knowsLikelihoods()) {
      model = new GaussianModel(trueModels, () -> roundsDone + 1);
    } else if (settings.strategy() == Strategy.SML) {
      model = new FrozenModel(settings, hypotheses, features, seed);
    } else if (!settings.hasPlainModel()) {
      model = new FieldModel(settings, hypotheses, features, seed);
    } else {
      model = new LinearModel(settings, hypotheses, features);
    }
  }

  /** Has its decisions doubted and explained, and may ask for labels. Call it before all else. */
  public Learner checkedBy(SelfCheck check) {
    this.check = check;
    return this;
  }

  /** Step 1. */
  @Override
  public void train(double[] features, int label, long age) {
    train(features, label, age, true);
  }

  /** Unless {@code scored}, how the model fares does not count toward trust in it. */
  public void train(double[] features, int label, long age, boolean scored) {
    if (!tempo.takes(label, roundsDone, age)) {
      return;
    }
    double probability = model.learn(features, label);
    loss.add(probability);
    pooler.label(label, age, scored ? probability : Double.NaN);
    if (check != null) {
      check.train(features, label);
    }
  }

  /** The training samples that follow come from the label with this id. */
  public void teaching(long labelId) {
    pooler.teaching(labelId);
  }

  /** Takes back what one of the latest labels did to trust and confidence, but not to the model. */
  public void retract(long labelId) {
    pooler.retract(labelId);
  }

  /** The same for a label that the one being taught replaces. */
  public void supersede(long labelId) {
    pooler.supersede(labelId);
  }

  /** Step 2. */
  @Override
  public void predict(double[] features) {
    if (check != null) {
      check.observe(features);
    }
    if (!model.evidence(features, scratch)) {
      return;
    }
    if (evidenceLimit < Double.POSITIVE_INFINITY) {
      Beliefs.shift(scratch, evidenceLimit);
    }
    for (int h = 0; h < evidence.length; h++) {
      evidence[h] += scratch[h];
    }
    predictions++;
  }

  /** Makes this round's prediction samples count as one, as many views of one moment should. */
  public void averageEvidence() {
    for (int h = 0; predictions > 1 && h < evidence.length; h++) {
      evidence[h] /= predictions;
    }
    predictions = Math.min(predictions, 1);
  }

  /** Puts this in place of the round's evidence so far, for a simulated fault. */
  public void replaceEvidence(double[] logs) {
    System.arraycopy(logs, 0, evidence, 0, evidence.length);
  }

  /** Step 3: writes log ψ, which is finite and has 0 as its largest entry. */
  public void adapt(double[] psiOut) {
    if (check != null) {
      check.endSamples();
    }
    tempo.weigh(evidence);
    pooler.adapt(logBelief, evidence, check == null ? 0 : check.note(), psiOut);
    Arrays.fill(evidence, 0);
    predictions = 0;
    roundsDone++;
  }

  /** What goes out beside the ψ of the last {@link #adapt}. The next one overwrites the list. */
  public List<SharedOpinion> opinions() {
    return pooler.opinions();
  }

  /** Step 4, in which each neighbour's belief is held to the belief limit. */
  public void pool(HeardBeliefs heard) {
    pooler.pool(heard, scratch);
    adopt(scratch);
    if (check != null) {
      check.endRound(roundsDone, logBelief, confidence(), voices());
    }
  }

  /** Takes these logs for its belief. */
  public void adopt(double[] logs) {
    System.arraycopy(logs, 0, logBelief, 0, logBelief.length);
    Beliefs.shift(logBelief, Beliefs.DEEPEST);
  }

  /**
   * Takes over another learner's belief, trust, confidence and questions, and keeps its own model.
   * The other is not used for rounds or labels again.
   */
  public void succeed(Learner previous) {
    adopt(previous.logBelief);
    previous.pooler.recount(pooler);
    inheritTrust(previous);
    model.succeed(previous.model);
    if (check != null && previous.check != null) {
      check.succeed(previous.check);
    }
  }

  /** Takes trust and confidence from a learner with the same hypotheses, which is given up. */
  public void inheritTrust(Learner previous) {
    pooler = previous.pooler;
  }

  /** Goes back to a uniform belief, as after a crash that spared what was learned. */
  public void forgetBelief() {
    Arrays.fill(logBelief, 0);
    pooler.forgetEvidence();
  }

  void goLive() {
    pooler.goLive();
  }

  /** The live array of log μ. Its largest entry is 0; callers do not change it. */
  public double[] logBelief() {
    return logBelief;
  }

  /** Without the optimising compiler, {@code clone} would be a call into the JVM. */
  double[] copyOfBelief() {
    return Arrays.copyOf(logBelief, logBelief.length);
  }

  /** The chance that the most believed hypothesis is the true one; 0 for a tie. */
  public double confidence() {
    return pooler.confidence(logBelief);
  }

  /** Judges the round just pooled. It changes nothing, so a caller that needs none skips it. */
  public Assessment assess() {
    Assessment pooled =
        new Assessment(
            Beliefs.decision(logBelief), confidence(), dissent(), voices(), null, List::of);
    return check == null ? pooled : check.complete(pooled, logBelief);
  }

  /** Shows its check what a loaded model was taught, if that was saved without a record of it. */
  public void recall(Stream<Sample> taught) {
    if (check != null) {
      check.recall(taught);
    }
  }

  /** Whether it knows of an open question. */
  public boolean asks() {
    return check != null && check.asks();
  }

  public List<Assessment.Voice> voices() {
    return pooler.voices();
  }

  /** Its trust in another agent whose opinion came in the last round, or NaN. */
  public double trust(String other) {
    return pooler.trust(other);
  }

  private List<Doubt> dissent() {
    return pooler.dissent();
  }

  /** Whether this is an sml learner that still collects samples, and so gives no evidence. */
  public boolean awaitsOfflineFit() {
    return model instanceof FrozenModel frozen && !frozen.isFitted();
  }

  /** Fits and freezes an sml learner's model. Does nothing for others, or a second time. */
  public void finishOffline() {
    if (model instanceof FrozenModel frozen) {
      frozen.fit();
    }
  }

  /** The mean log loss of recent training samples, each scored before it was learned, or NaN. */
  public double recentLoss() {
    return loss.mean();
  }

  /** Writes all state: the format, the shape that it fits, the belief, the model and the rule. */
  public void save(DataOutput out) throws IOException {
    out.writeInt(FORMAT);
    for (String part : SavedShape.of(settings, logBelief.length, features)) {
      out.writeUTF(part);
    }
    out.writeUTF(ModelLayout.of(settings).text());
    out.writeLong(roundsDone);
    StateCodec.write(out, logBelief);
    StateCodec.write(out, evidence);
    loss.save(out);
    model.save(out);
    pooler.save(out);
    tempo.save(out);
    StateCodec.writeSection(out, check == null ? SelfCheck::saveNone : check::save);
  }

  /**
   * Reads what {@link #save} wrote. Steps, rates, limits, classifiers, time features and the
   * pooling rule may have changed since. After a failure the learner holds a part of the state, and
   * must be dropped or loaded again.
   *
   * @throws IOException with a plain reason, if the state is damaged or fits other settings
   */
  public void load(DataInput in) throws IOException {
    int format = in.readInt();
    if (format < 1 || format > FORMAT) {
      throw new IOException(
          "the saved state has format "
              + format
              + ", and this release reads formats up to "
              + FORMAT);
    }
    for (String part : SavedShape.of(settings, logBelief.length, features)) {
      String saved = in.readUTF();
      if (!saved.equals(part)) {
        throw new IOException("the state was saved with " + saved + ", but this agent has " + part);
      }
    }
    ModelLayout layout = ModelLayout.parse(in.readUTF());
    roundsDone = in.readLong();
    StateCodec.read(in, logBelief);
    StateCodec.read(in, evidence);
    loss.load(in);
    layout.load(in, model, settings, logBelief.length, features);
    if (format >= FORMAT_WITH_RULE) {
      pooler.load(in);
      tempo.load(in);
    }
    DataInput checked = format >= FORMAT_WITH_RULE ? StateCodec.readSection(in) : null;
    if (check != null && (checked == null || !check.load(checked)) && !Double.isNaN(loss.mean())) {
      check.missedTeaching();
    }
  }
}
