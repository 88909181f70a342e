#include <map>

#include "gstreamer/caps.h"
#include "gstreamer/element.h"
#include "gstreamer/options.h"
#include "gstreamer/pictures.h"

namespace gstzoe {
namespace {

/// zoeenc. Its buffers, joined, are a .zoe file.
class Encoder {
 public:
  using Base = GstVideoEncoder;
  using BaseClass = GstVideoEncoderClass;

  explicit Encoder(GstVideoEncoder* element) : element_(element) { GST_PAD_SET_ACCEPT_TEMPLATE(element->sinkpad); }

  static void describe(GstVideoEncoderClass* type) {
    gst_element_class_set_static_metadata(&type->element_class, "Zoetrope encoder", "Codec/Encoder/Video",
                                          "Encodes Zoetrope video", kAuthors);
    add_pad_template(type, GST_PAD_SINK, raw_caps());
    add_pad_template(type, GST_PAD_SRC, kPacketCaps);
    type->stop = type->flush = kVirtual<&Encoder::reset>;
    type->set_format = kVirtual<&Encoder::set_format>;
    type->handle_frame = kVirtual<&Encoder::handle_frame>;
    type->finish = kVirtual<&Encoder::end_stream>;
    install_options<Encoder>(
        type, {number_option("qp", "Base quantiser (-1: the default of zoe encode)", 51),
               text_option("preset", "As in zoe encode, such as veryfast, medium or slow"),
               number_option("bitrate", "Aim at this mean rate in kbit/s, in place of qp (-1: none)", G_MAXINT),
               number_option("maxrate", "The rate at which a decoder's buffer fills, in kbit/s (-1: none)", G_MAXINT),
               number_option("bufsize", "The size of that buffer in kbit (-1: one second)", G_MAXINT),
               number_option("keyint", "The most frames from one key frame to the next (-1: automatic)", G_MAXINT),
               number_option("bframes", "The most B frames in a row (-1: automatic)", 63),
               switch_option("low-delay", "No B frames and no lookahead: each frame in gives its packet out"),
               switch_option("lossless", "Reproduce every sample exactly"), threads_option(), further_options()});
  }

  OptionValues options;

 private:
  bool reset() {
    codec_.reset();
    frames_.clear();
    frames_sent_ = 0;
    return true;
  }

  bool set_format(GstVideoCodecState* state) {
    if (end_stream() != GST_FLOW_OK) return false;
    input_.reset(gst_video_codec_state_ref(state));
    format_ = format_of(*state);
    const GstClockTime latency = time_of_frame(codec_.emplace(format_, options.all()).delay(), format_);
    gst_video_encoder_set_latency(element_, latency, latency);
    return own(gst_video_encoder_set_output_state(element_, packet_caps(format_).release(), state)) != nullptr;
  }

  GstFlowReturn handle_frame(GstVideoCodecFrame* taken) {
    Owned<GstVideoCodecFrame> frame(taken);
    // A new stream starts with a key frame, and may be joined to the last.
    if (GST_VIDEO_CODEC_FRAME_IS_FORCE_KEYFRAME(taken)) {
      if (const GstFlowReturn flow = end_stream(); flow != GST_FLOW_OK) return flow;
    }
    if (!codec_) codec_.emplace(format_, options.all());
    send(*frame);
    frames_[frames_sent_++] = std::move(frame);
    return push_packets();
  }

  void send(const GstVideoCodecFrame& frame) {
    const MappedPicture planes(input_->info, frame.input_buffer, GST_MAP_READ);
    const zoe_picture picture = view_picture(planes, format_, scratch_);
    if (input_->info.fps_n == 0 && GST_CLOCK_TIME_IS_VALID(frame.duration) && frame.duration > 0) {
      codec_->send_timed(picture, static_cast<double>(frame.duration) / GST_SECOND);
    } else {
      codec_->send(picture);
    }
  }

  GstFlowReturn push_packets() {
    while (const std::optional<zoe_packet> packet = codec_->receive()) {
      GstBuffer* buffer = gst_buffer_new_memdup(packet->data, packet->size);
      const GstFlowReturn flow = packet->type == 0 ? push_end_marker(buffer) : push_frame(*packet, buffer);
      if (flow != GST_FLOW_OK) return flow;
    }
    return GST_FLOW_OK;
  }

  GstFlowReturn push_frame(const zoe_packet& packet, GstBuffer* buffer) {
    Owned<GstVideoCodecFrame> frame = std::move(frames_.extract(packet.display_index).mapped());
    frame->output_buffer = buffer;
    if (packet.type == 'I') GST_VIDEO_CODEC_FRAME_SET_SYNC_POINT(frame.get());
    return gst_video_encoder_finish_frame(element_, frame.release());
  }

  GstFlowReturn push_end_marker(GstBuffer* buffer) {
    GST_BUFFER_FLAG_SET(buffer, GST_BUFFER_FLAG_DELTA_UNIT);
    return gst_pad_push(element_->srcpad, buffer);
  }

  GstFlowReturn end_stream() {
    if (frames_sent_ == 0) return GST_FLOW_OK;
    codec_->flush();
    const GstFlowReturn flow = push_packets();
    for (const std::string& warning : codec_->take_warnings()) post_warning(element_, warning);
    reset();
    return flow;
  }

  GstVideoEncoder* element_;
  Owned<GstVideoCodecState> input_;
  zoe_format format_{};
  std::optional<libzoe::Encoder> codec_;
  std::map<int64_t, Owned<GstVideoCodecFrame>> frames_;  ///< Those without a packet yet, by display index.
  int64_t frames_sent_ = 0;
  std::vector<uint16_t> scratch_;
};

}  // namespace

GType encoder_type() {
  static const GType kType = Element<Encoder>::define(GST_TYPE_VIDEO_ENCODER, "GstZoeEnc");
  return kType;
}

}  // namespace gstzoe
