package dev.a2sl.agent.internal.pooling;

import dev.a2sl.agent.internal.codec.StateCodec;
import dev.a2sl.agent.internal.model.SampleSink;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets labels judge the model, the routes and the past decisions, and takes labels back. */
final class Hindsight {
  /** So many of the latest labels can be taken back. What an older one did is left to fade. */
  private static final int SAVEPOINTS = 16;

  private static final long NONE = Long.MAX_VALUE;

  final ModelRecord model;
  final Calibration calibration;
  final RecentRounds recent = new RecentRounds();

  private final int hypotheses;
  private final Supplier<List<Route>> routes;

  /** The classes in the order in which they were first taught, and each one's place there or -1. */
  private final int[] classes;

  private final int[] ranks;
  private int taught;

  private final List<Savepoint> savepoints = new ArrayList<>(0);
  private long teaching;

  /** The earliest teaching of which a later one has changed a round's label. */
  private long overruled = NONE;

  Hindsight(int hypotheses, Supplier<List<Route>> routes) {
    this.hypotheses = hypotheses;
    this.routes = routes;
    model = new ModelRecord(hypotheses);
    calibration = new Calibration(hypotheses);
    classes = new int[hypotheses];
    ranks = new int[hypotheses];
    Arrays.fill(ranks, -1);
  }

  /** With one class taught, there is nothing to be right about. */
  boolean wants(long round) {
    return taught > 1 && recent.wants(round);
  }

  void remember(long round, Calibration.@Nullable Signs signs) {
    List<Route> all = routes.get();
    @Nullable Route[] speaking = new Route[all.size()];
    int count = 0;
    for (Route route : all) {
      if (route.speaks()) {
        speaking[count++] = route;
      }
    }
    recent.add(PastRound.of(round, classes, taught, signs, recent.shared(speaking, count)));
  }

  /** {@code probability} is what the model had given the label, or NaN. */
  void label(long present, int label, long age, double probability) {
    model.add(label, probability);
    if (ranks[label] < 0) {
      ranks[label] = taught;
      classes[taught++] = label;
    }
    // The present round is not decided yet, and will have seen its label. The last one has not.
    PastRound past = age == SampleSink.NO_PAST ? null : recent.find(present, Math.max(1, age));
    if (past == null || past.label == label || (past.label >= 0 && past.teaching == teaching)) {
      return;
    } else if (past.label >= 0 && past.round != present - age) {
      // It only stands for the labelled round, so the two labels need not be at odds.
      return;
    }
    if (past.label >= 0 && !savepoints.isEmpty() && past.teaching >= savepoints.get(0).teaching) {
      overruled = Math.min(overruled, past.teaching);
    }
    past.label = label;
    past.teaching = teaching;
    past.judge(ranks[label], hypotheses, calibration);
  }

  void beginTeaching(long labelId) {
    if (!savepoints.isEmpty() && savepoints.get(savepoints.size() - 1).labelId == labelId) {
      return;
    }
    settle();
    if (savepoints.size() == SAVEPOINTS) {
      savepoints.remove(0);
    }
    savepoints.add(Savepoint.take(labelId, ++teaching, calibration, model, routes.get()));
  }

  /** Takes a label back, and with it what it did to earlier ones. */
  void retract(long labelId) {
    settle();
    savepoints.replaceAll(
        point -> point.labelId == labelId && point.uncorrected != null ? point.uncorrected : point);
    remove(labelId, false);
  }

  /** Takes back a label that the present teaching has replaced. */
  void supersede(long labelId) {
    settle();
    remove(labelId, true);
  }

  private void remove(long labelId, boolean correcting) {
    long earliest = NONE;
    for (int i = 0; i < savepoints.size(); i++) {
      if (savepoints.get(i).labelId == labelId) {
        earliest = Math.min(earliest, savepoints.get(i).teaching);
        labelledAfter(i).forEach(past -> past.label = -1);
      }
    }
    judgeAgain(earliest, model, correcting);
    savepoints.removeIf(point -> point.labelId == labelId);
    teaching += earliest == NONE ? 0 : 1;
  }

  /** The rounds that got their labels between a savepoint and the next. */
  private List<PastRound> labelledAfter(int savepoint) {
    long from = savepoints.get(savepoint).teaching;
    long to = savepoint + 1 < savepoints.size() ? savepoints.get(savepoint + 1).teaching : NONE;
    return recent.all().stream()
        .filter(past -> past.label >= 0 && past.teaching >= from && past.teaching < to)
        .toList();
  }

  /** Removes the effect of labels that later ones have replaced. */
  void settle() {
    if (overruled != NONE) {
      // The model did fare as its record says, so that is left as it is.
      judgeAgain(overruled, new ModelRecord(hypotheses), true);
      overruled = NONE;
    }
  }

  /** Goes back to before a teaching, and from there lets the labels that remain judge anew. */
  private void judgeAgain(long from, ModelRecord restored, boolean correcting) {
    List<Route> all = routes.get();
    boolean back = false;
    for (int i = 0; i < savepoints.size(); i++) {
      Savepoint point = savepoints.get(i);
      if (point.teaching < from) {
        continue;
      } else if (!back) {
        point.restore(calibration, restored, all);
        back = true;
      }
      Savepoint again = Savepoint.take(point.labelId, point.teaching, calibration, restored, all);
      if (correcting) {
        boolean corrector = i == savepoints.size() - 1 && point.uncorrected == null;
        again.uncorrected = corrector ? point : point.uncorrected;
      }
      savepoints.set(i, again);
      labelledAfter(i).forEach(past -> past.judge(ranks[past.label], hypotheses, calibration));
    }
  }

  void save(DataOutput out) throws IOException {
    model.save(out);
    calibration.save(out);
    out.writeInt(taught);
    for (int c = 0; c < taught; c++) {
      out.writeInt(classes[c]);
    }
    out.writeLong(teaching);
    List<Route> all = routes.get();
    out.writeInt(all.size());
    recent.save(out, all);
    out.writeInt(savepoints.size());
    for (Savepoint point : savepoints) {
      point.save(out, all);
    }
  }

  /** The routes have been loaded before, unless the pooling rule has changed since. */
  void load(DataInput in, boolean sameRoutes) throws IOException {
    model.load(in);
    calibration.load(in);
    Arrays.fill(ranks, -1);
    taught = StateCodec.count(in, hypotheses);
    for (int c = 0; c < taught; c++) {
      classes[c] = StateCodec.count(in, hypotheses - 1);
      ranks[classes[c]] = c;
    }
    teaching = in.readLong();
    overruled = NONE;
    savepoints.clear();
    List<Route> all = routes.get();
    if (in.readInt() == all.size() && sameRoutes) {
      recent.load(in, hypotheses, all);
      for (int left = StateCodec.count(in, SAVEPOINTS); left > 0; left--) {
        savepoints.add(Savepoint.load(in, hypotheses, all));
      }
    }
  }
}
