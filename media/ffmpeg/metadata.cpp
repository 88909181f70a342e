#include "media/ffmpeg/metadata.h"

#include <array>
#include <climits>
#include <cmath>

#include "media/format_names.h"

namespace zoe::ffmpeg {
namespace {

// Our enumerations of range and siting are cast to and from FFmpeg's.
static_assert(static_cast<int>(ColourRange::kFull) == AVCOL_RANGE_JPEG);
static_assert(static_cast<int>(ChromaSiting::kCentre) == AVCHROMA_LOC_CENTER);
static_assert(static_cast<int>(ChromaSiting::kBottom) == AVCHROMA_LOC_BOTTOM);

constexpr int kChromaticityUnits = 50000;
constexpr int kLuminanceUnits = 10000;

/// From the frame or else from its track.
template <class T>
const T* side_data(const AVStream& stream, AVPacketSideDataType in_stream, const AVFrame& frame,
                   AVFrameSideDataType in_frame) {
  if (const AVFrameSideData* data = lib().av_frame_get_side_data(&frame, in_frame)) {
    return reinterpret_cast<const T*>(data->data);
  }
#if LIBAVFORMAT_VERSION_MAJOR < 61
  return reinterpret_cast<const T*>(lib().av_stream_get_side_data(&stream, in_stream, nullptr));
#else
  const AVCodecParameters& track = *stream.codecpar;
  const auto* data = lib().av_packet_side_data_get(track.coded_side_data, track.nb_coded_side_data, in_stream);
  return data != nullptr ? reinterpret_cast<const T*>(data->data) : nullptr;
#endif
}

template <class T>
T& add_side_data(AVStream& stream, AVPacketSideDataType type) {
#if LIBAVFORMAT_VERSION_MAJOR < 61
  uint8_t* memory = allocated(lib().av_stream_new_side_data(&stream, type, sizeof(T)));
#else
  AVCodecParameters& track = *stream.codecpar;
  uint8_t* memory =
      allocated(lib().av_packet_side_data_new(&track.coded_side_data, &track.nb_coded_side_data, type, sizeof(T), 0))
          ->data;
#endif
  return *new (memory) T{};
}

/// The chromaticity at an index of MasteringDisplay::chromaticities.
auto& chromaticity(auto& display, size_t index) {
  return index < 6 ? display.display_primaries[index / 2][index % 2] : display.white_point[index % 2];
}

MasteringDisplay from_av(const AVMasteringDisplayMetadata& source) {
  const auto in_units = [](AVRational value, int units) {
    return value.den > 0 ? std::llround(av_q2d(value) * units) : 0;
  };
  MasteringDisplay display;
  for (size_t index = 0; index < display.chromaticities.size(); ++index) {
    display.chromaticities[index] = static_cast<uint16_t>(in_units(chromaticity(source, index), kChromaticityUnits));
  }
  display.max_luminance = static_cast<uint32_t>(in_units(source.max_luminance, kLuminanceUnits));
  display.min_luminance = static_cast<uint32_t>(in_units(source.min_luminance, kLuminanceUnits));
  return display;
}

void write_hdr(const VideoFormat& format, AVStream& stream) {
  if (const auto& source = format.mastering_display) {
    auto& display = add_side_data<AVMasteringDisplayMetadata>(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA);
    for (size_t index = 0; index < source->chromaticities.size(); ++index) {
      chromaticity(display, index) = {source->chromaticities[index], kChromaticityUnits};
    }
    display.max_luminance = to_av({source->max_luminance, kLuminanceUnits});
    display.min_luminance = to_av({source->min_luminance, kLuminanceUnits});
    display.has_primaries = source->chromaticities[0] != 0 ? 1 : 0;
    display.has_luminance = source->max_luminance != 0 ? 1 : 0;
  }
  if (const auto& source = format.content_light) {
    add_side_data<AVContentLightMetadata>(stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL) = {source->max_content,
                                                                                      source->max_frame_average};
  }
}

FieldOrder field_order_of(const AVStream& stream, const AVFrame& frame) {
#ifdef AV_FRAME_FLAG_INTERLACED
  const bool interlaced = (frame.flags & AV_FRAME_FLAG_INTERLACED) != 0;
  const bool top_first = (frame.flags & AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0;
#else
  const bool interlaced = frame.interlaced_frame != 0;
  const bool top_first = frame.top_field_first != 0;
#endif
  if (interlaced) return top_first ? FieldOrder::kTopFirst : FieldOrder::kBottomFirst;
  switch (stream.codecpar->field_order) {
    case AV_FIELD_TT:
    case AV_FIELD_TB: return FieldOrder::kTopFirst;
    case AV_FIELD_BB:
    case AV_FIELD_BT: return FieldOrder::kBottomFirst;
    default: return FieldOrder::kProgressive;
  }
}

}  // namespace

VideoFormat read_metadata(const AVStream& stream, const AVFrame& frame) {
  const AVCodecParameters& track = *stream.codecpar;
  const auto either = [](int of_frame, int of_track, int unspecified) {
    return static_cast<uint8_t>(of_frame != unspecified ? of_frame : of_track);
  };
  VideoFormat format;
  const AVRational aspect = stream.sample_aspect_ratio.num > 0 ? stream.sample_aspect_ratio : frame.sample_aspect_ratio;
  if (aspect.num > 0 && aspect.den > 0) {
    format.sample_aspect = {static_cast<uint32_t>(aspect.num), static_cast<uint32_t>(aspect.den)};
  }
  format.range = ColourRange{either(frame.color_range, track.color_range, AVCOL_RANGE_UNSPECIFIED)};
  format.siting = ChromaSiting{either(frame.chroma_location, track.chroma_location, AVCHROMA_LOC_UNSPECIFIED)};
  format.field_order = field_order_of(stream, frame);
  format.colour = {either(frame.color_primaries, track.color_primaries, AVCOL_PRI_UNSPECIFIED),
                   either(frame.color_trc, track.color_trc, AVCOL_TRC_UNSPECIFIED),
                   either(frame.colorspace, track.color_space, AVCOL_SPC_UNSPECIFIED)};
  if (const auto* display = side_data<AVMasteringDisplayMetadata>(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA, frame,
                                                                  AV_FRAME_DATA_MASTERING_DISPLAY_METADATA)) {
    format.mastering_display = from_av(*display);
  }
  if (const auto* light = side_data<AVContentLightMetadata>(stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL, frame,
                                                            AV_FRAME_DATA_CONTENT_LIGHT_LEVEL)) {
    format.content_light = {static_cast<uint16_t>(light->MaxCLL), static_cast<uint16_t>(light->MaxFALL)};
  }
  return format;
}

void write_metadata(const VideoFormat& format, AVStream& stream) {
  constexpr std::array kFieldOrders{AV_FIELD_PROGRESSIVE, AV_FIELD_TT, AV_FIELD_BB, AV_FIELD_UNKNOWN, AV_FIELD_UNKNOWN};
  // A stream may carry code points that this FFmpeg does not know.
  const auto known = [](uint8_t code, int count) { return code < count ? code : ColourDescription{}.matrix; };
  AVCodecParameters& track = *stream.codecpar;
  track.codec_type = AVMEDIA_TYPE_VIDEO;
  track.width = format.geometry.width;
  track.height = format.geometry.height;
  track.sample_aspect_ratio = stream.sample_aspect_ratio = to_av(format.sample_aspect);
  track.color_range = static_cast<AVColorRange>(format.range);
  track.chroma_location = static_cast<AVChromaLocation>(format.siting);
  track.field_order = kFieldOrders[static_cast<int>(format.field_order)];
  track.color_primaries = static_cast<AVColorPrimaries>(known(format.colour.primaries, AVCOL_PRI_NB));
  track.color_trc = static_cast<AVColorTransferCharacteristic>(known(format.colour.transfer, AVCOL_TRC_NB));
  track.color_space = static_cast<AVColorSpace>(known(format.colour.matrix, AVCOL_SPC_NB));
  stream.avg_frame_rate = stream.r_frame_rate = to_av(format.frame_rate);
  write_hdr(format, stream);
}

void write_metadata(const VideoFormat& format, AVFrame& frame) {
  const bool top_first = format.field_order == FieldOrder::kTopFirst;
  const bool interlaced = top_first || format.field_order == FieldOrder::kBottomFirst;
#ifdef AV_FRAME_FLAG_INTERLACED
  frame.flags |= (interlaced ? AV_FRAME_FLAG_INTERLACED : 0) | (top_first ? AV_FRAME_FLAG_TOP_FIELD_FIRST : 0);
#else
  frame.interlaced_frame = interlaced ? 1 : 0;
  frame.top_field_first = top_first ? 1 : 0;
#endif
  frame.sample_aspect_ratio = to_av(format.sample_aspect);
}

const int32_t* display_matrix(const AVStream& stream, const AVFrame& frame) {
  return side_data<int32_t>(stream, AV_PKT_DATA_DISPLAYMATRIX, frame, AV_FRAME_DATA_DISPLAYMATRIX);
}

AVPixelFormat pixel_format_of(const Geometry& geometry) {
  return lib().av_get_pix_fmt(pixel_format_name(geometry).c_str());
}

AVRational to_av(Rational ratio) {
  AVRational result{};
  lib().av_reduce(&result.num, &result.den, ratio.num, ratio.den, INT_MAX);
  return result;
}

}  // namespace zoe::ffmpeg
