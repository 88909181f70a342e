#include "cli/encode_chunks.h"

#include <fmt/format.h>

#include "cli/console.h"
#include "cli/options.h"
#include "cli/outputs.h"
#include "common/error.h"
#include "decoder/decoder.h"
#include "lab/chunks/chunked_encode.h"
#include "lab/clip.h"
#include "lab/report/save.h"
#include "media/interrupt.h"
#include "media/stream_output.h"

namespace zoe::cli {
namespace {

/// A bar for each stage, and a line for each chunk, which is what a log file gets.
class ChunkDisplay {
 public:
  ChunkObserver observer() {
    return {
        .note = [](const std::string& line) { say_note(line); },
        .progress = [this](ChunkStage stage, int64_t done, std::optional<int64_t> total) { show(stage, done, total); },
        .finished = [this](const Chunk& chunk, double seconds) { say_finished(chunk, seconds); }};
  }

 private:
  void show(ChunkStage stage, int64_t done, std::optional<int64_t> total) {
    constexpr std::array kStageNames{"scanning", "surveying", "coding", "joining"};
    if (std::exchange(stage_, stage) != stage) bar_.emplace(kStageNames[static_cast<size_t>(stage)]);
    bar_->update_out_of(done, total);
    if (total) share_done_ = static_cast<double>(done) / static_cast<double>(*total);
  }

  void say_finished(const Chunk& chunk, double seconds) const {
    say_note(fmt::format("{} frames {}-{} in {:.2f} s; {:.0f}% done, {}",
                         stage_ == ChunkStage::kCoding ? "coded" : "surveyed", chunk.first,
                         chunk.first + chunk.frames - 1, seconds, 100 * share_done_, bar_->time_left(share_done_)));
  }

  std::optional<ChunkStage> stage_;
  std::optional<Progress> bar_;
  double share_done_ = 0;
};

/// --recon. Chunks are kept without their pictures, so the stream is decoded.
class ReconWriter {
 public:
  ReconWriter(const std::string& path, const VideoFormat& format, const EncoderSettings& settings)
      : decoder_({.threads = settings.threads, .cpu = settings.cpu}), video_(create_video(path, format)) {}

  void add(std::span<const uint8_t> bytes) {
    decoder_.send(bytes);
    drain();
  }

  void finish(std::span<const uint8_t> end_marker) {
    decoder_.send(end_marker);
    decoder_.finish();
    drain();
    video_->finish();
  }

 private:
  void drain() {
    while (const std::optional<DecodedFrame> frame = decoder_.receive()) video_->write(*frame->picture);
  }

  Decoder decoder_;
  std::unique_ptr<VideoWriter> video_;
};

/// Everything that can be refused is refused here, before hours of work.
std::unique_ptr<VideoReader> open_for_chunks(const EncodeRequest& request) {
  if (!is_stored(request.input_path) && !std::filesystem::is_directory(request.input_path))
    throw UsageError("--chunks reads the input several times, which a pipe cannot do; give a file");
  if (request.skip_scan) throw UsageError("--chunks cannot share out a bitrate without a scan; drop --no-scan");
  if (request.chunks.is_source_shared && request.chunks.cluster.empty())
    throw UsageError("--shared-source is about a cluster's workers; give --cluster too");
  std::unique_ptr<VideoReader> reader = open_clip(request.input_path, request.input);
  if (spans_files(*reader) && !request.chunks.cluster.empty() && !request.chunks.is_source_shared) {
    throw UsageError(fmt::format(
        "'{}' stands for several files, and workers are sent only one; put them where all see them, and give "
        "--shared-source",
        request.input_path));
  }
  say_notes(*reader);
  return reader;
}

/// The outputs are written last, but a name, or a container that cannot hold the sound, should be refused first.
void try_outputs(const EncodeRequest& request, const VideoReader& reader) {
  const auto can_be_undone = [](const std::string& path) {
    return !path.empty() && (is_stored(path) || std::filesystem::is_directory(path));
  };
  for (const std::string& path : {request.log.recon_path, request.log.stats_path, request.log.report_path}) {
    if (can_be_undone(path)) const OutputFile undone(path);
  }
  if (!can_be_undone(request.output_path)) return;
  const auto undone =
      create_stream(request.output_path, reader.format(), Encoder(reader.format(), request.settings).sequence_header(),
                    {reader.timeline(), request.input.seek, request.input.frames, request.copy_audio});
}

void stop_if_interrupted() {
  if (interrupted()) throw Error("interrupted; nothing was written, and the same command goes on from the chunks");
}

/// Returns the summary.
std::string write_outputs(const EncodeRequest& request, ChunkedEncode& encode, const Progress& clock) {
  catch_interrupts();
  const VideoFormat& format = encode.source().format();
  const auto output =
      create_stream(request.output_path, format, encode.sequence_header(),
                    carry_over(encode.source().timeline(), request.input, request.copy_audio, request.output_path),
                    packet_timing_for(request.settings));
  LogRequest figures = request.log;
  std::optional<ReconWriter> recon;
  if (!figures.recon_path.empty()) recon.emplace(std::exchange(figures.recon_path, {}), format, request.settings);
  EncodeLog log(figures, std::filesystem::path(request.input_path).filename(), format, request.settings);
  encode.join([&](const MeasuredFrame& frame) {
    stop_if_interrupted();
    output->write(frame.packet, frame.info);
    log.add(frame);
    if (recon) recon->add(frame.packet);
  });
  const std::vector<uint8_t> end_marker = encode.end_marker();
  if (recon) recon->finish(end_marker);
  log.finish(end_marker.size(), clock.seconds());
  output->finish(end_marker);
  return log.summary_text();
}

std::string scaling_text(const ChunkedEncode& encode) {
  const ChunkTimes& times = encode.times();
  return fmt::format(
      "Chunks                  {}, and {:.2f} s to scan and join them\n"
      "Modelled time           {:.2f} s on 1 worker, {:.2f} s on 10, {:.2f} s on 100",
      encode.chunk_count(), times.serial, times.modelled_for(1), times.modelled_for(10), times.modelled_for(100));
}

}  // namespace

std::vector<Option> chunk_options(EncodeRequest& request) {
  ChunkOptions& chunks = request.chunks;
  const auto set_cluster = [&chunks](const std::string& address) { check_cluster_address(chunks.cluster = address); };
  std::vector<Option> options{
      {"--chunks", "DIR",
       "Code the video in chunks, which are kept in DIR, and join them. After a kill, the same command goes on from "
       "the finished ones.",
       store(chunks.folder)},
      {"--chunk-frames", "N", fmt::format("The most frames in a chunk. Default: {}.", kDefaultChunkFrames),
       store(chunks.most_frames, 1, INT32_MAX)},
      {"--cluster", "ADDRESS", "Code the chunks on a Dask cluster, whose scheduler is at tcp://HOST:8786.",
       set_cluster},
      {"--shared-source", "", "The cluster's workers read IN at its own path, and are not sent a copy.",
       store(chunks.is_source_shared)}};
  for (Option& option : options) {
    option.set = [&request, name = option.names, set = option.set](const std::string& value) {
      request.chunk_option = name;
      set(value);
    };
  }
  options.push_back(
      {"--worker", "", "What --cluster runs on its workers; not for use by hand.", store(request.is_worker)});
  return options;
}

ExitStatus encode_in_chunks(const EncodeRequest& request) {
  if (request.chunks.folder.empty())
    throw UsageError(fmt::format("{} needs a folder for the chunks; give --chunks DIR", request.chunk_option));
  const Progress clock;
  std::unique_ptr<VideoReader> reader = open_for_chunks(request);
  const ChunkFolder folder(request.chunks.folder);
  try_outputs(request, *reader);
  ChunkDisplay display;
  ChunkedEncode encode(std::move(reader), {request.input_path, request.input, request.settings, request.chunks}, folder,
                       display.observer());
  encode.code();
  say(write_outputs(request, encode, clock));
  say(scaling_text(encode));
  for (const std::string& warning : encode.warnings()) say_warning(warning);
  return report_faults(encode.source().film().faults);
}

ExitStatus work_on_chunk(const EncodeRequest& request) {
  save(request.output_path, do_job_as_worker(read_whole("-"), request.input_path, request.settings));
  return ExitStatus::kDone;
}

}  // namespace zoe::cli
