package dev.a2sl.agent.internal.peer;

import dev.a2sl.proto.v1.PeerGrpc;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Has gRPC carry a link's frames as the bytes that they are. */
final class RawFrames implements MethodDescriptor.Marshaller<byte[]> {
  static final MethodDescriptor<byte[], byte[]> LINK =
      PeerGrpc.getLinkMethod().toBuilder(new RawFrames(), new RawFrames()).build();

  /** Reflection still finds the service's messages. */
  static final ServiceDescriptor SERVICE =
      ServiceDescriptor.newBuilder(PeerGrpc.SERVICE_NAME)
          .setSchemaDescriptor(PeerGrpc.getServiceDescriptor().getSchemaDescriptor())
          .addMethod(LINK)
          .build();

  @Override
  public InputStream stream(byte[] frame) {
    return new Outgoing(frame);
  }

  /** gRPC has held the message to its limit. */
  @Override
  public byte[] parse(InputStream stream) {
    try {
      if (!(stream instanceof KnownLength)) {
        return stream.readAllBytes();
      }
      byte[] frame = new byte[stream.available()];
      stream.readNBytes(frame, 0, frame.length);
      return frame;
    } catch (IOException e) {
      throw Status.INTERNAL.withCause(e).asRuntimeException();
    }
  }

  private static final class Outgoing extends ByteArrayInputStream
      implements Drainable, KnownLength {
    Outgoing(byte[] frame) {
      super(frame);
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      int length = count - pos;
      target.write(buf, pos, length);
      pos = count;
      return length;
    }
  }
}
