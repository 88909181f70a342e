#include "media/times/splicer.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <array>

#include "media/times/sound_placer.h"

namespace zoe::test {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

/// Builds a file of a video track, number 0, and an audio track, with a packet each tenth of a second.
class Splicing : public testing::Test {
 protected:
  /// Each track runs for so many packets, from `clock` in the source and from `expected` in the output.
  void add_piece(double clock, double expected, int video_packets, int audio_packets) {
    for (int packet = 0; packet < std::max(video_packets, audio_packets); ++packet) {
      if (packet < audio_packets) add(1, clock + packet * 0.1, expected + packet * 0.1);
      if (packet < video_packets) add(0, clock + packet * 0.1, expected + packet * 0.1);
    }
  }

  void add(int track, double time, double expected) {
    stamps_.push_back({track, track == 0 ? TrackRole::kVideo : TrackRole::kAudio, time, true, 0.1, time, time + 0.1});
    expected_.push_back(expected);
  }

  void expect_spliced(int joins, bool free_running = true) {
    size_t given = 0;
    const auto source = [&] { return given < stamps_.size() ? std::optional(stamps_[given++]) : std::nullopt; };
    Splicer splicer(source, free_running);
    std::vector<double> times;
    while (const auto placement = splicer.next()) {
      times.push_back(stamps_[times.size()].start + placement->offset);
      ASSERT_LT(given - times.size(), 60) << "it reads too far ahead";
    }
    EXPECT_THAT(times, Pointwise(DoubleNear(1e-6), expected_));
    EXPECT_EQ(splicer.joins(), joins);
  }

  std::vector<SourceStamp> stamps_;
  std::vector<double> expected_;
};

TEST_F(Splicing, ClosesJumpsEitherWayAndKeepsShortPauses) {
  add_piece(100, 100, 40, 40);
  add_piece(1, 104, 5, 5);
  add_piece(1, 104.5, 5, 5);
  add_piece(95000, 105, 40, 40);
  add_piece(95009, 114, 40, 40);
  expect_spliced(3);
}

TEST_F(Splicing, KeepsLongPausesOfAClockThatCannotJump) {
  add_piece(0, 0, 40, 40);
  add(1, 5000, 4);
  add_piece(4.1, 4.1, 40, 40);
  add_piece(100, 100, 40, 40);
  add_piece(0, 104, 40, 40);
  expect_spliced(1, false);
}

TEST_F(Splicing, LetsThePictureWaitForLongerSound) {
  add_piece(0, 0, 40, 80);
  add_piece(0, 8, 80, 40);
  add_piece(0, 16, 40, 40);
  expect_spliced(2);
}

TEST_F(Splicing, TakesNoGapInOneTrackForAJump) {
  add_piece(0, 0, 300, 40);
  add_piece(30, 30, 40, 300);
  add_piece(60, 60, 40, 40);
  expect_spliced(0);
}

TEST_F(Splicing, PutsStrayTimesBackInLine) {
  double clock = 0;
  for (const double error : {5.0, -3.0, 40000.0}) {
    for (const int track : {0, 1}) {
      add_piece(clock, clock, 30, 30);
      add(track, clock + 3 + error, clock + 3);
      add(1 - track, clock + 3, clock + 3);
      clock += 3.1;
    }
  }
  add_piece(clock, clock, 30, 30);
  expect_spliced(0);
}

TEST_F(Splicing, BringsBackATrackWhoseClockAloneJumps) {
  add_piece(0, 0, 40, 40);
  for (int packet = 40; packet < 80; ++packet) {
    add(1, 500 + packet * 0.1, packet * 0.1);
    add(0, packet * 0.1, packet * 0.1);
  }
  expect_spliced(0);
}

TEST(SoundPlacer, LetsNoErrorAddUpOverManyJoins) {
  SoundPlacer placer({});
  int kept = 0;
  for (int piece = 0; piece < 100; ++piece) {
    placer.note_join();
    for (int packet = 0; packet < 84; ++packet) {  // 2.016 s, in a piece of 2.
      const double time = 2 * piece + 0.024 * packet;
      const std::optional<SoundPlacer::Place> place = placer.place(time, 0.024);
      if (!place) continue;
      ASSERT_NEAR(place->time, 0.024 * kept++, 1e-6);
      ASSERT_NEAR(place->time, time, 0.0125);
    }
  }
  EXPECT_EQ(kept, 8334);
}

TEST(SoundPlacer, KeepsPacketsWhoseTimesJitterOrAreMissing) {
  SoundPlacer placer({});
  std::vector<double> times;
  for (const auto stamp : std::array<std::optional<double>, 5>{1, {}, 1.01, 1.08, {}}) {
    times.push_back(placer.place(stamp, 0.02).value_or(SoundPlacer::Place{-1}).time);
  }
  EXPECT_THAT(times, Pointwise(DoubleNear(1e-9), {1.0, 1.02, 1.01, 1.08, 1.1}));
}

}  // namespace
}  // namespace zoe::test
