package dev.a2sl.agent.internal.peer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.a2sl.agent.internal.config.Yaml;
import dev.a2sl.agent.internal.log.Log;
import dev.a2sl.agent.internal.round.Message;
import dev.a2sl.agent.internal.thread.Loop;
import dev.a2sl.agent.internal.tls.LinkSecurity;
import dev.a2sl.proto.v1.Frame;
import dev.a2sl.proto.v1.Hello;
import dev.a2sl.proto.v1.IntermediateBelief;
import dev.a2sl.proto.v1.PeerGrpc;
import dev.a2sl.testkit.Child;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.stub.StreamObserver;
import io.grpc.testing.GrpcCleanupRule;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.runner.Description;
import org.junit.runners.model.Statement;

/** The Peer service as a neighbour sees it, over gRPC's in-process transport. */
class PeerServiceTest {
  private static final Hello HALL =
      Hello.newBuilder()
          .setProtocolVersion(1)
          .setId("hall")
          .setTo("kitchen")
          .addHypotheses("empty")
          .addHypotheses("occupied")
          .build();

  private final GrpcCleanupRule cleanup = new GrpcCleanupRule();
  private final BlockingQueue<Object> answers = new LinkedBlockingQueue<>();
  private final BlockingQueue<Object> heard = new LinkedBlockingQueue<>();
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final Loop loop = new Loop(heard::add);
  private final Links links =
      new Links(
          new Identity("kitchen", List.of("empty", "occupied"), 0, 1),
          List.of("hall"),
          LinkSecurity.read(Yaml.parse("{}", "test")),
          loop,
          Log.to(log::add),
          new LinkListener() {
            @Override
            public void linkUp(int neighbor, long paceMillis) {
              heard.add("up");
            }

            @Override
            public void linkDown(int neighbor, boolean goodbye) {
              heard.add(goodbye ? "goodbye" : "lost");
            }

            @Override
            public void received(int neighbor, Message message) {
              heard.add(message);
            }
          });

  private interface Talk {
    void on(StreamObserver<Frame> stream) throws Exception;
  }

  @AfterEach
  void stop() {
    loop.close();
  }

  @Test
  void beliefsCrossBothWaysAfterTheHandshake() throws Throwable {
    call(
        stream -> {
          stream.onNext(Frame.newBuilder().setHello(HALL).build());
          assertThat(((Frame) next(answers)).getHello().getId()).isEqualTo("kitchen");
          assertThat(next(heard)).isEqualTo("up");

          stream.onNext(belief(1, 0.0, -2.5));
          assertThat(((Message.Belief) next(heard)).logs()).containsExactly(0, -2.5);
          loop.execute(() -> links.send(0, new Message.Belief(1, new double[] {-0.1, 0})));
          assertThat(next(answers)).isEqualTo(belief(1, -0.1, 0.0));

          stream.onCompleted();
          assertThat(next(heard)).isEqualTo("goodbye");
        });
  }

  @Test
  void beliefsOfOneTurnShareAFrameOnlyForANeighbourThatReadsBatches() throws Throwable {
    Frame first = belief(1, 0.0, -1.0);
    Frame second = belief(2, -2.0, 0.0);
    Frame both =
        Frame.newBuilder().addBatch(first.getBelief()).addBatch(second.getBelief()).build();
    for (boolean batches : List.of(true, false)) {
      call(
          stream -> {
            stream.onNext(
                Frame.newBuilder().setHello(HALL.toBuilder().setReadsBatches(batches)).build());
            assertThat(((Frame) next(answers)).getHello().getReadsBatches()).isTrue();
            assertThat(next(heard)).isEqualTo("up");

            loop.execute(
                () -> {
                  links.send(0, new Message.Belief(1, new double[] {0, -1}));
                  links.send(0, new Message.Belief(2, new double[] {-2, 0}));
                  links.send(0, new Message.End(3));
                });
            for (Frame expected : batches ? List.of(both) : List.of(first, second)) {
              assertThat(next(answers)).isEqualTo(expected);
            }
            assertThat(((Frame) next(answers)).getEnd().getRound()).isEqualTo(3);

            stream.onNext(both);
            assertThat(((Message.Belief) next(heard)).logs()).containsExactly(0, -1);
            assertThat(((Message.Belief) next(heard)).logs()).containsExactly(-2, 0);
            stream.onCompleted();
            assertThat(next(heard)).isEqualTo("goodbye");
            assertThat(((Status) next(answers)).isOk()).isTrue();
          });
    }
  }

  @Test
  void framesKeepComingAfterThoseFirstAskedFor() throws Throwable {
    call(
        stream -> {
          stream.onNext(Frame.newBuilder().setHello(HALL).build());
          assertThat(next(heard)).isEqualTo("up");
          for (int beat = 0; beat < 2 * Link.FRAMES_ASKED; beat++) {
            stream.onNext(Frame.getDefaultInstance());
          }
          stream.onNext(belief(1, 0.0, -2.5));
          assertThat(((Message.Belief) next(heard)).logs()).containsExactly(0, -2.5);
          stream.onCompleted();
          assertThat(next(heard)).isEqualTo("goodbye");
        });
  }

  static Stream<Arguments> misfits() {
    return Stream.of(
        Arguments.of(
            HALL.toBuilder().setProtocolVersion(2),
            "'hall' speaks protocol version 2, but 'kitchen' speaks version 1"),
        Arguments.of(
            HALL.toBuilder().setHypotheses(1, "busy"),
            "the hypotheses differ in 'busy': 'hall' has [empty, busy], but 'kitchen' has [empty, occupied]"),
        Arguments.of(
            HALL.toBuilder().setHypotheses(0, "occupied").setHypotheses(1, "empty"),
            "the hypotheses differ in their order"),
        Arguments.of(HALL.toBuilder().setId("attic"), "'attic' is not a neighbour of 'kitchen'"),
        Arguments.of(
            HALL.toBuilder().setTo("cellar"),
            "'hall' expected 'cellar' at this address, but found 'kitchen'"),
        Arguments.of(
            HALL.toBuilder().setPaceMillis(100),
            "'kitchen' runs in lockstep, but 'hall' runs at a live pace"));
  }

  @ParameterizedTest
  @MethodSource("misfits")
  void aMisfitIsRefusedWithTheDifference(Hello.Builder hello, String difference) throws Throwable {
    call(
        stream -> {
          stream.onNext(Frame.newBuilder().setHello(hello).build());
          Status status = (Status) next(answers);
          assertThat(status.getCode()).isEqualTo(Status.Code.FAILED_PRECONDITION);
          assertThat(status.getDescription()).contains(difference);
          assertThat(log).anyMatch(line -> line.contains(difference));
          assertThat(heard).isEmpty();
        });
  }

  @Test
  void aNeighbourThatKeepsDiallingIsRefusedInTheLogOnce() throws Throwable {
    for (int attempt = 0; attempt < 3; attempt++) {
      call(
          stream -> {
            stream.onNext(
                Frame.newBuilder().setHello(HALL.toBuilder().addHypotheses("other")).build());
            assertThat(((Status) next(answers)).getDescription()).contains("other");
          });
    }
    assertThat(log).singleElement().asString().contains("refused a link");
  }

  @Test
  void aBeliefBeforeTheHandshakeIsRefused() throws Throwable {
    call(
        stream -> {
          stream.onNext(belief(1, 0.0, -1.0));
          assertThat(((Status) next(answers)).getDescription()).contains("not a hello");
          assertThat(heard).isEmpty();
        });
  }

  /** Runs one stream under the rule, which fails the test if the server or channel leaks. */
  private void call(Talk talk) throws Throwable {
    Statement test =
        new Statement() {
          @Override
          public void evaluate() throws Exception {
            String name = InProcessServerBuilder.generateName();
            cleanup.register(
                InProcessServerBuilder.forName(name)
                    .executor(loop)
                    .addService(links.service())
                    .build()
                    .start());
            ManagedChannel channel =
                cleanup.register(InProcessChannelBuilder.forName(name).build());
            talk.on(PeerGrpc.newStub(channel).link(new Answers()));
          }
        };
    cleanup.apply(test, Description.EMPTY).evaluate();
  }

  private final class Answers implements StreamObserver<Frame> {
    @Override
    public void onNext(Frame frame) {
      if (!frame.equals(Frame.getDefaultInstance())) {
        answers.add(frame);
      }
    }

    @Override
    public void onError(Throwable failure) {
      answers.add(Status.fromThrowable(failure));
    }

    @Override
    public void onCompleted() {
      answers.add(Status.OK);
    }
  }

  private static Frame belief(long round, Double... logs) {
    return Frame.newBuilder()
        .setBelief(IntermediateBelief.newBuilder().setRound(round).addAllLogs(List.of(logs)))
        .build();
  }

  private static Object next(BlockingQueue<Object> queue) throws InterruptedException {
    return queue.poll(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }
}
