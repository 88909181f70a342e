#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "common/entropy/hint_layout.h"
#include "common/entropy/odds_network.h"
#include "training/corpus.h"
#include "training/odds_lessons.h"

namespace zoe::training {
namespace {

constexpr int kUnits = OddsNetwork::kUnits;
constexpr int kEpochs = 6;
constexpr float kHintRate = 0.1F;
constexpr float kAnswerRate = 0.04F;

/// Weights that learn by AdaGrad, with one rate for them all.
template <int Count>
struct Weights {
  std::array<float, Count> values{};
  float power = 1;

  void step(const std::array<float, Count>& gradient, float square, float rate) {
    power += square;
    const float length = rate / std::sqrt(power);
    for (int i = 0; i < Count; ++i) values[i] -= length * gradient[i];
  }

  std::string text(int unit) const {
    std::string line;
    for (const float value : values)
      line += fmt::format("{},", std::clamp(std::lround(value * static_cast<float>(unit)), -127L, 127L));
    return line;
  }
};

using Units = std::array<float, kUnits>;

void add_to(Units& sums, const Units& row) {
  for (int i = 0; i < kUnits; ++i) sums[i] += row[i];
}

float dot(const Units& a, const Units& b) {
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int i = 0; i < kUnits; ++i) sum += a[i] * b[i];
  return sum;
}

/// The odds network in floating point.
class Student {
 public:
  Student() {
    std::minstd_rand random(hints::kCount);
    const auto scatter = [&](Units& values, float spread) {
      for (float& value : values) value = spread * (static_cast<float>(random() % 2001) / 1000 - 1);
    };
    for (Weights<kUnits>& hint : hints_) hint.values.fill(0.02F);
    for (const int first : {hints::kNodeShape.first, hints::kTransformShape.first}) {
      for (int i = 0; i < hints::kNodeShape.count; ++i) scatter(hints_[first + i].values, 0.1F);
    }
    for (Answer& answer : answers_) {
      scatter(answer.units.values, 0.1F);
      answer.context.values = {0.4F, 0.6F, 0};
    }
  }

  /// Returns the bits that the lesson's flags take. With a `pace` above 0, it learns from them.
  double study(std::span<const Event> lesson, float pace) {
    double bits = 0;
    Units known{};
    Units units{};
    Units sums{};
    size_t view = 0;
    gradients_.assign(lesson.size(), {});
    for (size_t index = 0; index < lesson.size(); ++index) {
      const Event& event = lesson[index];
      if (event.kind == Event::kLearn) add_to(known, hints_[event.number].values);
      if (event.kind == Event::kConsider) sums = known;
      if (event.kind == Event::kGlance) add_to(sums, hints_[event.number].values);
      if (event.kind == Event::kConsider) view = index;
      if (event.kind != Event::kClear && event.kind != Event::kSet) continue;
      for (int i = 0; i < kUnits; ++i) units[i] = std::max(sums[i], 0.0F);
      bits += answer(event, units, pace, gradients_[view]);
    }
    if (pace > 0) teach_hints(lesson, pace);
    return bits;
  }

  std::string tables() const {
    std::string text = fmt::format("inline constexpr std::array<int8_t, {}> kTrainedHints{{\n", hints::kCount * kUnits);
    for (const Weights<kUnits>& hint : hints_) text += fmt::format("    {}\n", hint.text(OddsNetwork::kUnitSum));
    text += fmt::format("}};\ninline constexpr std::array<int8_t, {}> kTrainedAnswers{{\n",
                        questions::kCount * (kUnits + 3));
    for (Answer answer : answers_) {
      answer.context.values[2] *= static_cast<float>(OddsNetwork::kUnitOdds) / OddsNetwork::kUnitWeight;
      text += fmt::format("    {}{}\n", answer.units.text(OddsNetwork::kUnitWeight),
                          answer.context.text(OddsNetwork::kUnitWeight));
    }
    return text + "};\n";
  }

 private:
  struct Answer {
    Weights<kUnits> units;
    Weights<3> context;  ///< Of the quick and the steady estimate's odds, and the bias.
  };

  /// Adds to the `gradient` of the hidden sums.
  float answer(const Event& flag, const Units& units, float pace, Units& gradient) {
    Answer& answer = answers_[flag.number];
    const std::array<float, 3> inputs{static_cast<float>(flag.quick) / OddsNetwork::kUnitOdds,
                                      static_cast<float>(flag.steady) / OddsNetwork::kUnitOdds, 1};
    float odds = dot(units, answer.units.values);
    for (int i = 0; i < 3; ++i) odds += inputs[i] * answer.context.values[i];
    const float probability = 1 / (1 + std::exp2(-std::clamp(odds, -12.0F, 12.0F)));
    if (pace == 0) return -std::log2(flag.kind == Event::kSet ? probability : 1 - probability);

    const float error = probability - (flag.kind == Event::kSet ? 1.0F : 0.0F);
    Units change;
    for (int i = 0; i < kUnits; ++i) {
      gradient[i] += units[i] > 0 ? error * answer.units.values[i] : 0;
      change[i] = error * units[i];
    }
    answer.units.step(change, dot(change, change) / kUnits, pace * kAnswerRate);
    answer.context.step({error * inputs[0], error * inputs[1], error}, error * error * (1 + inputs[1] * inputs[1]),
                        pace * kAnswerRate);
    return 0;
  }

  /// A hint that is learnt bears on all later flags, and one that is glanced at on those of its view.
  void teach_hints(std::span<const Event> lesson, float pace) {
    Units later{};
    for (size_t index = lesson.size(); index-- > 0;) {
      if (lesson[index].kind == Event::kLearn)
        hints_[lesson[index].number].step(later, dot(later, later), pace * kHintRate);
      if (lesson[index].kind != Event::kConsider) continue;
      const Units& gradient = gradients_[index];
      const float square = dot(gradient, gradient);
      add_to(later, gradient);
      for (size_t glance = index + 1; glance < lesson.size() && lesson[glance].kind == Event::kGlance; ++glance)
        hints_[lesson[glance].number].step(gradient, square, pace * kHintRate);
    }
  }

  std::vector<Weights<kUnits>> hints_{hints::kCount};
  std::vector<Answer> answers_{questions::kCount};
  std::vector<Units> gradients_;
};

void report(Student& student, const std::string& path, const Lessons& lessons) {
  double bits = lessons.other_bits;
  for (size_t index = 0; index < lessons.count(); ++index) bits += student.study(lessons.at(index), 0);
  fmt::print(stderr, "{}: {:+.2f}%\n", path, 100 * (bits / lessons.plain_bits - 1));
}

}  // namespace

std::string train_odds(std::span<const std::string> streams, std::span<const std::string> held_out) {
  std::vector<Lessons> all;
  for (const std::string& path : streams) all.push_back(record_lessons(path));

  Student student;
  std::minstd_rand random(all.size());
  for (int epoch = 0; epoch < kEpochs; ++epoch) {
    // A bit is a larger share of a small stream, so only a part of a large one is studied in each epoch.
    constexpr double kWholeUpTo = 150000;
    std::vector<std::span<const Event>> drawn;
    for (const Lessons& lessons : all) {
      std::bernoulli_distribution is_drawn(std::min(std::sqrt(kWholeUpTo / lessons.plain_bits), 1.0));
      for (size_t index = 0; index < lessons.count(); ++index) {
        if (is_drawn(random)) drawn.push_back(lessons.at(index));
      }
    }
    std::ranges::shuffle(drawn, random);
    for (const std::span<const Event> lesson : drawn)
      student.study(lesson, std::min(2 - 2.0F * static_cast<float>(epoch) / kEpochs, 1.0F));
  }
  for (const std::string& path : held_out) report(student, path, record_lessons(path));
  return generated_header("#include <array>\n#include <cstdint>\n", student.tables());
}

}  // namespace zoe::training
