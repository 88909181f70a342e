#pragma once

#include <zoe/zoe.h>

#include <optional>

#include "gstreamer/owned.h"

namespace gstzoe {

/// Sends a decoder's pictures downstream. A picture lasts until the next, which packets in coding order do not tell, so
/// each waits for the next unless the source is live.
class PictureOutput {
 public:
  explicit PictureOutput(GstVideoDecoder* element) : element_(element) {}

  void set_input(GstVideoCodecState* state, bool is_live);
  void forget_format();
  /// Reports the latency that B frames bring.
  void allow_for_reordering();

  /// Without a time, it follows the last. `frame` is null if no packet of the pipeline had this time.
  GstFlowReturn add(const zoe_frame& picture, GstClockTime time, Owned<GstVideoCodecFrame> frame);
  /// Sends the picture that waits.
  GstFlowReturn finish();
  /// Drops it.
  void reset();

 private:
  struct Waiting {
    Owned<GstBuffer> picture;
    Owned<GstVideoCodecFrame> frame;
  };

  bool negotiate(const zoe_format& format);
  GstFlowReturn push_without_frame(Owned<GstBuffer> picture);

  GstVideoDecoder* element_;
  Owned<GstVideoCodecState> input_;
  Owned<GstVideoCodecState> output_;
  std::optional<zoe_format> format_;  ///< That output_ was made for.
  bool is_live_ = false;
  bool allows_reordering_ = false;
  GstClockTime period_ = 0;

  std::optional<Waiting> waiting_;
  GstClockTime next_time_ = GST_CLOCK_TIME_NONE;
  bool has_opened_segment_ = false;
};

}  // namespace gstzoe
