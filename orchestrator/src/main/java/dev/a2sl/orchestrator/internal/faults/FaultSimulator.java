package dev.a2sl.orchestrator.internal.faults;

import static java.util.Objects.requireNonNull;

import dev.a2sl.agent.internal.math.Rng;
import dev.a2sl.agent.internal.model.LearningSettings;
import dev.a2sl.agent.internal.round.Effects;
import dev.a2sl.agent.internal.round.Live;
import dev.a2sl.agent.internal.round.Message;
import dev.a2sl.agent.internal.round.Neighborhood;
import dev.a2sl.agent.internal.round.RoundOutcome;
import dev.a2sl.orchestrator.internal.scenario.Fault;
import dev.a2sl.orchestrator.internal.scenario.FaultPlan;
import dev.a2sl.orchestrator.internal.scenario.LearnerAppraisal;
import dev.a2sl.orchestrator.internal.scenario.RoundObserver;
import dev.a2sl.orchestrator.internal.scenario.Scenario;
import dev.a2sl.orchestrator.internal.source.Playback;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Runs a scenario at a live pace under its faults, on the protocol that real agents run. Each agent
 * ticks at a moment of its own within the round, as agents without a shared clock do.
 */
public final class FaultSimulator {
  /** One direction of a link. */
  private static final class Wire {
    final int from;
    final int to;

    /** The index of each end among the other's neighbours. */
    final int asNeighbor;

    final int backAsNeighbor;
    boolean up;

    /** Counts the times it went down, since what was under way then never arrives. */
    int breaks;

    long lastArrivalMillis;

    Wire(int from, int to, int asNeighbor, int backAsNeighbor) {
      this.from = from;
      this.to = to;
      this.asNeighbor = asNeighbor;
      this.backAsNeighbor = backAsNeighbor;
    }
  }

  private final Scenario scenario;
  private final int run;
  private final FaultPlan plan;
  private final Timeline time = new Timeline();
  private final SimulatedAgent[] devices;
  private final Wire[][] wires;
  private final Rng[] chances;
  private final Set<Long> turningRounds = new HashSet<>(Set.of(1L));
  private List<Fault> active = List.of();

  FaultSimulator(Scenario scenario, int run) {
    this.scenario = scenario;
    this.run = run;
    plan = new FaultPlan(scenario);
    List<String> ids = scenario.ids();
    Map<String, Integer> indexes = new HashMap<>();
    ids.forEach(id -> indexes.put(id, indexes.size()));
    List<Neighborhood> around =
        IntStream.range(0, ids.size()).mapToObj(scenario.graph()::neighborhood).toList();
    devices = new SimulatedAgent[ids.size()];
    wires = new Wire[ids.size()][];
    chances = new Rng[ids.size()];
    for (int k = 0; k < ids.size(); k++) {
      wires[k] = new Wire[around.get(k).size()];
      for (int n = 0; n < wires[k].length; n++) {
        int other = requireNonNull(indexes.get(around.get(k).ids().get(n)));
        wires[k][n] =
            new Wire(k, other, n, Collections.binarySearch(around.get(other).ids(), ids.get(k)));
      }
      chances[k] = new Rng(Rng.derive(scenario.seed(), run, ids.get(k), "faults"));
      devices[k] = new SimulatedAgent(scenario.newLearner(k, run), around.get(k), effects(k));
    }
    for (Fault fault : plan.faults) {
      turningRounds.add(fault.from());
      turningRounds.add(Math.min(fault.to(), scenario.rounds()) + 1);
    }
  }

  /** An {@link Engine}, for a scenario that has {@code faults}. */
  public static void run(Scenario scenario, int run, RoundObserver observer) {
    new FaultSimulator(scenario, run).play(observer);
  }

  void play(RoundObserver observer) {
    scenario.playOffline(run, k -> devices[k].protocol().learner());
    for (int k = 0; k < devices.length; k++) {
      devices[k].protocol().learner().finishOffline();
      planTick(k, (long) (chances[k].nextDouble() * (double) plan.paceMillis[k]));
    }
    int[] truths = new int[devices.length];
    double[][] logBeliefs = new double[devices.length][];
    observer.begin(new LearnerAppraisal(devices.length, k -> devices[k].protocol().learner()));
    try (Playback playback =
        scenario.play(
            run,
            k -> devices[k].protocol().learner(),
            data -> new FaultySensors(data, plan.faults, scenario.hypotheses().size()))) {
      for (long round = 1; round <= scenario.rounds(); round++) {
        if (turningRounds.contains(round)) {
          applyFaults(round);
        }
        playback.advance();
        for (int k = 0; k < devices.length; k++) {
          playback.feed(k, devices[k]);
          truths[k] = playback.truth(k);
        }
        time.runUntil(round * plan.roundMillis);
        Arrays.setAll(logBeliefs, k -> devices[k].protocol().learner().logBelief());
        observer.round(round, truths, logBeliefs);
      }
    }
  }

  /** The messages that have been sent and have not yet arrived. */
  int underWay() {
    return time.size() - devices.length;
  }

  private void planTick(int agent, long atMillis) {
    time.at(
        atMillis,
        () -> {
          devices[agent].tick(atMillis);
          planTick(agent, atMillis + plan.paceMillis[agent]);
        });
  }

  private void applyFaults(long round) {
    active = plan.faults.stream().filter(fault -> fault.isActive(round)).toList();
    for (int k = 0; k < devices.length; k++) {
      devices[k].restart();
      devices[k].setStuck(false);
      devices[k].setLie(null);
      for (Fault fault : active) {
        if (fault.agents().get(k) && fault.kind() instanceof Fault.Stuck) {
          devices[k].setStuck(true);
        } else if (fault.agents().get(k) && fault.kind() instanceof Fault.Insist insist) {
          devices[k].setLie(
              Lie.of(insist, scenario.agents().get(k).learning(), scenario.hypotheses().size()));
        } else if (fault.agents().get(k) && fault.kind() instanceof Fault.Crash crash) {
          // The other strategies are given their model, so they have none to lose.
          boolean afresh =
              crash.losesState()
                  && scenario.agents().get(k).learning().strategy()
                      == LearningSettings.Strategy.A2SL;
          devices[k].crash(afresh ? scenario.newLearner(k, run) : devices[k].protocol().learner());
        }
      }
    }
    for (Wire[] outgoing : wires) {
      for (Wire wire : outgoing) {
        connect(wire);
      }
    }
  }

  private void connect(Wire wire) {
    boolean up =
        !devices[wire.from].isDown()
            && !devices[wire.to].isDown()
            && active.stream().noneMatch(fault -> fault.separates(wire.from, wire.to));
    if (up == wire.up) {
      return;
    }
    wire.up = up;
    Live sender = devices[wire.from].protocol();
    if (up) {
      sender.linkUp(wire.asNeighbor, plan.paceMillis[wire.to]);
    } else {
      wire.breaks++;
      wire.lastArrivalMillis = 0;
      sender.linkDown(wire.asNeighbor, false, time.nowMillis());
    }
  }

  private Effects effects(int agent) {
    return new Effects() {
      @Override
      public void send(int neighbor, Message message) {
        carry(wires[agent][neighbor], devices[agent].told(message));
      }

      @Override
      public void decided(RoundOutcome decision) {
        // Beliefs are read at the end of each of the scenario's rounds, whatever the agent's pace.
      }
    };
  }

  private void carry(Wire wire, Message message) {
    Rng chance = chances[wire.from];
    long arrival = time.nowMillis();
    for (Fault fault : active) {
      if (!fault.touches(wire.from, wire.to)) {
        continue;
      }
      if (fault.kind() instanceof Fault.Loss loss && chance.nextDouble() < loss.probability()) {
        return;
      } else if (fault.kind() instanceof Fault.Delay delay) {
        long choices = delay.mostMillis() - delay.leastMillis() + 1;
        arrival += delay.leastMillis() + (long) (chance.nextDouble() * (double) choices);
      }
    }
    // Like the real stream, a link keeps its messages in order.
    wire.lastArrivalMillis = Math.max(wire.lastArrivalMillis, arrival);
    int breaks = wire.breaks;
    time.at(
        wire.lastArrivalMillis,
        () -> {
          if (wire.breaks == breaks) {
            devices[wire.to].protocol().receive(wire.backAsNeighbor, message, time.nowMillis());
          }
        });
  }
}
