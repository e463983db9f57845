package dev.a2sl.orchestrator.internal.launch;

import dev.a2sl.agent.internal.model.LearningSettings;
import dev.a2sl.agent.internal.model.Sample;
import dev.a2sl.agent.internal.model.SampleSink;
import dev.a2sl.agent.internal.pooling.HeardBeliefs;
import dev.a2sl.agent.internal.round.Learner;
import dev.a2sl.orchestrator.internal.scenario.AgentSpec;
import dev.a2sl.orchestrator.internal.scenario.Graph;
import dev.a2sl.orchestrator.internal.scenario.LearnerAppraisal;
import dev.a2sl.orchestrator.internal.scenario.RoundObserver;
import dev.a2sl.orchestrator.internal.scenario.Scenario;
import dev.a2sl.orchestrator.internal.source.Playback;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Steps all agents in one process, with the learner and the order of sums that processes use. */
public final class Simulator {
  private final Graph graph;
  private final Learner[] learners;
  private final double[][] psis;
  private final List<String> ids;
  private final Crew crew;

  /** One for each member of the crew. */
  private final HeardBeliefs[] heardBy;

  private final double[][] logBeliefs;
  private final int[] truths;
  private final LearnerAppraisal appraisal;

  private Simulator(Scenario scenario, IntFunction<Learner> given, int threads) {
    int agents = scenario.agents().size();
    graph = scenario.graph();
    learners = new Learner[agents];
    Arrays.setAll(learners, given);
    psis = new double[agents][scenario.hypotheses().size()];
    ids = scenario.ids();
    crew = new Crew(agents, threads);
    heardBy = new HeardBeliefs[crew.size()];
    Arrays.setAll(heardBy, member -> new HeardBeliefs(agents));
    logBeliefs = Arrays.stream(learners).map(Learner::logBelief).toArray(double[][]::new);
    truths = new int[agents];
    appraisal = new LearnerAppraisal(agents, k -> learners[k]);
  }

  /** An {@link Engine}. */
  public static void run(Scenario scenario, int run, RoundObserver observer) {
    run(scenario, run, 1, observer);
  }

  /** The same, with the agents of a large network shared among so many threads. */
  public static void run(Scenario scenario, int run, int threads, RoundObserver observer) {
    run(scenario, run, threads, observer, Simulator::poolOverGraph);
  }

  /**
   * An {@link Engine} in which every agent hears every other alike, whatever the scenario's graph.
   * One agent can pool for all, unless they differ or each must pool in order to ask for labels.
   */
  public static void runCentral(Scenario scenario, int run, RoundObserver observer) {
    LearningSettings first = scenario.agents().get(0).learning();
    String rule = first.pooling().name();
    if ((rule.equals(LearningSettings.GEOMETRIC) || rule.equals(LearningSettings.TRUSTED))
        && !scenario.awaitsQuestions()
        && scenario.agents().stream()
            .map(AgentSpec::learning)
            .allMatch(
                each ->
                    each.pooling().name().equals(rule)
                        && each.beliefLimit() == first.beliefLimit())) {
      run(scenario, run, 1, observer, Simulator::poolOnceForAll);
    } else {
      run(scenario.withGraph(Graph.full(scenario.ids())), run, observer);
    }
  }

  private static void run(
      Scenario scenario,
      int run,
      int threads,
      RoundObserver observer,
      Consumer<Simulator> pooling) {
    run(
        scenario,
        run,
        new Simulator(scenario, k -> scenario.newLearner(k, run), threads),
        observer,
        pooling);
  }

  /** Takes the caller's learners through the first run. */
  public static void run(Scenario scenario, IntFunction<Learner> learners, RoundObserver observer) {
    run(scenario, 1, new Simulator(scenario, learners, 1), observer, Simulator::poolOverGraph);
  }

  private static void run(
      Scenario scenario,
      int run,
      Simulator simulator,
      RoundObserver observer,
      Consumer<Simulator> pooling) {
    scenario.playOffline(run, k -> simulator.learners[k]);
    Arrays.stream(simulator.learners).forEach(Learner::finishOffline);
    observer.begin(simulator.appraisal);
    try (simulator.crew;
        Playback playback = scenario.play(run, k -> simulator.learners[k])) {
      for (long round = 1; round <= scenario.rounds(); round++) {
        simulator.adapt(playback);
        pooling.accept(simulator);
        observer.round(round, simulator.truths, simulator.logBeliefs);
      }
    }
  }

  private void adapt(Playback playback) {
    playback.advance();
    if (crew.size() > 1) {
      crew.share((member, from, to) -> adaptCopies(playback, from, to));
      return;
    }
    for (int k = 0; k < learners.length; k++) {
      playback.feed(k, learners[k]);
      learners[k].adapt(psis[k]);
      truths[k] = playback.truth(k);
    }
  }

  /** A playback serves one thread at a time, so the samples are copied out before the learning. */
  private void adaptCopies(Playback playback, int from, int to) {
    Copies[] copies = new Copies[to - from];
    synchronized (playback) {
      for (int k = from; k < to; k++) {
        copies[k - from] = new Copies(new ArrayList<>(2));
        playback.feed(k, copies[k - from]);
        truths[k] = playback.truth(k);
      }
    }
    for (int k = from; k < to; k++) {
      for (Sample sample : copies[k - from].samples()) {
        sample.giveTo(learners[k]);
      }
      learners[k].adapt(psis[k]);
    }
  }

  private record Copies(List<Sample> samples) implements SampleSink {
    @Override
    public void train(double[] features, int label, long age) {
      samples.add(new Sample(features.clone(), label, age));
    }

    @Override
    public void predict(double[] features) {
      samples.add(new Sample(features.clone(), -1));
    }
  }

  /** The first agent is the centre: it hears all alike, and the others take its belief. */
  private void poolOnceForAll() {
    double weight = 1.0 / learners.length;
    HeardBeliefs heard = heardBy[0];
    heard.start(weight, psis[0]);
    for (int j = 1; j < learners.length; j++) {
      heard.add(ids.get(j), weight, psis[j], learners[j].opinions());
    }
    learners[0].pool(heard);
    for (int k = 1; k < learners.length; k++) {
      learners[k].adopt(logBeliefs[0]);
    }
  }

  private void poolOverGraph() {
    crew.share((member, from, to) -> poolOverGraph(heardBy[member], from, to));
  }

  /** Pooling changes nothing that a neighbour reads. */
  private void poolOverGraph(HeardBeliefs heard, int from, int to) {
    for (int k = from; k < to; k++) {
      heard.start(graph.selfWeight(k), psis[k]);
      int[] others = graph.heard(k);
      for (int n = 0; n < others.length; n++) {
        int j = others[n];
        heard.add(ids.get(j), graph.weights(k)[n], psis[j], learners[j].opinions());
      }
      learners[k].pool(heard);
      appraisal.prepare(k);
    }
  }
}
