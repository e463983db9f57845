package dev.a2sl.agent.internal.pooling;

import dev.a2sl.agent.internal.codec.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One agent's opinions as they arrive through one neighbour. Trust belongs to the route and not to
 * the agent, so a neighbour that forges what it passes on spoils only its own routes.
 */
final class Route {
  final String via;

  /** That id's hash code, which tells most others apart without a look at it. */
  final int viaKey;

  final Dissent dissent = new Dissent();

  /** What came in this round, if anything. The next three fields belong to it. */
  @Nullable Opinion opinion;

  /** How many agents passed it on, which in lockstep is its age in rounds. */
  int relays;

  double weight;

  /** The trust that the neighbour has in it, or claims for itself. */
  double hearsay;

  /** Whether nothing came in the round before this one. */
  private boolean lapsed = true;

  /** Null until a label has judged it, which in many simulations is never. */
  private @Nullable SkillRecord record;

  private double recordWeight;
  private double skill;

  Route(String via) {
    this.via = via;
    viaKey = via.hashCode();
  }

  boolean isVia(String neighbor) {
    return viaKey == neighbor.hashCode() && via.equals(neighbor);
  }

  void beginRound() {
    lapsed = opinion == null;
    opinion = null;
  }

  /** While a round is read, a route whose link has not had its turn yet is still in use. */
  boolean isInUse() {
    return opinion != null || !lapsed;
  }

  /** Whether it brought an opinion that favours anything. */
  boolean speaks() {
    return opinion != null && !opinion.blank;
  }

  void take(Opinion opinion, int relays, double weight, double hearsay) {
    this.opinion = opinion;
    this.relays = relays;
    this.weight = weight;
    this.hearsay = hearsay;
  }

  /** By this agent's labels as far as they go, and for the rest by hearsay. */
  double trustByLabels() {
    return recordWeight * skill + (1 - recordWeight) * hearsay;
  }

  double trust() {
    return trustByLabels() * dissent.discount();
  }

  /** As {@link SkillRecord#add}. */
  void judge(int label, double probability, int classes, int hypotheses) {
    SkillRecord judged = record != null ? record : new SkillRecord(hypotheses);
    judged.add(label, probability, classes);
    setRecord(judged);
  }

  @Nullable SkillRecord copyOfRecord() {
    return record == null ? null : record.copy();
  }

  void setRecord(@Nullable SkillRecord next) {
    record = next;
    recordWeight = next == null ? 0 : next.weight();
    skill = next == null ? 0 : next.skill();
  }

  void save(DataOutput out) throws IOException {
    out.writeUTF(via);
    dissent.save(out);
    SkillRecord.saveOptional(out, record);
    out.writeInt(relays);
    out.writeDouble(weight);
    out.writeDouble(hearsay);
    out.writeBoolean(opinion != null);
    if (opinion != null) {
      opinion.save(out);
    }
  }

  static Route load(DataInput in, String agent, int hypotheses) throws IOException {
    Route route = new Route(in.readUTF());
    route.dissent.load(in, hypotheses);
    route.setRecord(SkillRecord.loadOptional(in, hypotheses));
    route.relays = StateCodec.count(in, RoutingTable.MOST_RELAYS);
    route.weight = StateCodec.finite(in);
    route.hearsay = StateCodec.finite(in);
    route.opinion = in.readBoolean() ? Opinion.load(in, agent, hypotheses) : null;
    return route;
  }
}
