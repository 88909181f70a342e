#pragma once

#include <string>

#include "common/picture.h"
#include "lab/textbook/luma_clip.h"
#include "media/video_reader.h"

namespace zoe::textbook {

/// The frames that a study works on.
struct Footage {
  std::string name;
  VideoFormat format;  ///< As read.
  LumaClip luma;

  /// Such as "8 frames of 352x288, luma only, 8 bits a sample".
  std::string description() const;
};

/// What a report calls the clip at this path.
std::string clip_name(const std::string& path);

/// Reads `frames` frames or, by default, as many as hold `sample_budget` luma samples, but two at least.
Footage read_footage(VideoReader& reader, const std::string& path, std::optional<int64_t> frames, size_t sample_budget);

LumaClip rounded_to_8_bits(const LumaClip& clip);

/// Between a clip and the codec's pictures.
void append_luma(const Picture& picture, LumaClip& clip);
void copy_luma(const LumaClip& clip, int frame, Picture& picture);

}  // namespace zoe::textbook
