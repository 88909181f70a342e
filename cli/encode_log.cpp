#include "cli/encode_log.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "cli/console.h"
#include "cli/format_json.h"
#include "lab/compare/report.h"
#include "media/format_names.h"

namespace zoe::cli {
namespace {

/// Numbers and switches keep their JSON types.
Json settings_json(const EncoderSettings& settings) {
  Json json;
  for (const EncoderOption& option : encoder_options()) {
    const std::string value = option.get(settings);
    const Json parsed = Json::parse(value, nullptr, false);
    json[std::string(option.name)] = parsed.is_number() || parsed.is_boolean() ? parsed : Json(value);
  }
  return json;
}

}  // namespace

EncodeLog::EncodeLog(const LogRequest& request, std::string clip_name, const VideoFormat& format,
                     EncoderSettings settings)
    : format_(format), settings_(std::move(settings)), verbose_(request.verbose), clip_name_(std::move(clip_name)) {
  if (!request.recon_path.empty()) recon_ = create_video(request.recon_path, format);
  if (!request.stats_path.empty()) stats_.emplace(request.stats_path);
  if (!request.report_path.empty()) report_.emplace(request.report_path);
}

void EncodeLog::Totals::add(const Entry& entry) {
  bytes += static_cast<int64_t>(entry.info.bytes);
  qp_sum += entry.mean_qp;
  quality.add(entry.quality);
}

void EncodeLog::add(const MeasuredFrame& frame, std::shared_ptr<const Picture> reconstruction) {
  stream_bytes_ += std::ssize(frame.packet);
  video_seconds_ += frame.seconds;
  me_points_ += frame.me_points;
  search_points_ += frame.search_points;
  search_blocks_ += frame.search_blocks;
  waiting_[frame.info.display_index] = {frame.info, frame.mean_qp, frame.quality,
                                        recon_ ? std::move(reconstruction) : nullptr};
  while (const auto due = waiting_.extract(frames())) {
    write(due.mapped());
    all_.add(due.mapped());
    by_type_[due.mapped().info.type].add(due.mapped());
  }
}

void EncodeLog::write(const Entry& entry) {
  const FrameInfo& info = entry.info;
  if (recon_) recon_->write(*entry.reconstruction);
  if (verbose_) {
    say(fmt::format("frame {:5}  {}  qp {:2}  {:8} bits  PSNR {}  SSIM {:.5f}", info.display_index,
                    letter_of(info.type), info.qp, info.bytes * 8, psnr_text(entry.quality), entry.quality.ssim));
  }
  if (report_) reported_frames_.emplace_back(frame_result(info)).set_quality(entry.quality);
  if (!stats_) return;
  Json row{{"frame", info.display_index},
           {"coded", info.coding_index},
           {"type", std::string{letter_of(info.type)}},
           {"qp", info.qp},
           {"bits", info.bytes * 8}};
  add_quality(row, entry.quality);
  row["level"] = info.level;
  row["mean_qp"] = entry.mean_qp;
  stats_->add_row(row);
}

void EncodeLog::finish(size_t closing_bytes, double seconds) {
  stream_bytes_ += static_cast<int64_t>(closing_bytes);
  seconds_ = seconds;
  if (recon_) recon_->finish();
  if (report_) {
    report_->write(single_run_report(clip_name_, summary_text(), reported_frames_));
    report_->commit();
  }
  if (stats_)
    stats_->finish(
        {{"summary", summary_json()}, {"video", format_json(format_)}, {"settings", settings_json(settings_)}});
}

double EncodeLog::kilobits_per_second() const { return static_cast<double>(stream_bytes_) * 8 / 1000 / video_seconds_; }

double EncodeLog::compression_ratio() const {
  return static_cast<double>(format_.geometry.frame_bytes()) / all_.per_frame(static_cast<double>(stream_bytes_));
}

Json EncodeLog::summary_json() const {
  Json summary{{"frames", frames()},
               {"bytes", stream_bytes_},
               {"header_bytes", stream_bytes_ - all_.bytes},
               {"kbps", kilobits_per_second()},
               {"compression_ratio", compression_ratio()},
               {"seconds", seconds_},
               {"encoding_fps", static_cast<double>(frames()) / seconds_},
               {"search_points", static_cast<double>(search_points_) / std::max<double>(search_blocks_, 1)},
               {"me_points", static_cast<double>(me_points_) / std::max<double>(search_blocks_, 1)},
               {"mean_qp", all_.per_frame(all_.qp_sum)}};
  add_quality(summary, all_.quality);
  for (const auto& [type, totals] : by_type_) {
    Json& row = summary["types"][std::string{letter_of(type)}];
    row = {{"frames", totals.quality.frames()}, {"bytes", totals.bytes}, {"mean_qp", totals.per_frame(totals.qp_sum)}};
    add_quality(row, totals.quality);
  }
  return summary;
}

std::string EncodeLog::summary_text() const {
  std::string quality = quality_text(all_.quality);
  if (active_tools(settings_).has(Tool::kFilmGrain))
    quality += "\nMeasured on             the pictures before grain is added";
  std::string text = fmt::format(
      "Frames                  {} of {} at {} fps\n"
      "Bitrate                 {:.2f} kbit/s, {} bytes\n"
      "Compression ratio       {:.1f}:1\n"
      "{}\n"
      "Speed                   {:.1f} fps, {:.2f} s\n"
      "Type  Frames  Mean QP  Bytes a frame   Share  Mean PSNR Y",
      frames(), geometry_text(format_.geometry), frame_rate_text(format_.frame_rate), kilobits_per_second(),
      stream_bytes_, compression_ratio(), quality, static_cast<double>(frames()) / seconds_, seconds_);
  for (const auto& [type, totals] : by_type_) {
    const auto bytes = static_cast<double>(totals.bytes);
    text += fmt::format("\n{:4} {:7} {:8.1f} {:14.0f} {:6.1f}% {:12.2f}", letter_of(type), totals.quality.frames(),
                        totals.per_frame(totals.qp_sum), totals.per_frame(bytes),
                        100 * bytes / static_cast<double>(all_.bytes), totals.quality.mean_psnr(0));
  }
  return text;
}

}  // namespace zoe::cli
