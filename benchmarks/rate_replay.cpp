// Records what each frame of a video takes at several quantisers, and replays that through each mode of rate control.
// Each replay starts at another point of the video and goes round, so that one recording gives many orders of scenes.
#include <fmt/format.h>

#include <cmath>

#include "encoder/encoder.h"
#include "encoder/rate/simulator.h"
#include "media/video_reader.h"
#include "metrics/quality.h"

namespace {

using namespace zoe;

constexpr int kFirstRecordedKnot = (15 - SizeCurve::kFirstQp) / SizeCurve::kSpacing;
constexpr int kKnotsBetweenRecordings = 3;
constexpr int kLastRecordedKnot = kFirstRecordedKnot + 3 * kKnotsBetweenRecordings;
constexpr int kStartingPoints = 8;

struct Recording {
  std::vector<RecordedFrame> frames;
  std::vector<SizeCurve> errors;  ///< Each frame's mean squared error in luma, against the quantiser.
};

/// Fills the other knots from those that were recorded, along straight lines in the logarithm.
void complete(SizeCurve& curve) {
  for (int knot = 0; knot < SizeCurve::kKnots; ++knot) {
    const int inside = std::clamp(knot, kFirstRecordedKnot, kLastRecordedKnot - 1);
    const int before = inside - (inside - kFirstRecordedKnot) % kKnotsBetweenRecordings;
    const double ratio = curve[before + kKnotsBetweenRecordings] / curve[before];
    curve[knot] = curve[before] * std::pow(ratio, static_cast<double>(knot - before) / kKnotsBetweenRecordings);
  }
}

void record_knot(const std::string& path, bool low_delay, int knot, Recording& recording) {
  const auto reader = open_video(path);
  EncoderSettings settings;
  settings.preset = Preset::kFast;
  settings.qp = SizeCurve::qp_of(knot);
  settings.low_delay = low_delay;
  Encoder encoder(reader->format(), settings);
  const auto drain = [&] {
    while (const std::optional<EncodedFrame> frame = encoder.receive()) {
      const auto index = static_cast<size_t>(frame->info.coding_index);
      recording.frames.resize(std::max(recording.frames.size(), index + 1));
      recording.errors.resize(recording.frames.size());
      if (knot == kFirstRecordedKnot + kKnotsBetweenRecordings) recording.frames[index].forecast = frame->forecast;
      recording.frames[index].bits[knot] = 8 * static_cast<double>(frame->packet.size());
      const double psnr = measure_quality(*frame->source, *frame->reconstruction, settings.cpu).psnr(0);
      recording.errors[index][knot] = std::pow(10, -std::min(psnr, 100.0) / 10);
    }
  };
  for (auto picture = encoder.blank_picture(); reader->read(*picture); picture = encoder.blank_picture()) {
    encoder.send(std::move(picture), reader->duration());
    drain();
  }
  encoder.finish();
  drain();
}

Recording record(const std::string& path, bool low_delay) {
  Recording recording;
  for (int knot = kFirstRecordedKnot; knot <= kLastRecordedKnot; knot += kKnotsBetweenRecordings)
    record_knot(path, low_delay, knot, recording);
  for (RecordedFrame& frame : recording.frames) complete(frame.bits);
  for (SizeCurve& error : recording.errors) complete(error);
  return recording;
}

/// Starts at the first key frame from `share` of the way on.
Recording rotated(Recording recording, double share) {
  auto first = static_cast<ptrdiff_t>(share * static_cast<double>(recording.frames.size()));
  while (first < std::ssize(recording.frames) && recording.frames[first].forecast.role != Role::kKey) ++first;
  std::rotate(recording.frames.begin(), recording.frames.begin() + first, recording.frames.end());
  std::rotate(recording.errors.begin(), recording.errors.begin() + first, recording.errors.end());
  return recording;
}

struct Mode {
  const char* name;
  bool surveys;
  bool is_exact;
};

/// Both as shares: of the bitrate, and of the bits that a constant quantiser takes for the same error.
struct Score {
  double miss = 0;
  double cost = 0;
};

/// At the bitrate that the constant quantiser `qp` gives.
Score replay(const Recording& recording, const VideoFormat& format, bool low_delay, const Mode& mode, double qp) {
  SizeCurve steady_bits;
  SizeCurve steady_error;
  double seconds = 0;
  for (size_t i = 0; i < recording.frames.size(); ++i) {
    steady_bits += recording.frames[i].bits;
    steady_error += recording.errors[i];
    seconds += recording.frames[i].forecast.seconds;
  }
  EncoderSettings settings;
  settings.bitrate = std::max(static_cast<int>(steady_bits.at(qp) / seconds / 1000), 1);
  settings.two_pass = mode.is_exact;
  settings.low_delay = low_delay;
  const RateTarget target = rate_target(EncoderConfiguration(format, settings));
  const Simulation simulation = simulate(target, recording.frames, {.surveys = mode.surveys});
  double bits = 0;
  double error = 0;
  for (size_t i = 0; i < simulation.frames.size(); ++i) {
    bits += simulation.frames[i].bits;
    error += recording.errors[i].at(simulation.frames[i].qp);
  }
  const double equal_qp =
      finest_qp_that(kFinestQp, kEmergencyQp, [&](double steady) { return steady_error.at(steady) >= error; });
  return {bits / (*target.bits_per_second * seconds) - 1, bits / steady_bits.at(equal_qp) - 1};
}

void report(const std::string& path, bool low_delay) {
  const Recording recording = record(path, low_delay);
  const VideoFormat format = open_video(path)->format();
  for (const Mode& mode : {Mode{"two passes", true, true}, {"a file", true, false}, {"a pipe", false, false}}) {
    fmt::print("{:24} {:10}", path, mode.name);
    for (int start = 0; start < kStartingPoints; ++start) {
      const Recording order = rotated(recording, static_cast<double>(start) / kStartingPoints);
      const Score fine = replay(order, format, low_delay, mode, 24);
      const Score coarse = replay(order, format, low_delay, mode, 34);
      fmt::print(" {:+5.1f}/{:4.1f}", 100 * (std::abs(fine.miss) > std::abs(coarse.miss) ? fine.miss : coarse.miss),
                 100 * (fine.cost + coarse.cost) / 2);
    }
    fmt::print("\n");
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  const bool low_delay = !arguments.empty() && arguments.front() == "--low-delay";
  if (arguments.size() <= (low_delay ? 1 : 0)) {
    fmt::print(stderr, "usage: zoe_rate_replay [--low-delay] CLIP...\n");
    return 2;
  }
  fmt::print("The miss of the bitrate / the cost against --qp, in percent, from {} starting points\n", kStartingPoints);
  for (const std::string& path : std::span(arguments).subspan(low_delay ? 1 : 0)) report(path, low_delay);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "zoe_rate_replay: %s\n", error.what());
  return 1;
}
