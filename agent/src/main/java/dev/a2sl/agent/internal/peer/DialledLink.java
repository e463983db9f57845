package dev.a2sl.agent.internal.peer;

import dev.a2sl.agent.internal.net.Address;
import dev.a2sl.agent.internal.thread.Loop;
import io.grpc.Attributes;
import io.grpc.CallOptions;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.concurrent.TimeUnit;

/**
 * A stream that this agent dialled. Each has a channel of its own, so that the name is resolved
 * anew and gRPC's long backoff never applies.
 */
final class DialledLink extends Link {
  private final ManagedChannel channel;
  private final ClientCall<byte[], byte[]> call;

  DialledLink(int neighbor, Address address, ChannelCredentials credentials, Loop loop) {
    this.neighbor = neighbor;
    channel = Channels.builder(address, credentials, loop.group()).directExecutor().build();
    call = channel.newCall(RawFrames.LINK, CallOptions.DEFAULT);
  }

  void start(Links links, Loop loop) {
    Link link = this;
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(byte[] frame) {
            loop.run(new Arrival(link, frame, links));
          }

          @Override
          public void onReady() {
            loop.run(link::drain);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            channel.shutdownNow();
            loop.execute(() -> links.ended(link, status));
          }
        },
        new Metadata());
    request(FRAMES_ASKED);
  }

  /** Waits for the neighbour to answer a goodbye. Not for the agent's own thread. */
  void awaitClosed(long timeoutMillis) throws InterruptedException {
    channel.awaitTermination(timeoutMillis, TimeUnit.MILLISECONDS);
    channel.shutdownNow();
  }

  @Override
  boolean dialled() {
    return true;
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
    if (status.isOk()) {
      call.halfClose();
    } else {
      call.cancel(status.getDescription(), null);
    }
  }

  @Override
  Attributes attributes() {
    return call.getAttributes();
  }
}
