#pragma once

#include <filesystem>
#include <memory>

#include "lab/chunks/chunk_folder.h"
#include "lab/chunks/job.h"
#include "lab/chunks/request.h"
#include "lab/cluster/dask.h"

namespace zoe {

/// The video of an encode in chunks, with its scan, which is taken from the folder if it is there.
class ScannedSource {
 public:
  /// `reader` has only just been opened on it.
  ScannedSource(std::unique_ptr<VideoReader> reader, const ChunkRequest& request, const ChunkFolder& folder,
                const std::string& program, const ChunkObserver& observer);

  const VideoFormat& format() const { return reader_->format(); }
  const Film& film() const { return film_; }
  /// With the times of all frames. Null unless the video is in a container.
  const Timeline* timeline() const { return timeline_ ? &*timeline_ : nullptr; }

  /// A video in several files has no path, and the hash of its pictures.
  const SentFile& file() const { return file_; }
  /// Throws Error if the file is no longer the one that was scanned.
  void check_unchanged() const;

 private:
  std::unique_ptr<VideoReader> reader_;
  SentFile file_;
  std::filesystem::file_time_type written_;
  Film film_;
  std::optional<Timeline> timeline_;
};

bool spans_files(const VideoReader& reader);

/// The options that decide which pictures are read.
NamedValues reading_options(const InputOptions& input);

}  // namespace zoe
