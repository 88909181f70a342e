// Passes a flash and a beep through random containers, codecs, cuts and joins. ZOE_SYNC_SEEDS=500 tries more seeds.

#include <cstdlib>
#include <random>

#include "tests/cli/sync_fixture.h"

namespace zoe::test {
namespace {

struct SourceKind {
  std::string extension;
  std::vector<std::string> video;
  std::vector<std::string> audio;
  bool can_join = false;
  bool can_cut = false;
};

const std::vector<SourceKind>& source_kinds() {
  static const std::vector<SourceKind> kinds{
      {"ts", {"mpeg2video", "mpeg2video -bf 2", "libx264"}, {"mp2", "aac", "ac3"}, true},
      {"m2ts", {"libx264"}, {"pcm_bluray", "ac3"}, true},
      {"vob", {"mpeg2video", "mpeg2video -bf 2"}, {"mp2", "ac3", "pcm_dvd"}, true},
      {"mp4", {"libx264", "mpeg4 -bf 2"}, {"aac", "alac"}, false, true},
      {"mov", {"libx264", "mjpeg"}, {"aac", "pcm_s16le", "pcm_s24be"}, false, true},
      {"mkv", {"libx264", "ffv1"}, {"flac", "libopus", "truehd", "pcm_s16le", "ac3"}},
      {"flv", {"libx264"}, {"aac"}},
      {"avi", {"mpeg4"}, {"pcm_s16le"}},
      {"nut", {"ffv1"}, {"pcm_s16le", "mp2"}},
  };
  return kinds;
}

class SyncProperty : public SyncTest, public testing::WithParamInterface<int> {
 protected:
  /// The standard's distributions differ between libraries, and a seed is to mean one case.
  int below(size_t count) { return static_cast<int>(random_() % count); }
  bool one_in(int count) { return below(count) == 0; }
  template <class T>
  T any_of(const std::vector<T>& choices) {
    return choices[below(choices.size())];
  }

  /// Appends a piece with one flash to the source.
  void add_piece(const SourceKind& kind, const std::string& codecs, bool is_last) {
    const int frames = 50 + below(30);
    const int flash_frame = 25 + below(15);
    const double seconds = frames / rate_;
    const double late_sound = kind.extension != "avi" && one_in(3) ? 0.05 * below(6) : 0;
    const double sound_seconds = seconds - late_sound + (one_in(3) ? 0.1 * below(5) : 0);
    // A piece that began just after the wrap-round would be a pause, so only the last one wraps.
    const double clock = kind.can_join ? any_of<double>({0, 0, 30, 5000, is_last ? 95441.7 : 0}) : 0;
    const std::string command =
        fmt::format("{} -itsoffset {} {} {} -g 12 -strict -2 -output_ts_offset {} piece.{}",
                    flash(seconds - 0.1 / rate_, flash_frame, rate_name_), late_sound,
                    beep(sound_seconds, flash_frame / rate_ - late_sound), codecs, clock, kind.extension);
    ffmpeg(command);
    recipe_ += "ffmpeg" + command + "\n";
    output_of(fmt::format("cat piece.{0} >>source.{0}", kind.extension));
    ++pieces_;
    frames_ += frames;
  }

  /// Returns the source's name.
  std::string make_source(const SourceKind& kind, const std::string& audio) {
    const auto [name, rate] =
        any_of<std::pair<std::string, double>>({{"24", 24}, {"25", 25}, {"30000/1001", 30000 / 1001.0}, {"50", 50}});
    rate_name_ = name;
    rate_ = rate;
    const std::string codecs = fmt::format("-c:v {} -c:a {}", any_of(kind.video), audio);
    for (int piece = kind.can_join ? below(3) : 0; piece >= 0; --piece) add_piece(kind, codecs, piece == 0);
    if (!kind.can_cut || one_in(3)) return "source." + kind.extension;
    const int cut_frames = 1 + below(9);
    step(fmt::format("ffmpeg -v error -ss {0} -i source.{1} -c copy cut.{1}", cut_frames / rate_, kind.extension));
    frames_ -= cut_frames + 1;
    return "cut." + kind.extension;
  }

  std::string any_container(const std::string& audio) {
    std::vector<std::string> containers{"mkv"};
    if (audio != "truehd" && audio != "flac" && audio != "libopus") containers.emplace_back("mov");
    if (audio != "truehd" && audio != "alac") containers.emplace_back("nut");
    return any_of(containers);
  }

  /// The flashes stay within the range.
  std::string any_range() {
    const int seek = one_in(2) ? below(5) : 0;
    frames_ -= seek;
    if (!one_in(3)) return fmt::format("--seek {}", seek);
    frames_ -= 1;
    return fmt::format("--seek {} --frames {}", seek, frames_);
  }

  void step(const std::string& command) {
    recipe_ += command + "\n";
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, 0) << recipe_ << outcome.err;
  }

  std::mt19937 random_{static_cast<unsigned>(GetParam())};
  std::string recipe_;
  std::string rate_name_;
  double rate_ = 0;
  int pieces_ = 0;
  int frames_ = 0;
};

TEST_P(SyncProperty, AFlashAndItsBeepStayWithinOneFrame) {
  const SourceKind& kind = source_kinds()[GetParam() % source_kinds().size()];
  const std::string audio = any_of(kind.audio);
  const std::string source = make_source(kind, audio);
  const std::string coded = "coded." + any_container(audio);
  const std::string decoded = "decoded." + any_container(audio);
  const int keyint = any_of<int>({10, 24, 250});
  step(fmt::format("zoe encode {} -o {} --preset veryfast --keyint {} {}", source, coded, keyint, any_range()));
  step(fmt::format("zoe decode {} -o {} {}", coded, decoded, any_range()));

  ASSERT_FALSE(HasFailure());
  SCOPED_TRACE(recipe_);
  const Marks marks = marks_of(decoded);
  EXPECT_EQ(marks.flashes.size(), pieces_);
  EXPECT_THAT(marks.beeps, testing::Pointwise(testing::DoubleNear(1 / rate_), marks.flashes));
  // Nothing is squeezed or stretched: each piece may only have sound beyond its pictures.
  const double excess = duration_of(decoded) - frames_ / rate_;
  EXPECT_GT(excess, -1 / rate_ - 0.002);  // NUT does not count the last frame.
  EXPECT_LT(excess, 0.55 * pieces_);
}

int seed_count() {
  const char* asked = std::getenv("ZOE_SYNC_SEEDS");
  return asked != nullptr ? std::stoi(asked) : 18;
}

INSTANTIATE_TEST_SUITE_P(Seeds, SyncProperty, testing::Range(0, seed_count()));

}  // namespace
}  // namespace zoe::test
