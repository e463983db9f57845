package dev.a2sl.agent.internal.node;

import static dev.a2sl.agent.internal.config.Messages.quote;

import dev.a2sl.agent.internal.config.Messages;
import dev.a2sl.agent.internal.feed.RoundSource;
import dev.a2sl.agent.internal.log.Log;
import dev.a2sl.agent.internal.log.RunFailedException;
import dev.a2sl.agent.internal.model.Sample;
import dev.a2sl.agent.internal.output.Output;
import dev.a2sl.agent.internal.peer.LinkStatus;
import dev.a2sl.agent.internal.peer.Links;
import dev.a2sl.agent.internal.round.Learner;
import dev.a2sl.agent.internal.round.Lockstep;
import dev.a2sl.agent.internal.round.Message;
import dev.a2sl.agent.internal.round.ProtocolException;
import dev.a2sl.agent.internal.round.RoundInput;
import dev.a2sl.agent.internal.round.RoundOutcome;
import dev.a2sl.agent.internal.thread.Loop;
import dev.a2sl.agent.internal.thread.ReadAhead;
import dev.a2sl.agent.internal.thread.Threads;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs {@link Lockstep} as fast as the feed, the neighbours and the output allow. */
public final class LockstepDriver implements Driver {
  /** The rounds of its feed that an agent holds before it needs them. */
  public static final int READ_AHEAD_ROUNDS = 256;

  /** An agent that hears nobody must still let its sockets be served. */
  private static final int ROUNDS_PER_TURN = 64;

  /** How long an agent that has finished stays for neighbours that may have left. */
  private static final int LINGER_CHECKS = 10;

  private static final RoundInput END = RoundInput.empty(-1);

  private final Loop loop;
  private final RoundSource feed;
  private final WaitReporter waiting;
  private final SampleCounters tally;
  private final Log log;
  private final Runnable onDone;
  private final Learner learner;
  private final Relay relay = new Relay();
  private final @Nullable LockstepState state;
  private final Lockstep protocol;
  private final ReadAhead<RoundInput> inputs = new ReadAhead<>(READ_AHEAD_ROUNDS, this::wake);

  /** The round that the offline fit read in finding its end. */
  private @Nullable RoundInput afterOffline;

  private @Nullable Thread reader;
  private List<String> absent = List.of();
  private int lingeredChecks;
  private boolean stopped;

  LockstepDriver(
      AgentConfig config,
      Loop loop,
      Learner learner,
      RoundSource feed,
      WaitReporter waiting,
      SampleCounters tally,
      Log log,
      Runnable onDone) {
    this.loop = loop;
    this.feed = feed;
    this.waiting = waiting;
    this.tally = tally;
    this.log = log;
    this.onDone = onDone;
    this.learner = learner;
    state =
        config.state().isPresent()
            ? new LockstepState(config, learner, relay, this::advance, tally, log)
            : null;
    protocol = new Lockstep(learner, config.neighborhood(), relay, state);
    if (state != null) {
      state.resume(protocol, this::fitOffline, loop);
    }
  }

  @Override
  public void start(Links links, Output output) {
    relay.connect(links, output);
    output.onReady(this::wake);
    if (protocol.isFinished()) {
      log.info("this run has finished; to run it again, remove every agent's state folder");
      feed.close();
    } else {
      long resumedRound = protocol.round();
      reader = Threads.start("feed", () -> read(resumedRound));
    }
    loop.every(WaitReporter.CHECK_MILLIS, this::check);
    advance();
  }

  private void check() {
    if (stopped) {
      return;
    }
    List<LinkStatus> awaited = protocol.awaited().stream().map(relay.links()::status).toList();
    absent =
        awaited.stream()
            .filter(link -> !link.up())
            .map(link -> "the run waits for " + link.describe())
            .toList();
    lingeredChecks = protocol.mayBeDone() ? lingeredChecks + 1 : 0;
    if (lingeredChecks == LINGER_CHECKS) {
      log.info(
          "leaving without an answer from "
              + Messages.list(awaited.stream().map(LinkStatus::id).toList())
              + "; start this agent again if a neighbour still waits for it");
      end();
    } else {
      waiting.check(protocol.round(), awaited);
      advance();
    }
  }

  @Override
  public @Nullable RoundOutcome latest() {
    return relay.latest();
  }

  @Override
  public double recentLoss() {
    return learner.recentLoss();
  }

  @Override
  public List<String> problems() {
    return Stream.concat(Stream.ofNullable(state == null ? null : state.fault()), absent.stream())
        .toList();
  }

  @Override
  public void stop() {
    stopped = true;
    if (reader != null) {
      reader.interrupt();
    }
    if (state != null) {
      state.checkpoint(protocol, true);
    }
  }

  @Override
  public void close() {
    if (state != null) {
      state.close();
    }
  }

  @Override
  public void linkUp(int neighbor, long paceMillis) {
    protocol.linkUp(neighbor);
    advance();
  }

  @Override
  public void linkDown(int neighbor, boolean goodbye) {
    protocol.linkDown(neighbor, goodbye);
  }

  @Override
  public void received(int neighbor, Message message) {
    try {
      protocol.receive(neighbor, message);
      advance();
    } catch (ProtocolException e) {
      loop.fail(
          new RunFailedException(
              "cannot go on with "
                  + quote(relay.links().status(neighbor).id())
                  + ": "
                  + e.getMessage(),
              e));
    }
  }

  private void wake() {
    loop.execute(this::advance);
  }

  private void advance() {
    for (int turn = 0; !stopped; turn++) {
      if (state != null) {
        state.checkpoint(protocol, false);
      }
      if (!protocol.wantsInput()
          || !relay.output().isReady()
          || (state != null && state.isBehind())) {
        break;
      } else if (turn == ROUNDS_PER_TURN) {
        loop.later(this::advance);
        return;
      }
      RoundInput input = inputs.poll();
      if (input == null) {
        return;
      } else if (input.round() < 0) {
        protocol.finish();
      } else {
        for (Sample sample : input.samples()) {
          tally.count(sample);
          tally.countMissing(sample.features());
        }
        protocol.begin(input);
      }
    }
    if (!stopped && protocol.isDone()) {
      end();
    }
  }

  private void end() {
    stopped = true;
    onDone.run();
  }

  private void fitOffline() {
    if (learner.awaitsOfflineFit()) {
      RoundInput input = feed.next();
      for (; input != null && input.round() == 0; input = feed.next()) {
        input.feed(learner);
      }
      afterOffline = input == null ? END : input;
      learner.finishOffline();
    }
  }

  /**
   * The feed's thread. Unless a journal needed it first, it also does the offline fit, which can
   * take longer than neighbours wait for a heartbeat; the agent's thread first uses the model in
   * round 1, which comes after it.
   */
  private void read(long resumedRound) {
    try (feed) {
      fitOffline();
      RoundInput input = afterOffline != null ? afterOffline : feed.next();
      for (; input != null && input.round() >= 0; input = feed.next()) {
        if (input.round() > resumedRound) {
          inputs.put(input);
        }
      }
      inputs.put(END);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    } catch (Throwable e) {
      loop.fail(e);
    }
  }
}
