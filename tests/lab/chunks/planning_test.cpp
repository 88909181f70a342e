#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <random>

#include "lab/chunks/bitrate_rounds.h"
#include "lab/chunks/cutting.h"
#include "lab/chunks/scaling_model.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

using testing::ElementsAre;

std::vector<int64_t> chunk_starts(int length, const std::vector<int>& cuts, const std::string& words,
                                  int most_frames = kDefaultChunkFrames) {
  std::vector<FilmFrame> frames(length);
  for (const int cut : cuts) frames[cut].starts_scene = true;
  std::vector<int64_t> starts;
  int64_t next = 0;
  for (const Chunk& chunk : cut_into_chunks(frames, {{.geometry = {64, 48}}, settings_of(words)}, most_frames)) {
    EXPECT_EQ(chunk.first, std::exchange(next, chunk.first + chunk.frames));
    starts.push_back(chunk.first);
  }
  EXPECT_EQ(next, length);
  return starts;
}

TEST(Cutting, FollowsScenesThatAreLongEnough) {
  EXPECT_THAT(chunk_starts(1, {}, ""), ElementsAre(0));
  EXPECT_THAT(chunk_starts(300, {10, 50, 60, 200, 290}, ""), ElementsAre(0, 50, 200));
  EXPECT_THAT(chunk_starts(300, {50, 200}, "disable=scene-cut"), ElementsAre(0));
  EXPECT_THAT(chunk_starts(300, {50, 120, 200}, "maxrate=100 bufsize=200"), ElementsAre(0, 120));
}

TEST(Cutting, SplitsALongSceneWhereAKeyFrameIsDue) {
  EXPECT_THAT(chunk_starts(1200, {100}, ""), ElementsAre(0, 100, 612, 1124));
  EXPECT_THAT(chunk_starts(700, {10}, ""), ElementsAre(0, 266));
  EXPECT_THAT(chunk_starts(1100, {}, "keyint=200"), ElementsAre(0, 400, 800));
  EXPECT_THAT(chunk_starts(1100, {}, "keyint=5000"), ElementsAre(0, 512, 1024));
  EXPECT_THAT(chunk_starts(3, {}, "", 1), ElementsAre(0, 1, 2));
}

TEST(Cutting, KeepsAPatternWhole) {
  EXPECT_THAT(chunk_starts(50, {7, 33}, "gop=IBBPBBPBB", 20), ElementsAre(0, 18, 36));
  EXPECT_THAT(chunk_starts(20, {}, "gop=IBBPBBPBB", 4), ElementsAre(0, 9, 18));
}

/// Chunks whose survey is wrong in size and in slope, both as a whole and one by one.
class MadeUpFilm {
 public:
  MadeUpFilm(int chunks, uint32_t seed) {
    std::mt19937 random(seed);
    const auto spread = [&] { return static_cast<double>(random() % 2001) / 1000 - 1; };
    const double bias = std::exp2(0.6 * spread());
    for (int chunk = 0; chunk < chunks; ++chunk) {
      const double size = 1e6 * std::exp2(2 * spread());
      SizeCurve& surveyed = surveyed_.emplace_back();
      for (int knot = 0; knot < SizeCurve::kKnots; ++knot)
        surveyed[knot] = size * std::exp2((30 - SizeCurve::qp_of(knot)) / 5.5);
      sizes_.push_back(size * bias * std::exp2(0.4 * spread()));
      halvings_.push_back(5.5 + spread());
    }
  }

  struct Outcome {
    double bits = 0;
    double qp_variance = 0;  ///< Around 30, weighted by bits.
    double work = 0;         ///< In films.
    int rounds = 0;
  };

  double bits_at(double qp) const {
    double sum = 0;
    for (size_t chunk = 0; chunk < sizes_.size(); ++chunk) sum += bits_of({chunk, qp});
    return sum;
  }

  Outcome code(double budget, double tolerance) const {
    Outcome outcome;
    BitrateRounds rounds(surveyed_, budget, tolerance);
    for (auto round = rounds.next_round(); !round.empty(); round = rounds.next_round()) {
      std::vector<double> bits(round.size());
      std::ranges::transform(round, bits.begin(), [&](const ChunkAssignment& chunk) { return bits_of(chunk); });
      rounds.record(round, bits);
      outcome.work += static_cast<double>(round.size()) / static_cast<double>(sizes_.size());
      ++outcome.rounds;
    }
    EXPECT_EQ(rounds.best().size(), sizes_.size());
    for (const ChunkAssignment& chunk : rounds.best()) {
      outcome.bits += bits_of(chunk);
      outcome.qp_variance += bits_of(chunk) * std::pow(*chunk.qp - 30, 2) / budget;
    }
    return outcome;
  }

 private:
  double bits_of(const ChunkAssignment& chunk) const {
    return sizes_[chunk.chunk] * std::exp2((30 - *chunk.qp) / halvings_[chunk.chunk]);
  }

  std::vector<SizeCurve> surveyed_;
  std::vector<double> sizes_;
  std::vector<double> halvings_;
};

TEST(BitrateRounds, MeetTheBudgetAtOneQuality) {
  for (const int chunks : {1, 2, 3, 7, 25, 200}) {
    for (uint32_t seed = 0; seed < 20; ++seed) {
      const MadeUpFilm film(chunks, seed);
      const double tolerance = seed % 2 == 0 ? 0.012 : 0.005;
      const MadeUpFilm::Outcome outcome = film.code(film.bits_at(30), tolerance);
      EXPECT_NEAR(outcome.bits / film.bits_at(30), 1, tolerance) << chunks << " chunks, seed " << seed;
      EXPECT_LT(outcome.qp_variance, 0.4) << chunks << " chunks, seed " << seed;
    }
  }
}

TEST(BitrateRounds, CodeLittleOfALongFilmTwice) {
  for (uint32_t seed = 0; seed < 10; ++seed) {
    const MadeUpFilm film(1000, seed);
    const MadeUpFilm::Outcome outcome = film.code(film.bits_at(30), 0.012);
    EXPECT_LT(outcome.work, 1.15) << seed;
    EXPECT_LE(outcome.rounds, 5) << seed;
  }
}

TEST(BitrateRounds, MixTrialsWhereSizesJump) {
  const auto bits_of = [](const ChunkAssignment& chunk) {
    const double jump = *chunk.qp < 30 ? std::array{1.8, 1.1, 1.4}[chunk.chunk] : 1;
    return 6000 * jump * std::exp2((30 - *chunk.qp) / 6);
  };
  SizeCurve surveyed;
  for (int knot = 0; knot < SizeCurve::kKnots; ++knot)
    surveyed[knot] = 7000 * std::exp2((30 - SizeCurve::qp_of(knot)) / 6.0);
  for (const double budget : {21000, 22000, 23000, 24000}) {
    BitrateRounds rounds({surveyed, surveyed, surveyed}, budget, 0.012);
    for (auto round = rounds.next_round(); !round.empty(); round = rounds.next_round()) {
      std::vector<double> bits(round.size());
      std::ranges::transform(round, bits.begin(), bits_of);
      rounds.record(round, bits);
    }
    double sum = 0;
    for (const ChunkAssignment& chunk : rounds.best()) sum += bits_of(chunk);
    EXPECT_NEAR(sum / budget, 1, 0.02) << budget;
  }
}

TEST(BitrateRounds, StopAtTheEndsOfTheRange) {
  const MadeUpFilm film(10, 1);
  for (const auto& [budget, qp] : {std::pair(1.0, 51), std::pair(1e15, -18)}) {
    const MadeUpFilm::Outcome outcome = film.code(budget, 0.012);
    EXPECT_DOUBLE_EQ(outcome.bits, film.bits_at(qp));
    EXPECT_NEAR(outcome.work, 1, 1e-9);
  }
}

TEST(ScalingModel, ARoundLastsAsLongAsItsBusiestWorker) {
  const ChunkTimes times{.serial = 10, .rounds = {{1, 2, 3, 4}, {5, 1}}};
  EXPECT_EQ(times.modelled_for(1), 26);
  EXPECT_EQ(times.modelled_for(2), 20);
  EXPECT_EQ(times.modelled_for(100), 19);
}

}  // namespace
}  // namespace zoe::test
