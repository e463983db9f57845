package dev.a2sl.agent.internal.pooling;

import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * The speakers of one routing table, in order and by id. The agent itself comes first, and is not
 * found by id. A {@code HashMap} would add a node for each, and with it a wait for memory.
 */
final class Speakers {
  private static final int SPREAD = 0x9e3779b9;

  private Speaker[] inOrder;
  private int size = 1;

  /** A hash table with linear probing, at most half full. */
  private @Nullable Speaker[] slots = new Speaker[2];

  Speakers(Speaker own) {
    inOrder = new Speaker[] {own};
  }

  int size() {
    return size;
  }

  Speaker get(int index) {
    return inOrder[index];
  }

  /** {@code key} is the id's hash code. */
  @Nullable Speaker find(String agent, int key) {
    for (int slot = firstSlot(key); ; slot = (slot + 1) & (slots.length - 1)) {
      Speaker speaker = slots[slot];
      if (speaker == null || (speaker.key == key && speaker.agent.equals(agent))) {
        return speaker;
      }
    }
  }

  /** Adds one that is not there yet. */
  void add(Speaker speaker) {
    if (size == inOrder.length) {
      inOrder = Arrays.copyOf(inOrder, 2 * size);
      slots = new Speaker[4 * size];
      placeAll();
    }
    inOrder[size++] = speaker;
    place(speaker);
  }

  /** Removes one of the others. */
  void remove(Speaker speaker) {
    int index = Arrays.asList(inOrder).indexOf(speaker);
    System.arraycopy(inOrder, index + 1, inOrder, index, --size - index);
    inOrder[size] = inOrder[0];
    Arrays.fill(slots, null);
    placeAll();
  }

  /** Equals keep their order. */
  void sortOthers(Comparator<Speaker> order) {
    Arrays.sort(inOrder, 1, size, order);
  }

  private void placeAll() {
    for (int s = 1; s < size; s++) {
      place(inOrder[s]);
    }
  }

  private void place(Speaker speaker) {
    int slot = firstSlot(speaker.key);
    while (slots[slot] != null) {
      slot = (slot + 1) & (slots.length - 1);
    }
    slots[slot] = speaker;
  }

  /** Numbered ids have consecutive hash codes, which this scatters. */
  private int firstSlot(int key) {
    return (int) ((Integer.toUnsignedLong(key * SPREAD) * slots.length) >>> Integer.SIZE);
  }
}
