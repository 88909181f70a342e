#include "cli/stats_file.h"

#include <fmt/format.h>

#include <functional>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "media/text.h"

namespace zoe::cli {
namespace {

using PlaneFigure = std::function<double(int plane)>;

std::string csv_cell(const Json& value) {
  if (value.is_number_float()) return fmt::format("{:.6f}", value.get<double>());
  if (value.is_string()) return value.get<std::string>();
  return value.is_null() ? "" : value.dump();
}

void add_planes(Json& object, std::string_view prefix, int planes, const PlaneFigure& figure) {
  for (int plane = 0; plane < kMaxPlanes; ++plane) {
    object[fmt::format("{}{}", prefix, "yuv"[plane])] = plane < planes ? Json(figure(plane)) : Json();
  }
}

std::string planes_text(int planes, const PlaneFigure& figure) {
  std::string text;
  for (int plane = 0; plane < planes; ++plane) {
    text += fmt::format("{}{} {:5.2f}", plane > 0 ? "  " : "", "YUV"[plane], figure(plane));
  }
  return text;
}

}  // namespace

StatsFile::StatsFile(const std::string& path) : file_(path), is_json_(extension_of(path) == ".json") {
  if (is_json_) file_.write("{\n  \"frames\": [");
}

void StatsFile::add_row(const Json& row) {
  if (is_json_) {
    file_.write(fmt::format("{}\n    {}", has_rows_ ? "," : "", row.dump()));
  } else {
    std::string names;
    std::string cells;
    for (const auto& [name, value] : row.items()) {
      names += name + ',';
      cells += csv_cell(value) + ',';
    }
    names.back() = cells.back() = '\n';
    file_.write(has_rows_ ? cells : names + cells);
  }
  has_rows_ = true;
}

void StatsFile::finish(const Json& trailer) {
  if (is_json_) {
    Json members = trailer;
    members["version"] = program_version();
    file_.write("\n  ]," + json_text(members).substr(1));
  }
  file_.commit();
}

void add_quality(Json& row, const FrameQuality& quality) {
  add_planes(row, "psnr_", quality.planes, [&](int plane) { return quality.psnr(plane); });
  row["ssim"] = quality.ssim;
  row["ssim_y"] = quality.plane_ssim[0];
}

void add_quality(Json& object, const QualitySummary& summary) {
  add_planes(object["psnr_mean"], "", summary.planes(), [&](int plane) { return summary.mean_psnr(plane); });
  add_planes(object["psnr_overall"], "", summary.planes(), [&](int plane) { return summary.overall_psnr(plane); });
  object["ssim"] = summary.mean_ssim();
}

std::string quality_text(const QualitySummary& summary) {
  return fmt::format("PSNR, mean of frames    {} dB\nPSNR of overall error   {} dB\nSSIM                    {:.5f}",
                     planes_text(summary.planes(), [&](int plane) { return summary.mean_psnr(plane); }),
                     planes_text(summary.planes(), [&](int plane) { return summary.overall_psnr(plane); }),
                     summary.mean_ssim());
}

std::string psnr_text(const FrameQuality& quality) {
  return planes_text(quality.planes, [&](int plane) { return quality.psnr(plane); });
}

std::string json_text(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'; }

}  // namespace zoe::cli
