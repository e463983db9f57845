package dev.a2sl.agent.internal.node;

import static org.awaitility.Awaitility.await;

import dev.a2sl.agent.internal.config.Yaml;
import dev.a2sl.agent.internal.feed.RoundSource;
import dev.a2sl.agent.internal.log.Log;
import dev.a2sl.agent.internal.model.Sample;
import dev.a2sl.agent.internal.output.Output;
import dev.a2sl.agent.internal.round.RoundInput;
import dev.a2sl.agent.internal.round.RoundOutcome;
import dev.a2sl.agent.internal.store.Journals;
import dev.a2sl.testkit.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Three lockstep agents in this JVM, one of each kind of model, whose feeds a test can hold up. */
final class Trio implements AutoCloseable {
  static final int ROUNDS = 80;
  static final Map<String, String> LEARNING =
      new TreeMap<>(
          Map.of("field", "profile: field", "paper", "profile: paper", "sml", "strategy: sml"));

  final List<String> log = new CopyOnWriteArrayList<>();

  /** The last round whose line counts as having left the process. */
  private final long delivered;

  private final List<Node> nodes = new ArrayList<>();
  private final Map<String, RoundOutcome> latest = new ConcurrentHashMap<>();

  /** The feeds stall after the given round, unless it is the last. */
  Trio(Path folder, int stallAfter, String moreLearning) {
    this(folder, stallAfter, moreLearning, Long.MAX_VALUE);
  }

  Trio(Path folder, int stallAfter, String moreLearning, long delivered) {
    this.delivered = delivered;
    for (String id : LEARNING.keySet()) {
      String links =
          nodes.isEmpty()
              ? "listen: 127.0.0.1:0\nneighbors: {paper: {}, sml: {}}"
              : "neighbors: {field: {address: 127.0.0.1:" + nodes.get(0).port() + "}}";
      AgentConfig config = config(folder, id, moreLearning, "pace: lockstep\n" + links);
      Node node = new Node(config, Log.to(log::add));
      nodes.add(node);
      node.startLockstep(
          config.newLearner(),
          feed(id, stallAfter),
          output(id),
          new WaitReporter(Log.to(log::add), 2));
    }
  }

  static AgentConfig config(Path folder, String id, String moreLearning, String more) {
    return AgentConfig.read(
        Yaml.parse(
            "id: %s\nhypotheses: [x, y, z]\nfeatures: [f, g]\nstate: %s\nlearning: {%s%s}\n%s"
                .formatted(id, folder.resolve(id), LEARNING.get(id), moreLearning, more),
            id + ".yaml"));
  }

  /** Plain arithmetic, so that no later change elsewhere can alter what the fixtures were fed. */
  static Sample training(long n) {
    int label = (int) (n % 3);
    double second = n % 10 == 0 ? Double.NaN : (label == 1 ? 3 : 0) + (double) (n * 5 % 13) / 8;
    return new Sample(new double[] {label + (double) (n * 7 % 11) / 8, second}, label);
  }

  private static RoundSource feed(String id, int stallAfter) {
    return new RoundSource() {
      private long round = id.equals("sml") ? -1 : 0;

      @Override
      public RoundInput next() {
        if (++round == 0) {
          return new RoundInput(0, LongStream.range(0, 30).mapToObj(Trio::training).toList(), -1);
        } else if (round > ROUNDS) {
          return null;
        } else if (round > stallAfter) {
          try {
            new CountDownLatch(1).await();
          } catch (InterruptedException stopping) {
            return null;
          }
        }
        Sample observed = new Sample(training(3 * round + id.length() * 3L + 1).features(), -1);
        return new RoundInput(round, List.of(training(round), observed), round == 1 ? 1 : -1);
      }

      @Override
      public void close() {}
    };
  }

  private Output output(String id) {
    return new Output() {
      @Override
      public void publish(RoundOutcome decision) {
        latest.put(id, decision);
      }

      @Override
      public long delivered() {
        return delivered;
      }

      @Override
      public void close(Duration timeout) {}
    };
  }

  /** Waits until all have decided the round, and returns their decisions. */
  Map<String, RoundOutcome> reach(long round) {
    await()
        .atMost(Child.PATIENCE)
        .until(() -> latest.values().stream().filter(d -> d.round() == round).count() == 3);
    return new TreeMap<>(latest);
  }

  void awaitEnd() {
    nodes.forEach(Node::await);
  }

  /** Copies the state folders as a crash would leave them, once they hold this many new rounds. */
  static void copyWhenJournalled(Path folder, String journal, int rounds, Path to)
      throws IOException {
    await()
        .atMost(Child.PATIENCE)
        .until(
            () ->
                LEARNING.keySet().stream()
                    .allMatch(
                        id -> Journals.samples(folder.resolve(id).resolve(journal)) == 2 * rounds));
    copy(folder, to);
  }

  /** Leaves out the locks: to read one would release it. */
  static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(f -> Files.isRegularFile(f) && !f.endsWith("lock")).toList()) {
        Path copy = to.resolve(from.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
  }

  @Override
  public void close() {
    nodes.forEach(Node::close);
  }
}
