package dev.a2sl.agent.internal.pooling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpeakersTest {
  @Test
  void itKeepsAndFindsWhatAListWould() {
    Random random = new Random(1);
    Speaker own = new Speaker("own", "own");
    Speakers speakers = new Speakers(own);
    List<Speaker> expected = new ArrayList<>(List.of(own));
    for (int step = 0; step < 3_000; step++) {
      // "Aa" and "BB" have one hash code.
      String id = (random.nextBoolean() ? "Aa" : "BB") + random.nextInt(40);
      Speaker known = expected.stream().filter(s -> s.agent.equals(id)).findAny().orElse(null);
      assertThat(speakers.find(id, id.hashCode())).isSameAs(known);
      if (known == null) {
        Speaker added = new Speaker(id, id);
        speakers.add(added);
        expected.add(added);
      } else {
        speakers.remove(known);
        expected.remove(known);
      }
      assertThat(IntStream.range(0, speakers.size()).mapToObj(speakers::get).toList())
          .isEqualTo(expected);
    }
    assertThat(speakers.find("own", own.key)).isNull();
  }
}
