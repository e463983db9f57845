package dev.a2sl.orchestrator.internal.source;

import dev.a2sl.agent.internal.config.Setting;
import dev.a2sl.agent.internal.log.Log;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Reads a scenario's {@code data}, and keeps what it last loaded for the next point of a sweep. */
public final class Sources {
  /** The keys of an agent's entry that belong to sources. */
  public static final List<String> AGENT_KEYS =
      List.of("features", "image", "means", "deviations", "train-rate", "predict-rate", "priors");

  private static final long MOST_KEPT_BYTES = 32 << 20;
  private static final int HEAP_PER_KEPT = 32;

  private final Log log;
  private final Map<String, DrawnTable> tables = new HashMap<>();
  private final Map<List<String>, Gallery> pictures = new HashMap<>();

  /** What is left for the rows that replays keep, over all points of a sweep. */
  private long spareBytes =
      Math.min(MOST_KEPT_BYTES, Runtime.getRuntime().maxMemory() / HEAP_PER_KEPT);

  public Sources(Log log) {
    this.log = log;
  }

  public Source read(SourceSpec spec) {
    Setting data =
        spec.root().get("data").allowKeys("replay", "history", "draw", "gaussian", "events");
    List<String> kinds = new ArrayList<>(data.entries().keySet());
    if (kinds.size() > 1) {
      // An override changes the source by setting the old one to null.
      kinds.removeIf(name -> !data.get(name).isPresent());
    }
    if (kinds.size() != 1) {
      throw data.error("expected exactly one of replay, history, draw, gaussian and events");
    }
    String kind = kinds.get(0);
    Setting keys = data.get(kind);
    Supplier<Galleries> galleries =
        () -> new Galleries(keys, spec, !kind.equals("events"), pictures, log);
    Source source =
        switch (kind) {
          case "replay" -> replay(keys, spec, galleries.get());
          case "history" -> new HistorySource(keys, spec);
          case "draw" -> new DrawSource(keys, spec, galleries.get(), tables);
          case "gaussian" -> new GaussianSource(keys, spec);
          default -> new EventSource(keys, spec, galleries.get());
        };
    if (source.missingValues() > 0) {
      log.info("missing feature values in the data: " + source.missingValues());
    }
    Setting teacher = keys.get("teacher").or(spec.root().get("teacher"));
    if (!teacher.isPresent()) {
      return source;
    } else if (source.longestAge() < 0) {
      throw teacher.error("a teacher labels a recording, so it needs replay or history data");
    }
    return new TaughtSource(source, Teacher.read(teacher), spec.ids().size());
  }

  private Source replay(Setting keys, SourceSpec spec, Galleries galleries) {
    ReplaySource replay = new ReplaySource(keys, spec, galleries, spareBytes);
    spareBytes -= replay.keptBytes();
    return replay;
  }

  /** An agent's {@code image}, laid over that of its source; absent when the agent has none. */
  public static Setting image(Setting source, Setting agent) {
    Setting own = agent.get("image");
    return own.isPresent() ? own.overlay(source.get("image")).overlay(own) : own;
  }
}
