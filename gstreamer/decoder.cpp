#include <algorithm>
#include <deque>
#include <utility>

#include "gstreamer/caps.h"
#include "gstreamer/element.h"
#include "gstreamer/options.h"
#include "gstreamer/picture_output.h"
#include "gstreamer/seek.h"
#include "gstreamer/track_reader.h"

namespace gstzoe {
namespace {

/// zoedec.
class Decoder {
 public:
  using Base = GstVideoDecoder;
  using BaseClass = GstVideoDecoderClass;

  explicit Decoder(GstVideoDecoder* element) : element_(element), output_(element) {
    gst_video_decoder_set_packetized(element, TRUE);
    gst_video_decoder_set_needs_format(element, TRUE);
    gst_video_decoder_set_use_default_pad_acceptcaps(element, TRUE);
    GST_PAD_SET_ACCEPT_TEMPLATE(element->sinkpad);
  }

  static void describe(GstVideoDecoderClass* type) {
    gst_element_class_set_static_metadata(&type->element_class, "Zoetrope decoder", "Codec/Decoder/Video",
                                          "Decodes Zoetrope video", kAuthors);
    add_pad_template(type, GST_PAD_SINK, std::string(kPacketCaps) + "; " + kTrackCaps);
    add_pad_template(type, GST_PAD_SRC, raw_caps());
    type->stop = kVirtual<&Decoder::stop>;
    type->flush = kVirtual<&Decoder::reset>;
    type->set_format = kVirtual<&Decoder::set_format>;
    type->handle_frame = kVirtual<&Decoder::handle_frame>;
    type->finish = type->drain = kVirtual<&Decoder::end_segment>;
    type->src_event = kVirtual<&Decoder::src_event>;
    install_options<Decoder>(type, {threads_option()});
  }

  OptionValues options;

 private:
  static constexpr int kMostReordered = 64;  ///< The most frames that share out their packets' times.

  bool reset() {
    codec_.reset();
    packets_.clear();
    second_reading_.reset();
    output_.reset();
    return true;
  }

  bool stop() {
    output_.forget_format();
    return reset();
  }

  bool set_format(GstVideoCodecState* state) {
    const Owned<GstQuery> latency(gst_query_new_latency());
    gboolean is_live = FALSE;
    if (gst_pad_peer_query(element_->sinkpad, latency.get()))
      gst_query_parse_latency(latency.get(), &is_live, nullptr, nullptr);
    is_live_ = is_live;
    is_from_container_ = is_from_container(state->caps);
    output_.set_input(state, is_live_);
    return true;
  }

  bool src_event(GstEvent* taken) {
    Owned<GstEvent> event(taken);
    if (GST_EVENT_TYPE(taken) == GST_EVENT_SEEK && Seek(taken).rate < 0) return false;
    return Element<Decoder>::inherited->src_event(element_, event.release());
  }

  const GstSegment& segment() const { return element_->input_segment; }
  bool wants_only_keys() const { return (segment().flags & GST_SEGMENT_FLAG_TRICKMODE_KEY_UNITS) != 0; }

  GstFlowReturn handle_frame(GstVideoCodecFrame* taken) {
    Owned<GstVideoCodecFrame> frame(taken);
    GstBuffer* packet = frame->input_buffer;
    const std::optional<zoe_format> key_format = format_in(packet);
    if (codec_ && key_format && starts_anew(packet, *key_format)) {
      if (const GstFlowReturn flow = drain(false); flow != GST_FLOW_OK) return flow;
    }
    // After a seek, or in a broadcast, the first key frame has to be waited for. At a file's start, its lack is damage.
    const bool may_skip = wants_only_keys() || (!codec_ && (is_live_ || segment().time > 0));
    if (!key_format && may_skip) {
      gst_video_decoder_release_frame(element_, frame.release());
      return GST_FLOW_OK;
    }
    if (!codec_) {
      start(packet);
    } else if (second_reading_) {
      // Matroska drops a key packet beyond the segment's end, yet gives the packets that lead it.
      for (const Owned<GstBuffer>& dropped : second_reading_->read_through(packet)) send(dropped.get());
    }
    if (key_format) format_ = *key_format;
    send(packet);
    packets_.push_back(std::move(frame));
    const GstFlowReturn flow = receive(true);
    if (is_live_ && has_picture_ && packets_.size() > 1) output_.allow_for_reordering();
    return flow;
  }

  static std::optional<zoe_format> format_in(GstBuffer* packet) {
    const MappedBytes bytes(packet);
    return libzoe::read_format(bytes.data(), bytes.size());
  }

  bool starts_anew(GstBuffer* key_packet, const zoe_format& format) const {
    return GST_BUFFER_IS_DISCONT(key_packet) || wants_only_keys() || !look_alike(format, format_);
  }

  void start(GstBuffer* first_packet) {
    libzoe::Options settings = options.all();
    if (is_live_) settings["low-delay"] = "true";
    codec_.emplace(settings).restart();
    has_picture_ = false;
    if (is_from_container_ && !wants_only_keys() && ends_early())
      second_reading_.emplace(element_->sinkpad, stream_time(time_of(first_packet))).read_through(first_packet);
  }

  void send(GstBuffer* packet) {
    const MappedBytes bytes(packet);
    const GstClockTime time = time_of(packet);
    codec_->send_timed(bytes.data(), bytes.size(),
                       GST_CLOCK_TIME_IS_VALID(time) ? static_cast<int64_t>(time) : ZOE_NO_TIMESTAMP);
  }

  /// Unless the packets are `whole`, frames are missing by design, and are neither reported nor stood in for.
  GstFlowReturn receive(bool whole) {
    GstFlowReturn flow = GST_FLOW_OK;
    while (flow == GST_FLOW_OK) {
      const std::optional<zoe_frame> picture = codec_->receive();
      if (!picture) break;
      const GstClockTime time = codec_->timestamp().value_or(GST_CLOCK_TIME_NONE);
      if (!std::exchange(has_picture_, true) && start_earlier(time)) continue;
      if (whole || picture->damaged == 0) flow = output_.add(*picture, time, take_frame(time));
    }
    for (const std::string& fault : codec_->take_faults()) {
      if (whole) post_warning(element_, fault);
    }
    return flow;
  }

  /// The frame of the packet that had this time, if any. Those that no picture will claim any more are released.
  Owned<GstVideoCodecFrame> take_frame(GstClockTime time) {
    const auto own_packet =
        std::ranges::find(packets_, time, [](const auto& frame) { return time_of(frame->input_buffer); });
    if (own_packet == packets_.end()) return nullptr;
    Owned<GstVideoCodecFrame> frame = std::move(*own_packet);
    for (Owned<GstVideoCodecFrame>& other : packets_) {
      if (!other || !GST_CLOCK_TIME_IS_VALID(time)) continue;
      const GstClockTime other_time = time_of(other->input_buffer);
      if (other_time < time || !GST_CLOCK_TIME_IS_VALID(other_time))
        gst_video_decoder_release_frame(element_, other.release());
    }
    std::erase(packets_, nullptr);
    return frame;
  }

  /// A time of the packets as one to seek to.
  GstClockTime stream_time(GstClockTime time) const {
    guint64 position = 0;
    return gst_segment_to_stream_time_full(&segment(), GST_FORMAT_TIME, time, &position) > 0 ? position : 0;
  }

  /// If the segment starts among the B frames that lead its first key frame, this decodes from the key frame before.
  bool start_earlier(GstClockTime first_picture) {
    if (!is_from_container_ || wants_only_keys() || packets_.empty() || first_picture <= segment().start) return false;
    GstClockTime earliest = first_picture;
    for (const auto& frame : packets_) earliest = std::min(earliest, time_of(frame->input_buffer));
    if (earliest == first_picture || stream_time(earliest) < GST_MSECOND) return false;
    const std::vector<Owned<GstBuffer>> earlier = TrackReader(element_->sinkpad, stream_time(earliest) - GST_MSECOND)
                                                      .read_through(packets_.front()->input_buffer);
    if (earlier.empty()) return false;
    codec_->restart();
    for (const Owned<GstBuffer>& packet : earlier) send(packet.get());
    for (const auto& frame : packets_) send(frame->input_buffer);
    if (is_draining_) codec_->flush();
    return true;
  }

  /// Whether a seek has made the segment end before the stream does.
  bool ends_early() const {
    gint64 duration = 0;
    return GST_CLOCK_TIME_IS_VALID(segment().stop) &&
           gst_pad_peer_query_duration(element_->sinkpad, GST_FORMAT_TIME, &duration) &&
           stream_time(segment().stop) + GST_MSECOND < static_cast<GstClockTime>(duration);
  }

  GstFlowReturn end_segment() {
    if (!codec_) return GST_FLOW_OK;
    for (int count = 0; second_reading_ && count < kMostReordered; ++count) {
      if (const Owned<GstBuffer> packet = second_reading_->read()) send(packet.get());
    }
    return drain(!wants_only_keys() && !ends_early());
  }

  GstFlowReturn drain(bool whole) {
    codec_->flush();
    is_draining_ = true;
    GstFlowReturn flow = receive(whole);
    is_draining_ = false;
    if (flow == GST_FLOW_OK) flow = output_.finish();
    for (Owned<GstVideoCodecFrame>& frame : packets_) gst_video_decoder_release_frame(element_, frame.release());
    reset();
    return flow;
  }

  GstVideoDecoder* element_;
  PictureOutput output_;
  bool is_live_ = false;
  bool is_from_container_ = false;

  std::optional<libzoe::Decoder> codec_;  ///< From the first packet after a flush or a drain.
  zoe_format format_ = zoe_default_format(1, 1);
  bool has_picture_ = false;
  bool is_draining_ = false;
  std::deque<Owned<GstVideoCodecFrame>> packets_;  ///< Those whose times no picture has taken yet, in coding order.
  std::optional<TrackReader> second_reading_;      ///< Keeps step with a demuxer whose segment ends early.
};

}  // namespace

GType decoder_type() {
  static const GType kType = Element<Decoder>::define(GST_TYPE_VIDEO_DECODER, "GstZoeDec");
  return kType;
}

}  // namespace gstzoe
