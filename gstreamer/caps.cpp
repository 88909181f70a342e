#include "gstreamer/caps.h"

#include <array>
#include <tuple>
#include <utility>

namespace gstzoe {
namespace {

struct PixelFormat {
  GstVideoFormat name;
  int chroma;
  int bit_depth;
};

static_assert(G_BYTE_ORDER == G_LITTLE_ENDIAN, "libzoe's samples are in the machine's byte order");
constexpr std::array<PixelFormat, 8> kPixelFormats{{{GST_VIDEO_FORMAT_I420, ZOE_CHROMA_420, 8},
                                                    {GST_VIDEO_FORMAT_Y42B, ZOE_CHROMA_422, 8},
                                                    {GST_VIDEO_FORMAT_Y444, ZOE_CHROMA_444, 8},
                                                    {GST_VIDEO_FORMAT_GRAY8, ZOE_CHROMA_GREY, 8},
                                                    {GST_VIDEO_FORMAT_I420_10LE, ZOE_CHROMA_420, 10},
                                                    {GST_VIDEO_FORMAT_I422_10LE, ZOE_CHROMA_422, 10},
                                                    {GST_VIDEO_FORMAT_Y444_10LE, ZOE_CHROMA_444, 10},
                                                    {GST_VIDEO_FORMAT_GRAY16_LE, ZOE_CHROMA_GREY, 10}}};

/// By ZOE_SITING_..., without the two at the bottom, which GStreamer cannot name.
constexpr std::array kSitings{GST_VIDEO_CHROMA_SITE_UNKNOWN, GST_VIDEO_CHROMA_SITE_MPEG2, GST_VIDEO_CHROMA_SITE_JPEG,
                              GST_VIDEO_CHROMA_SITE_COSITED, GST_VIDEO_CHROMA_SITE_V_COSITED};

constexpr const char* kContainerField = "from-container";

/// The format has 32 bits for each term, and GStreamer 31.
std::pair<int, int> fraction_of(uint32_t numerator, uint32_t denominator) {
  const int shift = std::max(numerator, denominator) > INT32_MAX ? 1 : 0;
  return {std::max<int>(numerator >> shift, 1), std::max<int>(denominator >> shift, 1)};
}

/// What the stream leaves open keeps GStreamer's guess from the picture's size.
void describe_colour(const zoe_format& format, GstVideoColorimetry& colour) {
  const auto take = [](auto known, auto& field) {
    if (known != 0) field = known;
  };
  if (format.range != ZOE_RANGE_UNSPECIFIED)
    colour.range = format.range == ZOE_RANGE_FULL ? GST_VIDEO_COLOR_RANGE_0_255 : GST_VIDEO_COLOR_RANGE_16_235;
  take(gst_video_color_primaries_from_iso(format.primaries), colour.primaries);
  take(gst_video_transfer_function_from_iso(format.transfer), colour.transfer);
  if (format.chroma != ZOE_CHROMA_GREY && format.matrix != 0)  // GStreamer refuses YUV without a matrix.
    take(gst_video_color_matrix_from_iso(format.matrix), colour.matrix);
}

void describe_light(const zoe_format& format, GstCaps* caps) {
  if (format.has_mastering_display != 0) {
    const uint16_t* xy = format.chromaticities;
    GstVideoMasteringDisplayInfo display{};
    for (auto& primary : display.display_primaries) {
      primary = {xy[0], xy[1]};
      xy += 2;
    }
    display.white_point = {xy[0], xy[1]};
    display.max_display_mastering_luminance = format.max_luminance;
    display.min_display_mastering_luminance = format.min_luminance;
    gst_video_mastering_display_info_add_to_caps(&display, caps);
  }
  if (format.has_content_light != 0) {
    const GstVideoContentLightLevel light{format.max_content_light, format.max_frame_average_light, {}};
    gst_video_content_light_level_add_to_caps(&light, caps);
  }
}

void read_light(const GstCaps* caps, zoe_format& format) {
  if (GstVideoMasteringDisplayInfo display{}; gst_video_mastering_display_info_from_caps(&display, caps)) {
    format.has_mastering_display = 1;
    uint16_t* xy = format.chromaticities;
    const auto* primaries = display.display_primaries;
    for (const auto& point : {primaries[0], primaries[1], primaries[2], display.white_point}) {
      *xy++ = point.x;
      *xy++ = point.y;
    }
    format.max_luminance = display.max_display_mastering_luminance;
    format.min_luminance = display.min_display_mastering_luminance;
  }
  if (GstVideoContentLightLevel light{}; gst_video_content_light_level_from_caps(&light, caps)) {
    format.has_content_light = 1;
    format.max_content_light = light.max_content_light_level;
    format.max_frame_average_light = light.max_frame_average_light_level;
  }
}

int field_order_of(const GstVideoInfo& info) {
  if (info.interlace_mode == GST_VIDEO_INTERLACE_MODE_PROGRESSIVE) return ZOE_FIELDS_PROGRESSIVE;
  if (GST_VIDEO_INFO_FIELD_ORDER(&info) == GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST) return ZOE_FIELDS_TOP_FIRST;
  if (GST_VIDEO_INFO_FIELD_ORDER(&info) == GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST) return ZOE_FIELDS_BOTTOM_FIRST;
  return info.interlace_mode == GST_VIDEO_INTERLACE_MODE_MIXED ? ZOE_FIELDS_MIXED : ZOE_FIELDS_UNSPECIFIED;
}

}  // namespace

std::string raw_caps() {
  std::string names;
  for (const PixelFormat& format : kPixelFormats)
    names += std::string(names.empty() ? "" : ", ") + gst_video_format_to_string(format.name);
  return "video/x-raw, format={" + names + "}, width=[1, 16384], height=[1, 16384], framerate=" GST_VIDEO_FPS_RANGE;
}

Owned<GstCaps> packet_caps(const zoe_format& format) {
  Owned<GstCaps> caps(gst_caps_from_string(kPacketCaps));
  const auto [frames, seconds] = fraction_of(format.frame_rate_num, format.frame_rate_den);
  gst_caps_set_simple(caps.get(), "width", G_TYPE_INT, format.width, "height", G_TYPE_INT, format.height, "framerate",
                      GST_TYPE_FRACTION, frames, seconds, nullptr);
  if (format.sample_aspect_num > 0 && format.sample_aspect_den > 0) {
    const auto [wide, high] = fraction_of(format.sample_aspect_num, format.sample_aspect_den);
    gst_caps_set_simple(caps.get(), "pixel-aspect-ratio", GST_TYPE_FRACTION, wide, high, nullptr);
  }
  return caps;
}

Owned<GstCaps> packet_caps(const GstCaps* track) {
  Owned<GstCaps> caps(gst_caps_copy(track));
  GstStructure* fields = gst_caps_get_structure(caps.get(), 0);
  gst_structure_set_name(fields, kStreamCaps);
  gst_structure_remove_field(fields, "fourcc");
  gst_structure_set(fields, "parsed", G_TYPE_BOOLEAN, TRUE, kContainerField, G_TYPE_BOOLEAN, TRUE, nullptr);
  return caps;
}

bool is_from_container(const GstCaps* caps) {
  const GstStructure* fields = gst_caps_get_structure(caps, 0);
  return !gst_structure_has_name(fields, kStreamCaps) || gst_structure_has_field(fields, kContainerField);
}

GstVideoFormat pixel_format_of(const zoe_format& format) {
  return std::ranges::find_if(kPixelFormats,
                              [&](const PixelFormat& known) {
                                return known.chroma == format.chroma && known.bit_depth == format.bit_depth;
                              })
      ->name;
}

bool look_alike(const zoe_format& first, const zoe_format& second) {
  const auto look_of = [](const zoe_format& format) {
    return std::tie(format.width, format.height, format.chroma, format.bit_depth, format.range, format.siting,
                    format.field_order, format.primaries, format.transfer, format.matrix);
  };
  return look_of(first) == look_of(second);
}

void describe_output(const zoe_format& format, GstVideoCodecState& state) {
  GstVideoInfo& info = state.info;
  if (info.fps_n == 0) std::tie(info.fps_n, info.fps_d) = fraction_of(format.frame_rate_num, format.frame_rate_den);
  if (info.par_n == info.par_d && format.sample_aspect_num > 0 && format.sample_aspect_den > 0)
    std::tie(info.par_n, info.par_d) = fraction_of(format.sample_aspect_num, format.sample_aspect_den);
  if (format.siting != ZOE_SITING_UNSPECIFIED && format.siting < std::ssize(kSitings))
    info.chroma_site = kSitings[format.siting];
  if (format.field_order == ZOE_FIELDS_TOP_FIRST || format.field_order == ZOE_FIELDS_BOTTOM_FIRST) {
    info.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
    GST_VIDEO_INFO_FIELD_ORDER(&info) = format.field_order == ZOE_FIELDS_TOP_FIRST
                                            ? GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST
                                            : GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST;
  }
  describe_colour(format, info.colorimetry);
  state.caps = gst_video_info_to_caps(&info);
  describe_light(format, state.caps);
}

zoe_format format_of(const GstVideoCodecState& raw_input) {
  const GstVideoInfo& info = raw_input.info;
  zoe_format format = zoe_default_format(info.width, info.height);
  const PixelFormat& pixels = *std::ranges::find(kPixelFormats, GST_VIDEO_INFO_FORMAT(&info), &PixelFormat::name);
  format.chroma = pixels.chroma;
  format.bit_depth = pixels.bit_depth;
  if (info.fps_n > 0) {
    format.frame_rate_num = info.fps_n;
    format.frame_rate_den = info.fps_d;
  }
  format.sample_aspect_num = info.par_n;
  format.sample_aspect_den = info.par_d;
  if (info.colorimetry.range != GST_VIDEO_COLOR_RANGE_UNKNOWN)
    format.range = info.colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255 ? ZOE_RANGE_FULL : ZOE_RANGE_LIMITED;
  if (const auto* siting = std::ranges::find(kSitings, info.chroma_site); siting != kSitings.end())
    format.siting = static_cast<int>(siting - kSitings.begin());
  format.field_order = field_order_of(info);
  format.primaries = gst_video_color_primaries_to_iso(info.colorimetry.primaries);
  format.transfer = gst_video_transfer_function_to_iso(info.colorimetry.transfer);
  format.matrix = gst_video_color_matrix_to_iso(info.colorimetry.matrix);
  read_light(raw_input.caps, format);
  return format;
}

}  // namespace gstzoe
