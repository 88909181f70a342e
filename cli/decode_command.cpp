#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "cli/outputs.h"
#include "encoder/settings.h"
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
  InputOptions range;
  DecoderSettings settings;
  bool copy_audio = true;
  bool verbose = false;
};

ExitStatus decode(const DecodeRequest& request) {
  check_video_output(request.output_path);
  check_distinct_files(std::array{request.input_path}, std::array{request.output_path});
  DecoderSettings settings = request.settings;
  settings.first_frame = request.range.seek;
  Progress progress;
  StreamDecoder decoder(open_stream(request.input_path), settings);
  catch_interrupts();

  const Carryover carryover =
      carry_over(&decoder.input().timeline(), request.range, request.copy_audio, request.output_path);
  const auto output = create_video(request.output_path, decoder.format(), carryover);
  mention_lost_metadata(request.output_path, decoder.format());
  ExitStatus status = ExitStatus::kDone;
  int64_t frames = 0;
  while (frames != request.range.frames) {
    const std::optional<DecodedFrame> frame = decoder.next();
    status = std::max(status, report_faults(decoder.take_faults()));
    if (!frame) break;
    output->write(*frame->picture);
    ++frames;
    if (request.verbose) {
      const FrameInfo& info = frame->info;
      say(frame->damaged ? fmt::format("frame {:5}  concealed", info.display_index)
                         : fmt::format("frame {:5}  {}  qp {:2}  {:8} bits", info.display_index, letter_of(info.type),
                                       info.qp, info.bytes * 8));
    }
    request.range.frames ? progress.update_out_of(frames, request.range.frames)
                         : progress.update(frames, decoder.input().fraction_read());
  }
  output->finish();

  say(fmt::format("Decoded {} frames of {} in {:.2f} s, {:.1f} fps", frames, geometry_text(decoder.format().geometry),
                  progress.seconds(), static_cast<double>(frames) / progress.seconds()));
  return std::max(status, report_interrupt(frames));
}

/// The decoder's setting of the same name and meaning as one of the encoder's.
Option shared_option(std::string_view name, const std::function<void(const EncoderSettings&)>& copy) {
  const EncoderOption& option = *std::ranges::find(encoder_options(), name, &EncoderOption::name);
  return {fmt::format("--{}", name), std::string(option.value_hint), std::string(option.help),
          [=](const std::string& value) {
            EncoderSettings parsed;
            option.set(parsed, value);
            copy(parsed);
          }};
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
                   store(request->output_path), true}},
      .examples = {{"zoe decode clip.zoe -o - | ffplay -", "Watch a stream."},
                   {"zoe decode holiday.mkv -o playable.mkv",
                    "Make a file that ordinary players open, with its audio."},
                   {"zoe decode clip.zoe --seek 100 --frames 1 -o still.png", "Save one frame."}},
      .run = [request] { return decode(*request); }};
  DecoderSettings& settings = request->settings;
  command.add(frame_range_options(request->range));
  command.add(
      {shared_option("threads", [&settings](const EncoderSettings& parsed) { settings.threads = parsed.threads; }),
       shared_option("cpu", [&settings](const EncoderSettings& parsed) { settings.cpu = parsed.cpu; }),
       no_audio_option(request->copy_audio),
       {"-v,--verbose", "", "Print a line for each frame.", store(request->verbose)}});
  return command;
}

}  // namespace zoe::cli
