#include <fmt/format.h>
#include <sys/stat.h>

#include <fstream>
#include <future>

#include "media/format_names.h"
#include "media/raw_reader.h"
#include "media/y4m_header.h"
#include "tests/support/media_test.h"

namespace zoe::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using enum ChromaFormat;

class Y4m : public MediaTest {
 protected:
  Reading read_text(const std::string& content, const InputOptions& options = {}) const {
    write_file(dir_ / "clip.bin", content);
    return read("clip.bin", options);
  }
};

VideoFormat format_of(const std::string& tags) { return parse_y4m_header("YUV4MPEG2 " + tags, "x").format; }

TEST_F(Y4m, KeepsEveryGeometry) {
  for (const ChromaFormat chroma : {kGrey, k420, k422, k444}) {
    for (const Geometry& geometry :
         {Geometry{1, 1, chroma, 8}, Geometry{17, 9, chroma, 10}, Geometry{3, 1100, chroma, 8}}) {
      const auto frames = make_clip("clip.y4m", geometry);
      const Reading reading = read("clip.y4m");
      EXPECT_EQ(reading.format.geometry, geometry);
      EXPECT_EQ(reading.frames, frames) << geometry_text(geometry);
    }
  }
}

TEST_F(Y4m, ReadsTagsInAnyOrderAndSkipsUnknownOnes) {
  const VideoFormat format =
      format_of("XCOLORRANGE=FULL C422p10  A16:15 Zany It F30000:1001 H9 W17 X" + std::string(900, 'x'));
  EXPECT_EQ(format, (VideoFormat{{17, 9, k422, 10},
                                 {30000, 1001},
                                 {16, 15},
                                 ColourRange::kFull,
                                 ChromaSiting::kUnspecified,
                                 FieldOrder::kTopFirst}));
  EXPECT_EQ(format_of("W2 H2").geometry, (Geometry{2, 2, k420, 8}));
  EXPECT_EQ(format_of("W2 H2 C420jpeg").siting, ChromaSiting::kCentre);
  EXPECT_EQ(format_of("W2 H2 C420mpeg2").siting, ChromaSiting::kLeft);
  EXPECT_EQ(format_of("W2 H2 C420paldv").siting, ChromaSiting::kTopLeft);
  EXPECT_EQ(format_of("W2 H2 XYSCSS=444").geometry.chroma, k444);
  EXPECT_EQ(format_of("W2 H2 Im").field_order, FieldOrder::kMixed);
}

TEST_F(Y4m, RefusesHeadersThatItCannotHonour) {
  EXPECT_THAT([] { format_of("W2 H2 C420p11"); }, fails_with("C420p11"));
  EXPECT_THAT([] { format_of("W2 H2 C444alpha"); }, fails_with("not supported"));
  EXPECT_THAT([] { format_of("W99999999999 H2"); }, fails_with("W99999999999"));
  EXPECT_THAT([] { format_of("W2"); }, fails_with("W and H"));
  EXPECT_THAT([&] { read_text("YUV4MPEG2 W-2 H2\n"); }, fails_with("-2x2"));
  EXPECT_THAT([&] { read_text("YUV4MPEG2 W2 H2"); }, fails_with("never ends"));
  EXPECT_THAT([] { parse_y4m_header("YUV4MP", "clip"); }, fails_with("is not Y4M"));
}

TEST_F(Y4m, HeaderKeepsMetadataWithinWhatFfmpegReads) {
  const VideoFormat format{{48, 32, k420, 10},       {24, 1},   {4, 3}, ColourRange::kFull, ChromaSiting::kTopLeft,
                           FieldOrder::kBottomFirst, {9, 16, 9}};
  const std::string header = y4m_header(format);
  EXPECT_EQ(read_text(header + "FRAME\n" + std::string(format.geometry.frame_bytes(), 0)).format, format);
  EXPECT_EQ(output_of("ffprobe -v error -show_entries stream=pix_fmt,color_range -of csv=p=0 clip.bin"),
            "yuv420p10le,pc\n");
}

TEST_F(Y4m, TakesFrameParametersJoinedFilesAndAnUnknownRate) {
  const Reading reading = read_text("YUV4MPEG2 W2 H1 F0:0 Cmono\nFRAME Itpp Xa=b\nabYUV4MPEG2 W2 H1 Cmono\nFRAME\ncd");
  EXPECT_THAT(reading.frames, ElementsAre("ab", "cd"));
  EXPECT_EQ(reading.format.frame_rate, (Rational{25, 1}));
  EXPECT_THAT(reading.notes, ElementsAre(HasSubstr("assuming 25 fps")));
  EXPECT_THAT(reading.faults, IsEmpty());
}

TEST_F(Y4m, ReportsACutAnywhereInAFrame) {
  for (const std::string tail : {"F", "FRAME", "FRAME\n", "FRAME\nc", "rubbish\ncd"}) {
    const Reading reading = read_text("YUV4MPEG2 W2 H1 F1:1 Cmono\nFRAME\nab" + tail);
    EXPECT_THAT(reading.frames, ElementsAre("ab"));
    EXPECT_THAT(reading.faults, ElementsAre(HasSubstr("frame 1"))) << tail;
  }
}

TEST_F(Y4m, RefusesSamplesAboveTheDepthAndRoundsDeeperOnes) {
  EXPECT_THAT([&] { read_text("YUV4MPEG2 W1 H1 Cmono10\nFRAME\n\x01\x04"); }, fails_with("above 1023"));
  const Reading reading = read_text("YUV4MPEG2 W2 H1 F1:1 Cmono12\nFRAME\n\x06\x04\xFF\x0F");
  EXPECT_THAT(reading.frames, ElementsAre("\x02\x01\xFF\x03"));
  EXPECT_THAT(reading.notes, ElementsAre(HasSubstr("12 to 10 bits")));
}

TEST_F(Y4m, SeeksInAPipeThatDeliversByteByByte) {
  const auto frames = make_clip("clip.y4m", {9, 5}, 4);
  ASSERT_EQ(mkfifo((dir_ / "pipe").c_str(), 0600), 0);
  const std::future<void> writer = std::async(std::launch::async, [&] {
    std::ofstream pipe(dir_ / "pipe");
    for (const char byte : read_file(dir_ / "clip.y4m")) pipe << byte << std::flush;
  });
  EXPECT_THAT(read("pipe", {.seek = 2}).frames, ElementsAre(frames[2], frames[3]));
}

using Raw = MediaTest;

TEST_F(Raw, SeeksAndStopsLikeY4m) {
  for (const std::string name : {"clip.y4m", "clip_48x32.yuv"}) {
    const auto frames = make_clip(name, {48, 32}, 5);
    EXPECT_THAT(read(name, {.seek = 1, .frames = 2}).frames, ElementsAre(frames[1], frames[2]));
    EXPECT_EQ(open_video(dir_ / name, {.seek = 1})->expected_frames(), 4);
    EXPECT_THAT([&] { read(name, {.seek = INT64_MAX}); }, fails_with("which has 5 frames"));
  }
}

TEST_F(Raw, ReadsEachLayoutAsFfmpegWritesIt) {
  const auto expect_layouts = [&](const Geometry& geometry,
                                  const std::vector<std::pair<std::string, std::string>>& layouts) {
    const auto frames = make_clip("clip.y4m", geometry);
    std::string outputs;
    for (const auto& [ours, theirs] : layouts) outputs += fmt::format(" {} -f rawvideo {}", theirs, ours);
    ffmpeg("-i clip.y4m" + outputs);
    for (const auto& [ours, theirs] : layouts) {
      EXPECT_EQ(read(ours, {.size = Size{geometry.width, geometry.height}, .pixel_format = ours}).frames, frames)
          << ours;
    }
  };
  expect_layouts({35, 17}, {{"I420", ""}, {"YV12", "-vf swapuv"}});
  expect_layouts({34, 18}, {{"nv12", "-pix_fmt nv12"}, {"NV21", "-pix_fmt nv21"}});
  expect_layouts({34, 18, k422}, {{"YUYV", "-pix_fmt yuyv422"}, {"uyvy422", "-pix_fmt uyvy422"}});
  expect_layouts({34, 18, k420, 10}, {{"P010", "-pix_fmt p010le"}, {"yuv420p10le", ""}});
}

TEST_F(Raw, TakesItsGeometryFromItsName) {
  const auto told_by = [](std::string_view name) {
    const InputOptions options = options_from_name(name);
    const Size size = options.size.value_or(Size{});
    return fmt::format("{}x{} {} {}", size.width, size.height, frame_rate_text(options.frame_rate.value_or(Rational{})),
                       options.pixel_format);
  };
  EXPECT_EQ(told_by("a_qcif/bus_CIF.yuv"), "352x288 0 ");
  EXPECT_EQ(told_by("x_1080p_1920X1088_29.97fps_10bit.yuv"), "1920x1088 30000/1001 yuv420p10le");
  EXPECT_EQ(told_by("ducks_1080p50_422.yuv"), "1920x1080 50 yuv422");
  EXPECT_EQ(told_by("Horses_416x240_30.nv12"), "416x240 30 nv12");
  EXPECT_EQ(told_by("Market_1920x1080_60fps_10bit_444.yuv"), "1920x1080 60 yuv444p10le");
  EXPECT_EQ(told_by("grey_whale_qcif.yuv"), "176x144 0 ");
  EXPECT_EQ(told_by("pacific_12.yuv"), "0x0 0 ");

  make_clip("clip_48x32.yuv");
  EXPECT_THAT(read("clip_48x32.yuv").notes,
              ElementsAre(HasSubstr("48x32 (from its name), yuv420p (assumed), 25 fps (assumed)")));
}

TEST_F(Raw, RefusesAPartialFrameUnlessFramesAreCounted) {
  make_clip("clip.yuv", {176, 144}, 1);
  EXPECT_THAT([&] { read("clip.yuv"); }, fails_with<UsageError>("--size"));
  EXPECT_THAT([&] { read("clip.yuv", {.size = Size{100, 100}}); }, fails_with("176x144 would fit"));
  EXPECT_EQ(read("clip.yuv", {.size = Size{100, 100}, .frames = 2}).frames.size(), 2);
}

TEST_F(Raw, FlatPicturesAreNotTakenForCompressedFiles) {
  for (int value = 0; value < 256; ++value) {
    const std::string frame(4608, static_cast<char>(value));
    write_file(dir_ / "flat", frame);
    EXPECT_THAT(read("flat", {.size = Size{64, 48}}).frames, ElementsAre(frame)) << value;
  }
}

TEST(FormatNames, AreReadAsPeopleTypeThem) {
  EXPECT_EQ(parse_size("352X288"), (Size{352, 288}));
  EXPECT_EQ(parse_size("CIF"), (Size{352, 288}));
  for (const char* bad : {"", "x", "352", "0x2", "2x-2", "2x2x2"}) EXPECT_FALSE(parse_size(bad)) << bad;
  for (const char* ntsc : {"29.97", "29,97", "30000/1001", "60000:2002"})
    EXPECT_EQ(parse_frame_rate(ntsc), (Rational{30000, 1001}));
  EXPECT_EQ(parse_frame_rate("23.98"), (Rational{24000, 1001}));
  EXPECT_EQ(parse_frame_rate("12.5"), (Rational{25, 2}));
  EXPECT_EQ(parse_frame_rate("15"), (Rational{15, 1}));
  for (const char* bad : {"", "0", "-1", "1/0", "nan", "inf", "fast"}) EXPECT_FALSE(parse_frame_rate(bad)) << bad;
}

}  // namespace
}  // namespace zoe::test
