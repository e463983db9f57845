package dev.a2sl.agent.internal.thread;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue from a thread that may block to one that may not. Each side is woken only when it
 * has reason to wait no longer, since a wake-up costs more than a round.
 */
public final class ReadAhead<T> {
  private final int capacity;
  private final Runnable wake;
  private Deque<T> items = new ArrayDeque<>();
  private boolean starved;

  /** What the taking thread has fetched, all at once. Only that thread touches it. */
  private Deque<T> fetched = new ArrayDeque<>();

  /**
   * It holds up to twice the capacity. {@code wake} is called when an item arrives after {@link
   * #poll} found none.
   */
  public ReadAhead(int capacity, Runnable wake) {
    this.capacity = capacity;
    this.wake = wake;
  }

  /** Adds an item. Once the queue is full, this blocks until its items have been fetched. */
  public void put(T item) throws InterruptedException {
    boolean wasStarved;
    synchronized (this) {
      while (items.size() >= capacity) {
        wait();
      }
      items.addLast(item);
      wasStarved = starved;
      starved = false;
    }
    if (wasStarved) {
      wake.run();
    }
  }

  public @Nullable T poll() {
    if (fetched.isEmpty()) {
      fetch();
    }
    return fetched.pollFirst();
  }

  private synchronized void fetch() {
    Deque<T> empty = fetched;
    fetched = items;
    items = empty;
    starved = fetched.isEmpty();
    notifyAll();
  }
}
