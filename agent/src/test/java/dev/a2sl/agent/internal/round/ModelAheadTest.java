package dev.a2sl.agent.internal.round;

import static org.assertj.core.api.Assertions.assertThat;

import dev.a2sl.agent.internal.config.Yaml;
import dev.a2sl.agent.internal.model.LearningSettings;
import dev.a2sl.agent.internal.model.Sample;
import dev.a2sl.agent.internal.plugin.Plugins;
import dev.a2sl.agent.internal.pooling.HeardBeliefs;
import dev.a2sl.agent.internal.setup.LearningConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelAheadTest {
  @ParameterizedTest
  @ValueSource(strings = {"{}", "{dwell: 10m}", "{pooling: geometric, time-features: none}"})
  void aLearnerDecidesFromTheAnswersAsFromTheSamples(String keys) {
    LearningSettings settings =
        LearningConfig.read(Yaml.parse(keys, "a.yaml"), List.of("x", "y"), 1, 1_000, Plugins.NONE);
    Random random = new Random(1);
    ModelAhead model = new ModelAhead(settings, 2, 1, 7);
    List<List<Sample>> samples = new ArrayList<>();
    List<List<Sample>> answers = new ArrayList<>();
    for (int round = 1; round <= 600; round++) {
      int truth = round / 90 % 2;
      double seen = round % 11 == 0 ? Double.NaN : truth + random.nextGaussian();
      List<Sample> given =
          List.of(
              new Sample(new double[] {truth + random.nextGaussian()}, truth, 1),
              new Sample(new double[] {seen}, -1));
      given.forEach(sample -> sample.giveTo(model));
      samples.add(given);
      answers.add(model.endRound());
    }

    List<Double> expected = results(settings, samples);
    assertThat(expected.stream().distinct()).hasSizeGreaterThan(600);
    assertThat(results(ModelAhead.behind(settings), answers)).isEqualTo(expected);
  }

  /** Each round's log odds and confidence. */
  private static List<Double> results(LearningSettings settings, List<List<Sample>> rounds) {
    Learner learner = new Learner("a", settings, 2, 1, 7, List.of());
    HeardBeliefs heard = new HeardBeliefs(0);
    double[] psi = new double[2];
    List<Double> results = new ArrayList<>();
    for (List<Sample> round : rounds) {
      round.forEach(sample -> sample.giveTo(learner));
      learner.adapt(psi);
      heard.start(1, psi);
      learner.pool(heard);
      results.add(learner.logBelief()[0] - learner.logBelief()[1]);
      results.add(learner.confidence());
    }
    return results;
  }
}
