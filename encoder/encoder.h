#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "common/frame_info.h"
#include "common/picture.h"
#include "encoder/rate/survey.h"
#include "encoder/setup/settings.h"

namespace zoe {

struct EncodedFrame {
  /// The next part of the stream: a sequence header if this is a key frame, then `info.bytes` of the frame itself.
  std::vector<uint8_t> packet;
  FrameInfo info;
  double mean_qp = 0;         ///< Over the frame's area.
  int64_t me_points = 0;      ///< Vectors tried by the search that the settings name,
  int64_t search_points = 0;  ///< and by it and all later stages, where each counts by its area in 16x16 blocks;
  int64_t search_blocks = 0;  ///< and the frame's 16x16 blocks, once for each reference that was searched.
  FrameForecast forecast;
  std::shared_ptr<const Picture> source;
  std::shared_ptr<const Picture>
      grainless;  ///< The reconstruction before any film grain is added, which is what to measure.
  std::shared_ptr<const Picture> reconstruction;  ///< Exactly what a decoder outputs.
};

/// In low delay, receive() waits for the oldest frame. A caller that has later ones at hand, as from a file, keeps more
/// cores busy by staying this many ahead.
inline constexpr int kLowDelayHeadStart = 5;

/// Turns pictures into a stream. Call send(), then receive() until it gives nothing, and repeat; at the end call
/// finish(), drain receive() once more and append end_marker(). Memory stays bounded as long as receive() is drained.
class Encoder {
 public:
  /// Throws UsageError for bad settings and Error for an unsupported format.
  /// A Surveyor's `survey` of the same video tells where a bitrate is best spent.
  Encoder(const VideoFormat& format, const EncoderSettings& settings, Survey survey = Survey());
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  ~Encoder();

  /// A recycled picture to fill and send.
  std::shared_ptr<Picture> blank_picture();

  /// Takes the next picture in display order. The encoder writes its borders; the caller must no longer change it.
  /// It is shown for `seconds`, or else for as long as the frame rate says.
  void send(std::shared_ptr<Picture> picture, std::optional<double> seconds = std::nullopt);

  /// Says that no more pictures follow.
  void finish();

  /// The next frame in coding order. Nothing means that the encoder wants input or, after finish(), is done.
  std::optional<EncodedFrame> receive();

  /// The most pictures that have been sent and not received when receive() gives nothing.
  int delay() const;

  /// The header that precedes each key frame, for containers that want it up front.
  std::vector<uint8_t> sequence_header() const;

  /// The bytes that close the stream, by which a decoder knows that it is whole.
  std::vector<uint8_t> end_marker() const;

  /// After the last frame: one line for each way in which rate control fell short.
  std::vector<std::string> warnings() const;

 private:
  class Pipeline;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace zoe
