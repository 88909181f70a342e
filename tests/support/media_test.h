#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "common/error.h"
#include "media/video_reader.h"
#include "tests/support/files.h"
#include "tests/support/scene_file.h"
#include "tests/support/shell.h"

namespace zoe::test {

/// All that a reader gives.
struct Reading {
  VideoFormat format;
  std::vector<std::string> frames;  ///< As planar raw video.
  std::vector<std::string> notes;
  std::vector<std::string> faults;
};

template <class Kind = Error>
auto fails_with(const std::string& text) {
  return testing::ThrowsMessage<Kind>(testing::HasSubstr(text));
}

/// A fixture for tests of files, whose names are all relative to a folder of its own.
class MediaTest : public testing::Test {
 protected:
  Outcome run(const std::string& command) const { return run_shell(command, dir_.path()); }

  /// The output of a command that has to succeed.
  std::string output_of(const std::string& command) const {
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, 0) << command << "\n" << outcome.err;
    return outcome.out;
  }

  std::string ffmpeg(const std::string& arguments) const { return output_of("ffmpeg -v error -y " + arguments); }

  Reading read(const std::string& name, const InputOptions& options = {}) const {
    const auto reader = open_video(dir_ / name, options);
    Picture picture(reader->format().geometry);
    std::vector<std::string> frames;
    while (reader->read(picture)) frames.push_back(raw_bytes(picture));
    return {reader->format(), frames, reader->take_notes(), reader->faults()};
  }

  /// Writes a generated clip and returns its frames.
  std::vector<std::string> make_clip(const std::string& name, const Geometry& geometry = {48, 32},
                                     int frames = 3) const {
    const Scene scene = busy_scene(geometry);
    write_scene(dir_ / name, scene, frames);
    std::vector<std::string> written(frames);
    for (int frame = 0; frame < frames; ++frame) written[frame] = raw_bytes(*scene.picture(frame));
    return written;
  }

  TempDir dir_;
};

}  // namespace zoe::test
