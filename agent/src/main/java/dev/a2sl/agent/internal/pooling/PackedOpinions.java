package dev.a2sl.agent.internal.pooling;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * A message's {@link SharedOpinion}s in three arrays. Most of a large simulation's time is spent
 * waiting for memory, so a receiver can sort out what it needs without visiting other objects.
 */
public final class PackedOpinions extends AbstractList<SharedOpinion> implements RandomAccess {
  // The places among an opinion's numbers. A key is the hash code of an id.
  private static final int AGENT_KEY = 0;
  private static final int VIA_KEY = 1;
  private static final int RELAYS = 2;
  private static final int TRUST = 3;
  private static final int WEIGHT = 4;
  private static final int NUMBERS = 5;

  private final Opinion[] opinions;
  private final String[] vias;
  private final int[] numbers;
  private int size;

  public PackedOpinions(int capacity) {
    opinions = new Opinion[capacity];
    vias = new String[capacity];
    numbers = new int[NUMBERS * capacity];
  }

  /** The list itself, if it is packed already. */
  public static PackedOpinions of(List<SharedOpinion> list) {
    if (list instanceof PackedOpinions packed) {
      return packed;
    }
    PackedOpinions packed = new PackedOpinions(list.size());
    for (SharedOpinion each : list) {
      packed.append(each.opinion(), each.via(), each.relays(), each.trust(), each.weight());
    }
    return packed;
  }

  /** One that stays as it is when the list is filled anew. */
  public static List<SharedOpinion> copyOf(List<SharedOpinion> list) {
    if (!(list instanceof PackedOpinions packed)) {
      return List.copyOf(list);
    }
    PackedOpinions copy = new PackedOpinions(packed.size);
    copy.size = packed.size;
    System.arraycopy(packed.opinions, 0, copy.opinions, 0, copy.size);
    System.arraycopy(packed.vias, 0, copy.vias, 0, copy.size);
    System.arraycopy(packed.numbers, 0, copy.numbers, 0, copy.numbers.length);
    return copy;
  }

  /** An empty one with room for so many: this one, if it is large enough. */
  PackedOpinions emptied(int capacity) {
    size = 0;
    return capacity <= opinions.length ? this : new PackedOpinions(capacity);
  }

  /** The parts are those of a {@link SharedOpinion}. */
  public void append(Opinion opinion, String via, int relays, float trust, float weight) {
    append(opinion, opinion.agent().hashCode(), via, via.hashCode(), relays, trust, weight);
  }

  void append(
      Opinion opinion, int key, String via, int viaKey, int relays, float trust, float weight) {
    int at = NUMBERS * size;
    opinions[size] = opinion;
    vias[size++] = via;
    numbers[at + AGENT_KEY] = key;
    numbers[at + VIA_KEY] = viaKey;
    numbers[at + RELAYS] = relays;
    numbers[at + TRUST] = Float.floatToRawIntBits(trust);
    numbers[at + WEIGHT] = Float.floatToRawIntBits(weight);
  }

  /**
   * The index of the next opinion that a receiver reads after this one, or else the size. It starts
   * with the sender's own, at 0. It has no use for its own opinion, for one that it passed on
   * itself, or for a second route to the agent that it has just read. So to send it only these
   * changes no result.
   */
  public int nextFor(String receiver, int index) {
    int receiverKey = receiver.hashCode();
    int previousKey = key(index);
    for (int next = index + 1; next < size; next++) {
      int key = key(next);
      if (!(key == previousKey && opinions[next].agent().equals(opinions[index].agent()))
          && !(numbers[NUMBERS * next + VIA_KEY] == receiverKey && vias[next].equals(receiver))
          && !(key == receiverKey && opinions[next].agent().equals(receiver))) {
        return next;
      }
    }
    return size;
  }

  public Opinion opinion(int index) {
    return opinions[index];
  }

  /** The hash code of the opinion's agent. */
  int key(int index) {
    return numbers[NUMBERS * index + AGENT_KEY];
  }

  public int relays(int index) {
    return numbers[NUMBERS * index + RELAYS];
  }

  public float trust(int index) {
    return Float.intBitsToFloat(numbers[NUMBERS * index + TRUST]);
  }

  public float weight(int index) {
    return Float.intBitsToFloat(numbers[NUMBERS * index + WEIGHT]);
  }

  @Override
  public SharedOpinion get(int index) {
    Objects.checkIndex(index, size);
    return new SharedOpinion(
        opinions[index], vias[index], relays(index), trust(index), weight(index));
  }

  @Override
  public boolean isEmpty() {
    return size == 0;
  }

  @Override
  public int size() {
    return size;
  }
}
