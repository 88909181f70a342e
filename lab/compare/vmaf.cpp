#include "lab/compare/vmaf.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <numeric>
#include <thread>

#include "common/error.h"
#include "lab/compare/process.h"

namespace zoe {
namespace {

constexpr std::array<const char*, 2> kBatchFiles{"original.y4m", "distorted.y4m"};
constexpr const char* kScoresFile = "scores.json";
constexpr const char* kVmafModel = "version=vmaf_v0.6.1neg";

enum class VmafProgram : uint8_t { kNone, kLibvmaf, kFfmpeg };

/// Nothing if the program is missing or fails.
std::optional<std::vector<std::string>> answer_to(const CommandLine& command) {
  try {
    return output_lines(command);
  } catch (const Error&) {
    return std::nullopt;
  }
}

VmafProgram installed_vmaf() {
  static const VmafProgram kFound = [] {
    if (answer_to({"vmaf", "--version"})) return VmafProgram::kLibvmaf;
    const auto filters = answer_to({"ffmpeg", "-hide_banner", "-filters"}).value_or(std::vector<std::string>{});
    const auto is_libvmaf = [](const std::string& line) { return line.find(" libvmaf ") != std::string::npos; };
    return std::ranges::any_of(filters, is_libvmaf) ? VmafProgram::kFfmpeg : VmafProgram::kNone;
  }();
  return kFound;
}

CommandLine vmaf_command() {
  const std::string threads = std::to_string(std::max(std::thread::hardware_concurrency(), 1U));
  if (installed_vmaf() == VmafProgram::kLibvmaf) {
    return {"vmaf",     "-q",        "-r",    kBatchFiles[0], "-d", kBatchFiles[1], "-m",
            kVmafModel, "--threads", threads, "--json",       "-o", kScoresFile};
  }
  const std::string filter =
      fmt::format("libvmaf=model={}:n_threads={}:log_fmt=json:log_path={}", kVmafModel, threads, kScoresFile);
  return {"ffmpeg", "-nostdin", "-v", "error", "-i", kBatchFiles[1], "-i", kBatchFiles[0],
          "-lavfi", filter,     "-f", "null",  "-"};
}

/// VMAF looks at luma alone, so each format is passed with blank chroma, in the smallest layout that fits its size.
bool has_even_sides(const Geometry& geometry) { return geometry.width % 2 == 0 && geometry.height % 2 == 0; }

std::string batch_header(const Geometry& geometry) {
  return fmt::format("YUV4MPEG2 W{} H{} F25:1 Ip A1:1 C{}{}\n", geometry.width, geometry.height,
                     has_even_sides(geometry) ? "420" : "444", geometry.bit_depth > 8 ? "p10" : "");
}

std::string batch_frame(const Picture& picture) {
  const Geometry& geometry = picture.geometry();
  const size_t row_bytes = static_cast<size_t>(geometry.width) * (geometry.bit_depth > 8 ? 2 : 1);
  const size_t luma_bytes = row_bytes * geometry.height;
  std::string frame = "FRAME\n";
  for (int y = 0; y < geometry.height; ++y)
    frame.append(reinterpret_cast<const char*>(picture.bytes(0).row(y)), row_bytes);
  return frame.append(has_even_sides(geometry) ? luma_bytes / 2 : 2 * luma_bytes, '\0');
}

std::vector<double> read_scores(const std::filesystem::path& path) {
  try {
    std::vector<double> scores;
    const nlohmann::json log = nlohmann::json::parse(std::ifstream(path));
    for (const nlohmann::json& frame : log.at("frames")) scores.push_back(frame.at("metrics").at("vmaf"));
    return scores;
  } catch (const nlohmann::json::exception&) {
    return {};
  }
}

}  // namespace

std::optional<std::string> vmaf_obstacle(const Geometry& geometry) {
  constexpr int kShortestSide = 64;
  if (installed_vmaf() == VmafProgram::kNone) {
    return "for VMAF, install libvmaf's program 'vmaf' (github.com/Netflix/vmaf), or an FFmpeg with --enable-libvmaf";
  }
  if (std::min(geometry.width, geometry.height) >= kShortestSide) return std::nullopt;
  return fmt::format("VMAF needs pictures of at least {0}x{0}", kShortestSide);
}

VmafMeter::VmafMeter(const Geometry& geometry, size_t batch_bytes)
    : geometry_(geometry), batch_frames_(std::max<size_t>(batch_bytes / geometry.frame_bytes(), 3)) {
  std::string name = std::filesystem::temp_directory_path() / "zoe-vmaf-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw Error("cannot make a temporary folder for VMAF; set TMPDIR, or give --no-vmaf");
  folder_ = name;
}

VmafMeter::~VmafMeter() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

// A frame's score depends on its motion to both neighbours, so each batch starts with the last two frames again.
void VmafMeter::add(const Picture& original, const Picture& distorted) {
  if (frames_in_batch_ == batch_frames_) {
    score_batch();
    for (const FramePair& frames : last_two_) write(frames);
  }
  if (last_two_.size() == 2) last_two_.erase(last_two_.begin());
  write(last_two_.emplace_back(FramePair{batch_frame(original), batch_frame(distorted)}));
}

std::vector<double> VmafMeter::finish() {
  if (frames_in_batch_ > 0) score_batch();
  return scores_;
}

void VmafMeter::write(const FramePair& frames) {
  for (size_t i = 0; i < files_.size(); ++i) {
    if (frames_in_batch_ == 0) {
      files_[i].open(folder_ / kBatchFiles[i], std::ios::binary);
      files_[i] << batch_header(geometry_);
    }
    files_[i] << frames[i];
  }
  ++frames_in_batch_;
}

void VmafMeter::score_batch() {
  for (std::ofstream& file : files_) {
    file.close();
    if (!file) throw Error("cannot write the pictures for VMAF; set TMPDIR to a folder with room, or give --no-vmaf");
  }
  std::filesystem::remove(folder_ / kScoresFile);
  Process(vmaf_command(), folder_).wait();
  const std::vector<double> batch = read_scores(folder_ / kScoresFile);
  if (batch.size() != std::exchange(frames_in_batch_, 0))
    throw Error("libvmaf did not score each frame; use version 2 or later, or give --no-vmaf");
  const bool repeats_frames = !scores_.empty();
  if (repeats_frames) scores_.pop_back();
  scores_.insert(scores_.end(), batch.begin() + (repeats_frames ? 1 : 0), batch.end());
}

double mean_score(const std::vector<double>& scores) {
  return std::accumulate(scores.begin(), scores.end(), 0.0) / static_cast<double>(scores.size());
}

double vmaf_decibels(double score) {
  constexpr double kJustAbovePerfect = 100.5;
  return -10 * std::log10(1 - score / kJustAbovePerfect);
}

}  // namespace zoe
