#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/frame_info.h"
#include "lab/compare/process.h"
#include "metrics/quality.h"

namespace zoe {

/// One clip through one encoder at one QP.
struct Run {
  std::string clip;  ///< The absolute path of a Y4M file.
  std::string clip_hash;
  bool through_ffmpeg = false;
  std::string build;                     ///< Of the program that encodes.
  CommandLine arguments;                 ///< The encoder's.
  int threads = 0;                       ///< The decoder's.
  std::optional<int64_t> still_frame{};  ///< The frame to keep a picture of.
  bool wants_vmaf = false;
};

/// The same for all runs that must give the same stream, wherever their clips lie.
std::string key_of(const Run& run);

/// Anything but "I" and "B" is a P frame: other codecs have more kinds of those.
constexpr FrameType frame_type_named(std::string_view letter) {
  if (letter == "I") return FrameType::kI;
  return letter == "B" ? FrameType::kB : FrameType::kP;
}

/// What CSV and JSON files call each plane's PSNR.
inline constexpr std::array<const char*, 3> kPsnrKeys = {"psnr_y", "psnr_u", "psnr_v"};

struct FrameResult {
  int64_t frame = 0;  ///< Display index.
  FrameType type = FrameType::kI;
  int64_t bits = 0;
  std::vector<double> psnr{};  ///< For each plane; infinite for a perfect one.
  double ssim = 0;
  std::optional<int64_t> coded{};  ///< Coding index. This and what follows are not known for a peer.
  std::optional<int> qp{};
  std::vector<int64_t> references{};

  void set_quality(const FrameQuality& quality);
};

/// All but the quality.
FrameResult frame_result(const FrameInfo& info);

/// The figures of a run. All quality is measured on the decoder's output.
struct RunResult {
  std::string error{};  ///< If not empty, the run failed and has no figures.
  std::string encode_command{};
  std::string decode_command{};
  std::string host{};
  int64_t bytes = 0;
  std::vector<double> psnr{};  ///< For each plane, from its error over the whole clip.
  double weighted_psnr = 0;
  double mean_psnr_y = 0;
  double ssim = 0;
  Timing encode{};  ///< Without the program's start-up.
  Timing decode{};
  std::optional<double> search_points{};  ///< Vectors tried for each block and reference,
  std::optional<double> me_points{};      ///< and those of them that the named search tried.
  std::optional<double> mean_qp{};        ///< Over all blocks.
  std::vector<FrameResult> frames{};      ///< In display order.
  std::string still{};                    ///< The still_of() the decoded frame that the run asked for.

  std::optional<double> vmaf{};

  bool failed() const { return !error.empty(); }
};

/// Encodes, decodes and measures, with `zoe` as the program and a new `folder` for files, which is removed again.
/// A failure is told by the result.
RunResult execute(const Run& run, const std::string& zoe, const std::filesystem::path& folder);

}  // namespace zoe
