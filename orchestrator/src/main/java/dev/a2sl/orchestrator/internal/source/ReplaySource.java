package dev.a2sl.orchestrator.internal.source;

import dev.a2sl.agent.BadInputException;
import dev.a2sl.agent.internal.config.Setting;
import dev.a2sl.agent.internal.model.SampleSink;
import dev.a2sl.orchestrator.internal.history.ReplayAdvice;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Plays a table row by row. Round t predicts from row t and trains on row t - delay, so a label
 * never reaches an agent before its delay is up. A small table is read once for all runs and
 * yardsticks. Of a larger one, only the rows within the delay are in memory.
 */
final class ReplaySource implements Source {
  private static final int MAX_DELAY = 10_000_000;

  /** What a row takes beside its values. */
  private static final int ROW_BYTES = 72;

  private record Labelled(Observation values, int label) {}

  private final Setting keys;
  private final List<String> hypotheses;
  private final Views views;
  private final int delay;
  private final long rounds;
  private final long missingValues;
  private final Set<Path> files = new LinkedHashSet<>();

  /** All rows, or none. */
  private final List<Labelled> kept = new ArrayList<>();

  /** It keeps its rows if they fit in so many bytes. */
  ReplaySource(Setting replay, SourceSpec spec, Galleries galleries, long spareBytes) {
    List<String> known = new ArrayList<>(LabelledRows.KEYS);
    known.addAll(List.of("label-delay", "teacher", "image"));
    keys = replay.allowKeys(known);
    spec.refuseDrawingKeys("replay");
    hypotheses = spec.hypotheses();
    views = new Views(spec, galleries);
    delay = replay.get("label-delay").integer(1, MAX_DELAY, 1);
    // Pictures have their features only after this reading.
    long fitting = galleries.all().isEmpty() ? spareBytes / rowBytes() : 0;
    long count = 0;
    long missing = 0;
    long labelled = 0;
    ReplayAdvice advice = new ReplayAdvice(keys, views.columns().keySet());
    try (LabelledRows rows = rows()) {
      while ((spec.askedRounds() == 0 || count < spec.askedRounds()) && rows.next()) {
        count++;
        Labelled row = new Labelled(rows.load(), rows.label());
        missing += row.values().missing();
        labelled += row.label() >= 0 ? 1 : 0;
        if (count <= fitting) {
          kept.add(row);
        } else {
          kept.clear();
        }
      }
      files.addAll(rows.files());
    } catch (BadInputException e) {
      throw advice.explain(e);
    }
    advice
        .warning(4 * missing > count * views.columns().size() && galleries.all().isEmpty())
        .ifPresent(warning -> spec.warn().accept(keys.get("file").describe(warning)));
    files.addAll(galleries.models());
    galleries.extract();
    if (count == 0) {
      throw replay.get("file").error("the table has no data rows");
    } else if (labelled == 0) {
      spec.warn()
          .accept(
              replay.get("label").describe("no row has a label, so nothing is learned or scored"));
    } else if (delay >= count) {
      spec.warn()
          .accept(
              replay
                  .get("label-delay")
                  .describe("the run ends at round " + count + ", before any label arrives"));
    }
    rounds = count;
    missingValues = missing;
  }

  private long rowBytes() {
    return ROW_BYTES + (long) Double.BYTES * views.columns().size();
  }

  long keptBytes() {
    return kept.size() * rowBytes();
  }

  private LabelledRows rows() {
    return new LabelledRows(keys, views, hypotheses, Map.of());
  }

  @Override
  public long rounds() {
    return rounds;
  }

  @Override
  public long longestAge() {
    return delay;
  }

  @Override
  public int features(int agent) {
    return views.features(agent);
  }

  @Override
  public List<Path> files() {
    return List.copyOf(files);
  }

  @Override
  public long missingValues() {
    return missingValues;
  }

  @Override
  public boolean trainsOnScoredRows() {
    return true;
  }

  @Override
  public Playback open(long seed, int run) {
    return new Run();
  }

  private final class Run implements Playback {
    private final LabelledRows rows = rows();
    private final Deque<Labelled> waiting = new ArrayDeque<>();
    private @Nullable Labelled due;
    private int played;

    private Labelled read() {
      if (!rows.next()) {
        throw keys.get("file").error("the table became shorter during the run");
      }
      return new Labelled(rows.reload(), rows.label());
    }

    @Override
    public void advance() {
      waiting.addLast(kept.isEmpty() ? read() : kept.get(played++));
      due = waiting.size() > delay ? waiting.removeFirst() : null;
    }

    @Override
    public int truth(int agent) {
      return waiting.getLast().label();
    }

    @Override
    public void feed(int agent, SampleSink sink) {
      if (due != null && due.label() >= 0) {
        sink.train(views.of(agent, due.values()), due.label(), delay);
      }
      sink.predict(views.of(agent, waiting.getLast().values()));
    }

    @Override
    public void close() {
      rows.close();
    }
  }
}
