package dev.a2sl.orchestrator.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.a2sl.orchestrator.internal.scenario.Scenario;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplaySourceTest {
  private static final String SCENARIO =
      """
      hypotheses: [a, b]
      agents:
        one: {features: [x]}
        two: {features: [y, x]}
      topology: {shape: full}
      data:
        replay: {file: [first.csv, second.jsonl]}
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeTables() {
    Played.write(folder, "first.csv", "x,y,label\n1,10,a\n2,,b\n3,30,\n");
    Played.write(
        folder,
        "second.jsonl",
        "{\"label\": \"b\", \"y\": 40, \"x\": 4}\n{\"x\": 5, \"y\": 50, \"label\": \"a\"}\n");
  }

  private Scenario scenario(String... overrides) {
    return Played.scenario(folder, SCENARIO, overrides);
  }

  @Test
  void playsItsFilesInOrderAndTrainsOnTheRowBefore() {
    Scenario scenario = scenario();
    Played played = Played.of(scenario);
    assertThat(played.transcript(0))
        .containsExactly("0||1", "1|1>0|2", "-1|2>1|3", "1||4", "0|4>1|5");
    assertThat(played.transcript(1)).startsWith("0||10 1", "1|10 1>0|? 2");
    assertThat(scenario.source().missingValues()).isEqualTo(1);
    assertThat(scenario.source().files())
        .containsExactly(folder.resolve("first.csv"), folder.resolve("second.jsonl"));
  }

  @Test
  void noLabelComesBeforeItsDelay() {
    assertThat(Played.of(scenario("data.replay.label-delay=3")).transcript(0))
        .containsExactly("0||1", "1||2", "-1||3", "1|1>0|4", "0|2>1|5");
    assertThatThrownBy(() -> scenario("data.replay.label-delay=0"))
        .hasMessageContaining("from 1 to");
    assertThat(scenario("data.replay.label-delay=5").warnings())
        .singleElement()
        .asString()
        .endsWith("before any label arrives");
  }

  @Test
  void lastsAsLongAsItsTableUnlessRoundsIsSmaller() {
    assertThat(scenario("rounds=2").rounds()).isEqualTo(2);
    assertThat(scenario("rounds=99").rounds()).isEqualTo(5);
  }

  @Test
  void otherClassesAreRefusedUnlessSkipped() {
    assertThatThrownBy(() -> scenario("hypotheses=[a, z]")).hasMessageContaining("first.csv:3");
    assertThat(
            Played.of(scenario("hypotheses=[a, z]", "data.replay.other-classes=skip"))
                .transcript(0))
        .containsExactly("0||1", "-1|1>0|3", "0||5");
  }

  @Test
  void refusesWhatOnlyDrawnDataHas() {
    assertThatThrownBy(() -> scenario("truth=a"))
        .hasMessageContaining("whose file gives the truth");
    assertThatThrownBy(() -> scenario("agents.one.train-rate=1"))
        .hasMessageContaining("has no meaning");
  }

  @Test
  void aSmallTableIsReadOnlyOnce() {
    Scenario scenario = scenario();
    List<String> before = Played.of(scenario).transcript(0);
    Played.write(folder, "first.csv", "x,y,label\n1,10,a\n");
    assertThat(Played.of(scenario).transcript(0)).isNotEmpty().isEqualTo(before);
  }

  @Test
  void saysSoWhenALargeTableShrinksDuringARun() {
    Played.write(folder, "first.csv", "x,y,label\n" + "1,10,a\n".repeat(400_000));
    Scenario scenario = scenario();
    Played.write(folder, "first.csv", "x,y,label\n1,10,a\n");
    assertThatThrownBy(() -> Played.of(scenario)).hasMessageContaining("became shorter");
  }
}
