package dev.a2sl.agent.internal.thread;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ReadAheadTest {
  @Test
  void itHoldsTheWriterBackAndWakesTheReaderForEveryItemInOrder() throws InterruptedException {
    int items = 20_000;
    Semaphore woken = new Semaphore(0);
    AtomicInteger put = new AtomicInteger();
    ReadAhead<Integer> queue = new ReadAhead<>(8, woken::release);
    Thread writer =
        Threads.start(
            "writer",
            () -> {
              try {
                for (; put.get() < items; put.incrementAndGet()) {
                  queue.put(put.get());
                }
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            });
    await().until(() -> writer.getState() == Thread.State.WAITING);
    assertThat(put).hasValue(8);

    for (int taken = 0; taken < items; ) {
      Integer item = queue.poll();
      if (item == null) {
        assertThat(woken.tryAcquire(1, TimeUnit.MINUTES)).isTrue();
      } else {
        assertThat(item).isEqualTo(taken++);
        assertThat(put.get() - taken).isLessThan(16);
      }
    }
  }
}
