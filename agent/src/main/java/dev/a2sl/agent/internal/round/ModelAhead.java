package dev.a2sl.agent.internal.round;

import dev.a2sl.agent.internal.model.Component;
import dev.a2sl.agent.internal.model.DecisionModel;
import dev.a2sl.agent.internal.model.LearningSettings;
import dev.a2sl.agent.internal.model.Sample;
import dev.a2sl.agent.internal.model.SampleSink;
import dev.a2sl.agent.internal.model.field.FieldModel;
import java.util.ArrayList;
import java.util.List;

/**
 * A field model that runs ahead of its learner's rounds, which it can since no neighbour affects
 * it. It then works through many rounds while it is in the processor's cache, and while the agent
 * waits. The learner gets the model's answers in place of the features, and decides as it would
 * have. It cannot doubt or save them.
 */
public final class ModelAhead implements SampleSink {
  private static final DecisionModel ECHO =
      new DecisionModel() {
        @Override
        public double learn(double[] answer, int label) {
          return answer[0];
        }

        @Override
        public boolean evidence(double[] answer, double[] out) {
          System.arraycopy(answer, 0, out, 0, out.length);
          return true;
        }
      };

  private final FieldModel model;
  private final Tempo tempo;
  private final int hypotheses;
  private List<Sample> answers = new ArrayList<>();
  private long roundsDone;

  /** The arguments are those of the {@link Learner}, and the settings have a field model. */
  public ModelAhead(LearningSettings settings, int hypotheses, int features, long seed) {
    model = new FieldModel(settings, hypotheses, features, seed);
    tempo = new Tempo(settings, hypotheses);
    this.hypotheses = hypotheses;
  }

  /** The settings for the learner that takes the answers. */
  public static LearningSettings behind(LearningSettings settings) {
    return settings.withModel(new Component<>("ahead", seed -> ECHO));
  }

  /** The learner's tempo passes over the same samples, so those need no answer. */
  @Override
  public void train(double[] features, int label, long age) {
    double probability =
        tempo.takes(label, roundsDone, age) ? model.learn(features, label) : Double.NaN;
    answers.add(new Sample(new double[] {probability}, label, age));
  }

  @Override
  public void predict(double[] features) {
    double[] evidence = new double[hypotheses];
    if (model.evidence(features, evidence)) {
      answers.add(new Sample(evidence, -1));
    }
  }

  /** Ends a round, and returns its samples for the learner. */
  public List<Sample> endRound() {
    List<Sample> round = answers;
    answers = new ArrayList<>(2);
    roundsDone++;
    return round;
  }
}
