package dev.a2sl.agent.internal.homeassistant;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class RosterTest {
  private static String beat(boolean speaking) {
    return new Roster.Beat("hall", "hall/status", 1, 2, speaking, false, List.of()).text();
  }

  @Test
  void anInterruptionIsToldOnceAndOnlyWhenItIsOver() {
    Roster roster = new Roster();
    roster.hear("hall", beat(false), 0);
    assertThat(roster.wasInterrupted()).isFalse();

    roster.hear("hall", beat(true), 1);
    assertThat(roster.wasInterrupted()).isFalse();

    roster.hear("hall", beat(false), 2);
    assertThat(roster.wasInterrupted()).isTrue();
    assertThat(roster.wasInterrupted()).isFalse();
  }
}
