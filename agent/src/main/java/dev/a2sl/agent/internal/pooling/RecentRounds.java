package dev.a2sl.agent.internal.pooling;

import dev.a2sl.agent.internal.codec.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rounds that a label may still come for. It reaches as far back as labels have so far, which
 * is nowhere until one has had a past. If that is too many rounds, it keeps every n-th.
 */
final class RecentRounds {
  private static final int MOST_ROUNDS = 4_096;
  private static final int LEAST_ROUNDS = 64;
  private static final int MOST_BYTES = 1 << 20;

  /** Oldest first, from {@link #first} on. */
  private final List<PastRound> rounds = new ArrayList<>(0);

  private int first;
  private long longestAge;
  private long stride = 1;
  private boolean live;

  /**
   * People's labels reach back by varying amounts, so there is room to spare. The rounds before a
   * restart are dropped, since an age cannot tell for how long the agent was down.
   */
  void goLive() {
    live = true;
    rounds.clear();
    first = 0;
  }

  private long horizon() {
    return live ? Math.max(MOST_ROUNDS / 2, 2 * longestAge) : longestAge;
  }

  boolean wants(long round) {
    return longestAge > 0 && round % stride == 0;
  }

  void add(PastRound past) {
    int bytes = past.routes.length * (past.taught + Integer.BYTES);
    int most = Math.max(LEAST_ROUNDS, Math.min(MOST_ROUNDS, MOST_BYTES / Math.max(1, bytes)));
    stride = (horizon() + most - 1) / most;
    rounds.add(past);
    while (rounds.size() - first > most + 1
        || rounds.get(first).round + horizon() + stride <= past.round) {
      first++;
    }
    if (first > rounds.size() / 8) {
      rounds.subList(0, first).clear();
      first = 0;
    }
  }

  /** The first few routes, in the newest round's array if it has just those. */
  @Nullable Route[] shared(@Nullable Route[] routes, int count) {
    @Nullable Route[] last = rounds.isEmpty() ? routes : rounds.get(rounds.size() - 1).routes;
    boolean same = Arrays.equals(last, 0, last.length, routes, 0, count);
    return same ? last : Arrays.copyOf(routes, count);
  }

  /** The kept round that stands for the one {@code age} rounds before {@code present}, if any. */
  @Nullable PastRound find(long present, long age) {
    longestAge = Math.max(longestAge, Math.min(age, Integer.MAX_VALUE));
    long round = present - age;
    int low = first;
    for (int high = rounds.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (rounds.get(middle).round <= round) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low > first && round - rounds.get(low - 1).round < stride ? rounds.get(low - 1) : null;
  }

  List<PastRound> all() {
    return rounds.subList(first, rounds.size());
  }

  void save(DataOutput out, List<Route> routes) throws IOException {
    out.writeInt((int) longestAge);
    out.writeInt((int) stride - 1);
    List<PastRound> saved = live ? List.of() : all();
    out.writeInt(saved.size());
    IdentityHashMap<@Nullable Route, Integer> places = new IdentityHashMap<>();
    routes.forEach(route -> places.put(route, places.size()));
    for (PastRound past : saved) {
      past.save(
          out, Arrays.stream(past.routes).mapToInt(r -> places.getOrDefault(r, -1)).toArray());
    }
  }

  void load(DataInput in, int hypotheses, List<Route> routes) throws IOException {
    longestAge = StateCodec.count(in, Integer.MAX_VALUE);
    stride = 1L + StateCodec.count(in, Integer.MAX_VALUE);
    rounds.clear();
    first = 0;
    for (int left = StateCodec.count(in, MOST_ROUNDS + 1); left > 0; left--) {
      PastRound past = PastRound.load(in, hypotheses, routes);
      if (!live) {
        rounds.add(past);
      }
    }
  }
}
