#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/fed_player.h"
#include "cli/options.h"
#include "cli/play_keys.h"
#include "cli/players.h"
#include "common/error.h"
#include "lab/stream_decoder.h"
#include "media/ffmpeg/writers.h"
#include "media/interrupt.h"

namespace zoe::cli {
namespace {

struct PlayRequest {
  std::string path;
  std::optional<Player> player;
  int64_t first_frame = 0;
};

std::unique_ptr<StreamDecoder> decoder_from(const std::string& path, int64_t frame) {
  return std::make_unique<StreamDecoder>(open_stream(path), DecoderSettings{.first_frame = frame});
}

/// On the file's clock.
double seconds_at(const StreamDecoder& decoder, int64_t frame) {
  const FrameTimes& times = decoder.timeline().frames;
  return times.size() > 0 ? times.time_of(frame) : static_cast<double>(frame) / decoder.format().frame_rate.value();
}

std::string clock_text(double seconds) {
  const auto whole = static_cast<int64_t>(std::max(seconds, 0.0));
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

/// Feeds mpv or ffplay. To the player, a jump is only a cut within one video whose times run on.
class Screening {
 public:
  Screening(const PlayRequest& request, Player player, std::unique_ptr<StreamDecoder> decoder)
      : path_(request.path),
        can_jump_(path_ != "-" && std::filesystem::is_regular_file(path_)),
        decoder_(std::move(decoder)),
        next_frame_(request.first_frame),
        player_(fed_player_command(player, std::filesystem::path(path_).filename())),
        keys_(can_jump_, player == Player::kMpv && can_jump_ ? std::optional(player_.remote()) : std::nullopt) {
    if (!can_jump_ || isatty(STDERR_FILENO) == 0) return;
    say(fmt::format("Left and Right jump 10 s, and Down and Up a minute, in this terminal{}; q quits.",
                    player == Player::kMpv ? " or in the window" : ""));
  }

  ExitStatus run() {
    try {
      if (!feed()) return status_;
    } catch (const Error&) {
      if (!player_.has_stopped_reading()) throw;  // Otherwise the viewer has closed it, or it says what went wrong.
    }
    output_.reset();
    player_.wait();
    return status_;
  }

 private:
  /// False if the viewer quits before the end.
  bool feed() {
    Progress progress;
    start_output();
    while (const std::optional<DecodedFrame> frame = decoder_->next()) {
      status_ = std::max(status_, report_faults(decoder_->take_faults()));
      output_->write(*frame->picture);
      progress.show(clock_text(seconds_at(*decoder_, next_frame_++)), std::nullopt);
      const KeyPresses presses = keys_.take();
      if (presses.quits) return false;
      if (presses.jump_seconds != 0) jump(presses.jump_seconds);
    }
    if (interrupted()) return false;
    status_ = std::max(status_, report_faults(decoder_->take_faults()));
    output_->finish();
    return true;
  }

  void start_output() {
    const Timeline& timeline = decoder_->timeline();
    if (timeline.has_audio && timeline.is_piped) say_warning("there is no sound, because the input is a pipe");
    Carryover carryover{&timeline, next_frame_};
    if (!seconds_fed_) carryover.note = [](const std::string& line) { say_note(line); };
    output_ =
        ffmpeg::create_uncompressed({player_.input_path(), "matroska", seconds_fed_}, decoder_->format(), carryover);
  }

  void jump(int seconds) {
    const int64_t frame =
        std::max<int64_t>(next_frame_ + std::llround(seconds * decoder_->format().frame_rate.value()), 0);
    std::unique_ptr<StreamDecoder> decoder;
    try {
      decoder = decoder_from(path_, frame);
    } catch (const Error&) {
      // Playing goes on, and reports any trouble other than the file's end when it gets there.
    }
    if (!decoder || decoder->format().geometry != decoder_->format().geometry) {
      keys_.show("That is past the end");
      return;
    }
    seconds_fed_ = seconds_fed_.value_or(0) + output_->break_off();
    output_.reset();
    decoder_ = std::move(decoder);
    next_frame_ = frame;
    keys_.show(clock_text(seconds_at(*decoder_, frame)));
    start_output();
  }

  std::string path_;
  bool can_jump_;
  std::unique_ptr<StreamDecoder> decoder_;
  int64_t next_frame_;
  FedPlayer player_;
  PlayKeys keys_;
  std::unique_ptr<ffmpeg::PlayableWriter> output_;
  std::optional<double> seconds_fed_;  ///< Before the last jump.
  ExitStatus status_ = ExitStatus::kDone;
};

ExitStatus play(const PlayRequest& request) {
  std::unique_ptr<StreamDecoder> decoder = decoder_from(request.path, request.first_frame);
  const Player player = choose_player(request.path, request.player);
  if (player == Player::kGstreamer)
    become_gstreamer(request.path, request.first_frame > 0 ? seconds_at(*decoder, request.first_frame) : 0);
  catch_interrupts();
  return Screening(request, player, std::move(decoder)).run();
}

}  // namespace

Command play_command() {
  const auto request = std::make_shared<PlayRequest>();
  return {.name = "play",
          .summary = "Watch a Zoetrope stream, with its sound",
          .options = {stream_argument(request->path),
                      {"--seek", "N", "Begin at this frame.", store(request->first_frame, 0, INT64_MAX)},
                      {"--player", "auto|gstreamer|mpv|ffplay",
                       "What shows it. By default the first of these that is installed and can play the file.",
                       [request](const std::string& name) { request->player = parse_player(name); }}},
          .examples = {{"zoe play holiday.mkv", "Watch a file."},
                       {"zoe play clip.zoe --seek 1500 --player mpv", "Begin further on, in mpv."}},
          .notes = "The Left and Right keys seek, and q quits. With ffplay, press them in the terminal.",
          .run = [request] { return play(*request); }};
}

}  // namespace zoe::cli
