#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "encoder/lookahead/size_curve.h"
#include "encoder/setup/settings.h"
#include "lab/chunks/checked_reader.h"
#include "lab/measured_frame.h"

namespace zoe {

using NamedValues = std::vector<std::pair<std::string, std::string>>;

/// All of the encoder's options that can change the stream.
NamedValues stream_options(const EncoderSettings& settings);

enum class ChunkWork : uint8_t { kSurvey, kCode };

/// Work on one chunk. It holds all that the result depends on, and nothing of where or when it is done.
struct ChunkJob {
  ChunkWork work = ChunkWork::kCode;
  std::string program;  ///< The hash of the build.
  InputOptions input;   ///< It seeks the chunk's first frame.
  VideoFormat format;
  NamedValues options;
  ChunkSettings place;
  std::vector<FilmFrame> frames;
};

/// Names the job, and its result.
std::string key_of(const ChunkJob& job);

struct ChunkResult {
  std::string key;     ///< Of its job.
  double seconds = 0;  ///< That the job took.
  SizeCurve surveyed_bits;
  std::vector<MeasuredFrame> frames;  ///< In coding order, and numbered from 0. A survey has none.
  std::vector<std::string> warnings;

  double bits() const;
  bool answers(const ChunkJob& job) const;
};

/// Of `machine`, only the threads and the CPU level count. `on_progress` is told how many frames are done.
ChunkResult do_job(const ChunkJob& job, CheckedReader& reader, const EncoderSettings& machine,
                   const std::function<void(int64_t frames)>& on_progress);

/// A worker's side of it: does a serialised job on the worker's copy of the video, and returns the serialised result.
std::string do_job_as_worker(std::string_view job, const std::string& source, const EncoderSettings& machine);

}  // namespace zoe
