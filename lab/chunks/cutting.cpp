#include "lab/chunks/cutting.h"

#include <algorithm>

namespace zoe {
namespace {

/// A shorter chunk would take longer to start than to code.
constexpr double kFewestChunkFrames = 32;
/// A chunk has to refill the decoder's buffer before it ends, and should have time to use it first.
constexpr double kFewestBuffersInChunk = 2;

int64_t fewest_chunk_frames(const EncoderConfiguration& configuration, int most_frames) {
  const EncoderSettings& settings = configuration.settings;
  double frames = kFewestChunkFrames;
  if (settings.maxrate) {
    const double buffer_seconds = 1.0 * settings.bufsize.value_or(*settings.maxrate) / *settings.maxrate;
    frames = std::max(frames, kFewestBuffersInChunk * buffer_seconds / configuration.frame_seconds());
  }
  return static_cast<int64_t>(std::min(frames, (most_frames + 1.0) / 2));
}

int64_t next_cut(std::span<const FilmFrame> frames, const EncoderConfiguration& configuration, int most_frames) {
  const EncoderSettings& settings = configuration.settings;
  const int64_t left = std::ssize(frames);
  if (const int64_t period = std::ssize(settings.gop_pattern); period > 0)
    return std::min(left, std::max(most_frames - most_frames % period, period));

  const int64_t fewest = fewest_chunk_frames(configuration, most_frames);
  int64_t last_key = 0;
  for (int64_t index = 1; index < left && index <= most_frames; ++index) {
    const bool starts_scene = frames[index].starts_scene && configuration.uses(Tool::kSceneCut);
    if (starts_scene && index >= fewest && left - index >= fewest) return index;
    if (starts_scene || index - last_key >= settings.keyint.value_or(kDefaultKeyint)) last_key = index;
  }
  if (left <= most_frames) return left;
  return last_key >= fewest ? last_key : most_frames;
}

}  // namespace

std::vector<Chunk> cut_into_chunks(std::span<const FilmFrame> frames, const EncoderConfiguration& configuration,
                                   int most_frames) {
  std::vector<Chunk> chunks;
  for (int64_t first = 0; first < std::ssize(frames); first += chunks.back().frames)
    chunks.push_back({first, next_cut(frames.subspan(first), configuration, most_frames)});
  return chunks;
}

}  // namespace zoe
