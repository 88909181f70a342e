#pragma once

#include <zoe/zoe.h>

#include <algorithm>
#include <string>

#include "gstreamer/owned.h"

/// Translates between libzoe's formats and GStreamer's caps.
namespace gstzoe {

inline constexpr const char* kStreamCaps = "video/x-zoe";
/// One frame's packet in each buffer.
inline constexpr const char* kPacketCaps = "video/x-zoe, parsed=(boolean)true";
/// What matroskademux and qtdemux make of a FourCC that they do not know.
inline constexpr const char* kTrackCaps = "video/x-unknown, fourcc=(string)ZOEV; video/x-gst-fourcc-ZOEV";

/// All the pixel formats that are coded.
std::string raw_caps();

Owned<GstCaps> packet_caps(const zoe_format& format);
/// Of a demuxer's track; is_from_container() still tells them from others.
Owned<GstCaps> packet_caps(const GstCaps* track);
bool is_from_container(const GstCaps* caps);

GstVideoFormat pixel_format_of(const zoe_format& format);

/// Whether pictures of both formats have the same size, samples and colours.
bool look_alike(const zoe_format& first, const zoe_format& second);

/// Fills in all of a decoder's output state but the size and the pixel format. What a container has said of the rate
/// and the aspect stays.
void describe_output(const zoe_format& format, GstVideoCodecState& state);

zoe_format format_of(const GstVideoCodecState& raw_input);

inline GstClockTime time_of_frame(int64_t frame, const zoe_format& format) {
  return gst_util_uint64_scale(frame, GST_SECOND * format.frame_rate_den, format.frame_rate_num);
}

/// The frame that is on show at a time.
inline int64_t frame_at(GstClockTime time, const zoe_format& format) {
  // A frame's time is rounded down, so it may start within this nanosecond.
  const guint64 begun = gst_util_uint64_scale_ceil(time + 1, format.frame_rate_num, GST_SECOND * format.frame_rate_den);
  return static_cast<int64_t>(std::min<guint64>(begun - 1, INT64_MAX));
}

}  // namespace gstzoe
