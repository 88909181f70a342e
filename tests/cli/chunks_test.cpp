#include <fmt/format.h>

#include <filesystem>
#include <sstream>

#include "common/stream/file_index.h"
#include "encoder/setup/settings.h"
#include "lab/folder_lock.h"
#include "tests/cli/program_test.h"

namespace zoe::test {
namespace {

/// film.y4m has 100 frames of 48x32, with cuts at 34 and 68.
class Chunks : public ProgramTest {
 protected:
  Chunks() {
    write_scene(dir_ / "film.y4m", {.geometry = {48, 32}, .pan = {1.3, 0.4}, .noise = 3, .cuts = {34, 68}}, 100);
  }

  /// Returns the messages.
  std::string encode(const std::string& arguments) const {
    const Outcome outcome = run("zoe encode --preset veryfast " + arguments);
    EXPECT_EQ(outcome.status, 0) << arguments << "\n" << outcome.err;
    return outcome.err;
  }

  bool are_equal(const std::string& name, const std::string& other) const {
    return read_file(dir_ / name) == read_file(dir_ / other);
  }

  nlohmann::json untimed_stats(const std::string& name) const {
    nlohmann::json stats = nlohmann::json::parse(read_file(dir_ / name));
    for (const char* key : {"seconds", "encoding_fps"}) stats["summary"].erase(key);
    return stats;
  }

  static auto says(const std::string& words) { return testing::HasSubstr(words); }
};

TEST_F(Chunks, JoinIntoOneStreamThatIsCutAtTheScenes) {
  const std::string messages = encode("film.y4m -o out.zoe --chunks work --hash --recon recon.y4m --stats stats.json");
  EXPECT_THAT(messages, testing::AllOf(says("frames 0-33 "), says("frames 34-67 "), says("frames 68-99 "),
                                       testing::ContainsRegex("34% done, [0-9]+:[0-9][0-9] left")));
  output_of("zoe decode out.zoe --strict -o decoded.y4m && cmp decoded.y4m recon.y4m");
  output_of("zoe decode out.zoe --seek 68 -o - | tail -c 2304 | cmp - <(tail -c 2304 recon.y4m)");

  const nlohmann::json stats = json_of("cat stats.json");
  const nlohmann::json listed = json_of("zoe info out.zoe --json")["frames"];
  const nlohmann::json measured = json_of("zoe psnr film.y4m out.zoe --stats psnr.json >&2; cat psnr.json")["frames"];
  ASSERT_EQ(stats["frames"].size(), 100);
  for (size_t frame = 0; frame < 100; ++frame) {
    const nlohmann::json& row = stats["frames"][frame];
    EXPECT_EQ(row["frame"], frame);
    EXPECT_EQ(row["psnr_y"], measured[frame]["psnr_y"]);
    const auto same = std::ranges::find(listed, row["frame"], [](const auto& other) { return other["frame"]; });
    for (const char* key : {"coded", "type", "qp"}) EXPECT_EQ(row[key], same->at(key)) << frame;
  }
  EXPECT_EQ(stats["summary"]["bytes"], std::filesystem::file_size(dir_ / "out.zoe"));

  encode("film.y4m -o plain.zoe --hash");
  EXPECT_NEAR(stats["summary"]["bytes"].get<double>() / std::filesystem::file_size(dir_ / "plain.zoe"), 1, 0.015);
}

TEST_F(Chunks, OneChunkIsAPlainEncode) {
  for (const std::string options :
       {"", " --low-delay", " --gop IBBP", " --maxrate 30", " --seek 2 --frames 5 --fps 9"}) {
    encode("clip.y4m -o plain.zoe --stats plain.json" + options);
    encode("clip.y4m -o out.zoe --stats out.json --chunks work" + options);
    EXPECT_TRUE(are_equal("out.zoe", "plain.zoe")) << options;
    EXPECT_EQ(untimed_stats("out.json"), untimed_stats("plain.json")) << options;
  }
}

TEST_F(Chunks, TheIndexListsTheKeyFramesOfAllChunks) {
  encode("film.y4m -o out.zoe --chunks work --lossless");
  const std::string file = read_file(dir_ / "out.zoe");
  const std::vector<uint8_t> bytes(file.begin(), file.end());
  FileIndex index(std::ssize(bytes));
  while (const auto range = index.wanted()) index.send(std::span(bytes).subspan(range->position, range->size));
  EXPECT_EQ(index.frames(), 100);
  std::vector<int64_t> listed;
  for (const KeyPlace& key : index.keys()) {
    listed.push_back(key.display_index);
    EXPECT_EQ(file.substr(key.position + 1, 3), "ZOE");
  }
  EXPECT_THAT(listed, testing::ElementsAre(0, 34, 68));
}

// A switch that ties a frame to its number in the stream has to be known to the cutting.
TEST_F(Chunks, EverySwitchGivesAStreamThatDecodes) {
  for (const EncoderOption& option : encoder_options()) {
    if (!option.value_hint.empty() || option.name == "two-pass") continue;
    for (const std::string delay : {"", " --low-delay"}) {
      if (option.name == "overlap" && delay.empty()) continue;
      const std::string options = " --" + std::string(option.name) + delay;
      encode("film.y4m --frames 20 -o out.zoe --chunks work --chunk-frames 7 --keyint 4 --hash" + options);
      output_of("zoe decode out.zoe --verify #" + options);
    }
  }
}

TEST_F(Chunks, AZoetropeStreamCanBeTheSource) {
  encode("film.y4m -o source.mkv --keyint 16");
  encode("source.mkv -o out.zoe --lossless --chunks work --chunk-frames 25 --seek 3");
  output_of("cmp <(zoe decode out.zoe -o -) <(zoe decode source.mkv --seek 3 -o -)");
}

TEST_F(Chunks, AKilledEncodeGoesOnToTheSameBytes) {
  for (const std::string rate : {" --qp 30", " --bitrate 30"}) {
    const std::string options = "film.y4m --chunk-frames 10" + rate;
    encode(options + " -o whole.zoe --chunks whole --threads 2");
    output_of("rm -rf work messages; mkfifo messages; zoe encode --preset veryfast " + options +
              " -o out.zoe --chunks work 2> messages & grep -q 'coded frames' messages; kill -KILL $!; wait");
    EXPECT_THAT(encode(options + " -o out.zoe --chunks work --threads 1 --cpu scalar"),
                testing::ContainsRegex("to code[^\n]*, [1-9][0-9]* kept from before"));
    EXPECT_TRUE(are_equal("out.zoe", "whole.zoe")) << rate;
    EXPECT_THAT(encode(options + " -o out.zoe --chunks work"), testing::Not(says("coded frames")));
  }
}

TEST_F(Chunks, DamagedFilesAreMadeAgain) {
  encode("film.y4m -o whole.zoe --chunks work");
  for (const std::string damage :
       {"truncate -s 300 *34-*.chunk", "printf junk | dd of=$(echo *34-*.chunk) bs=1 seek=500 conv=notrunc",
        "cp *00-*.chunk *68-*.chunk", ": > *.scan; echo junk | tee last.settings unfinished.zoe-chunk"}) {
    output_of("cd work; " + damage);
    EXPECT_THAT(encode("film.y4m -o out.zoe --chunks work"), says("is damaged")) << damage;
    EXPECT_TRUE(are_equal("out.zoe", "whole.zoe")) << damage;
  }
}

TEST_F(Chunks, AChangeIsNoticedAndLosesNothing) {
  encode("film.y4m -o first.zoe --chunks work");
  for (const std::string option : {"--qp", "--seek", "--fps"}) {
    const std::string changed = " film.y4m " + option + " 30";
    EXPECT_THAT(encode("-o out.zoe --chunks work" + changed), says(option + " has changed"));
    encode(fmt::format("-o fresh.zoe --chunks fresh{}{}", option, changed));
    EXPECT_TRUE(are_equal("out.zoe", "fresh.zoe")) << option;
    EXPECT_THAT(encode("film.y4m -o out.zoe --chunks work"), says("0 chunks to code"));
    EXPECT_TRUE(are_equal("out.zoe", "first.zoe")) << option;
  }
  // One sample, with the file's size and time as they were.
  output_of("cp -p film.y4m old; printf '\\0' | dd of=film.y4m bs=1 seek=115600 conv=notrunc; touch -r old film.y4m");
  EXPECT_THAT(encode("film.y4m -o out.zoe --chunks work"),
              testing::AllOf(says("the source has changed"), says("1 chunk to code, 2 kept")));
  encode("film.y4m -o fresh.zoe --chunks fresh");
  EXPECT_TRUE(are_equal("out.zoe", "fresh.zoe"));
}

TEST_F(Chunks, AChangedImageOfASequenceIsNoticed) {
  ffmpeg("-i clip.y4m f%d.png");
  const std::string command = "f%d.png -o out.zoe --chunks work --chunk-frames 3";
  encode(command);
  output_of("cp f1.png f8.png");
  EXPECT_THAT(encode(command), testing::AllOf(says("the source has changed"), says("1 chunk to code, 2 kept")));
}

TEST_F(Chunks, SoundAndUnevenTimesAreThoseOfAPlainEncode) {
  ffmpeg("-i film.y4m -f lavfi -i sine=d=6 -vf 'setpts=N+N*N/200' -fps_mode vfr -g 12 -c:a aac film.mkv");
  const auto packets_of = [&](const std::string& name) {
    return output_of("ffprobe -v error -show_entries packet=stream_index,pts,duration -of csv " + name + " | sort");
  };
  for (const std::string range : {"", " --seek 20 --frames 70", " --fps 10"}) {
    encode("film.mkv -o plain.mkv --lossless --closed-gop" + range);
    encode("film.mkv -o out.mkv --lossless --chunks work --chunk-frames 25" + range);
    EXPECT_EQ(packets_of("out.mkv"), packets_of("plain.mkv")) << range;
    output_of("cmp <(zoe decode out.mkv -o -) <(zoe decode plain.mkv -o -)");
  }
  encode("film.mkv -o out.zoe --chunks work --bitrate 12");
  const nlohmann::json plain = json_of("zoe encode film.mkv -o plain.zoe --preset veryfast --stats s.json; cat s.json");
  const double seconds = plain["summary"]["bytes"].get<double>() * 8 / 1000 / plain["summary"]["kbps"].get<double>();
  EXPECT_NEAR(std::filesystem::file_size(dir_ / "out.zoe") * 8 / 1000.0 / seconds, 12, 0.24);
}

TEST_F(Chunks, TheBitrateHoldsForTheWholeOrGetsAWarning) {
  for (const auto& [options, tolerance] : {std::pair("", 0.02), {" --two-pass", 0.01}, {" --low-delay", 0.02}}) {
    encode(std::string("film.y4m -o out.zoe --chunks work --bitrate 16") + options);
    EXPECT_NEAR(std::filesystem::file_size(dir_ / "out.zoe") / 8000.0, 1, tolerance) << options;
  }
  EXPECT_THAT(encode("film.y4m -o out.zoe --chunks work --bitrate 1"), says("needs more even at --qp 51"));
}

TEST_F(Chunks, TheBufferHoldsAcrossTheJoins) {
  for (const std::string rate : {"--qp 10", "--bitrate 28"}) {
    encode("film.y4m -o out.mkv --chunks work --chunk-frames 20 --maxrate 30 " + rate);
    std::istringstream sizes(output_of("ffprobe -v error -show_entries packet=size -of csv=p=0 out.mkv"));
    double fullness = 0.9 * 30000;
    double total = 0;
    for (double bytes = 0; sizes >> bytes; total += 8 * bytes) {
      ASSERT_GE(fullness -= 8 * bytes, 0) << rate;
      fullness = std::min(fullness + 30000.0 / 25, 30000.0);
    }
    EXPECT_GT(total / 4, 24000) << rate;
  }
}

TEST_F(Chunks, ACutSourceIsReportedEachTime) {
  output_of("head -c 100000 film.y4m > cut.y4m");
  for (int attempt = 0; attempt < 2; ++attempt)
    expect_damage("zoe encode cut.y4m -o out.zoe --preset veryfast --chunks work", "ends in the middle of frame 43");
}

TEST_F(Chunks, RefusalsComeBeforeAnyWork) {
  const std::string film = "zoe encode film.y4m -o out.zoe ";
  expect_error("zoe encode - -o out.zoe --chunks work < film.y4m", 2, "give a file");
  expect_error("zoe encode <(cat clip.y4m) -o out.zoe --chunks work", 2, "give a file");
  expect_error(film + "--cluster tcp://127.0.0.1:1", 2, "--cluster needs a folder");
  expect_error(film + "--chunks ''", 2, "needs a folder");
  expect_error(film + "--chunks work --cluster nowhere", 2, "not a scheduler's address");
  expect_error(film + "--chunks work --shared-source", 2, "give --cluster too");
  expect_error(film + "--chunks work --bitrate 40 --no-scan", 2, "drop --no-scan");
  expect_error(film + "--worker", 2, "not a job");
  EXPECT_FALSE(file_exists(dir_ / "work"));
  expect_error(film + "--chunks clip.y4m", 1, "cannot make the folder");
  expect_error("zoe encode film.y4m -o missing/out.zoe --chunks work", 1, "create its folder first");
  ffmpeg("-i clip.y4m -f lavfi -i sine=d=0.3 -c:v ffv1 -c:a flac sound.mkv");
  expect_error("zoe encode sound.mkv -o out.mov --chunks work", 1, "cannot copy the flac audio");
  EXPECT_FALSE(file_exists(dir_ / "out.mov"));
  const FolderLock other_encode(dir_ / "work");
  expect_error(film + "--chunks work", 1, "another encode is using 'work'");
  EXPECT_TRUE(std::filesystem::is_empty(dir_ / "work"));
  EXPECT_FALSE(file_exists(dir_ / "out.zoe"));
}

}  // namespace
}  // namespace zoe::test
