#include "gstreamer/picture_output.h"

#include <utility>

#include "gstreamer/caps.h"
#include "gstreamer/pictures.h"

namespace gstzoe {

void PictureOutput::set_input(GstVideoCodecState* state, bool is_live) {
  input_.reset(gst_video_codec_state_ref(state));
  is_live_ = is_live;
  format_.reset();
}

void PictureOutput::forget_format() {
  input_.reset();
  output_.reset();
  format_.reset();
  allows_reordering_ = false;
}

void PictureOutput::allow_for_reordering() {
  constexpr int kDeepestPyramid = 7;
  if (std::exchange(allows_reordering_, true)) return;
  gst_video_decoder_set_latency(element_, kDeepestPyramid * period_, kDeepestPyramid * period_);
}

GstFlowReturn PictureOutput::add(const zoe_frame& picture, GstClockTime time, Owned<GstVideoCodecFrame> frame) {
  const GstSegment& segment = element_->input_segment;
  if (!GST_CLOCK_TIME_IS_VALID(time)) time = GST_CLOCK_TIME_IS_VALID(next_time_) ? next_time_ : segment.start;
  if (waiting_ && time > waiting_->picture->pts) waiting_->picture->duration = time - waiting_->picture->pts;
  if (const GstFlowReturn flow = finish(); flow != GST_FLOW_OK) return flow;
  if (!negotiate(picture.format))
    return GST_PAD_IS_FLUSHING(element_->srcpad) ? GST_FLOW_FLUSHING : GST_FLOW_NOT_NEGOTIATED;

  Owned<GstBuffer> buffer(gst_video_decoder_allocate_output_buffer(element_));
  if (!buffer) return GST_FLOW_FLUSHING;
  copy_picture(picture, MappedPicture(output_->info, buffer.get(), GST_MAP_WRITE));
  buffer->pts = time;
  buffer->duration = period_;
  if (picture.damaged != 0) GST_BUFFER_FLAG_SET(buffer.get(), GST_BUFFER_FLAG_CORRUPTED);
  next_time_ = time + period_;
  waiting_ = {std::move(buffer), std::move(frame)};
  return is_live_ ? finish() : GST_FLOW_OK;
}

GstFlowReturn PictureOutput::finish() {
  if (!waiting_) return GST_FLOW_OK;
  auto [picture, frame] = *std::exchange(waiting_, std::nullopt);
  if (!frame) return push_without_frame(std::move(picture));
  has_opened_segment_ = true;
  frame->pts = picture->pts;
  frame->duration = picture->duration;
  frame->output_buffer = picture.release();
  return gst_video_decoder_finish_frame(element_, frame.release());
}

void PictureOutput::reset() {
  waiting_.reset();
  next_time_ = GST_CLOCK_TIME_NONE;
  has_opened_segment_ = false;
}

bool PictureOutput::negotiate(const zoe_format& format) {
  if (format_ && look_alike(format, *format_)) return true;
  output_.reset(
      gst_video_decoder_set_output_state(element_, pixel_format_of(format), format.width, format.height, input_.get()));
  describe_output(format, *output_);
  period_ = gst_util_uint64_scale_int(GST_SECOND, output_->info.fps_d, output_->info.fps_n);
  if (!gst_video_decoder_negotiate(element_)) return false;
  format_ = format;
  return true;
}

// The base class sends only what has a frame, and announces the segment with the first of those.
GstFlowReturn PictureOutput::push_without_frame(Owned<GstBuffer> picture) {
  const GstSegment& segment = element_->output_segment;
  if (!has_opened_segment_) return GST_FLOW_OK;
  if (picture->pts >= segment.stop) return GST_FLOW_EOS;
  guint64 end = 0;
  if (!gst_segment_clip(&segment, GST_FORMAT_TIME, picture->pts, picture->pts + picture->duration, &picture->pts, &end))
    return GST_FLOW_OK;
  picture->duration = end - picture->pts;
  return gst_pad_push(element_->srcpad, picture.release());
}

}  // namespace gstzoe
