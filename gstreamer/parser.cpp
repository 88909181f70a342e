#include <gst/base/gstbaseparse.h>

#include <mutex>

#include "gstreamer/caps.h"
#include "gstreamer/element.h"
#include "gstreamer/key_frames.h"
#include "gstreamer/seek.h"

namespace gstzoe {
namespace {

/// Of one run of bytes, from the start or from a seek.
struct Run {
  libzoe::Parser parser;
  uint64_t position = 0;  ///< Of the next packet.
  size_t bytes_sent = 0;  ///< Beyond that.
  bool is_flushed = false;
  int64_t frames = 0;  ///< Up to the latest one that has been given.
};

/// zoeparse: cuts a .zoe file into packets with their frames' times, and seeks in it. What is in packets already passes
/// through.
class Parser {
 public:
  using Base = GstBaseParse;
  using BaseClass = GstBaseParseClass;

  explicit Parser(GstBaseParse* element) : element_(element) {
    gst_base_parse_set_pts_interpolation(element, FALSE);
    gst_base_parse_set_infer_ts(element, FALSE);
  }

  static void describe(GstBaseParseClass* type) {
    gst_element_class_set_static_metadata(&type->parent_class, "Zoetrope parser", "Codec/Parser/Video",
                                          "Cuts a Zoetrope stream into packets, and seeks in it", kAuthors);
    add_pad_template(type, GST_PAD_SINK, std::string(kStreamCaps) + "; " + kTrackCaps);
    add_pad_template(type, GST_PAD_SRC, kPacketCaps);
    type->stop = kVirtual<&Parser::stop>;
    type->set_sink_caps = kVirtual<&Parser::set_sink_caps>;
    type->handle_frame = kVirtual<&Parser::handle_frame>;
    type->src_event = kVirtual<&Parser::src_event>;
    type->pre_push_frame = kVirtual<&Parser::pre_push_frame>;
  }

 private:
  bool stop() {
    const std::lock_guard lock(seek_mutex_);
    run_.reset();
    format_.reset();
    key_frames_.reset();
    entries_.clear();
    gst_base_parse_set_passthrough(element_, FALSE);
    return true;
  }

  bool set_sink_caps(GstCaps* caps) {
    gboolean is_parsed = FALSE;
    gst_structure_get_boolean(gst_caps_get_structure(caps, 0), "parsed", &is_parsed);
    const bool is_in_packets = is_parsed || is_from_container(caps);
    gst_base_parse_set_passthrough(element_, is_in_packets);
    return !is_in_packets || gst_pad_set_caps(element_->srcpad, is_parsed ? caps : packet_caps(caps).get());
  }

  /// The frame's buffer starts at the next packet, and grows from call to call until that is whole.
  GstFlowReturn handle_frame(GstBaseParseFrame* frame, gint* /*skipped*/) {
    if (!run_ || run_->position != frame->offset) start_run(frame->offset);
    const std::optional<zoe_packet> packet = next_packet(frame->buffer);
    if (!packet) return GST_FLOW_OK;

    if (packet->type == 'I') note_key_frame(*packet);
    if (!gst_pad_has_current_caps(element_->srcpad))
      gst_pad_set_caps(element_->srcpad, own(gst_caps_from_string(kPacketCaps)).get());
    const bool ends_segment = starts_beyond_segment(*packet);
    if (ends_segment) frame->flags |= GST_BASE_PARSE_FRAME_FLAG_DROP;
    label(*packet, *frame);
    run_->position += packet->size;
    run_->bytes_sent -= packet->size;
    run_->frames = std::max(run_->frames, packet->display_index + 1);
    const GstFlowReturn flow = gst_base_parse_finish_frame(element_, frame, static_cast<gint>(packet->size));
    if (ends_segment) run_.reset();
    return ends_segment && flow == GST_FLOW_OK ? GST_FLOW_EOS : flow;
  }

  /// The base class's own version would end a segment at the first frame beyond it, though B frames are still due.
  GstFlowReturn pre_push_frame(GstBaseParseFrame* frame) {
    if (!run_) return GST_FLOW_OK;
    // It has also made up a decoding time, which would pass for a frame's in a packet without one.
    frame->buffer = gst_buffer_make_writable(frame->buffer);
    frame->buffer->dts = GST_CLOCK_TIME_NONE;
    return GST_FLOW_OK;
  }

  void start_run(uint64_t position) {
    run_.emplace().position = position;
    const std::lock_guard lock(seek_mutex_);
    const auto entry = entries_.find(position);
    if (position > 0) run_->parser.restart(entry != entries_.end() ? std::optional(entry->second) : std::nullopt);
  }

  std::optional<zoe_packet> next_packet(GstBuffer* buffer) {
    if (const MappedBytes bytes(buffer); bytes.size() > run_->bytes_sent) {
      if (run_->is_flushed) start_run(run_->position);  // The stream goes on after a break.
      run_->parser.send(bytes.data() + run_->bytes_sent, bytes.size() - run_->bytes_sent);
      run_->bytes_sent = bytes.size();
    }
    const std::optional<zoe_packet> packet = run_->parser.receive();
    if (packet || !GST_BASE_PARSE_DRAINING(element_)) return packet;
    run_->parser.flush();
    run_->is_flushed = true;
    return run_->parser.receive();
  }

  void note_key_frame(const zoe_packet& packet) {
    const std::lock_guard lock(seek_mutex_);
    if (!format_) start_stream(libzoe::read_format(packet.data, packet.size).value());
    zoe_key_frame key = run_->parser.key_frame().value();
    key.position = static_cast<int64_t>(run_->position);
    add_entry(key);
  }

  void start_stream(const zoe_format& format) {
    format_ = format;
    gst_pad_set_caps(element_->srcpad, packet_caps(format).get());
    gint64 file_size = 0;
    if (GST_PAD_MODE(element_->sinkpad) != GST_PAD_MODE_PULL ||
        !gst_pad_peer_query_duration(element_->sinkpad, GST_FORMAT_BYTES, &file_size) || file_size < 0)
      return;
    const int64_t frames = key_frames_.emplace(element_->sinkpad, file_size).frames();
    gst_base_parse_set_duration(element_, GST_FORMAT_TIME, static_cast<gint64>(time_of_frame(frames, format)), 0);
  }

  /// Lets the base class seek to a key frame.
  void add_entry(const zoe_key_frame& key) {
    if (!entries_.try_emplace(key.position, key).second) return;
    gst_base_parse_add_index_entry(element_, key.position, time_of_frame(key.display_index, *format_), TRUE, TRUE);
  }

  /// Whether this frame and all later ones in the stream are shown after the segment's end.
  bool starts_beyond_segment(const zoe_packet& packet) const {
    return (packet.type == 'I' || packet.type == 'P') &&
           time_of_frame(run_->frames, *format_) >= element_->segment.stop;
  }

  void label(const zoe_packet& packet, GstBaseParseFrame& frame) const {
    GstBuffer* buffer = frame.buffer = gst_buffer_make_writable(frame.buffer);
    buffer->pts = buffer->dts = buffer->duration = GST_CLOCK_TIME_NONE;
    GST_BUFFER_FLAG_UNSET(buffer, GST_BUFFER_FLAG_DELTA_UNIT);
    if (packet.type != 'I') GST_BUFFER_FLAG_SET(buffer, GST_BUFFER_FLAG_DELTA_UNIT);
    if (packet.type == 0) return;
    buffer->pts = time_of_frame(packet.display_index, *format_);
    buffer->duration = time_of_frame(packet.display_index + 1, *format_) - buffer->pts;
  }

  bool src_event(GstEvent* taken) {
    Owned<GstEvent> event(taken);
    if (GST_EVENT_TYPE(taken) == GST_EVENT_SEEK) event = prepare_seek(std::move(event));
    return event && Element<Parser>::inherited->src_event(element_, event.release());
  }

  /// Makes the seek's key frame known to the base class, which would otherwise guess a position from the bitrate. Null
  /// for a seek that cannot be served.
  Owned<GstEvent> prepare_seek(Owned<GstEvent> event) {
    const std::lock_guard lock(seek_mutex_);
    Seek seek(event.get());
    if (!format_ || seek.format != GST_FORMAT_TIME || seek.has(GST_SEEK_FLAG_INSTANT_RATE_CHANGE)) return event;
    if (seek.rate < 0) return nullptr;
    if (key_frames_) {
      const gint64 start = seek.start_within(time_of_frame(key_frames_->frames(), *format_), element_->segment);
      const std::optional<zoe_key_frame> key = key_frames_->find(frame_at(start, *format_));
      if (key) add_entry(*key);
      if (key && seek.has(GST_SEEK_FLAG_KEY_UNIT) && !seek.has(GST_SEEK_FLAG_SNAP_AFTER))
        seek.start_at(time_of_frame(key->display_index, *format_));
    }
    return seek.accurate_event();
  }

  GstBaseParse* element_;
  std::optional<Run> run_;

  std::mutex seek_mutex_;  ///< A seek comes on the application's thread, and uses what follows.
  std::optional<zoe_format> format_;
  std::optional<KeyFrames> key_frames_;        ///< Only if bytes can be pulled from anywhere.
  std::map<uint64_t, zoe_key_frame> entries_;  ///< Those that the base class knows, by position.
};

}  // namespace

GType parser_type() {
  static const GType kType = Element<Parser>::define(GST_TYPE_BASE_PARSE, "GstZoeParse");
  return kType;
}

}  // namespace gstzoe
