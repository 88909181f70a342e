#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/picture.h"
#include "common/stream/limits.h"
#include "media/input_file.h"
#include "media/timeline.h"

namespace zoe {

/// What the user says about a video to read.
struct InputOptions {
  std::optional<Size> size{};            ///< Of raw video.
  std::optional<Rational> frame_rate{};  ///< Overrides that of any video.
  std::string pixel_format{};            ///< Of raw video; empty if not given.
  int64_t seek = 0;                      ///< Frames to leave out at the start.
  std::optional<int64_t> frames{};       ///< The most frames to read.
  int max_pixels = StreamLimits{}.pixels;
  std::optional<VideoFormat> like{};  ///< What raw video is taken for, where its name says nothing either.
};

/// A source of pictures in display order. Failures throw Error.
class VideoReader {
 public:
  VideoReader(const VideoReader&) = delete;
  VideoReader& operator=(const VideoReader&) = delete;
  virtual ~VideoReader() = default;

  const VideoFormat& format() const { return format_; }

  /// Fills the visible area of a picture of this format with the next frame. False at the end, or after an interrupt.
  /// Throws if there is not even a first frame.
  bool read(Picture& picture);

  /// Where the next frame lies in a compressed video, for skip_to() in a later reading of it.
  virtual std::optional<int64_t> bookmark() const { return std::nullopt; }
  /// Goes forward to a frame of the whole video. With its bookmark that is quick, but a file may not keep its word: the
  /// pictures that follow have to be checked, and their times are unknown.
  void skip_to(int64_t frame, std::optional<int64_t> its_bookmark = {});

  /// The seconds for which the frame last read is shown. At a constant rate, exactly 1 / that rate.
  double duration() const;

  /// How many frames there are in all, where that can be told without reading them. For progress only.
  std::optional<int64_t> expected_frames() const;

  /// One line for each assumption or conversion made since the last call.
  std::vector<std::string> take_notes() { return std::exchange(notes_, {}); }

  /// One line for each sign of damage or of a cut met so far. The frames that were read are usable all the same.
  const std::vector<std::string>& faults() const { return faults_; }

  /// Null unless the video is in a container.
  const Timeline* timeline() const { return timeline_; }

 protected:
  /// `name` is for messages.
  VideoReader(std::string name, InputOptions options) : name_(std::move(name)), options_(std::move(options)) {}

  const std::string& name() const { return name_; }
  /// The index in the whole video of the frame that is read or skipped next.
  int64_t next_frame() const { return next_frame_; }

  /// Each constructor calls this. `total_frames` is that of the whole video.
  void describe(const VideoFormat& format, std::optional<int64_t> total_frames, const Timeline* timeline = nullptr);
  void note_missing_frame_rate();
  void add_note(std::string note) { notes_.push_back(std::move(note)); }
  void add_fault(std::string fault);

 private:
  virtual bool read_frame(Picture& picture) = 0;
  virtual bool skip_frame() = 0;
  virtual void leap_to(int64_t /*bookmark*/) {}

  /// Without a picture, it skips.
  bool advance(Picture* picture);

  std::string name_;
  InputOptions options_;
  VideoFormat format_;
  std::optional<int64_t> total_frames_;
  const Timeline* timeline_ = nullptr;
  Timeline retimed_;
  int64_t next_frame_ = 0;
  bool ended_ = false;
  std::vector<std::string> notes_;
  std::vector<std::string> faults_;
};

/// Opens any video but a Zoetrope stream, telling its format from its content. "-" is standard input.
std::unique_ptr<VideoReader> open_video(const std::string& path, const InputOptions& options = {});

}  // namespace zoe
