package dev.a2sl.agent.internal.round;

import dev.a2sl.agent.internal.pooling.PackedOpinions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lockstep protocol: round t pools exactly the round t beliefs of all that an agent hears, so
 * the result does not depend on timing.
 *
 * <p>An agent keeps each belief until all its listeners have acknowledged it, and sends it again
 * when a link returns. It never runs more than {@link #WINDOW} rounds ahead of an acknowledgement,
 * which bounds memory at both ends even where nothing else flows back.
 *
 * <p>With a {@link Journal} it acknowledges only what is stored, so its neighbours always hold what
 * it needs after a crash. Its own beliefs go out at once: the same feed makes the same ones again.
 */
public final class Lockstep {
  public static final int WINDOW = 1024;

  /** Far less than the window, so the slowest agent is never held up by a missing ack. */
  private static final int ACK_EVERY = 32;

  /** The same with a journal, where each ack waits for the disk. */
  private static final int STORED_ACK_EVERY = 128;

  /** Acknowledges every belief there will ever be, but does not let the neighbour leave. */
  private static final long ALL_BUT_THE_END = Message.Ack.ALL - 1;

  private final Learner learner;
  private final Neighborhood neighborhood;
  private final Effects effects;
  private final @Nullable Journal journal;

  // What outlasts a restart is open to Resumption.
  final LockstepPeer[] peers;
  final LockstepPool pool;
  final Deque<Message.Belief> outbox = new ArrayDeque<>();

  /** The last round that has been pooled, and the last acknowledged as safe from a crash. */
  long round;

  long storedRound;
  int truth = -1;
  boolean finished;
  boolean finishStored;

  /** This agent's ψ of the next round, while it waits for its neighbours'. */
  private double @Nullable [] ownPsi;

  private RoundInput input = RoundInput.empty(0);

  public Lockstep(Learner learner, Neighborhood neighborhood, Effects effects) {
    this(learner, neighborhood, effects, null);
  }

  public Lockstep(
      Learner learner, Neighborhood neighborhood, Effects effects, @Nullable Journal journal) {
    this.journal = journal;
    this.learner = learner;
    this.neighborhood = neighborhood;
    this.effects = effects;
    peers = new LockstepPeer[neighborhood.size()];
    Arrays.setAll(peers, n -> new LockstepPeer());
    pool = new LockstepPool(learner, neighborhood, peers);
  }

  /** The last round that has been decided. */
  public long round() {
    return round;
  }

  /** Whether {@link #begin} may be called. */
  public boolean wantsInput() {
    if (finished || ownPsi != null) {
      return false;
    }
    return outbox.size() < WINDOW;
  }

  /** Learns from the next round's samples, sends ψ, and pools as soon as all others have come. */
  public void begin(RoundInput input) {
    Message.Belief belief = adapt(input);
    this.input = input;
    ownPsi = belief.logs();
    for (int n = 0; n < peers.length; n++) {
      if (peers[n].linked && peers[n].acknowledged < belief.round()) {
        effects.send(n, belief);
      }
    }
    trimOutbox();
    poolIfComplete();
  }

  Message.Belief adapt(RoundInput input) {
    input.feed(learner);
    truth = input.truth() >= 0 ? input.truth() : truth;
    double[] psi = new double[learner.logBelief().length];
    learner.adapt(psi);
    Message.Belief belief =
        new Message.Belief(round + 1, psi, PackedOpinions.copyOf(learner.opinions()));
    outbox.addLast(belief);
    return belief;
  }

  boolean isMidRound() {
    return ownPsi != null;
  }

  /** The feed has ended. Called in place of {@link #begin}; neighbours go on without this agent. */
  public void finish() {
    finished = true;
    for (LockstepPeer peer : peers) {
      peer.inbox.clear();
    }
    store(
        new Step.Finished(round),
        () -> {
          finishStored = true;
          for (int n = 0; n < peers.length; n++) {
            sayFinished(n);
          }
        });
  }

  public boolean isFinished() {
    return finished;
  }

  /**
   * Whether the agent has finished, and waits only for absent neighbours that may have left for
   * good during a crash or an outage. They may also just be late, which nobody can tell from here.
   */
  public boolean mayBeDone() {
    return finished && awaited().stream().allMatch(n -> peers[n].mayHaveLeft && !peers[n].linked);
  }

  /** Whether the agent has finished and no neighbour needs it any longer. */
  public boolean isDone() {
    return finished && awaited().isEmpty();
  }

  /** The neighbours that hold this agent up at present. */
  public List<Integer> awaited() {
    List<Integer> awaited = new ArrayList<>();
    for (int n = 0; n < peers.length; n++) {
      LockstepPeer peer = peers[n];
      boolean blocks;
      if (finished) {
        blocks = peer.acknowledged != Message.Ack.ALL || !peer.released;
      } else if (ownPsi != null) {
        blocks = isMissing(n);
      } else {
        blocks = round - peer.acknowledged >= WINDOW;
      }
      if (blocks) {
        awaited.add(n);
      }
    }
    return awaited;
  }

  public void linkUp(int neighbor) {
    LockstepPeer peer = peers[neighbor];
    peer.linked = true;
    acknowledge(neighbor);
    for (Message.Belief belief : outbox) {
      if (belief.round() > peer.acknowledged) {
        effects.send(neighbor, belief);
      }
    }
    if (finishStored) {
      sayFinished(neighbor);
    }
  }

  public void linkDown(int neighbor, boolean goodbye) {
    LockstepPeer peer = peers[neighbor];
    peer.linked = false;
    if (!goodbye && peer.released && peer.acknowledged == Message.Ack.ALL) {
      // What released it may have been lost with the link, so it is told again if it returns.
      peer.released = false;
      peer.mayHaveLeft = true;
    }
  }

  public void receive(int neighbor, Message message) throws ProtocolException {
    LockstepPeer peer = peers[neighbor];
    if (message instanceof Message.Ack ack) {
      peer.acknowledged = Math.max(peer.acknowledged, ack.round());
    } else if (message instanceof Message.End end) {
      if (needs(neighbor)) {
        isNext(neighbor, end.round());
      }
      peer.ended = true;
      peer.acknowledged = Message.Ack.ALL;
      releaseIfExhausted(neighbor);
    } else if (message instanceof Message.Belief belief
        && needs(neighbor)
        && isNext(neighbor, belief.round())) {
      if (peer.inbox.size() > WINDOW) {
        throw new ProtocolException("it ran more than " + WINDOW + " rounds ahead");
      }
      peer.inbox.addLast(belief);
      peer.received++;
    }
    trimOutbox();
    poolIfComplete();
  }

  private boolean needs(int neighbor) {
    return neighborhood.hears(neighbor) && !peers[neighbor].ended && !finished;
  }

  /** False for a repeat. */
  private boolean isNext(int neighbor, long sentRound) throws ProtocolException {
    long expected = peers[neighbor].received + 1;
    if (sentRound > expected) {
      throw new ProtocolException(
          "it is at round "
              + sentRound
              + " and no longer holds round "
              + expected
              + "; start all agents again, or give each a state folder to resume from");
    }
    return sentRound == expected;
  }

  private boolean isMissing(int neighbor) {
    return needs(neighbor) && peers[neighbor].inbox.isEmpty();
  }

  private void poolIfComplete() {
    if (ownPsi == null) {
      return;
    }
    for (int n = 0; n < peers.length; n++) {
      if (isMissing(n)) {
        return;
      }
    }
    if (journal != null) {
      journal.append(new Step.Pooled(input, pool.next()));
    }
    List<String> heard = pool.pool(ownPsi);
    ownPsi = null;
    long pooled = ++round;
    if (pooled % (journal == null ? ACK_EVERY : STORED_ACK_EVERY) == 0) {
      whenStored(() -> acknowledgeUpTo(pooled));
    }
    for (int n = 0; n < peers.length; n++) {
      releaseIfExhausted(n);
    }
    effects.decided(
        new RoundOutcome(round, learner.copyOfBelief(), heard, truth, learner.assess()));
  }

  /** Lets a neighbour that has ended leave, as soon as no crash could make us need it again. */
  private void releaseIfExhausted(int neighbor) {
    LockstepPeer peer = peers[neighbor];
    if (peer.ended && !peer.endJournalled && (journal == null || peer.isExhausted())) {
      peer.endJournalled = true;
      store(
          new Step.NeighborEnded(round, neighbor),
          () -> {
            peer.endStored = true;
            acknowledge(neighbor);
          });
    }
  }

  private void store(Step step, Runnable then) {
    if (journal != null) {
      journal.append(step);
    }
    whenStored(then);
  }

  private void whenStored(Runnable task) {
    if (journal == null) {
      task.run();
    } else {
      journal.whenStored(task);
    }
  }

  private void acknowledgeUpTo(long stored) {
    storedRound = stored;
    for (int n = 0; n < peers.length; n++) {
      if (neighborhood.hears(n) && !peers[n].released) {
        acknowledge(n);
      }
    }
  }

  private void acknowledge(int neighbor) {
    LockstepPeer peer = peers[neighbor];
    if (!peer.linked) {
      return;
    }
    boolean hears = neighborhood.hears(neighbor);
    if (peer.endStored || finishStored || (!hears && journal == null)) {
      peer.released = true;
      effects.send(neighbor, new Message.Ack(Message.Ack.ALL));
    } else {
      effects.send(neighbor, new Message.Ack(hears ? storedRound : ALL_BUT_THE_END));
    }
  }

  private void sayFinished(int neighbor) {
    if (peers[neighbor].linked) {
      peers[neighbor].released = true;
      effects.send(neighbor, new Message.End(round + 1));
    }
  }

  void trimOutbox() {
    long needless = Long.MAX_VALUE;
    for (LockstepPeer peer : peers) {
      needless = Math.min(needless, peer.acknowledged);
    }
    while (!outbox.isEmpty() && outbox.getFirst().round() <= needless) {
      outbox.removeFirst();
    }
  }
}
