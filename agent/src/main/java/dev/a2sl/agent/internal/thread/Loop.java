package dev.a2sl.agent.internal.thread;

import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.grpc.netty.shaded.io.netty.util.concurrent.FastThreadLocalThread;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The one thread that owns an agent's state. It also serves the agent's sockets, so a belief goes
 * from the wire to the learner and back without a hand-over. Tasks must not block.
 */
public final class Loop implements Executor, AutoCloseable {
  private final EventLoopGroup group;
  private final EventLoop thread;
  private final Consumer<Throwable> onFailure;

  /** Whatever a task throws goes to the given handler. */
  public Loop(Consumer<Throwable> onFailure) {
    this.onFailure = onFailure;
    // NIO works on every platform, which Netty's native transports do not.
    ThreadFactory factory =
        task -> {
          Thread created = new FastThreadLocalThread(task, "a2sl-agent");
          created.setDaemon(true);
          return created;
        };
    group = new MultiThreadIoEventLoopGroup(1, factory, NioIoHandler.newFactory());
    thread = group.next();
  }

  public EventLoopGroup group() {
    return group;
  }

  /** Queues a task. After {@link #close} it is dropped. */
  @Override
  public void execute(Runnable task) {
    try {
      thread.execute(new Guarded(this, task));
    } catch (RejectedExecutionException closed) {
      // The agent has stopped, so nothing is left for the task to change.
    }
  }

  /** Runs a task at once if this is the agent's thread, and otherwise queues it. */
  public void run(Runnable task) {
    if (thread.inEventLoop()) {
      guarded(task);
    } else {
      execute(task);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Failures go to the handler.
  public void after(long delayMillis, Runnable task) {
    try {
      thread.schedule(() -> guarded(task), delayMillis, TimeUnit.MILLISECONDS);
    } catch (RejectedExecutionException closed) {
      // As in execute.
    }
  }

  /** Queues a task behind the sockets and timers, which one that queues itself would starve. */
  public void later(Runnable task) {
    after(0, task);
  }

  /** Repeats a task with a pause between runs, so that a stall causes no burst. */
  @SuppressWarnings("FutureReturnValueIgnored") // Failures go to the handler.
  public void every(long pauseMillis, Runnable task) {
    thread.scheduleWithFixedDelay(
        () -> guarded(task), pauseMillis, pauseMillis, TimeUnit.MILLISECONDS);
  }

  /** Stops the agent with a failure, from any thread. */
  public void fail(Throwable failure) {
    onFailure.accept(failure);
  }

  /** A clock that never goes back, with an arbitrary origin. */
  public static long nowMillis() {
    return System.nanoTime() / 1_000_000;
  }

  /**
   * Without the optimising compiler, a lambda in its place would be made by a call into the JVM.
   */
  private record Guarded(Loop loop, Runnable task) implements Runnable {
    @Override
    public void run() {
      loop.guarded(task);
    }
  }

  private void guarded(Runnable task) {
    try {
      task.run();
    } catch (Throwable e) {
      fail(e);
    }
  }

  @Override
  public void close() {
    group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }
}
