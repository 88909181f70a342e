#include "media/ffmpeg/frame_converter.h"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <cstring>
#include <utility>

#include "common/error.h"
#include "media/ffmpeg/metadata.h"
#include "media/format_names.h"

namespace zoe::ffmpeg {
namespace {

const AVPixFmtDescriptor& descriptor_of(int format) {
  return *lib().av_pix_fmt_desc_get(static_cast<AVPixelFormat>(format));
}

bool is_rgb(const AVPixFmtDescriptor& pixels) {
  return (pixels.flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0;
}

/// The smallest that loses no chroma.
ChromaFormat chroma_format_for(const AVPixFmtDescriptor& pixels, bool transposed) {
  if (is_rgb(pixels)) return ChromaFormat::k444;
  if (pixels.nb_components < 3) return ChromaFormat::kGrey;
  if (pixels.log2_chroma_w > 0 && pixels.log2_chroma_h > 0) return ChromaFormat::k420;
  return pixels.log2_chroma_w > 0 && !transposed ? ChromaFormat::k422 : ChromaFormat::k444;
}

/// The "yuvj" formats are the plain ones in full range.
FrameShape shape_of(const AVFrame& frame, bool full_range) {
  const AVPixFmtDescriptor& pixels = descriptor_of(frame.format);
  std::string name = pixels.name;
  const bool is_jpeg = name.starts_with("yuvj");
  if (is_jpeg) name.erase(3, 1);
  if (frame.color_range != AVCOL_RANGE_UNSPECIFIED) full_range = frame.color_range == AVCOL_RANGE_JPEG;
  return {{frame.width, frame.height}, lib().av_get_pix_fmt(name.c_str()), full_range || is_jpeg || is_rgb(pixels)};
}

}  // namespace

Owned<SwsContext> make_scaler(const FrameShape& from, const FrameShape& to, int matrix) {
  constexpr int kFlags = SWS_BICUBIC | SWS_ACCURATE_RND | SWS_BITEXACT | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP;
  constexpr int kUnity = 1 << 16;
  Owned<SwsContext> scaler(lib().sws_getContext(from.size.width, from.size.height, from.format, to.size.width,
                                                to.size.height, to.format, kFlags, nullptr, nullptr, nullptr));
  if (!scaler) {
    throw Error(fmt::format("FFmpeg cannot convert {} to {} at this size; use Y4M", descriptor_of(from.format).name,
                            descriptor_of(to.format).name));
  }
  const int* table = lib().sws_getCoefficients(matrix);
  lib().sws_setColorspaceDetails(scaler.get(), table, from.full_range ? 1 : 0, table, to.full_range ? 1 : 0, 0, kUnity,
                                 kUnity);
  return scaler;
}

Owned<AVFrame> frame_over(const Picture& picture) {
  const Geometry& geometry = picture.geometry();
  Owned<AVFrame> frame = own(lib().av_frame_alloc());
  frame->width = geometry.width;
  frame->height = geometry.height;
  frame->format = pixel_format_of(geometry);
  for (int plane = 0; plane < geometry.planes(); ++plane) {
    frame->data[plane] = const_cast<uint8_t*>(picture.bytes(plane).data);
    frame->linesize[plane] = static_cast<int>(picture.bytes(plane).stride);
  }
  return frame;
}

FrameConverter::FrameConverter(const AVStream& stream, const AVFrame& first_frame)
    : format_(read_metadata(stream, first_frame)) {
  const AVPixFmtDescriptor& pixels = descriptor_of(first_frame.format);
  choose_orientation(display_matrix(stream, first_frame));
  Geometry& geometry = format_.geometry;
  geometry = {first_frame.width, first_frame.height, chroma_format_for(pixels, orientation_.transposed),
              pixels.comp[0].depth > 8 ? 10 : 8};
  if (is_rgb(pixels)) {
    format_.range = ColourRange::kLimited;
    format_.colour.matrix = AVCOL_SPC_SMPTE170M;
  } else if (shape_of(first_frame, false).full_range) {
    format_.range = ColourRange::kFull;
  }
  if (orientation_.transposed || orientation_.flip_x || orientation_.flip_y) before_turning_.emplace(geometry);
  if (orientation_.transposed) {
    std::swap(geometry.width, geometry.height);
    if (format_.sample_aspect.num != 0) std::swap(format_.sample_aspect.num, format_.sample_aspect.den);
  }
  prepare_for(first_frame);
}

void FrameConverter::choose_orientation(const int32_t* matrix) {
  if (matrix == nullptr) return;
  const bool transposed = std::llabs(matrix[1]) > std::llabs(matrix[0]);
  orientation_ = {transposed, matrix[transposed ? 3 : 0] < 0, matrix[transposed ? 1 : 4] < 0};
  constexpr std::array kPhrases{"",
                                "mirrored",
                                "flipped upside down",
                                "rotated by 180 degrees",
                                "transposed",
                                "rotated 90 degrees clockwise",
                                "rotated 90 degrees anticlockwise",
                                "transposed"};
  const int index = (transposed ? 4 : 0) + (orientation_.flip_y ? 2 : 0) + (orientation_.flip_x ? 1 : 0);
  if (index > 0) changes_.emplace_back(kPhrases[index]);
}

void FrameConverter::prepare_for(const AVFrame& frame) {
  const bool full_range = format_.range == ColourRange::kFull;
  const FrameShape shape = shape_of(frame, full_range);
  if (std::exchange(source_, shape) == shape) return;
  const Geometry& geometry = before_turning_ ? before_turning_->geometry() : format_.geometry;
  const FrameShape target{{geometry.width, geometry.height}, pixel_format_of(geometry), full_range};
  scaler_ = shape == target ? nullptr : make_scaler(shape, target, format_.colour.matrix);

  const AVPixFmtDescriptor& pixels = descriptor_of(shape.format);
  if (shape.format != target.format) {
    changes_.push_back(fmt::format("{} to {}{}{}", pixels.name, pixel_format_name(geometry),
                                   is_rgb(pixels) ? " (BT.601, limited range)" : "",
                                   (pixels.flags & AV_PIX_FMT_FLAG_ALPHA) != 0 ? " without alpha" : ""));
  }
  if (shape.size != target.size) {
    changes_.push_back(
        fmt::format("frames of {}x{} scaled to {}x{}", frame.width, frame.height, geometry.width, geometry.height));
  }
}

void FrameConverter::convert(const AVFrame& frame, Picture& picture) {
  prepare_for(frame);
  convert_pixels(frame, before_turning_ ? *before_turning_ : picture);
  if (!before_turning_) return;
  for (int plane = 0; plane < format_.geometry.planes(); ++plane) {
    with_pixel_type(format_.geometry, [&]<class Pixel>(Pixel) { turn_plane<Pixel>(*before_turning_, picture, plane); });
  }
}

void FrameConverter::convert_pixels(const AVFrame& frame, Picture& picture) const {
  if (scaler_) {
    const Owned<AVFrame> target = frame_over(picture);
    lib().sws_scale(scaler_.get(), frame.data, frame.linesize, 0, frame.height, target->data, target->linesize);
    return;
  }
  const Geometry& geometry = picture.geometry();
  for (int plane = 0; plane < geometry.planes(); ++plane) {
    const PlaneView<const uint8_t> source{frame.data[plane], frame.linesize[plane]};
    const int row_bytes = geometry.plane_width(plane) * geometry.bytes_per_sample();
    for (int y = 0; y < geometry.plane_height(plane); ++y)
      std::memcpy(picture.bytes(plane).row(y), source.row(y), row_bytes);
  }
}

template <class Pixel>
void FrameConverter::turn_plane(const Picture& stored, Picture& picture, int plane) const {
  const PlaneView<const Pixel> from = stored.plane<Pixel>(plane);
  const PlaneView<Pixel> to = picture.plane<Pixel>(plane);
  const int width = format_.geometry.plane_width(plane);
  const int height = format_.geometry.plane_height(plane);
  const auto [transposed, flip_x, flip_y] = orientation_;
  for (int y = 0; y < height; ++y) {
    const int source_y = flip_y ? height - 1 - y : y;
    for (int x = 0; x < width; ++x) {
      const int source_x = flip_x ? width - 1 - x : x;
      to(x, y) = transposed ? from(source_y, source_x) : from(source_x, source_y);
    }
  }
}

std::vector<std::string> FrameConverter::take_changes() { return std::exchange(changes_, {}); }

}  // namespace zoe::ffmpeg
