#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/cli/program_test.h"

namespace zoe::test {
namespace {

using nlohmann::json;
using testing::ElementsAre;

/// Each test is of one peer, on a clip of 21 frames with a cut at frame 7.
class EachPeer : public ProgramTest, public testing::WithParamInterface<std::string> {
 protected:
  EachPeer() { write_scene(dir_ / "clip.y4m", {.geometry = {96, 64}, .pan = {1, 0}, .cuts = {7}}, 21); }

  // Not every system's FFmpeg has them all. The peers are looked for before the clip is.
  void SetUp() override {
    const std::string complaint = run("zoe compare absent.y4m --peer " + GetParam()).err;
    if (complaint.find("this ffmpeg cannot run") != std::string::npos) GTEST_SKIP() << complaint;
  }

  json peer_run(const std::string& arguments) const {
    output_of(fmt::format("zoe compare -o out --preset veryfast --qp 30 --peer {} {}", GetParam(), arguments));
    return json::parse(read_file(dir_ / "out/results.json"))["runs"][1];
  }

  static std::vector<int> key_frames_of(const json& result) {
    std::vector<int> key_frames;
    for (const json& frame : result["frames"]) {
      if (frame["type"] == "I") key_frames.push_back(frame["frame"]);
    }
    return key_frames;
  }
};

TEST_P(EachPeer, PutsNoKeyFrameAtACutWhereZoetropePutsNone) {
  EXPECT_THAT(key_frames_of(peer_run("clip.y4m --gop IPPPPPPPPPPPPPPP")), ElementsAre(0, 16));
  EXPECT_THAT(key_frames_of(peer_run("clip.y4m --keyint 10 --disable scene-cut")), ElementsAre(0, 10, 20));
}

TEST_P(EachPeer, KeepsAShortIntervalWithManyThreadsAndItsFramesAddUp) {
  const json result = peer_run("clip.y4m --frames 7 --gop IP --threads 17");
  EXPECT_THAT(key_frames_of(result), ElementsAre(0, 2, 4, 6));
  int bits = 0;
  for (const json& frame : result["frames"]) bits += frame["bits"].get<int>();
  EXPECT_EQ(bits / 8, result["bytes"]);
  EXPECT_GT(result["psnr_y"], 25);
}

TEST_P(EachPeer, IsGivenTheClipsOwnFramesWhateverTheirRangeAndRate) {
  const std::string clip = read_file(dir_ / "clip.y4m");
  const auto run_in_range = [&](const std::string& range) {
    write_file(dir_ / "odd.y4m", "YUV4MPEG2 W96 H64 F239:1 XCOLORRANGE=" + range + clip.substr(clip.find('\n')));
    return peer_run("odd.y4m");
  };
  const json full = run_in_range("FULL");
  EXPECT_EQ(full["frames"].size(), 21);
  EXPECT_NEAR(full["psnr_y"], run_in_range("LIMITED")["psnr_y"], 1);
}

std::string encoder_of(const testing::TestParamInfo<std::string>& peer) {
  return peer.param.substr(0, peer.param.find(':'));
}

INSTANTIATE_TEST_SUITE_P(Compare, EachPeer,
                         testing::Values("x264:veryfast", "x265:veryfast", "svtav1:12", "aom:8", "mpeg2"), encoder_of);

using PeerWithOpenGops = EachPeer;

TEST_P(PeerWithOpenGops, ClosesThemWhenZoetropeDoes) {
  EXPECT_EQ(peer_run("clip.y4m --frames 5 --gop IBBB")["frames"][3]["type"], "B");
  EXPECT_EQ(peer_run("clip.y4m --frames 5 --gop IBBB --closed-gop")["frames"][3]["type"], "P");
}

INSTANTIATE_TEST_SUITE_P(Compare, PeerWithOpenGops, testing::Values("x264:veryfast", "x265:veryfast"), encoder_of);

}  // namespace
}  // namespace zoe::test
