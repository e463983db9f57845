package dev.a2sl.agent.internal.node;

import static java.util.Objects.requireNonNull;

import dev.a2sl.agent.internal.config.Messages;
import dev.a2sl.agent.internal.feed.Inbox;
import dev.a2sl.agent.internal.feed.LockstepFeed;
import dev.a2sl.agent.internal.feed.RoundSource;
import dev.a2sl.agent.internal.homeassistant.DeviceSettings;
import dev.a2sl.agent.internal.homeassistant.HomeAssistant;
import dev.a2sl.agent.internal.log.Log;
import dev.a2sl.agent.internal.log.RunFailedException;
import dev.a2sl.agent.internal.mqtt.Client;
import dev.a2sl.agent.internal.net.Address;
import dev.a2sl.agent.internal.net.Failures;
import dev.a2sl.agent.internal.output.AgentStatus;
import dev.a2sl.agent.internal.output.Output;
import dev.a2sl.agent.internal.output.Outputs;
import dev.a2sl.agent.internal.peer.Endpoint;
import dev.a2sl.agent.internal.peer.Identity;
import dev.a2sl.agent.internal.peer.LinkStatus;
import dev.a2sl.agent.internal.peer.Links;
import dev.a2sl.agent.internal.plugin.PluginException;
import dev.a2sl.agent.internal.round.Learner;
import dev.a2sl.agent.internal.round.RoundOutcome;
import dev.a2sl.agent.internal.round.SteadyDecision;
import dev.a2sl.agent.internal.thread.Loop;
import io.grpc.ServerServiceDefinition;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One running agent: its thread, server, links and driver. */
public final class Node implements AutoCloseable {
  private static final long GOODBYE_MILLIS = 1_000;

  /** After a run that ended by itself, results wait this long for a slow reader. */
  private static final Duration RESULTS_TIMEOUT = Duration.ofDays(365);

  private final AgentConfig config;
  private final Log log;
  private final CompletableFuture<@Nullable Void> outcome = new CompletableFuture<>();
  private final Loop loop = new Loop(outcome::completeExceptionally);
  private final AtomicBoolean closing = new AtomicBoolean();
  private final SampleCounters tally;
  private final AbsentNeighbors absent;

  // Each is null until the start has come that far.
  private volatile @Nullable Client mqtt;
  private volatile @Nullable Driver driver;
  private volatile @Nullable Output output;
  private volatile @Nullable Links links;
  private volatile @Nullable Endpoint endpoint;

  /** A plug-in that failed when the agent saved for the last time. */
  private volatile @Nullable PluginException stopFailure;

  Node(AgentConfig config, Log log) {
    this.config = config;
    this.log = log;
    tally = new SampleCounters(log);
    absent = new AbsentNeighbors(log);
  }

  /** Starts an agent with its configured feeds and outputs, and its JSON lines on a stream. */
  public static Node start(AgentConfig config, Log log, OutputStream out) {
    return start(config, log, out, UnaryOperator.identity());
  }

  /**
   * Starts an agent. If that fails, nothing of it is left.
   *
   * @param out null for no JSON lines
   * @param wrap given the configured outputs, returns those to use
   */
  public static Node start(
      AgentConfig config, Log log, @Nullable OutputStream out, UnaryOperator<Output> wrap) {
    Node node = new Node(config, log);
    try {
      node.mqtt = NodeSettings.mqtt(config, node.loop, log);
      SteadyDecision steady = NodeSettings.steady(config);
      // The state folder is locked first, so that an agent started twice disturbs nothing.
      Driver driver = config.paceMillis() > 0 ? node.live() : node.lockstep();
      node.driver = driver;
      Output outputs = wrap.apply(node.outputs(out));
      node.start(
          driver, steady == null ? outputs : new SteadyOutput(steady, node::hasJoined, outputs));
    } catch (RuntimeException | Error e) {
      node.close();
      throw e;
    }
    return node;
  }

  void startLockstep(Learner learner, RoundSource feed, Output output, WaitReporter waiting) {
    start(new LockstepDriver(config, loop, learner, feed, waiting, tally, log, this::done), output);
  }

  private Driver live() {
    return new LiveDriver(config, mqtt, loop, tally, log, this::done);
  }

  private Driver lockstep() {
    RoundSource feed =
        LockstepFeed.open(
            config.setting().get("feed"),
            config.schema(),
            config.rounds(),
            rounds -> AgentConfig.offlineRounds(config.learning(), rounds),
            tally::skip);
    return new LockstepDriver(
        config, loop, config.newLearner(), feed, new WaitReporter(log, 2), tally, log, this::done);
  }

  private Output outputs(
      @Nullable OutputStream out) { // Read first, since the outputs start threads.
    DeviceSettings device = DeviceSettings.read(config.setting(), config.id(), config.hypotheses());
    Outputs outputs =
        new Outputs(
            config.setting(),
            config.hypotheses(),
            config.security(),
            mqtt,
            loop,
            log,
            out,
            e ->
                loop.fail(
                    new RunFailedException(
                        "cannot write to standard output: " + Messages.reason(e), e)),
            this::status);

    if (device != null && driver instanceof LiveDriver live) {
      Client client = Client.required(mqtt, config.setting());
      outputs.add(
          new HomeAssistant(
              device,
              config.id(),
              config.hypotheses(),
              client,
              live.pupil(),
              outputs::problems,
              loop,
              log));
    }
    return outputs;
  }

  private boolean hasJoined(RoundOutcome round) {
    return absent.isOverdue()
        || config.paceMillis() == 0
        || config.neighborhood().isAll(round.heard());
  }

  private void done() {
    outcome.complete(null);
  }

  private AgentStatus status() {
    Driver running = requireNonNull(driver);
    List<LinkStatus> neighbors = neighbors();
    List<String> problems = new ArrayList<>(running.problems());
    if (config.paceMillis() > 0) {
      problems.addAll(absent.problems(neighbors));
    }
    return new AgentStatus(
        config.id(),
        config.hypotheses(),
        config.paceMillis(),
        output instanceof SteadyOutput steady ? steady.latest() : running.latest(),
        neighbors,
        tally.trainingSamples,
        tally.predictionSamples,
        tally.skipped(),
        tally.missingValues,
        running.recentLoss(),
        problems,
        running.notes());
  }

  private List<LinkStatus> neighbors() {
    Links linked = links;
    return linked == null
        ? List.of()
        : IntStream.range(0, config.neighborhood().size()).mapToObj(linked::status).toList();
  }

  private void start(Driver driver, Output output) {
    this.driver = driver;
    this.output = output;
    Identity self =
        new Identity(
            config.id(),
            config.hypotheses(),
            config.paceMillis(),
            ThreadLocalRandom.current().nextLong());
    Links links =
        new Links(self, config.neighborhood().ids(), config.security(), loop, log, driver);
    this.links = links;
    // Queued before the server binds, so that no link can come up first.
    loop.execute(() -> driver.start(links, output));
    Address listen = config.listen();
    if (listen != null) {
      List<ServerServiceDefinition> services = new ArrayList<>(output.services());
      services.addAll(driver.services());
      services.add(links.service());
      try {
        endpoint = new Endpoint(listen, config.security(), loop, log, services);
      } catch (IOException e) {
        close();
        throw new RunFailedException(
            config
                .setting()
                .get("listen")
                .describe("cannot listen on " + listen + ": " + Failures.rootMessage(e)),
            e);
      }
      log.info("listening on " + new Address(listen.host(), port()));
    }
    loop.execute(driver::listening);
    Client client = mqtt;
    if (client != null) {
      loop.execute(client::start);
    }
    dial(config.addresses());
    if (config.paceMillis() > 0) {
      loop.after(AbsentNeighbors.GRACE_MILLIS, () -> absent.expectAll(neighbors()));
    }
  }

  Loop loop() {
    return loop;
  }

  void dial(Map<String, Address> addresses) {
    Links started = requireNonNull(links);
    loop.execute(() -> started.dial(addresses));
  }

  /** Where events go, besides those of the configured feeds. Only for a live pace. */
  public Inbox inbox() {
    return ((LiveDriver) requireNonNull(driver)).inbox();
  }

  /** Whether the agent runs at a live pace and has not failed, so that stopping it is no fault. */
  boolean mayStopAnyTime() {
    return config.paceMillis() > 0 && !outcome.isCompletedExceptionally() && stopFailure == null;
  }

  /** The port that the agent listens on; 0 if it does not. */
  public int port() {
    return endpoint != null ? endpoint.port() : 0;
  }

  /**
   * Blocks until the agent has run its last round and delivered its results, or has been closed.
   *
   * @throws RuntimeException what stopped the agent, if it failed
   */
  public void await() {
    try {
      outcome.join();
    } catch (CompletionException e) {
      close();
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    if (!closing.get()) {
      requireNonNull(output).close(RESULTS_TIMEOUT);
    }
    close();
    if (stopFailure != null) {
      throw stopFailure;
    }
  }

  /**
   * Stops the agent, says goodbye and saves, within a few seconds. Not for the agent's own thread.
   */
  @Override
  public synchronized void close() {
    if (closing.getAndSet(true)) {
      return;
    }
    try {
      stop();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      loop.close();
      outcome.complete(null);
    }
  }

  private void stop() throws InterruptedException {
    Links.Farewell farewell = timeoutMillis -> {};
    Driver running = driver;
    Links linked = links;
    try {
      if (running != null && linked != null) {
        Supplier<Links.Farewell> stopping =
            () -> {
              Links.Farewell said = linked.stop();
              running.stop();
              return said;
            };
        farewell =
            CompletableFuture.supplyAsync(stopping, loop)
                .get(5 * GOODBYE_MILLIS, TimeUnit.MILLISECONDS);
      }
    } catch (ExecutionException | TimeoutException e) {
      if (e.getCause() instanceof PluginException failure) {
        stopFailure = failure;
      }
      log.error(
          "could not stop in good order: "
              + (stopFailure != null ? stopFailure.getMessage() : Failures.rootMessage(e)));
    } finally {
      if (output != null) {
        output.close(Duration.ofMillis(GOODBYE_MILLIS));
      }
      // Before the server goes, so that the last samples are still acknowledged.
      if (running != null) {
        running.close();
      }
      if (mqtt != null) {
        mqtt.close();
      }
    }
    farewell.await(GOODBYE_MILLIS);
    if (endpoint != null) {
      endpoint.close(GOODBYE_MILLIS);
    }
  }
}
