#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/picture.h"
#include "media/ffmpeg/libav.h"

namespace zoe::ffmpeg {

/// What libswscale needs to know of one side of a conversion.
struct FrameShape {
  Size size;
  AVPixelFormat format = AV_PIX_FMT_NONE;
  bool full_range = false;

  bool operator==(const FrameShape&) const = default;
};

/// `matrix` is the H.273 code by which the YUV side relates to RGB; if it is unspecified, BT.601 is used.
Owned<SwsContext> make_scaler(const FrameShape& from, const FrameShape& to, int matrix);

/// A frame that points at a picture's samples.
Owned<AVFrame> frame_over(const Picture& picture);

/// Turns a track's decoded frames into upright pictures in the nearest format that the codec has.
class FrameConverter {
 public:
  FrameConverter(const AVStream& stream, const AVFrame& first_frame);

  /// All but the frame rate.
  const VideoFormat& format() const { return format_; }

  void convert(const AVFrame& frame, Picture& picture);

  /// A phrase for each change to the video that has begun since the last call.
  std::vector<std::string> take_changes();

 private:
  /// Of the displayed picture against the stored one. The flips follow the transposition.
  struct Orientation {
    bool transposed = false;
    bool flip_x = false;
    bool flip_y = false;
  };

  void choose_orientation(const int32_t* matrix);
  void prepare_for(const AVFrame& frame);
  void convert_pixels(const AVFrame& frame, Picture& picture) const;
  template <class Pixel>
  void turn_plane(const Picture& stored, Picture& picture, int plane) const;

  VideoFormat format_;
  Orientation orientation_;
  std::optional<Picture> before_turning_;
  FrameShape source_;
  Owned<SwsContext> scaler_;  ///< Null where the source needs only copying.
  std::vector<std::string> changes_;
};

}  // namespace zoe::ffmpeg
