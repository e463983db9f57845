package dev.a2sl.agent.internal.pooling;

import dev.a2sl.agent.PoolingRule;
import dev.a2sl.agent.internal.math.Beliefs;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The belief is the mean of the agents' own opinions, each weighed by the trust that it has earned.
 * Since an opinion holds one agent's evidence and nobody else's, a bad one can be left out.
 */
public final class TrustedPooling implements PoolingRule {
  /** An agent without skill keeps this part of the best one's weight, to break its ties. */
  private static final double LEAST_WEIGHT = 0.01;

  /** Gives equal weights when nobody has any skill. */
  private static final double TINY = 1e-9;

  /** To dissent, an opinion must give its choice this much more probability than the others'. */
  private static final double FIRM = 0.5;

  /** To contradict it, the others' choice must lead it by this part of their votes. */
  private static final double CLEAR_LEAD = 0.5;

  /** No single agent, whatever it claims, can shut out those behind it. */
  private static final double MOST_SUFFICIENT = 0.8;

  private final int hypotheses;
  private RoutingTable table;

  /** Per hypothesis, the opinions' probabilities, each times its weight. */
  private final double[] votes;

  /** Per number of relays, what fresher opinions leave of the weight. It grows as needed. */
  private double[] needed = new double[2];

  private @Nullable Opinion own;

  public TrustedPooling(int hypotheses) {
    this.hypotheses = hypotheses;
    table = new RoutingTable("", hypotheses);
    votes = new double[hypotheses];
  }

  /** Tells it its agent's id, before all else. */
  TrustedPooling as(String self) {
    table = new RoutingTable(self, hypotheses);
    return this;
  }

  List<Route> routes() {
    return table.routes();
  }

  void forgetOpinions() {
    table.forgetOpinions();
  }

  /** Takes the agent's own opinion of this round, and returns what to tell the neighbours. */
  List<SharedOpinion> speak(Opinion opinion, double claimedTrust) {
    own = opinion;
    table.own().hearsay = (float) claimedTrust;
    return table.share(opinion);
  }

  @Override
  public void pool(Heard heard, double[] out) {
    if (own == null || !(heard instanceof HeardBeliefs beliefs)) {
      throw new IllegalStateException("trusted pooling needs this round's opinions");
    }
    table.read(own, beliefs);
    Speakers speakers = table.speakers;
    double totalVotes = vote(speakers);
    for (int s = 0; s < speakers.size(); s++) {
      followDissent(speakers.get(s), totalVotes);
    }
    double total = preferFresh(speakers);
    for (int s = 0; s < speakers.size(); s++) {
      Speaker speaker = speakers.get(s);
      Opinion opinion = speaker.best.opinion;
      if (opinion != null && speaker.share > 0) {
        speaker.share /= total;
        for (int h = 0; h < hypotheses; h++) {
          out[h] += speaker.share * Beliefs.floored(opinion.logs[h], beliefs.limit());
        }
      }
    }
  }

  /** Sets each share to the speaker's weight, fills the votes, and returns their sum. */
  private double vote(Speakers speakers) {
    double best = 0;
    for (int s = 0; s < speakers.size(); s++) {
      Route route = speakers.get(s).best;
      best = route.speaks() ? Math.max(best, route.trustByLabels()) : best;
    }
    Arrays.fill(votes, 0);
    double total = 0;
    for (int s = 0; s < speakers.size(); s++) {
      Speaker speaker = speakers.get(s);
      Route route = speaker.best;
      Opinion opinion = route.opinion;
      speaker.share = 0;
      if (opinion != null && !opinion.blank) {
        speaker.share =
            (route.trustByLabels() + LEAST_WEIGHT * best + TINY)
                * route.dissent.discount()
                * route.weight;
        total += speaker.share;
        for (int h = 0; h < hypotheses; h++) {
          votes[h] += speaker.share * opinion.probabilities[h];
        }
      }
    }
    return total;
  }

  private void followDissent(Speaker speaker, double totalVotes) {
    Opinion counted = speaker.best.opinion;
    if (counted == null) {
      return;
    }
    double weight = speaker.share;
    int verdict = 0;
    double most = -1;
    for (int h = 0; h < hypotheses; h++) {
      double others = votes[h] - weight * counted.probabilities[h];
      if (others > most) {
        most = others;
        verdict = h;
      }
    }
    followDissent(speaker.best, speaker.other, counted, weight, verdict, totalVotes);
    if (speaker.other != null) {
      followDissent(speaker.other, speaker.best, counted, weight, verdict, totalVotes);
    }
  }

  /**
   * Only others that together have earned more trust can contradict an agent, so the ignorant never
   * silence an expert.
   *
   * @param counted the speaker's opinion that went into the votes, with this weight
   * @param verdict the choice of all others
   */
  private void followDissent(
      Route route,
      @Nullable Route twin,
      Opinion counted,
      double weight,
      int verdict,
      double totalVotes) {
    Opinion opinion = route.opinion;
    if (opinion == null) {
      return;
    }
    int choice = opinion.choice;
    boolean contradicted = false;
    if (opposes(opinion, verdict)) {
      double lead =
          votes[verdict]
              - votes[choice]
              - weight * (counted.probabilities[verdict] - counted.probabilities[choice]);
      contradicted =
          lead > CLEAR_LEAD * (totalVotes - weight) && lead > route.trustByLabels() * route.weight;
    }
    if (contradicted || (twin != null && isBelied(route, opinion, twin.opinion))) {
      route.dissent.contradicted(choice);
    } else {
      route.dissent.notContradicted(choice, !opposes(opinion, verdict));
    }
    route.dissent.endRound(route.trustByLabels() * opinion.experience());
  }

  /**
   * Whether a relayed opinion is at odds with its copy by the other route, and the agent's own
   * evidence sides with that. One forger can fake a majority, but not this.
   */
  private boolean isBelied(Route route, Opinion opinion, @Nullable Opinion copy) {
    return route.relays > 0
        && copy != null
        && own != null
        && copy.choice >= 0
        && copy.choice == own.choice
        && opposes(opinion, copy.choice);
  }

  private static boolean opposes(Opinion opinion, int hypothesis) {
    return opinion.choice >= 0
        && opinion.probabilities[opinion.choice] - opinion.probabilities[hypothesis] > FIRM;
  }

  /**
   * An opinion from afar is late, which costs rounds after every change of the truth. So it counts
   * only as far as the fresher ones leave room for error: fully beside middling agents, and hardly
   * beside a few that are nearly always right. Returns the sum of the shares.
   */
  private double preferFresh(Speakers speakers) {
    Arrays.fill(needed, 1);
    for (int s = 0; s < speakers.size(); s++) {
      Speaker speaker = speakers.get(s);
      int later = speaker.best.relays + 1;
      if (speaker.share > 0) {
        if (later >= needed.length) {
          int before = needed.length;
          needed = Arrays.copyOf(needed, later + 1);
          Arrays.fill(needed, before, needed.length, 1);
        }
        double square = Math.min(1, speaker.share * speaker.share);
        needed[later] *= 1 - MOST_SUFFICIENT * square * square;
      }
    }
    for (int relays = 1; relays < needed.length; relays++) {
      needed[relays] *= needed[relays - 1];
    }
    double total = 0;
    for (int s = 0; s < speakers.size(); s++) {
      Speaker speaker = speakers.get(s);
      if (speaker.share > 0) {
        speaker.share *= needed[speaker.best.relays];
        total += speaker.share;
      }
    }
    return total;
  }

  /** What the last round's opinions say of a decision's chances. */
  Support support(int decision) {
    double scale = 0;
    double experience = 0;
    double agreement = 0;
    double squares = 0;
    for (int s = 0; s < table.speakers.size(); s++) {
      Speaker speaker = table.speakers.get(s);
      Opinion opinion = speaker.best.opinion;
      if (opinion != null) {
        scale += speaker.share * opinion.scale();
        experience += speaker.share * opinion.experience();
        agreement += speaker.share * opinion.probabilities[decision];
        squares += speaker.share * speaker.share;
      }
    }
    return new Support(scale, experience, squares > 0 ? 1 / squares : 1, agreement);
  }

  List<Assessment.Voice> voices() {
    List<Assessment.Voice> voices = new ArrayList<>(table.speakers.size());
    for (int s = 0; s < table.speakers.size(); s++) {
      Speaker speaker = table.speakers.get(s);
      Opinion opinion = speaker.best.opinion;
      if (opinion != null) {
        voices.add(
            new Assessment.Voice(
                speaker.agent,
                speaker.share,
                speaker.best.trust(),
                opinion.choice,
                opinion.note()));
      }
    }
    return voices;
  }

  double trust(String other) {
    Speaker speaker = table.find(other);
    return speaker == null || speaker.best.opinion == null ? Double.NaN : speaker.best.trust();
  }

  List<Doubt> dissent() {
    List<Doubt> doubts = new ArrayList<>(0);
    for (int s = 0; s < table.speakers.size(); s++) {
      Speaker speaker = table.speakers.get(s);
      if (speaker.best.speaks() && speaker.best.dissent.isLasting()) {
        doubts.add(new Doubt(Doubt.Reason.DISSENT, speaker.agent, ""));
      }
    }
    return doubts;
  }

  @Override
  public void save(DataOutput out) throws IOException {
    table.save(out);
  }

  @Override
  public void load(DataInput in) throws IOException {
    table.load(in);
  }
}
