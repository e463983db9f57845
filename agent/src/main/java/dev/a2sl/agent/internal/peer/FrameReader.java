package dev.a2sl.agent.internal.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.a2sl.agent.internal.pooling.Opinion;
import dev.a2sl.agent.internal.pooling.PackedOpinions;
import dev.a2sl.agent.internal.pooling.SharedOpinion;
import dev.a2sl.agent.internal.round.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads one link's usual frames quickly: well-formed beliefs, laid out as {@link FrameWriter} does
 * it. It declines all else, which {@link Frames} then reads or refuses.
 */
final class FrameReader {
  private static final byte[] NOTHING = {};

  /** The last opinions' ids by position, and their bytes. They seldom change between rounds. */
  private final String[] ids = new String[SharedOpinion.MOST];

  private final byte[][] idBytes = new byte[SharedOpinion.MOST][];
  private final double[] opinionLogs;

  private byte[] bytes = NOTHING;
  private int at;

  /** Where the message in hand ends. */
  private int end;

  /** Once this is set, what is read means nothing. */
  private boolean declined;

  FrameReader(int hypotheses) {
    opinionLogs = new double[hypotheses];
  }

  /** The frame's beliefs, or null if it is any other frame. */
  @Nullable List<Message> read(byte[] frame) {
    bytes = frame;
    at = 0;
    end = frame.length;
    declined = false;
    List<Message> beliefs = new ArrayList<>(2);
    if (has(Tags.BELIEF)) {
      beliefs.add(belief());
    } else {
      while (!declined && has(Tags.BATCH)) {
        beliefs.add(belief());
      }
    }
    bytes = NOTHING;
    return declined || at < end || beliefs.isEmpty() ? null : beliefs;
  }

  private Message belief() {
    int outer = enter();
    long round = number(Tags.ROUND);
    double[] logs = new double[opinionLogs.length];
    declined |= round < 1 || number(Tags.LOGS) != (long) Double.BYTES * logs.length;
    for (int h = 0; h < logs.length; h++) {
      long low = Integer.toUnsignedLong(fixed());
      logs[h] = Double.longBitsToDouble(low | (long) fixed() << Integer.SIZE);
      declined |= !Double.isFinite(logs[h]);
    }
    PackedOpinions opinions = new PackedOpinions(countOpinions());
    while (!declined && has(Tags.OPINION)) {
      opinion(opinions);
    }
    leave(outer);
    return new Message.Belief(round, logs, opinions);
  }

  private int countOpinions() {
    int first = at;
    int count = 0;
    for (; !declined && has(Tags.OPINION); declined |= ++count > SharedOpinion.MOST) {
      int length = length();
      at += length;
    }
    at = first;
    return count;
  }

  private void opinion(PackedOpinions into) {
    int outer = enter();
    String agent = id(into.size());
    long round = number(Tags.OPINION_ROUND);
    double[] logs = opinionLogs;
    declined |= number(Tags.OPINION_LOGS) != (long) Float.BYTES * logs.length;
    for (int h = 0; h < logs.length; h++) {
      logs[h] = Float.intBitsToFloat(fixed());
      declined |= !Double.isFinite(logs[h]);
    }
    float scale = real(Tags.SCALE);
    float experience = real(Tags.EXPERIENCE);
    int note = (int) number(Tags.NOTE);
    int relays = (int) number(Tags.RELAYS);
    float trust = real(Tags.TRUST);
    float weight = real(Tags.WEIGHT);
    leave(outer);
    declined |= !WireOpinions.areInRange(relays, scale, experience, trust, weight);
    if (!declined) {
      into.append(
          new Opinion(agent, round, logs, scale, experience, note), "", relays, trust, weight);
    }
  }

  private String id(int position) {
    int length = has(Tags.AGENT) ? length() : 0;
    int from = at;
    at += length;
    byte[] known = idBytes[position];
    boolean same = known != null && known.length == length;
    for (int i = 0; same && i < length; i++) {
      same = known[i] == bytes[from + i];
    }
    if (same) {
      return ids[position];
    }
    String id = new String(bytes, from, length, UTF_8);
    // Bytes that are not UTF-8 have become replacement characters.
    declined |= !WireOpinions.isName(id) || id.indexOf('\uFFFD') >= 0;
    if (!declined) {
      ids[position] = id;
      idBytes[position] = Arrays.copyOfRange(bytes, from, at);
    }
    return id;
  }

  /** Goes into a message, and returns the end of the one around it. */
  private int enter() {
    int outer = end;
    int length = length();
    end = at + length;
    return outer;
  }

  private void leave(int outer) {
    declined |= at != end;
    end = outer;
  }

  /** Passes the tag if it comes next. */
  private boolean has(int tag) {
    if (at < end && bytes[at] == tag) {
      at++;
      return true;
    }
    return false;
  }

  private long number(int tag) {
    return has(tag) ? varint() : 0;
  }

  private float real(int tag) {
    return has(tag) ? Float.intBitsToFloat(fixed()) : 0;
  }

  /** Never more than what is left of the message. */
  private int length() {
    long length = varint();
    declined |= length < 0 || length > end - at;
    return declined ? 0 : (int) length;
  }

  private long varint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE - 1 && at < end; shift += 7) {
      byte next = bytes[at++];
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    declined = true;
    return 0;
  }

  private int fixed() {
    byte[] in = bytes;
    int i = at;
    if (end - i < Integer.BYTES) {
      declined = true;
      return 0;
    }
    at = i + Integer.BYTES;
    return (in[i] & 0xff) | (in[i + 1] & 0xff) << 8 | (in[i + 2] & 0xff) << 16 | in[i + 3] << 24;
  }
}
