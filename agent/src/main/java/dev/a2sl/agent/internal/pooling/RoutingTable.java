package dev.a2sl.agent.internal.pooling;

import dev.a2sl.agent.internal.codec.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The opinions that one agent knows: its own, each neighbour's, and those of a few agents further
 * off, which neighbours pass on a hop a round. Nothing in it grows with the size of the network.
 */
final class RoutingTable {
  /** The most agents that are kept beside the neighbours, and the most that are passed on. */
  static final int REACH = 16;

  static final int MOST_RELAYS = 32;

  /** With very many hypotheses the reach shrinks, to keep a message near this many logs. */
  private static final int LOGS_PER_MESSAGE = 4_096;

  /**
   * The passed-on opinions that are read in a round, shared among the links. So with more links,
   * and so more agents near by, fewer are kept from afar, and a round's work stays about the same.
   */
  private static final int MOST_READ = 3 * REACH;

  private static final int LEAST_READ_PER_LINK = 2;

  /** A newcomer must be worth this many times as much as the agent whose place it takes. */
  private static final double ADMISSION_RATIO = 1.5;

  private static final int SORT_EVERY = 16;
  private static final int MOST_SAVED = 2_000_000;
  private static final Comparator<Speaker> WORTHIEST_FIRST =
      (a, b) -> Double.compare(b.worth, a.worth);

  /** The agent itself comes first. Sums run in this order. */
  Speakers speakers;

  private PackedOpinions outgoing = new PackedOpinions(0);
  private final String self;
  private final int hypotheses;
  private final int reach;

  /** While a round is read: the free places, and who would have to go once there are none. */
  private int room;

  private @Nullable Speaker weakest;

  RoutingTable(String self, int hypotheses) {
    this.self = self;
    this.hypotheses = hypotheses;
    reach = Math.max(2, Math.min(REACH, LOGS_PER_MESSAGE / (2 * hypotheses)));
    speakers = new Speakers(new Speaker(self, self));
  }

  /** The agent's own route, from which it judges itself as it does any other. */
  Route own() {
    return speakers.get(0).best;
  }

  /** Null for the agent itself, and for one that is not kept. */
  @Nullable Speaker find(String agent) {
    return speakers.find(agent, agent.hashCode());
  }

  /** What to tell the neighbours: the agent's own opinion, and the worthiest that it last heard. */
  List<SharedOpinion> share(Opinion opinion) {
    outgoing = outgoing.emptied(1 + 2 * Math.min(speakers.size() - 1, reach));
    outgoing.append(opinion, "", 0, (float) own().hearsay, 1);
    for (int s = 1, left = reach; s < speakers.size() && left > 0; s++) {
      Speaker speaker = speakers.get(s);
      if (speaker.best.opinion != null) {
        left--;
        share(speaker.key, speaker.best);
        share(speaker.key, speaker.other);
      }
    }
    return outgoing;
  }

  private void share(int key, @Nullable Route route) {
    if (route != null && route.opinion != null && route.relays < MOST_RELAYS) {
      outgoing.append(
          route.opinion,
          key,
          route.via,
          route.viaKey,
          route.relays,
          (float) route.trustByLabels(),
          (float) route.weight);
    }
  }

  void forgetOpinions() {
    for (int s = 0; s < speakers.size(); s++) {
      speakers.get(s).beginRound();
    }
  }

  /** Replaces all opinions by those of this round. */
  void read(Opinion opinion, HeardBeliefs heard) {
    // Weights count against the heaviest, so that equal ones leave an opinion whole on any path.
    double heaviest = 0;
    for (int j = 0; j < heard.size(); j++) {
      heaviest = Math.max(heaviest, heard.weight(j));
    }
    forgetOpinions();
    own().take(opinion, 0, heaviest > 0 ? heard.weight(0) / heaviest : 1, own().hearsay);
    for (int j = 1; j < heard.size(); j++) {
      if (heard.weight(j) > 0) {
        readNeighbor(heard, j, heard.weight(j) / heaviest, opinion);
      }
    }
    int quota =
        Math.max(LEAST_READ_PER_LINK, Math.min(reach, MOST_READ / Math.max(1, heard.size() - 1)));
    findRoom(quota);
    for (int j = 1; j < heard.size(); j++) {
      if (heard.weight(j) > 0 && !heard.opinions(j).isEmpty()) {
        readRelayed(heard.opinions(j), heard.id(j), heard.weight(j) / heaviest, quota);
      }
    }
    for (int s = 0; s < speakers.size(); s++) {
      speakers.get(s).endRound();
    }
    if (speakers.size() > 1 + quota && opinion.round() % SORT_EVERY == 0) {
      speakers.sortOthers(WORTHIEST_FIRST);
    }
  }

  private void readNeighbor(HeardBeliefs heard, int j, double weight, Opinion own) {
    String id = heard.id(j);
    Speaker speaker = find(id);
    Route route = (speaker != null ? speaker : admit(id, id)).openRoute(id);
    if (route == null && speaker != null) {
      route = speaker.newRoute(id, 0);
    }
    if (route == null) {
      return;
    }
    PackedOpinions shared = heard.opinions(j);
    if (!shared.isEmpty()) {
      route.take(shared.opinion(0), 0, weight, shared.trust(0));
      return;
    }
    // A neighbour with another rule, or of an older release, is taken at its intermediate belief.
    Opinion assumed = new Opinion(id, own.round(), heard.logs(j), own.scale(), own.experience(), 0);
    route.take(assumed, 0, weight, ModelRecord.UNKNOWN_TRUST);
  }

  private void findRoom(int places) {
    room = places;
    Speaker least = null;
    for (int s = 1; s < speakers.size(); s++) {
      Speaker speaker = speakers.get(s);
      if (!speaker.isDirect()) {
        room--;
        least = least == null || speaker.worth <= least.worth ? speaker : least;
      }
    }
    weakest = least;
    if (room < 0 && least != null) {
      evict(least);
    }
  }

  private void readRelayed(PackedOpinions shared, String neighbor, double weight, int quota) {
    for (int i = shared.nextFor(self, 0), left = quota; i < shared.size() && left > 0; left--) {
      readRelayed(shared, i, neighbor, weight * shared.weight(i));
      i = shared.nextFor(self, i);
    }
  }

  private void readRelayed(PackedOpinions shared, int index, String neighbor, double weight) {
    int relays = shared.relays(index) + 1;
    if (relays > MOST_RELAYS || weight <= 0) {
      return;
    }
    Opinion opinion = shared.opinion(index);
    String agent = opinion.agent();
    float trust = shared.trust(index);
    Speaker speaker = speakers.find(agent, shared.key(index));
    if (speaker == null) {
      Speaker least = weakest;
      if (room <= 0
          && least != null
          && Speaker.worth(trust, weight, relays) > ADMISSION_RATIO * least.worth) {
        evict(least);
      }
      if (room <= 0) {
        return;
      }
      room--;
      speaker = admit(agent, neighbor);
    }
    Route route = speaker.openRoute(neighbor);
    route = route != null ? route : speaker.newRoute(neighbor, relays);
    if (route != null) {
      route.take(opinion, relays, weight, trust);
    }
  }

  private Speaker admit(String agent, String via) {
    Speaker speaker = new Speaker(agent, via);
    speakers.add(speaker);
    return speaker;
  }

  /** At most one goes in a round. */
  private void evict(Speaker speaker) {
    speakers.remove(speaker);
    weakest = null;
    room++;
  }

  /** Every route, whether or not anything came by it in the last round. */
  List<Route> routes() {
    List<Route> routes = new ArrayList<>(2 * speakers.size());
    for (int s = 0; s < speakers.size(); s++) {
      Speaker speaker = speakers.get(s);
      routes.add(speaker.best);
      if (speaker.other != null) {
        routes.add(speaker.other);
      }
    }
    return routes;
  }

  void save(DataOutput out) throws IOException {
    out.writeInt(speakers.size() - 1);
    own().save(out);
    out.writeDouble(speakers.get(0).share);
    for (int s = 1; s < speakers.size(); s++) {
      speakers.get(s).save(out);
    }
  }

  /** The agent may have another id by now. */
  void load(DataInput in) throws IOException {
    int others = StateCodec.count(in, MOST_SAVED);
    speakers = new Speakers(speakers.get(0));
    speakers.get(0).best = Route.load(in, self, hypotheses);
    speakers.get(0).share = StateCodec.finite(in);
    for (int s = 0; s < others; s++) {
      speakers.add(Speaker.load(in, hypotheses));
    }
  }
}
