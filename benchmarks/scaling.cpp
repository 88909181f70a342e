#include <fmt/format.h>

#include <span>
#include <string_view>

#include "benchmarks/schedule_replay.h"
#include "decoder/decoder.h"
#include "encoder/encoder.h"
#include "media/video_reader.h"

namespace zoe {
namespace {

void report(std::string_view name, const ScheduleTrace& trace, int most_cores) {
  const double alone = replay_schedule(trace, 1);
  fmt::print("{}: {:.1f} s of processor time; modelled speed-up", name, alone);
  for (int cores = 2; cores <= most_cores; cores *= 2)
    fmt::print("{} {:.1f} on {}", cores == 2 ? "" : ",", alone / replay_schedule(trace, cores), cores);
  fmt::print(" cores\n");
}

std::vector<uint8_t> model_encoding(const char* path, EncoderSettings settings) {
  ScheduleTrace trace;
  settings.trace = &trace;
  const auto reader = open_video(path);
  Encoder encoder(reader->format(), settings);
  std::vector<uint8_t> stream;
  int outstanding = 0;
  const auto drain = [&](int spared) {
    for (; outstanding > spared; --outstanding) {
      const std::optional<EncodedFrame> frame = encoder.receive();
      if (!frame) return;
      stream.insert(stream.end(), frame->packet.begin(), frame->packet.end());
    }
  };
  for (auto picture = encoder.blank_picture(); reader->read(*picture); picture = encoder.blank_picture()) {
    encoder.send(std::move(picture));
    ++outstanding;
    drain(kLowDelayHeadStart);
  }
  encoder.finish();
  drain(0);
  report("encoding", trace, settings.threads);
  std::ranges::copy(encoder.end_marker(), std::back_inserter(stream));
  return stream;
}

void model_decoding(std::span<const uint8_t> stream, int threads) {
  ScheduleTrace trace;
  Decoder decoder({.threads = threads, .trace = &trace});
  decoder.send(stream);
  decoder.finish();
  while (decoder.receive()) {
  }
  report("decoding", trace, threads);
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
  zoe::model_decoding(zoe::model_encoding(arguments[1], settings), settings.threads);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "zoe_scaling: %s\n", error.what());
  return 1;
}
