package dev.a2sl.agent.internal.node;

import dev.a2sl.agent.internal.config.Yaml;
import dev.a2sl.agent.internal.feed.RoundSource;
import dev.a2sl.agent.internal.log.Log;
import dev.a2sl.agent.internal.log.RunFailedException;
import dev.a2sl.agent.internal.model.LearningSettings;
import dev.a2sl.agent.internal.net.Address;
import dev.a2sl.agent.internal.output.Output;
import dev.a2sl.agent.internal.plugin.Plugins;
import dev.a2sl.agent.internal.round.ModelAhead;
import dev.a2sl.agent.internal.round.RoundInput;
import dev.a2sl.agent.internal.round.RoundOutcome;
import dev.a2sl.proto.internal.CollectRequest;
import dev.a2sl.proto.internal.Results;
import dev.a2sl.proto.internal.Setup;
import dev.a2sl.proto.internal.SupervisionGrpc;
import dev.a2sl.proto.internal.Trust;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * An agent started by {@code a2sl run}. Its results go to the supervisor in batches, none dropped.
 * It never outlives the supervisor: the end of either the feed or that stream stops it.
 */
final class SupervisedAgent extends SupervisionGrpc.SupervisionImplBase implements Output {
  static final String GONE = "the run that started this agent is gone";

  private static final int BATCH_VALUES = 2_048;
  private static final long FLUSH_MILLIS = 400;

  /** Many JVMs that start at once on few cores are slow to link, which is no cause for a notice. */
  private static final int QUIET_CHECKS = 20;

  private final Node node;
  private final Results.Builder batch = Results.newBuilder();
  private final long rounds;
  private final CompletableFuture<Boolean> hungUp = new CompletableFuture<>();
  private @Nullable ServerCallStreamObserver<Results> stream;
  private long trustEvery = 1;
  private Runnable wake = () -> {};

  private SupervisedAgent(Node node, long rounds) {
    this.node = node;
    this.rounds = rounds;
  }

  static Node start(Plugins plugins, Log log) throws IOException {
    Setup setup = Setup.parseDelimitedFrom(System.in);
    if (setup == null) {
      throw new RunFailedException(GONE);
    }
    AgentConfig config = AgentConfig.read(Yaml.parse(setup.getConfig(), "configuration"), plugins);
    Node node = new Node(config, log);
    SupervisedAgent output = new SupervisedAgent(node, config.rounds());
    LearningSettings learning = config.learning();
    int features = config.schema().features().size();
    RoundSource feed = new SupervisedFeed(System.in, learning.timeFeatures().width(features));
    if (learning.hasFieldModel()) {
      long seed = AgentConfig.learnerSeed(config.seed(), config.id());
      feed =
          new Answered(feed, new ModelAhead(learning, config.hypotheses().size(), features, seed));
      learning = ModelAhead.behind(learning);
    }
    // A supervisor collects no doubts, so its agents need not pay for them.
    node.startLockstep(
        config.newBareLearner(learning), feed, output, new WaitReporter(log, QUIET_CHECKS));
    node.loop().every(FLUSH_MILLIS, output::flush);
    System.out.println("listening " + node.port());
    return node;
  }

  /** A feed whose samples have been through the model, on the feed's thread. */
  private record Answered(RoundSource feed, ModelAhead model) implements RoundSource {
    @Override
    public @Nullable RoundInput next() {
      RoundInput input = feed.next();
      if (input == null) {
        return null;
      }
      input.feed(model);
      return new RoundInput(input.round(), model.endRound(), input.truth());
    }

    @Override
    public void close() {
      feed.close();
    }
  }

  @Override
  public void collect(CollectRequest request, StreamObserver<Results> results) {
    if (stream != null) {
      results.onError(Status.ALREADY_EXISTS.withDescription("already collected").asException());
      return;
    }
    trustEvery = Math.max(1, request.getTrustEvery());
    stream = (ServerCallStreamObserver<Results>) results;
    stream.setOnReadyHandler(() -> wake.run());
    stream.setOnCancelHandler(
        () -> {
          hungUp.complete(true);
          node.loop().fail(new RunFailedException(GONE));
        });
    Map<String, Address> addresses = new HashMap<>();
    request
        .getAddressesMap()
        .forEach((id, text) -> addresses.put(id, Address.parse(text).orElseThrow()));
    node.dial(addresses);
    wake.run();
  }

  @Override
  public List<ServerServiceDefinition> services() {
    return List.of(bindService());
  }

  @Override
  public boolean isReady() {
    return stream != null && stream.isReady();
  }

  @Override
  public void onReady(Runnable wake) {
    this.wake = wake;
  }

  @Override
  public void publish(RoundOutcome decision) {
    if (batch.getLogBeliefsCount() == 0) {
      batch.setFirstRound(decision.round());
    }
    if (decision.round() % trustEvery == 0 && !decision.assessment().voices().isEmpty()) {
      Trust.Builder trust = Trust.newBuilder();
      decision
          .assessment()
          .voices()
          .forEach(voice -> trust.putByAgent(voice.agent(), voice.trust()));
      batch.putTrust(batch.getConfidencesCount(), trust.build());
    }
    batch.addConfidences(decision.assessment().confidence());
    for (double log : decision.logBelief()) {
      batch.addLogBeliefs(log);
    }
    if (batch.getLogBeliefsCount() >= BATCH_VALUES || decision.round() == rounds) {
      flush();
    }
  }

  private void flush() {
    if (stream != null && batch.getLogBeliefsCount() > 0) {
      stream.onNext(batch.build());
      batch.clear();
    }
  }

  /** After its last round the agent stays until the supervisor has read all and hangs up. */
  @Override
  public void close(Duration timeout) {
    hungUp.completeOnTimeout(true, timeout.toMillis(), TimeUnit.MILLISECONDS).join();
  }
}
