#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "decoder/decoder.h"
#include "encoder/encoder.h"
#include "tests/support/scene.h"

/// Runs whole clips through the encoder and the decoder.
namespace zoe::test {

using Clip = std::vector<std::shared_ptr<const Picture>>;
using Bytes = std::vector<uint8_t>;

Clip clip_of(const Scene& scene, int frames);

/// A frame whose sample at (plane, x, y) is `sample`, on the 8-bit scale.
std::shared_ptr<Picture> paint(const Geometry& geometry, const std::function<int(int plane, int x, int y)>& sample);

/// Lines of text in a made-up alphabet, which scroll by a line each frame.
Clip screen_clip(const Geometry& geometry, int frames);

/// Settings from words such as "qp=30 closed-gop". The default is one thread.
EncoderSettings settings_of(const std::string& words);

struct Encoded {
  Bytes stream;
  std::vector<EncodedFrame> frames;  ///< In coding order.
  std::vector<std::string> warnings;

  /// In display order.
  std::vector<const EncodedFrame*> displayed() const;
  std::string types() const;
  double luma_psnr(size_t first = 0, size_t count = SIZE_MAX) const;
};

/// How a clip reaches the encoder.
struct Playback {
  bool is_scanned = false;        ///< As a file is before one pass.
  std::vector<double> seconds{};  ///< For each frame. Without them, there are 25 frames a second.
  bool is_sent_at_once = false;   ///< Before any frame is asked for.
};

/// Runs both passes if there are two.
Encoded encode(const Clip& clip, const EncoderSettings& settings, const Playback& playback = {});
inline Encoded encode(const Clip& clip, const std::string& words, const Playback& playback = {}) {
  return encode(clip, settings_of(words), playback);
}

struct Decoded {
  std::vector<DecodedFrame> frames;
  std::vector<std::string> faults;
};

/// Feeds the decoder `chunk` bytes at a time.
Decoded decode(const Bytes& stream, const DecoderSettings& settings = {.threads = 1}, size_t chunk = 4096);

/// The display indices at which a decoder's output differs from the encoder's reconstruction, or is missing.
std::vector<int64_t> mismatches(const Encoded& encoded, const Decoded& decoded);

}  // namespace zoe::test
