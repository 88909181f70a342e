#pragma once

#include <functional>
#include <string>

#include "encoder/setup/settings.h"
#include "lab/chunks/cutting.h"

namespace zoe {

/// What the user says about an encode in chunks, beside what any encode takes.
struct ChunkOptions {
  std::string folder;
  int most_frames = kDefaultChunkFrames;
  std::string cluster;            ///< The address of a Dask scheduler; empty for this machine.
  bool is_source_shared = false;  ///< Workers read it at its own path, and are not sent it.
};

struct ChunkRequest {
  std::string source;
  InputOptions input;
  EncoderSettings settings;
  ChunkOptions chunks;
};

enum class ChunkStage : uint8_t { kScanning, kSurveying, kCoding, kJoining };

/// Told how an encode in chunks goes. Counts are of frames, and leave out what an earlier run has done.
struct ChunkObserver {
  std::function<void(const std::string& line)> note;
  std::function<void(ChunkStage stage, int64_t done, std::optional<int64_t> total)> progress;
  /// Follows the progress that it makes.
  std::function<void(const Chunk& chunk, double seconds)> finished;
};

}  // namespace zoe
