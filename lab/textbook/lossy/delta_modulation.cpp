// Delta modulation chases each line with a staircase, and sends one bit a tick: up or down. A small step cannot keep up
// with edges (slope overload) and a large one jitters on flat ground (granular noise). The adaptive kind lengthens its
// step while the direction holds, and shortens it when it turns. The only way to spend more bits is to tick faster.

#include <array>

#include "lab/textbook/lossy/method.h"

namespace zoe::textbook {
namespace {

constexpr std::array kTicksPerSample{1, 2, 3, 4};
constexpr std::array kDeltaSteps{1, 2, 3, 4, 6, 8, 12, 16, 24};

enum class Stepping : uint8_t { kFixed, kAdaptive };

/// The state that both ends keep.
class Staircase {
 public:
  Staircase(Stepping stepping, int level, int least_step)
      : stepping_(stepping), level_(level), least_step_(least_step), step_(least_step) {}

  /// Runs for one sample and gives the mean level. `goes_up(level)` decides or reads each bit.
  template <class GoesUp>
  int run(int ticks, GoesUp goes_up) {
    int sum = 0;
    for (int tick = 0; tick < ticks; ++tick) {
      const bool up = goes_up(level_);
      if (stepping_ == Stepping::kAdaptive) {
        step_ = std::clamp(up == went_up_ ? step_ + (step_ + 1) / 2 : step_ / 2, least_step_, kLongestStep);
      }
      level_ = std::clamp(level_ + (up ? step_ : -step_), 0, 255);
      went_up_ = up;
      sum += level_;
    }
    return (sum + ticks / 2) / ticks;
  }

 private:
  static constexpr int kLongestStep = 48;

  Stepping stepping_;
  int level_;
  int least_step_;
  int step_;
  bool went_up_ = false;
};

/// Writes the first `lines` lines and returns their squared error.
int64_t modulate(const LumaClip& clip, int lines, Stepping stepping, int step, int ticks, BitWriter& out) {
  int64_t squared_error = 0;
  for (int number = 0; number < lines; ++number) {
    const std::span<const int16_t> line = clip.line(number);
    out.put(line[0], 8);
    Staircase staircase(stepping, line[0], step);
    for (const int sample : line) {
      const int64_t error = sample - staircase.run(ticks, [&](int level) {
        out.put_bit(sample > level);
        return sample > level;
      });
      squared_error += error * error;
    }
  }
  return squared_error;
}

template <Stepping kStepping>
void encode_delta(const LumaClip& clip, int ticks, BitWriter& out) {
  const int best_step = std::ranges::min(kDeltaSteps, {}, [&](int step) {
    BitWriter trial;
    return modulate(clip, clip.shape().height, kStepping, step, ticks, trial);
  });
  out.put_number(best_step);
  modulate(clip, clip.shape().lines(), kStepping, best_step, ticks, out);
}

template <Stepping kStepping>
LumaClip decode_delta(BitReader& in, const ClipShape& shape, int ticks) {
  const auto step = static_cast<int>(in.get_number());
  LumaClip clip(shape);
  for (int number = 0; number < shape.lines(); ++number) {
    Staircase staircase(kStepping, static_cast<int>(in.get(8)), step);
    for (Position at = clip.start_of_line(number); at.x < shape.width; ++at.x) {
      clip.set(at, staircase.run(ticks, [&](int /*level*/) { return in.get_bit(); }));
    }
  }
  return clip;
}

}  // namespace

const LossyMethod kDeltaModulation{"delta",
                                   "Delta modulation: one bit a tick moves a staircase up or down by a fixed step",
                                   {"ticks", kTicksPerSample},
                                   encode_delta<Stepping::kFixed>,
                                   decode_delta<Stepping::kFixed>};

const LossyMethod kAdaptiveDeltaModulation{"adaptive-delta",
                                           "Delta modulation whose step grows while the direction holds",
                                           {"ticks", kTicksPerSample},
                                           encode_delta<Stepping::kAdaptive>,
                                           decode_delta<Stepping::kAdaptive>};

}  // namespace zoe::textbook
