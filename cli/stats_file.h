#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "media/output_file.h"
#include "metrics/quality.h"

namespace zoe::cli {

using Json = nlohmann::ordered_json;

/// A table with a row for each frame: JSON for a name that ends in .json, otherwise CSV. Rows are not kept in memory.
class StatsFile {
 public:
  explicit StatsFile(const std::string& path);

  /// Takes an object with the same keys each time. Infinity is `inf` in CSV and null in JSON.
  void add_row(const Json& row);

  /// In JSON, the members of `trailer` and the version follow the frames.
  void finish(const Json& trailer);

 private:
  OutputFile file_;
  bool is_json_;
  bool has_rows_ = false;
};

/// Adds psnr_y, psnr_u, psnr_v, ssim and ssim_y. A plane that the video lacks gets null, which is empty in CSV.
void add_quality(Json& row, const FrameQuality& quality);

/// Adds psnr_mean and psnr_overall, each with y, u and v, and ssim.
void add_quality(Json& object, const QualitySummary& summary);

/// Three labelled lines, the last without a line feed.
std::string quality_text(const QualitySummary& summary);

/// Such as "Y 38.12  U 41.00  V 42.31".
std::string psnr_text(const FrameQuality& quality);

/// Indented, with a final line feed. Bytes of file names that are not UTF-8 are replaced.
std::string json_text(const Json& json);

}  // namespace zoe::cli
