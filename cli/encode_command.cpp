#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/encode_chunks.h"
#include "cli/options.h"
#include "cli/outputs.h"
#include "common/error.h"
#include "encoder/surveyor.h"
#include "lab/clip.h"
#include "media/interrupt.h"
#include "media/stream_output.h"

namespace zoe::cli {
namespace {

/// Sends all of the reader's pictures through the encoder, and hands each coded frame to `take`.
/// The packets of the last `head_start` pictures are not waited for.
void encode_all(VideoReader& reader, Encoder& encoder, int head_start,
                const std::function<void(const EncodedFrame&)>& take) {
  int outstanding = 0;
  const auto drain = [&](int spared) {
    for (; outstanding > spared; --outstanding) {
      const std::optional<EncodedFrame> frame = encoder.receive();
      if (!frame) return;
      take(*frame);
    }
  };
  for (auto picture = encoder.blank_picture(); reader.read(*picture); picture = encoder.blank_picture()) {
    say_notes(reader);
    encoder.send(std::move(picture), reader.duration());
    ++outstanding;
    drain(head_start);
  }
  if (interrupted()) say_note("finishing the frames read so far; press Ctrl-C again to stop at once");
  encoder.finish();
  drain(0);
}

/// The first of two passes, or the scan before one. Empty where neither applies.
Survey survey_input(const EncodeRequest& request) {
  const EncoderSettings& settings = request.settings;
  if (settings.two_pass && !is_stored(request.input_path))
    throw UsageError("--two-pass reads the input twice, which a pipe cannot do; give a file");
  const bool scans = settings.bitrate && !settings.low_delay && !request.skip_scan && is_stored(request.input_path);
  if (!settings.two_pass && !scans) return Survey();
  const auto reader = open_clip(request.input_path, request.input);
  Surveyor surveyor(reader->format(), settings);
  Progress progress(settings.two_pass ? "first pass" : "scanning");
  int64_t frames = 0;
  for (auto picture = surveyor.blank_picture(); reader->read(*picture); picture = surveyor.blank_picture()) {
    surveyor.send(std::move(picture), reader->duration());
    progress.update_out_of(++frames, reader->expected_frames());
  }
  return surveyor.finish();
}

ExitStatus encode(const EncodeRequest& request) {
  check_settings(request.settings);
  check_video_output(request.output_path);
  check_video_output(request.log.recon_path);
  check_distinct_files(std::array{request.input_path}, std::array{request.output_path, request.log.recon_path,
                                                                  request.log.stats_path, request.log.report_path});
  if (request.is_worker) return work_on_chunk(request);
  if (!request.chunk_option.empty()) return encode_in_chunks(request);
  Progress progress;
  Survey survey = survey_input(request);
  const auto reader = open_clip(request.input_path, request.input);
  say_notes(*reader);
  catch_interrupts();

  Encoder encoder(reader->format(), request.settings, std::move(survey));
  const Carryover carryover = carry_over(reader->timeline(), request.input, request.copy_audio, request.output_path);
  const auto output = create_stream(request.output_path, reader->format(), encoder.sequence_header(), carryover,
                                    packet_timing_for(request.settings));
  EncodeLog log(request.log, std::filesystem::path(request.input_path).filename(), reader->format(), request.settings);
  // Nobody waits for a stored video in real time, so even in low delay the next frames can be read and analysed early.
  encode_all(*reader, encoder, is_stored(request.input_path) ? kLowDelayHeadStart : 0, [&](const EncodedFrame& frame) {
    output->write(frame.packet, frame.info);
    log.add(measure_frame(frame, request.settings.cpu), frame.reconstruction);
    progress.update_out_of(frame.info.coding_index + 1, reader->expected_frames());
  });
  const std::vector<uint8_t> end_marker = encoder.end_marker();
  log.finish(end_marker.size(), progress.seconds());
  output->finish(end_marker);

  say(log.summary_text());
  for (const std::string& warning : encoder.warnings()) say_warning(warning);
  const ExitStatus input_status = report_input(*reader);
  return std::max(input_status, report_interrupt(log.frames()));
}

std::vector<Option> setting_options(EncoderSettings& settings) {
  std::vector<Option> options;
  for (const EncoderOption& option : encoder_options()) {
    std::string help(option.help);
    if (!help.ends_with('.')) help += '.';
    // For --cpu, get() names this machine's level, and the manual is for all machines.
    const std::string usual = option.name == "cpu" ? "auto" : option.get(settings);
    if (!option.value_hint.empty()) help += fmt::format(" Default: {}.", usual);
    options.push_back({fmt::format("--{}", option.name), std::string(option.value_hint), help,
                       [&settings, set = option.set](const std::string& value) { set(settings, value); }});
  }
  return options;
}

std::string tool_list() {
  std::string text = "Tools that --enable and --disable take:";
  for (const ToolInfo& tool : all_tools()) text += fmt::format("\n  {:22}{}", tool.name, tool.description);
  return text;
}

}  // namespace

Command encode_command() {
  const auto request = std::make_shared<EncodeRequest>();
  Command command{
      .name = "encode",
      .summary = "Compress a video",
      .options = {{"IN", "",
                   "Y4M, raw YUV, any video that FFmpeg reads, numbered images such as frame%04d.png, or - for "
                   "standard input.",
                   store(request->input_path), true},
                  {"-o,--output", "OUT",
                   "A .zoe file, or - for standard output. A .mkv, .mov or .nut file also gets the input's audio.",
                   store(request->output_path), true}},
      .examples = {{"zoe encode clip.y4m -o clip.zoe --qp 30 --preset slow", "Choose the quality and the effort."},
                   {"zoe encode bus.yuv --size cif --fps 30 -o bus.zoe --gop IBBPBBPBB --range 16 --stats bus.csv",
                    "Code raw video with a fixed structure, and keep each frame's bits and PSNR."},
                   {"zoe encode holiday.mp4 -o holiday.mkv", "Keep the audio."},
                   {"zoe encode film.mkv -o out.mkv --chunks work",
                    "Code a long film so that a kill loses next to nothing."}},
      .notes = tool_list(),
      .run = [request] { return encode(*request); }};
  command.add(input_options(request->input));
  command.add(setting_options(request->settings));
  command.add({{"--no-scan", "", "With --bitrate, do not scan a file first; code it as a pipe is coded.",
                store(request->skip_scan)},
               {"--recon", "FILE", "Write the pictures that a decoder will give.", store(request->log.recon_path)},
               stats_option(request->log.stats_path),
               {"--report", "FILE", "Write a web page with plots of each frame's PSNR and size.",
                store(request->log.report_path)},
               no_audio_option(request->copy_audio),
               {"-v,--verbose", "", "Print a line for each frame.", store(request->log.verbose)}});
  command.add(chunk_options(*request));
  return command;
}

}  // namespace zoe::cli
