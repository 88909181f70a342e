#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "encoder/setup/configuration.h"
#include "lab/chunks/film.h"

namespace zoe {

/// Every second key frame of a long scene then has to stand alone.
inline constexpr int kDefaultChunkFrames = 2 * kDefaultKeyint;

/// Frames that are coded without a look at any others.
struct Chunk {
  int64_t first = 0;
  int64_t frames = 0;

  bool operator==(const Chunk&) const = default;
};

/// Cuts where the encoder would put a key frame anyway: at scene changes, and within a scene only to keep to
/// `most_frames`. A --gop pattern is never cut in two.
std::vector<Chunk> cut_into_chunks(std::span<const FilmFrame> frames, const EncoderConfiguration& configuration,
                                   int most_frames);

}  // namespace zoe
