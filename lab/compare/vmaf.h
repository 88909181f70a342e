#pragma once

#include <array>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

#include "common/picture.h"

namespace zoe {

/// Why VMAF cannot be measured on pictures like these, and what would mend that; nothing if it can.
std::optional<std::string> vmaf_obstacle(const Geometry& geometry);

/// Scores pictures by VMAF 0.6.1 NEG, the model that sharpening cannot raise, through libvmaf's program or an FFmpeg
/// that has it. They reach it in batches, so that the temporary files stay small. Throws Error if it fails.
class VmafMeter {
 public:
  static constexpr size_t kUsualBatchBytes = size_t{128} << 20;

  /// There must be no vmaf_obstacle().
  explicit VmafMeter(const Geometry& geometry, size_t batch_bytes = kUsualBatchBytes);
  VmafMeter(const VmafMeter&) = delete;
  VmafMeter& operator=(const VmafMeter&) = delete;
  ~VmafMeter();

  void add(const Picture& original, const Picture& distorted);

  /// A score for each frame.
  std::vector<double> finish();

 private:
  using FramePair = std::array<std::string, 2>;

  void write(const FramePair& frames);
  void score_batch();

  Geometry geometry_;
  size_t batch_frames_;
  std::filesystem::path folder_;
  std::array<std::ofstream, 2> files_;
  size_t frames_in_batch_ = 0;
  std::vector<FramePair> last_two_;
  std::vector<double> scores_;
};

/// Of at least one score.
double mean_score(const std::vector<double>& scores);

/// On a logarithmic scale, on which curves stay smooth near 100.
double vmaf_decibels(double score);

}  // namespace zoe
