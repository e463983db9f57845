package dev.a2sl.agent.internal.peer;

import static com.google.protobuf.WireFormat.WIRETYPE_FIXED32;
import static com.google.protobuf.WireFormat.WIRETYPE_LENGTH_DELIMITED;
import static com.google.protobuf.WireFormat.WIRETYPE_VARINT;

import dev.a2sl.proto.v1.AgentOpinion;
import dev.a2sl.proto.v1.Frame;
import dev.a2sl.proto.v1.IntermediateBelief;

/** The byte that stands before each field of a belief on the wire. */
final class Tags {
  static final int BELIEF = Frame.BELIEF_FIELD_NUMBER << 3 | WIRETYPE_LENGTH_DELIMITED;
  static final int BATCH = Frame.BATCH_FIELD_NUMBER << 3 | WIRETYPE_LENGTH_DELIMITED;

  static final int ROUND = IntermediateBelief.ROUND_FIELD_NUMBER << 3 | WIRETYPE_VARINT;
  static final int LOGS = IntermediateBelief.LOGS_FIELD_NUMBER << 3 | WIRETYPE_LENGTH_DELIMITED;
  static final int OPINION =
      IntermediateBelief.OPINIONS_FIELD_NUMBER << 3 | WIRETYPE_LENGTH_DELIMITED;

  static final int AGENT = AgentOpinion.AGENT_FIELD_NUMBER << 3 | WIRETYPE_LENGTH_DELIMITED;
  static final int OPINION_ROUND = AgentOpinion.ROUND_FIELD_NUMBER << 3 | WIRETYPE_VARINT;
  static final int OPINION_LOGS = AgentOpinion.LOGS_FIELD_NUMBER << 3 | WIRETYPE_LENGTH_DELIMITED;
  static final int SCALE = AgentOpinion.SCALE_FIELD_NUMBER << 3 | WIRETYPE_FIXED32;
  static final int EXPERIENCE = AgentOpinion.EXPERIENCE_FIELD_NUMBER << 3 | WIRETYPE_FIXED32;
  static final int NOTE = AgentOpinion.NOTE_FIELD_NUMBER << 3 | WIRETYPE_VARINT;
  static final int RELAYS = AgentOpinion.RELAYS_FIELD_NUMBER << 3 | WIRETYPE_VARINT;
  static final int TRUST = AgentOpinion.TRUST_FIELD_NUMBER << 3 | WIRETYPE_FIXED32;
  static final int WEIGHT = AgentOpinion.WEIGHT_FIELD_NUMBER << 3 | WIRETYPE_FIXED32;

  private Tags() {}
}
