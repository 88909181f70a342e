#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "common/stream/key_index.h"
#include "media/input_file.h"
#include "media/timeline.h"

namespace zoe {

/// The bytes of a Zoetrope stream, from a .zoe file or out of a container. Failures throw Error.
class StreamInput {
 public:
  StreamInput() = default;
  StreamInput(const StreamInput&) = delete;
  StreamInput& operator=(const StreamInput&) = delete;
  virtual ~StreamInput() = default;

  /// For messages.
  virtual std::string name() const = 0;

  /// The next bytes, valid until the next call. Empty at the end.
  virtual std::span<const uint8_t> read() = 0;

  virtual std::optional<double> fraction_read() const = 0;

  /// Of a container: its tracks, with no frame times yet.
  virtual Timeline timeline() const { return {}; }
  /// Of a container: the time of the packet that read() last gave, in seconds.
  virtual std::optional<double> packet_time() const { return std::nullopt; }
  /// Of a container that states it: when the video ends. Known once read() has reached the end.
  virtual std::optional<double> end_time() const { return std::nullopt; }

  /// Whether the calls below can be used, which they cannot on a pipe. Ask before reading.
  virtual bool can_leap() const = 0;
  /// Of a bare stream with an index: makes read() go on from the key frame that it lists for this frame.
  virtual std::optional<KeyPlace> leap_to_frame(int64_t /*display_index*/) { return std::nullopt; }
  /// Of a container: makes read() go on from the nearest key packet on one side of a time, as far as it can tell.
  virtual bool leap_to_time(double /*seconds*/, TimeSide /*side*/) { return false; }
  /// Goes back to the start, which ends the life of any earlier timeline.
  virtual void rewind() = 0;
};

/// Reads a file that is nothing but the stream.
std::unique_ptr<StreamInput> open_bare_stream(InputFile file);

/// Tells a bare stream from a container by the content. "-" is standard input.
std::unique_ptr<StreamInput> open_stream(const std::string& path);

}  // namespace zoe
