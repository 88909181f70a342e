#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "cli/outputs.h"
#include "common/error.h"
#include "lab/stream_decoder.h"
#include "media/format_names.h"
#include "media/interrupt.h"
#include "media/output_file.h"
#include "media/video_writer.h"

namespace zoe::cli {
namespace {

struct DecodeRequest {
  std::string input_path;
  std::string output_path;
  std::string pipe_format;
  std::optional<int64_t> frames;
  DecoderSettings settings;
  bool verify = false;
  bool copy_audio = true;
  bool verbose = false;
};

void check_output(const DecodeRequest& request) {
  if (request.verify && !request.output_path.empty()) throw UsageError("--verify writes nothing; leave out --output");
  if (request.verify && !request.pipe_format.empty()) throw UsageError("--verify writes nothing; leave out --format");
  if (request.verify) return;
  if (request.output_path.empty()) throw UsageError("--output OUT is missing; give it, or --verify to write nothing");
  check_video_output(request.output_path, request.pipe_format);
  check_distinct_files(std::array{request.input_path}, std::array{request.output_path});
}

std::unique_ptr<VideoWriter> create_output(const DecodeRequest& request, const StreamDecoder& decoder) {
  const InputOptions range{.seek = request.settings.first_frame, .frames = request.frames};
  const std::string& path = request.output_path;
  const Carryover carryover = carry_over(&decoder.timeline(), range, request.copy_audio, path, request.pipe_format);
  auto output = request.pipe_format.empty() ? create_video(path, decoder.format(), carryover)
                                            : create_video_as(request.pipe_format, path, decoder.format(), carryover);
  mention_lost_metadata(path, decoder.format(), request.pipe_format);
  return output;
}

std::string parse_pipe_format(const std::string& name) {
  if (std::ranges::count(kPipeFormats, name) > 0) return name;
  throw UsageError(fmt::format("'{}' is unknown; use y4m, yuv, nut or mkv", name));
}

std::string frame_line(const DecodedFrame& frame) {
  const FrameInfo& info = frame.info;
  if (frame.damaged) return fmt::format("frame {:5}  damaged", info.display_index);
  return fmt::format("frame {:5}  {}  qp {:2}  {:8} bits", info.display_index, letter_of(info.type), info.qp,
                     info.bytes * 8);
}

ExitStatus decode(const DecodeRequest& request) {
  check_output(request);
  Progress progress;
  StreamDecoder decoder(open_stream(request.input_path), request.settings);
  catch_interrupts();

  const auto output = request.verify ? nullptr : create_output(request, decoder);
  ExitStatus status = ExitStatus::kDone;
  int64_t frames = 0;
  int64_t hashed = 0;
  while (frames != request.frames) {
    const std::optional<DecodedFrame> frame = decoder.next();
    status = std::max(status, report_faults(decoder.take_faults()));
    if (!frame) break;
    if (output) output->write(*frame->picture);
    ++frames;
    hashed += frame->matches_hash ? 1 : 0;
    if (request.verbose) say(frame_line(*frame));
    request.frames ? progress.update_out_of(frames, request.frames)
                   : progress.update(frames, decoder.input().fraction_read());
  }
  if (output) output->finish();

  say(fmt::format("Decoded {} frame{} of {} in {:.2f} s, {:.1f} fps", frames, frames == 1 ? "" : "s",
                  geometry_text(decoder.format().geometry), progress.seconds(),
                  static_cast<double>(frames) / progress.seconds()));
  if (request.settings.strict && status != ExitStatus::kDone) say("Stopped at the first fault");
  if (request.verify && status == ExitStatus::kDone && !interrupted())
    say(fmt::format("No fault found; {} of {} frames had a picture hash", hashed, frames));
  return std::max(status, report_interrupt(frames));
}

}  // namespace

Command decode_command() {
  const auto request = std::make_shared<DecodeRequest>();
  Command command{
      .name = "decode",
      .summary = "Turn a Zoetrope stream back into pictures",
      .options = {stream_argument(request->input_path),
                  {"-o,--output", "OUT",
                   "Raw planar video for .yuv; lossless FFV1 with the input's audio for .mkv, .mov or .nut; pictures "
                   "for a pattern such as frame%04d.png; otherwise Y4M. - is standard output.",
                   store(request->output_path)},
                  {"--format", "y4m|yuv|nut|mkv",
                   "Write uncompressed video in this form, whatever the output's name. nut and mkv have the input's "
                   "audio too, and suit a pipe to a player.",
                   [request](const std::string& name) { request->pipe_format = parse_pipe_format(name); }},
                  {"--verify", "", "Decode and check the stream, picture hashes included, and write nothing.",
                   store(request->verify)},
                  frames_option(request->frames)},
      .examples = {{"zoe decode holiday.mkv -o - --format nut | mpv -", "Hand the picture and the sound to a player."},
                   {"zoe decode holiday.mkv -o playable.mkv",
                    "Make a file that ordinary players open, with its audio."},
                   {"zoe decode clip.zoe --seek 100 --frames 1 -o still.png", "Save one frame."},
                   {"zoe decode clip.zoe --verify", "Check a stream: the status is 0 only if it is whole."}},
      .run = [request] { return decode(*request); }};
  for (const DecoderOption& option : decoder_options()) {
    command.options.push_back(
        {fmt::format("--{}", option.name), std::string(option.value_hint), fmt::format("{}.", option.help),
         [request, set = option.set](const std::string& value) { set(request->settings, value); }});
  }
  command.add({no_audio_option(request->copy_audio),
               {"-v,--verbose", "", "Print a line for each frame.", store(request->verbose)}});
  return command;
}

}  // namespace zoe::cli
