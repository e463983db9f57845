package dev.a2sl.agent.internal.peer;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.UnknownFieldSet;
import dev.a2sl.agent.internal.pooling.Opinion;
import dev.a2sl.agent.internal.pooling.SharedOpinion;
import dev.a2sl.agent.internal.round.Message;
import dev.a2sl.proto.v1.AgentOpinion;
import dev.a2sl.proto.v1.Frame;
import dev.a2sl.proto.v1.IntermediateBelief;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FramesTest {
  /** Round 7 with the logs 0 and -2, as release 0.1 writes it. */
  private static final byte[] RELEASED =
      HexFormat.of().parseHex("1214" + "0807" + "1210" + "0000000000000000" + "00000000000000c0");

  private static final SharedOpinion OPINION =
      new SharedOpinion(
          new Opinion("hall", 6, new double[] {0.1, -1 / 3.0}, 0.7, 0.9, -5), "", 1, 0.3f, 1);

  private static final Message.Belief BELIEF =
      new Message.Belief(7, new double[] {0, -2}, List.of(OPINION));

  private static Frame frame(Message.Belief belief) throws IOException {
    return Frame.parseFrom(new FrameWriter().single(belief, "porch"));
  }

  @Test
  void opinionsKeepTheirBitsOnTheWire() throws IOException {
    assertThat(Frames.decode(frame(BELIEF), 2))
        .usingRecursiveComparison()
        .isEqualTo(List.of(BELIEF));
  }

  @Test
  void opinionsAreAllThatABeliefAddsToThoseOfTheFirstRelease() throws IOException {
    Frame.Builder frame = frame(BELIEF).toBuilder();
    frame.getBeliefBuilder().clearOpinions();
    assertThat(frame.build().toByteArray()).isEqualTo(RELEASED);
    assertThat(Frames.decode(Frame.parseFrom(RELEASED), 2))
        .usingRecursiveComparison()
        .isEqualTo(List.of(new Message.Belief(7, BELIEF.logs())));
  }

  @Test
  void beliefsAreWrittenAndReadAsByTheGeneratedClasses() {
    Random random = new Random(1);
    FrameWriter writer = new FrameWriter();
    // The lengths of the messages then take from one byte to three.
    for (int hypotheses : new int[] {2, 3, 20, 40, 1_000}) {
      FrameReader reader = new FrameReader(hypotheses);
      for (int trial = 0; trial < 40; trial++) {
        List<Message.Belief> beliefs =
            Stream.generate(() -> randomBelief(random, hypotheses)).limit(1 + trial % 3).toList();
        Frame.Builder expected = Frame.newBuilder();
        for (Message.Belief belief : beliefs) {
          writer.addToBatch(belief, "porch");
          expected.addBatch(generated(belief));
        }
        byte[] batch = writer.take();
        byte[] single = writer.single(beliefs.get(0), "porch");

        assertThat(batch).isEqualTo(expected.build().toByteArray());
        assertThat(single)
            .isEqualTo(Frame.newBuilder().setBelief(expected.getBatch(0)).build().toByteArray());
        assertThat(generated(reader.read(batch))).isEqualTo(expected.getBatchList());
        assertThat(generated(reader.read(single))).containsExactly(expected.getBatch(0));
        assertThat(generated(Frames.decode(expected.build(), hypotheses)))
            .isEqualTo(expected.getBatchList());
      }
    }
  }

  @Test
  void theQuickReaderTakesADamagedFrameOnlyAsTheGeneralOneDoes() throws IOException {
    Random random = new Random(2);
    FrameReader reader = new FrameReader(2);
    int taken = 0;
    int trials = 20_000;
    for (int trial = 0; trial < trials; trial++) {
      FrameWriter writer = new FrameWriter();
      writer.addToBatch(randomBelief(random, 2), "porch");
      byte[] frame = trial % 2 == 0 ? writer.take() : writer.single(BELIEF, "porch");
      frame[random.nextInt(frame.length)] = (byte) random.nextInt();
      if (trial % 5 == 0) {
        frame = Arrays.copyOf(frame, random.nextInt(frame.length + 4));
      }
      List<Message> quick = reader.read(frame);
      if (quick != null) {
        taken++;
        assertThat(generated(quick)).isEqualTo(generated(Frames.decode(Frame.parseFrom(frame), 2)));
      }
    }
    assertThat(taken).isBetween(trials / 20, trials / 2);
  }

  @Test
  void aFieldOfALaterReleaseIsLeftToTheGeneralReader() throws IOException {
    Frame.Builder later = frame(BELIEF).toBuilder();
    UnknownFieldSet.Field field = UnknownFieldSet.Field.newBuilder().addVarint(1).build();
    later
        .getBeliefBuilder()
        .getOpinionsBuilder(0)
        .setUnknownFields(UnknownFieldSet.newBuilder().addField(11, field).build());
    assertThat(new FrameReader(2).read(later.build().toByteArray())).isNull();
    assertThat(generated(Frames.decode(later.build(), 2))).containsExactly(generated(BELIEF));
  }

  private static Message.Belief randomBelief(Random random, int hypotheses) {
    List<SharedOpinion> opinions = new ArrayList<>();
    for (int left = random.nextInt(random.nextInt(SharedOpinion.MOST) + 2); left > 0; left--) {
      String agent = left + List.of("a", "küche", "屋".repeat(198), "🏠").get(random.nextInt(4));
      Opinion opinion =
          new Opinion(
              agent,
              randomCount(random),
              random.doubles(hypotheses, -60, 0).toArray(),
              random.nextInt(3) / 1.7,
              random.nextInt(3) / 2.0,
              random.nextInt() >> random.nextInt(32));
      opinions.add(
          new SharedOpinion(
              opinion, "", random.nextInt(3) * 70, random.nextInt(4) / 3f, random.nextInt(4) / 3f));
    }
    return new Message.Belief(
        Math.max(1, randomCount(random)), random.doubles(hypotheses, -9, 9).toArray(), opinions);
  }

  private static long randomCount(Random random) {
    return random.nextLong() >>> 1 >>> random.nextInt(64);
  }

  private static List<IntermediateBelief> generated(List<Message> beliefs) {
    return beliefs.stream().map(belief -> generated((Message.Belief) belief)).toList();
  }

  private static IntermediateBelief generated(Message.Belief belief) {
    return IntermediateBelief.newBuilder()
        .setRound(belief.round())
        .addAllLogs(Arrays.stream(belief.logs()).boxed().toList())
        .addAllOpinions(WireOpinions.encode(belief.opinions()))
        .build();
  }

  @Test
  void aNeighbourGetsOneRouteToEachAgentAndNothingOfItsOwn() throws IOException {
    List<SharedOpinion> all =
        List.of(
            from("hall", "", 0),
            from("porch", "porch", 0),
            from("porch", "attic", 1),
            from("shed", "porch", 2),
            from("shed", "attic", 3),
            from("roof", "attic", 4),
            from("roof", "cellar", 5));
    Frame sent = frame(new Message.Belief(7, BELIEF.logs(), all));
    assertThat(sent.getBelief().getOpinionsList())
        .extracting(each -> each.getAgent() + each.getRelays())
        .containsExactly("hall0", "shed3", "roof4");
  }

  @Test
  void idsWithOneHashCodeAreToldApart() throws IOException {
    assertThat(Stream.of("AaAa", "AaBB", "BBAa", "BBBB").map(String::hashCode).distinct())
        .hasSize(1);
    List<SharedOpinion> all =
        List.of(from("AaAa", "", 0), from("AaBB", "BBAa", 1), from("BBAa", "BBBB", 1));
    byte[] sent = new FrameWriter().single(new Message.Belief(7, BELIEF.logs(), all), "BBBB");
    assertThat(Frame.parseFrom(sent).getBelief().getOpinionsList())
        .extracting(AgentOpinion::getAgent)
        .containsExactly("AaAa", "AaBB");
  }

  private static SharedOpinion from(String agent, String via, int relays) {
    return new SharedOpinion(new Opinion(agent, 6, BELIEF.logs(), 1, 1, 0), via, relays, 1, 1);
  }

  static Stream<List<AgentOpinion>> malformed() {
    AgentOpinion good = WireOpinions.encode(List.of(OPINION)).get(0);
    return Stream.concat(
        Stream.of(
                AgentOpinion.newBuilder(),
                good.toBuilder().addLogs(0),
                good.toBuilder().setLogs(0, Float.NaN),
                good.toBuilder().setAgent(""),
                good.toBuilder().setAgent("a\nb"),
                good.toBuilder().setAgent("a".repeat(201)),
                good.toBuilder().setVia("a".repeat(201)),
                good.toBuilder().setRelays(-1),
                good.toBuilder().setRelays(Integer.MAX_VALUE),
                good.toBuilder().setScale(Float.NaN),
                good.toBuilder().setExperience(2),
                good.toBuilder().setTrust(Float.NaN),
                good.toBuilder().setWeight(1.5f))
            .map(bad -> List.of(bad.build())),
        Stream.of(Collections.nCopies(SharedOpinion.MOST + 1, good)));
  }

  @ParameterizedTest
  @MethodSource("malformed")
  void aBeliefWithMalformedOpinionsIsDropped(List<AgentOpinion> opinions) throws IOException {
    Frame.Builder frame = frame(BELIEF).toBuilder();
    frame.getBeliefBuilder().clearOpinions().addAllOpinions(opinions);
    assertThat(Frames.decode(frame.build(), 2)).isNull();
    assertThat(new FrameReader(2).read(frame.build().toByteArray())).isNull();
  }
}
