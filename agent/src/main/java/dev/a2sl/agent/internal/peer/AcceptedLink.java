package dev.a2sl.agent.internal.peer;

import dev.a2sl.agent.internal.thread.Loop;
import io.grpc.Attributes;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;

/** A stream that a neighbour dialled. */
final class AcceptedLink extends Link {
  private final ServerCall<byte[], byte[]> call;

  private AcceptedLink(ServerCall<byte[], byte[]> call) {
    this.call = call;
  }

  static ServerServiceDefinition service(Links links, Loop loop) {
    return ServerServiceDefinition.builder(RawFrames.SERVICE)
        .addMethod(RawFrames.LINK, (call, headers) -> new AcceptedLink(call).start(links, loop))
        .build();
  }

  private ServerCall.Listener<byte[]> start(Links links, Loop loop) {
    Link link = this;
    call.sendHeaders(new Metadata());
    // Each frame is dealt with before the next is read, so the socket is the only queue.
    request(FRAMES_ASKED);
    loop.run(() -> links.opened(link));
    return new ServerCall.Listener<>() {
      @Override
      public void onMessage(byte[] frame) {
        loop.run(new Arrival(link, frame, links));
      }

      @Override
      public void onReady() {
        loop.run(link::drain);
      }

      @Override
      public void onHalfClose() {
        loop.execute(() -> links.ended(link, Status.OK));
      }

      @Override
      public void onCancel() {
        loop.execute(
            () -> links.ended(link, Status.CANCELLED.withDescription("the connection was lost")));
      }
    };
  }

  @Override
  boolean dialled() {
    return false;
  }

  @Override
  boolean isReady() {
    return call.isReady();
  }

  @Override
  void request(int frames) {
    call.request(frames);
  }

  @Override
  void write(byte[] frame) {
    call.sendMessage(frame);
  }

  @Override
  void end(Status status) {
    call.close(status, new Metadata());
  }

  @Override
  Attributes attributes() {
    return call.getAttributes();
  }
}
