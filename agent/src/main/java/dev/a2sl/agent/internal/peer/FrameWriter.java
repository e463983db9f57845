package dev.a2sl.agent.internal.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.a2sl.agent.internal.pooling.Opinion;
import dev.a2sl.agent.internal.pooling.PackedOpinions;
import dev.a2sl.agent.internal.round.Message;
import java.util.Arrays;

/**
 * Writes a frame of beliefs, byte for byte as protobuf's generated classes would. Those make five
 * objects for each opinion, which takes longer than the round's learning.
 */
public final class FrameWriter {
  /** Room for a message's tag, length and single numbers. */
  private static final int FIXED_BYTES = 80;

  private static final int MOST_BYTES_PER_CHAR = 3;

  private byte[] bytes = new byte[0];
  private int size;

  /** A frame that holds one belief, with the opinions that this receiver would read. */
  public byte[] single(Message.Belief belief, String receiver) {
    write(Tags.BELIEF, belief, receiver);
    return take();
  }

  /** Adds a belief to the batch that {@link #take} will return. */
  void addToBatch(Message.Belief belief, String receiver) {
    write(Tags.BATCH, belief, receiver);
  }

  /** The bytes that have been written and not yet taken. */
  int size() {
    return size;
  }

  byte[] take() {
    byte[] frame = Arrays.copyOf(bytes, size);
    size = 0;
    return frame;
  }

  private void write(int tag, Message.Belief belief, String receiver) {
    double[] logs = belief.logs();
    int start = open(tag, Double.BYTES * logs.length);
    number(Tags.ROUND, belief.round());
    number(Tags.LOGS, (long) Double.BYTES * logs.length);
    for (double log : logs) {
      long bits = Double.doubleToRawLongBits(log);
      fixed((int) bits);
      fixed((int) (bits >>> Integer.SIZE));
    }
    PackedOpinions opinions = PackedOpinions.of(belief.opinions());
    for (int i = 0; i < opinions.size(); i = opinions.nextFor(receiver, i)) {
      write(opinions, i);
    }
    close(start);
  }

  /** No {@code via} is needed, since nothing goes back to where it came from. */
  private void write(PackedOpinions opinions, int index) {
    Opinion opinion = opinions.opinion(index);
    double[] logs = opinion.logs();
    String agent = opinion.agent();
    int start =
        open(Tags.OPINION, MOST_BYTES_PER_CHAR * agent.length() + Float.BYTES * logs.length);
    text(Tags.AGENT, agent);
    number(Tags.OPINION_ROUND, opinion.round());
    number(Tags.OPINION_LOGS, (long) Float.BYTES * logs.length);
    for (double log : logs) {
      fixed(Float.floatToRawIntBits((float) log));
    }
    real(Tags.SCALE, opinion.scale());
    real(Tags.EXPERIENCE, opinion.experience());
    number(Tags.NOTE, Integer.toUnsignedLong(opinion.note()));
    number(Tags.RELAYS, opinions.relays(index));
    real(Tags.TRUST, opinions.trust(index));
    real(Tags.WEIGHT, opinions.weight(index));
    close(start);
  }

  /** Begins a message, with one byte for its length, and returns where its content starts. */
  private int open(int tag, int variableBytes) {
    int needed = size + FIXED_BYTES + variableBytes;
    if (needed > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * needed);
    }
    bytes[size] = (byte) tag;
    size += 2;
    return size;
  }

  private void close(int start) {
    int length = size - start;
    int more = 0;
    for (int rest = length >>> 7; rest > 0; rest >>>= 7) {
      more++;
    }
    if (more > 0) {
      System.arraycopy(bytes, start, bytes, start + more, length);
    }
    size = start - 1;
    varint(length);
    size += length;
  }

  private void text(int tag, String text) {
    byte[] encoded = text.getBytes(UTF_8);
    number(tag, encoded.length);
    System.arraycopy(encoded, 0, bytes, size, encoded.length);
    size += encoded.length;
  }

  private void number(int tag, long value) {
    if (value != 0) {
      bytes[size++] = (byte) tag;
      varint(value);
    }
  }

  private void real(int tag, float value) {
    int bits = Float.floatToRawIntBits(value);
    if (bits != 0) {
      bytes[size++] = (byte) tag;
      fixed(bits);
    }
  }

  private void varint(long value) {
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  private void fixed(int bits) {
    byte[] out = bytes;
    int at = size;
    out[at] = (byte) bits;
    out[at + 1] = (byte) (bits >>> 8);
    out[at + 2] = (byte) (bits >>> 16);
    out[at + 3] = (byte) (bits >>> 24);
    size = at + Integer.BYTES;
  }
}
