#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "lab/compare/process.h"

namespace zoe {

/// When an encoder starts afresh.
struct KeyFrames {
  int interval = 0;
  bool at_scene_cuts = true;
  bool closed = false;  ///< No frame that is shown before a key frame refers to it.

  bool operator==(const KeyFrames&) const = default;
};

/// Another encoder, run through the ffmpeg program at constant quality and tuned for PSNR.
class Peer {
 public:
  /// From a name such as "x264:medium". Throws UsageError for an unknown encoder or preset.
  explicit Peer(std::string_view text);

  /// With the preset, if the encoder has any.
  std::string name() const;

  /// FFmpeg's name for the encoder.
  std::string_view library() const;

  /// The value on the encoder's own quality scale that gives about the quality of Zoetrope at this QP.
  int quality_at(int qp) const;

  /// FFmpeg's output options. The stream is bare, without a container or the encoder's banner.
  CommandLine arguments(int qp, KeyFrames key_frames, int threads) const;

  struct Recipe;

 private:
  const Recipe* recipe_ = nullptr;
  std::string preset_;
};

/// Throws Error, naming all that are missing, unless the installed FFmpeg can run these peers.
void check_installed(std::span<const Peer> peers);

/// Tells one build of FFmpeg from another.
std::string ffmpeg_version();

}  // namespace zoe
