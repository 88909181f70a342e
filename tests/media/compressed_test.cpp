#include <fmt/format.h>

#include "media/stream_input.h"
#include "media/stream_output.h"
#include "tests/support/loopback_server.h"
#include "tests/support/media_test.h"

namespace zoe::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using enum ChromaFormat;

using Compressed = MediaTest;

TEST_F(Compressed, EveryLosslessFormGivesTheSamePixels) {
  const auto frames = make_clip("clip.y4m");
  ffmpeg(
      "-i clip.y4m -c:v libx264 -qp 0 a.mp4 -c:v ffv1 a.mkv -c:v libx264 -qp 0 a.mov -c:v libvpx-vp9 -lossless 1 "
      "a.webm "
      "-c:v ffvhuff a.avi -c:v rawvideo -pix_fmt nv12 a.nut -c:v libx264 -qp 0 a.h264");
  output_of("cp a.mp4 a:b.mp4; cp a.mkv disguised_48x32.yuv");
  for (const char* name :
       {"a.mp4", "a.mkv", "a.mov", "a.webm", "a.avi", "a.nut", "a.h264", "a:b.mp4", "disguised_48x32.yuv"}) {
    const Reading reading = read(name, {.size = Size{48, 32}});
    EXPECT_EQ(reading.frames, frames) << name;
    EXPECT_EQ(reading.format.frame_rate, (Rational{25, 1})) << name;
    EXPECT_THAT(reading.faults, IsEmpty()) << name;
  }
  EXPECT_THAT(read("a.mp4", {.seek = 1, .frames = 1}).frames, ElementsAre(frames[1]));
}

TEST_F(Compressed, StatesItsConversions) {
  make_clip("clip.y4m");
  ffmpeg(
      "-i clip.y4m -start_number 70 f%03d.png a.gif -c:v ffv1 -pix_fmt yuv422p12 deep.mkv "
      "-vf 'setpts=N*N*4' -c:v ffv1 uneven.mkv");
  const Reading images = read("f%03d.png");
  EXPECT_EQ(images.frames.size(), 3);
  EXPECT_THAT(images.notes, ElementsAre(HasSubstr("assuming 25 fps"), HasSubstr("rgb24 to yuv444p")));
  EXPECT_THAT(read("f071.png").frames, ElementsAre(images.frames[1]));
  EXPECT_EQ(read("a.gif").frames.size(), 3);
  EXPECT_THAT(read("deep.mkv").notes, ElementsAre(HasSubstr("yuv422p12le to yuv422p10le")));
  EXPECT_EQ(read("uneven.mkv").frames.size(), 3);
  EXPECT_THAT(read("uneven.mkv").notes, ElementsAre(HasSubstr("variable frame rate")));
}

TEST_F(Compressed, TurnsRotatedVideoAsFfmpegDoes) {
  make_clip("clip.y4m");
  ffmpeg("-i clip.y4m -c:v libx264 -qp 0 flat.mp4");
  // FFmpeg 6 moved the option from the output to the input.
  output_of(
      "for angle in 90 180 270; do ffmpeg -display_rotation $angle -i flat.mp4 -c copy $angle.mp4 || "
      "ffmpeg -i flat.mp4 -c copy -metadata:s:v rotate=$angle $angle.mp4; done");
  ffmpeg("-i 90.mp4 -i 180.mp4 -i 270.mp4 -map 0 90.y4m -map 1 180.y4m -map 2 270.y4m");
  for (const std::string angle : {"90", "180", "270"}) {
    const Reading reading = read(angle + ".mp4");
    EXPECT_EQ(reading.frames, read(angle + ".y4m").frames) << angle;
    EXPECT_THAT(reading.notes, ElementsAre(HasSubstr("rotated")));
  }
}

TEST_F(Compressed, ReportsACutAndIsNeverTakenForRaw) {
  make_clip("clip.y4m", {48, 32}, 12);
  ffmpeg(
      "-i clip.y4m -c:v ffv1 a.mkv -c:v ffv1 a.avi -c:v libx264 -qp 0 -movflags faststart a.mp4 -c:v libx264 -qp 0 "
      "late.mp4");
  output_of("gzip clip.y4m; truncate -s -2500 a.* late.mp4; head -c 4608 /dev/zero >blank_48x32.mp4");
  for (const char* name : {"a.mkv", "a.avi", "a.mp4"}) {
    const Reading reading = read(name);
    EXPECT_GT(reading.frames.size(), 5) << name;
    EXPECT_THAT(reading.faults, ElementsAre(HasSubstr("damaged"))) << name;
  }
  const InputOptions as_raw{.size = Size{2, 2}, .frames = 1};
  EXPECT_THAT([&] { read("late.mp4", as_raw); }, fails_with("moov atom not found"));
  EXPECT_THAT([&] { read("clip.y4m.gz", as_raw); }, fails_with("unpack it"));
  EXPECT_THAT([&] { read("blank_48x32.mp4"); }, fails_with("cannot read"));
}

TEST_F(Compressed, APlaylistOpensOnlyLocalFiles) {
  const auto frames = make_clip("clip.y4m");
  ffmpeg("-i clip.y4m -c:v libx264 -qp 0 a.ts");
  const LoopbackServer server({{"/a.ts", read_file(dir_ / "a.ts")}});
  const auto read_list = [&](const std::vector<std::string>& entries) {
    std::string list = "#EXTM3U\n#EXT-X-TARGETDURATION:1\n";
    for (const std::string& entry : entries) list += fmt::format("#EXTINF:1,\n{}\n", entry);
    write_file(dir_ / "list.m3u8", list + "#EXT-X-ENDLIST\n");
    return read("list.m3u8");
  };
  const std::string remote = server.url() + "/a.ts";
  EXPECT_EQ(read_list({"a.ts"}).frames, frames);
  EXPECT_THAT(read_list({"a.ts", remote}).faults, ElementsAre(HasSubstr("not a local file")));
  EXPECT_THAT([&] { read_list({remote}); }, fails_with("not a local file"));
  EXPECT_THAT([&] { open_video(remote); }, fails_with("only local files"));
  EXPECT_THAT([&] { open_video(server.url() + "/f%d.png"); }, fails_with("cannot read"));
  EXPECT_EQ(server.connections(), 0);
}

TEST_F(Compressed, Ffv1KeepsPixelsAndMetadata) {
  const VideoFormat format{{48, 32, k420, 10},
                           {60000, 1001},
                           {4, 3},
                           ColourRange::kFull,
                           ChromaSiting::kTopLeft,
                           FieldOrder::kTopFirst,
                           {9, 16, 9},
                           MasteringDisplay{{34000, 16000, 13250, 34500, 7500, 3000, 15635, 16450}, 10'000'000, 50},
                           ContentLight{1000, 400}};
  const auto picture = busy_scene(format.geometry).picture(0);
  const auto writer = create_video(dir_ / "a.mkv", format);
  writer->write(*picture);
  writer->finish();
  EXPECT_EQ(read("a.mkv").format, format);
  EXPECT_THAT(read("a.mkv").frames, ElementsAre(raw_bytes(*picture)));

  for (const Geometry& geometry :
       {Geometry{1, 1}, Geometry{17, 9, kGrey, 10}, Geometry{35, 33, k422}, Geometry{35, 33}}) {
    const auto frames = make_clip("b.mkv", geometry);
    EXPECT_EQ(read("b.mkv").frames, frames);
  }
}

TEST_F(Compressed, PicturesHaveTheVideosColours) {
  const auto frames = make_clip("grey%d.png", {17, 9, kGrey});
  EXPECT_EQ(read("grey%d.png").frames, frames);

  write_file(dir_ / "red.y4m", "YUV4MPEG2 W1 H1 C444 XCICP=1,1,1\nFRAME\n\x3F\x66\xF0");  // Pure red by BT.709.
  const auto reader = open_video(dir_ / "red.y4m");
  Picture picture(reader->format().geometry);
  ASSERT_TRUE(reader->read(picture));
  const auto writer = create_video(dir_ / "red.png", reader->format());
  writer->write(picture);
  EXPECT_THAT([&] { writer->write(picture); }, fails_with<UsageError>("pattern"));
  writer->finish();
  EXPECT_THAT(read("red.png").frames, ElementsAre("\x52\x5A\xF0"));  // And by BT.601.
}

TEST_F(Compressed, ContainersGiveBackTheBytesAndTimesOfAStream) {
  const std::vector<uint8_t> packet{1, 2, 3};
  Timeline timeline;
  for (const double time : {5.0, 5.04, 5.2}) timeline.frames.add(time);
  for (const std::string name : {"a.mkv", "a.mov", "a.nut"}) {
    const auto writer = create_stream(dir_ / name, {{48, 32}}, packet, {&timeline});
    for (const int index : {0, 1, 2}) {
      FrameInfo frame;
      frame.display_index = frame.coding_index = index;
      frame.type = index == 1 ? FrameType::kP : FrameType::kI;
      writer->write(packet, frame);
    }
    writer->finish(std::vector<uint8_t>{9});

    const auto reader = open_stream(dir_ / name);
    std::vector<uint8_t> stream;
    std::vector<double> times;
    for (auto bytes = reader->read(); !bytes.empty(); bytes = reader->read()) {
      stream.insert(stream.end(), bytes.begin(), bytes.end());
      times.push_back(reader->packet_time().value_or(-1));
    }
    EXPECT_THAT(stream, ElementsAre(1, 2, 3, 1, 2, 3, 1, 2, 3, 9)) << name;
    EXPECT_THAT(times, testing::Pointwise(testing::DoubleNear(1e-6), {0.0, 0.04, 0.2})) << name;
    EXPECT_EQ(output_of("ffprobe -v error -show_entries packet=flags -of csv=p=0 " + name + " | cut -c1"), "K\n_\nK\n");
  }
  EXPECT_THAT(
      [&] {
        create_stream(dir_ / "a.MP4", {{48, 32}}, packet);
      },
      fails_with<UsageError>("use .mkv, .mov or .nut"));
}

}  // namespace
}  // namespace zoe::test
