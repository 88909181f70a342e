#include <fmt/format.h>

#include <span>
#include <string_view>

#include "benchmarks/schedule_replay.h"
#include "encoder/encoder.h"
#include "media/video_reader.h"

namespace zoe {
namespace {

void predict_scaling(const char* path, EncoderSettings settings) {
  ScheduleTrace trace;
  settings.trace = &trace;
  const auto reader = open_video(path);
  Encoder encoder(reader->format(), settings);
  const auto drain = [&] {
    while (encoder.receive()) {
    }
  };
  for (auto picture = encoder.blank_picture(); reader->read(*picture); picture = encoder.blank_picture()) {
    encoder.send(std::move(picture));
    drain();
  }
  encoder.finish();
  drain();

  const double alone = replay_schedule(trace, 1);
  fmt::print("{} jobs, {:.1f} s of processor time\n", trace.jobs.size(), alone);
  for (int cores = 2; cores <= settings.threads; cores *= 2)
    fmt::print("{:3} cores: a predicted speed-up of {:.1f}\n", cores, alone / replay_schedule(trace, cores));
}

}  // namespace
}  // namespace zoe

int main(int argc, char** argv) try {
  const std::span arguments(argv, argc);
  if (argc % 2 != 0) {
    fmt::print(stderr, "usage: zoe_scaling CLIP [OPTION VALUE]...    such as: preset fast threads 32\n");
    return 2;
  }
  zoe::EncoderSettings settings;
  settings.threads = 16;
  for (int i = 2; i < argc; i += 2) zoe::set_option(settings, arguments[i], arguments[i + 1]);
  if (settings.threads < 2) throw std::invalid_argument("recording needs 2 threads or more");
  zoe::predict_scaling(arguments[1], settings);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "zoe_scaling: %s\n", error.what());
  return 1;
}
