#include "lab/compare/run.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <map>
#include <mutex>

#include "common/error.h"
#include "lab/compare/content_hash.h"
#include "lab/compare/run_json.h"
#include "lab/compare/still.h"
#include "lab/compare/vmaf.h"
#include "lab/stream_listing.h"
#include "media/format_names.h"
#include "media/text.h"
#include "media/video_reader.h"

namespace zoe {
namespace {

namespace fs = std::filesystem;

/// Raise this when a change to the measuring makes kept results wrong.
constexpr int kMethodVersion = 1;

CommandLine operator+(CommandLine first, const CommandLine& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The commands of a run, which name its files relative to its folder.
struct Steps {
  std::string stream;
  CommandLine idle;
  CommandLine encode;
  CommandLine decode_to_pipe;
  CommandLine decode_to_nothing;
};

constexpr const char* kStatistics = "stats.json";

Steps zoe_steps(const Run& run, const std::string& zoe) {
  const std::string stream = "stream.zoe";
  const CommandLine decode = {zoe, "decode", stream, "--threads", std::to_string(run.threads), "-o"};
  // To a metric, grain that is made anew is all error, so it is left out of what is measured.
  return {stream,
          {zoe, "--version"},
          CommandLine{zoe, "encode", run.clip, "-o", stream, "--stats", kStatistics} + run.arguments,
          decode + CommandLine{"-", "--no-grain"},
          decode + CommandLine{"/dev/null"}};
}

Steps ffmpeg_steps(const Run& run) {
  const std::string& muxer = run.arguments.back();
  const std::string stream = "stream." + (muxer == "mpeg2video" ? "m2v" : muxer);
  const CommandLine ffmpeg = {"ffmpeg", "-nostdin", "-v", "error"};
  // Without the small probe, FFmpeg decodes the first frames twice. With a rate it takes no notice of the stream's
  // times, and so neither drops nor repeats a frame; -vsync and -fps_mode would each work only in some versions.
  const CommandLine decode =
      ffmpeg + CommandLine{"-threads", std::to_string(run.threads), "-probesize", "32", "-r", "25", "-i", stream};
  return {stream,
          {"ffmpeg", "-version"},
          ffmpeg + CommandLine{"-f", "yuv4mpegpipe", "-i", run.clip} + run.arguments + CommandLine{stream},
          decode + CommandLine{"-strict", "-1", "-f", "yuv4mpegpipe", "-"},
          decode + CommandLine{"-f", "null", "-"}};
}

/// What it costs merely to load a program, which on a small clip can be most of its time.
Timing start_up_of(const CommandLine& idle) {
  static std::mutex mutex;
  static std::map<CommandLine, Timing> known;
  const std::lock_guard lock(mutex);
  if (!known.contains(idle)) {
    std::array<Timing, 3> tries{};
    for (Timing& timing : tries) timing = Process(idle).wait();
    known[idle] = {std::ranges::min(tries, {}, &Timing::wall).wall, std::ranges::min(tries, {}, &Timing::cpu).cpu};
  }
  return known[idle];
}

Timing time_of(const CommandLine& command, const CommandLine& idle, const fs::path& folder) {
  constexpr double kShortest = 1e-3;
  const Timing start_up = start_up_of(idle);
  const Timing total = Process(command, folder).wait();
  return {std::max(total.wall - start_up.wall, kShortest), std::max(total.cpu - start_up.cpu, kShortest)};
}

/// One field of each frame or packet, such as "frame=pict_type".
std::vector<std::string> probe(const std::string& field, const std::string& stream, const fs::path& folder) {
  return output_lines({"ffprobe", "-v", "error", "-show_entries", field, "-of", "default=nk=1:nw=1", stream}, folder);
}

std::vector<FrameResult> probe_frames(const std::string& stream, const fs::path& folder) {
  // AV1's decoder does not tell its frames' sizes, but there a packet holds all that leads up to one shown frame.
  const std::vector<std::string> sizes =
      probe(stream.ends_with(".obu") ? "packet=size" : "frame=pkt_size", stream, folder);
  std::vector<FrameResult> frames;
  for (const std::string& type : probe("frame=pict_type", stream, folder)) {
    const int64_t bytes = frames.size() < sizes.size() ? to_number<int64_t>(sizes[frames.size()]).value_or(0) : 0;
    frames.push_back({std::ssize(frames), frame_type_named(type), 8 * bytes});
  }
  return frames;
}

std::vector<FrameResult> scan_frames(const std::string& stream) {
  const Listing listing = scan(*open_stream(stream));
  std::vector<FrameResult> frames(listing.frames.size());
  std::ranges::transform(listing.frames, frames.begin(), frame_result);
  return frames;
}

void measure(const Run& run, Process& decoder, RunResult& result) {
  const std::unique_ptr<VideoReader> source = open_video(run.clip);
  const std::unique_ptr<VideoReader> output = open_video(decoder.output_path());
  const Geometry geometry = source->format().geometry;
  if (output->format().geometry != geometry) {
    throw Error(fmt::format("the encoder turned {} into {}; convert the clip to a format that it takes",
                            geometry_text(geometry), geometry_text(output->format().geometry)));
  }
  Picture original(geometry);
  Picture decoded(geometry);
  QualitySummary summary;
  const auto vmaf = run.wants_vmaf && !vmaf_obstacle(geometry) ? std::make_unique<VmafMeter>(geometry) : nullptr;
  for (FrameResult& frame : result.frames) {
    if (!source->read(original) || !output->read(decoded)) break;
    const FrameQuality quality = measure_quality(original, decoded);
    if (summary.frames() == run.still_frame) result.still = still_of(decoded, source->format());
    summary.add(quality);
    if (vmaf) vmaf->add(original, decoded);
    frame.set_quality(quality);
  }
  const bool frames_left = source->read(original) || output->read(decoded);
  decoder.wait();
  if (frames_left || summary.frames() != std::ssize(result.frames)) {
    throw Error(fmt::format("the clip and the decoder's output differ in length after frame {}", summary.frames()));
  }
  for (int plane = 0; plane < summary.planes(); ++plane) result.psnr.push_back(summary.overall_psnr(plane));
  result.weighted_psnr = summary.weighted_psnr();
  result.mean_psnr_y = summary.mean_psnr(0);
  result.ssim = summary.mean_ssim();
  if (vmaf && summary.frames() > 0) result.vmaf = mean_score(vmaf->finish());
}

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

}  // namespace

void FrameResult::set_quality(const FrameQuality& quality) {
  psnr.resize(quality.planes);
  for (int plane = 0; plane < quality.planes; ++plane) psnr[plane] = quality.psnr(plane);
  ssim = quality.ssim;
}

FrameResult frame_result(const FrameInfo& info) {
  return {.frame = info.display_index,
          .type = info.type,
          .bits = 8 * static_cast<int64_t>(info.bytes),
          .coded = info.coding_index,
          .qp = info.qp,
          .references = info.references};
}

std::string key_of(const Run& run) {
  return hash_of_text(fmt::format("{} {} {} {}", kMethodVersion, run.clip_hash, run.build, shell_line(run.arguments)));
}

RunResult execute(const Run& run, const std::string& zoe, const fs::path& folder) {
  const Steps steps = run.through_ffmpeg ? ffmpeg_steps(run) : zoe_steps(run, zoe);
  RunResult result{.encode_command = shell_line(steps.encode),
                   .decode_command = shell_line(steps.decode_to_pipe),
                   .host = host_name()};
  try {
    fs::create_directories(folder);
    result.encode = time_of(steps.encode, steps.idle, folder);
    result.decode = time_of(steps.decode_to_nothing, steps.idle, folder);
    result.bytes = static_cast<int64_t>(fs::file_size(folder / steps.stream));
    if (run.through_ffmpeg) {
      result.frames = probe_frames(steps.stream, folder);
    } else {
      result.frames = scan_frames(folder / steps.stream);
      read_statistics(folder / kStatistics, result);
    }
    Process decoder(steps.decode_to_pipe, folder);
    measure(run, decoder, result);
  } catch (const std::exception& error) {
    result = {error.what(), result.encode_command, result.decode_command, result.host};
  }
  std::error_code ignored;
  fs::remove_all(folder, ignored);
  return result;
}

}  // namespace zoe
