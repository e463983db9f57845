package dev.a2sl.agent.internal.node;

import dev.a2sl.agent.internal.config.Names;
import dev.a2sl.agent.internal.config.Setting;
import dev.a2sl.agent.internal.doubt.QuestionBudget;
import dev.a2sl.agent.internal.doubt.SelfCheck;
import dev.a2sl.agent.internal.feed.Schema;
import dev.a2sl.agent.internal.lesson.Renaming;
import dev.a2sl.agent.internal.lesson.Vocabulary;
import dev.a2sl.agent.internal.math.Rng;
import dev.a2sl.agent.internal.model.GaussianLikelihoods;
import dev.a2sl.agent.internal.model.LearningSettings;
import dev.a2sl.agent.internal.net.Address;
import dev.a2sl.agent.internal.output.Outputs;
import dev.a2sl.agent.internal.picture.PictureField;
import dev.a2sl.agent.internal.plugin.Plugins;
import dev.a2sl.agent.internal.round.Learner;
import dev.a2sl.agent.internal.round.Neighborhood;
import dev.a2sl.agent.internal.setup.LearningConfig;
import dev.a2sl.agent.internal.setup.LikelihoodConfig;
import dev.a2sl.agent.internal.setup.NeighborConfig;
import dev.a2sl.agent.internal.setup.RenamingConfig;
import dev.a2sl.agent.internal.setup.TimeFeatureConfig;
import dev.a2sl.agent.internal.signal.TimeFeatures;
import dev.a2sl.agent.internal.tls.LinkSecurity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An agent's checked configuration.
 *
 * @param setting the whole file, from which feeds and outputs read their own keys
 * @param listen null for an agent that only dials
 * @param addresses of the neighbours that this agent dials
 * @param paceMillis the length of a round; 0 in lockstep
 * @param rounds the agent stops after this many; 0 for no limit
 */
public record AgentConfig(
    Setting setting,
    String id,
    @Nullable Address listen,
    Schema schema,
    Neighborhood neighborhood,
    Map<String, Address> addresses,
    LearningSettings learning,
    List<GaussianLikelihoods> likelihoods,
    LinkSecurity security,
    long paceMillis,
    long rounds,
    long seed) {

  private static final List<String> KEYS =
      List.of(
          "id",
          "listen",
          "hypotheses",
          "features",
          "image",
          "neighbors",
          "self-weight",
          "learning",
          "likelihoods",
          "pace",
          "feed",
          "state",
          "renamed",
          "questions-per-day",
          "rounds",
          "seed");

  public static AgentConfig read(Setting root) {
    return read(root, Plugins.NONE);
  }

  public static AgentConfig read(Setting root, Plugins plugins) {
    if (root.get("agents").isPresent()) {
      throw root.get("agents")
          .error("this is a scenario, not one agent's configuration; use a2sl run or a2sl bundle");
    }
    root.refuseOutside("learning", LearningConfig.KEYS);
    root.allowKeys(Stream.of(KEYS, LinkSecurity.KEYS, Outputs.KEYS).flatMap(List::stream).toList());
    String id = Names.check(root.get("id").text(), root.get("id"));
    Schema schema =
        Schema.read(
            Names.hypotheses(root.get("hypotheses")),
            root.get("features"),
            root.get("image").isPresent() ? PictureField.live(root.get("image")) : null);
    LinkSecurity security = LinkSecurity.read(root);
    Address listen = root.get("listen").isPresent() ? security.address(root.get("listen")) : null;
    Neighborhood neighborhood =
        NeighborConfig.read(root.get("neighbors"), root.get("self-weight"), id);
    long paceMillis = pace(root.get("pace"));
    LearningSettings learning =
        LearningConfig.read(
            root.get("learning"),
            schema.hypotheses(),
            schema.features().size(),
            paceMillis,
            plugins);
    if (paceMillis > 0
        && learning.strategy() == LearningSettings.Strategy.SML
        && learning.offlineRounds() == 0) {
      throw root.get("learning")
          .get("offline-rounds")
          .error(
              "missing; at a live pace, sml collects samples for this many rounds and then fits");
    }
    if (paceMillis == 0 && root.get("feed").isPresent()) {
      TimeFeatureConfig.refuse(
          root.get("learning"), "needs a live pace; lockstep rounds have no time");
    }
    budget(root, paceMillis);
    if (root.get("state").isPresent() && root.get("state").text().isBlank()) {
      throw root.get("state").error("expected the path of a folder");
    }
    RenamingConfig.read(
        root.get("renamed"), schema.hypotheses(), schema.features(), learning.timeFeatures());
    return new AgentConfig(
        root,
        id,
        listen,
        schema,
        neighborhood,
        addresses(root.get("neighbors"), security, listen != null),
        learning,
        likelihoods(root.get("likelihoods"), learning, schema),
        security,
        paceMillis,
        root.get("rounds").whole(1, Long.MAX_VALUE - 1, 0),
        root.get("seed").whole(Long.MIN_VALUE, Long.MAX_VALUE, 1));
  }

  public List<String> hypotheses() {
    return schema.hypotheses();
  }

  /** Names the state folder; absent for an agent without one. */
  Setting state() {
    return setting.get("state");
  }

  Vocabulary vocabulary() {
    return new Vocabulary(
        hypotheses(), schema.features(), learning.timeFeatures().names(schema.features()));
  }

  public Renaming renaming() {
    return RenamingConfig.read(
        setting.get("renamed"), hypotheses(), schema.features(), learning.timeFeatures());
  }

  public Learner newLearner() {
    return newBareLearner(learning)
        .checkedBy(
            new SelfCheck(
                id, hypotheses(), schema.features(), learning, budget(setting, paceMillis)));
  }

  private static QuestionBudget budget(Setting root, long paceMillis) {
    return QuestionBudget.perDay(
        root.get("questions-per-day").integer(0, 100_000, QuestionBudget.USUAL_PER_DAY),
        paceMillis);
  }

  /** One that neither doubts nor asks, as in the simulator. */
  Learner newBareLearner(LearningSettings settings) {
    return new Learner(
        id,
        settings,
        hypotheses().size(),
        schema.features().size(),
        learnerSeed(seed, id),
        likelihoods);
  }

  public TimeFeatures newTimeFeatures() {
    return new TimeFeatures(learning.timeFeatures(), schema.features());
  }

  /** The seed of a learner, in the simulator as in a process. */
  public static long learnerSeed(long seed, String id) {
    return Rng.derive(seed, 1, id, "learner");
  }

  /** The rounds of a run whose training samples are fitted in batch; 0 unless under sml. */
  public static long offlineRounds(LearningSettings learning, long rounds) {
    if (learning.strategy() != LearningSettings.Strategy.SML) {
      return 0;
    }
    return Math.min(
        rounds, learning.offlineRounds() > 0 ? learning.offlineRounds() : Math.max(1, rounds / 10));
  }

  private static long pace(Setting pace) {
    if (!pace.isScalar() || !(pace.text().equals("lockstep") || pace.text().matches("\\d.*"))) {
      throw pace.error("expected lockstep, or the length of a round, such as 100ms or 5s");
    }
    return pace.text().equals("lockstep") ? 0 : pace.millis();
  }

  private static Map<String, Address> addresses(
      Setting neighbors, LinkSecurity security, boolean listens) {
    Map<String, Address> addresses = new HashMap<>();
    neighbors
        .entries()
        .forEach(
            (id, entry) -> {
              if (entry.get("address").isPresent()) {
                addresses.put(id, security.address(entry.get("address")));
              } else if (!listens) {
                throw entry.error(
                    "a neighbour without an address must dial in, so this agent needs listen");
              }
            });
    return addresses;
  }

  private static List<GaussianLikelihoods> likelihoods(
      Setting setting, LearningSettings learning, Schema schema) {
    if (!learning.strategy().knowsLikelihoods()) {
      if (setting.isPresent()) {
        throw setting.error("only the strategies asl and sl use likelihoods");
      }
      return List.of();
    } else if (!setting.isPresent()) {
      throw setting.error(
          "missing; asl and sl need the true model, as a list of {from, means, deviations}");
    }
    return LikelihoodConfig.readSchedule(
        setting, schema.hypotheses().size(), schema.features().size());
  }
}
