package dev.a2sl.bench;

import dev.a2sl.agent.internal.log.Log;
import dev.a2sl.agent.internal.peer.FrameWriter;
import dev.a2sl.agent.internal.plugin.Plugins;
import dev.a2sl.agent.internal.round.Learner;
import dev.a2sl.agent.internal.round.Message;
import dev.a2sl.orchestrator.internal.launch.Simulator;
import dev.a2sl.orchestrator.internal.scenario.Overrides;
import dev.a2sl.orchestrator.internal.scenario.Scenario;
import dev.a2sl.orchestrator.internal.scenario.ScenarioReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** The size of the frames that simulated agents would send, once opinions have spread. */
final class FrameSizes {
  private static final int ROUNDS = 50;

  private FrameSizes() {}

  static void measure(Workspace workspace) throws IOException {
    for (int agents : new int[] {10, 100, 10_000}) {
      for (String shape : List.of("ring", "small-world")) {
        Scenario scenario =
            new ScenarioReader(Plugins.load(List.of()), Log.to(System.err::println))
                .read(
                    Overrides.load(
                        Simulations.alike(workspace, agents, ROUNDS),
                        List.of("topology.shape=" + shape)));
        Learner[] learners = new Learner[agents];
        Arrays.setAll(learners, k -> scenario.newLearner(k, 1));
        Simulator.run(scenario, k -> learners[k], (round, truths, beliefs) -> {});
        IntSummaryStatistics sizes =
            IntStream.range(0, agents)
                .flatMap(
                    k ->
                        Arrays.stream(scenario.graph().listeners(k))
                            .map(j -> bytes(learners[k], scenario.agents().get(j).id())))
                .summaryStatistics();
        Figures.plain(
            "a frame among " + agents + " agents, " + shape,
            sizes.getAverage(),
            "B, at most " + sizes.getMax());
      }
    }
  }

  /** A belief stands in for ψ, which has as many numbers. */
  private static int bytes(Learner learner, String receiver) {
    Message.Belief belief = new Message.Belief(ROUNDS, learner.logBelief(), learner.opinions());
    return new FrameWriter().single(belief, receiver).length;
  }
}
