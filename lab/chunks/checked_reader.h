#pragma once

#include <memory>
#include <string>

#include "lab/chunks/film.h"

namespace zoe {

/// Reads any frames of a video that has been scanned, and gives exactly the pictures that the scan saw. It seeks where
/// it can. Once a seek has given a wrong picture, it goes by counting frames from the start instead.
class CheckedReader {
 public:
  /// The range that `options` gives is ignored.
  CheckedReader(std::string path, InputOptions options);

  /// `frame` counts from the start of the whole video. Throws Error if the picture is not to be had.
  void read(int64_t frame, const FilmFrame& expected, Picture& picture);

 private:
  void open(int64_t frame);
  bool try_reading(int64_t frame, const FilmFrame& expected, Picture& picture);

  std::string path_;
  InputOptions options_;
  std::unique_ptr<VideoReader> reader_;
  int64_t next_frame_ = 0;
  bool trusts_bookmarks_ = true;
};

}  // namespace zoe
