#include "lab/chunks/checked_reader.h"

#include "tests/support/media_test.h"

namespace zoe::test {
namespace {

class Seeking : public MediaTest {
 protected:
  Seeking() { make_clip("clip.y4m", {48, 32}, 60); }

  Film scan(const std::string& name) const {
    return scan_film(*open_video(dir_ / name), best_cpu_level(), [](int64_t) {});
  }

  void expect_any_frame_is_found(const std::string& name, const Film& film) const {
    const std::vector<std::string> frames = read(name).frames;
    CheckedReader reader(dir_ / name, {});
    for (const int frame : {41, 42, 57, 3, 4, 23, 0, 59, 30}) {
      reader.read(frame, film.frames.at(frame), picture_);
      EXPECT_EQ(raw_bytes(picture_), frames[frame]) << name << " " << frame;
    }
  }

  mutable Picture picture_{{48, 32}};
};

TEST_F(Seeking, ABookmarkLeadsStraightToItsFrame) {
  ffmpeg(
      "-i clip.y4m -g 12 -x264-params open-gop=1 a.mp4 -g 12 a.mkv -c:v libx264 -g 12 a.ts -c:v libvpx -g 12 a.webm "
      "-c:v mpeg2video -bf 2 b.ts -vf 'setpts=N*N' -fps_mode vfr -g 12 uneven.mkv");
  for (const char* name : {"a.mp4", "a.mkv", "a.ts", "a.webm", "b.ts", "uneven.mkv"}) {
    const Film film = scan(name);
    for (const int frame : {1, 11, 12, 35, 59}) {
      const auto reader = open_video(dir_ / name);
      reader->skip_to(1, film.frames[frame].bookmark);  // Counting frames would not get there.
      ASSERT_TRUE(reader->read(picture_)) << name << " " << frame;
      EXPECT_EQ(hash_of(picture_), film.frames[frame].hash) << name << " " << frame;
    }
  }
}

TEST_F(Seeking, SourcesThatCannotBeSoughtExactlyGiveTheSamePictures) {
  ffmpeg(
      "-i clip.y4m -g 12 bare.h264 -c:v mpeg4 -bf 2 a.avi -g 12 -x264-params intra-refresh=1 refresh.mkv a.mpg "
      "-t 1.2 first.ts -ss 1.2 second.ts");
  output_of("cat first.ts second.ts > joined.ts");
  for (const char* name : {"clip.y4m", "bare.h264", "a.avi", "refresh.mkv", "a.mpg", "joined.ts"})
    expect_any_frame_is_found(name, scan(name));
}

TEST_F(Seeking, AFalseBookmarkOnlyCostsTime) {
  ffmpeg("-i clip.y4m -g 12 a.mkv");
  for (const int64_t error : {-400, 400, 1'000'000}) {
    Film film = scan("a.mkv");
    for (FilmFrame& frame : film.frames) frame.bookmark.value() += error;
    expect_any_frame_is_found("a.mkv", film);
  }
}

TEST_F(Seeking, AChangedPictureIsAnError) {
  const Film film = scan("clip.y4m");
  write_scene(dir_ / "clip.y4m", busy_scene({48, 32}, 2), 60);
  CheckedReader reader(dir_ / "clip.y4m", {});
  EXPECT_THAT([&] { reader.read(7, film.frames[7], picture_); }, fails_with("frame 7 of"));
}

}  // namespace
}  // namespace zoe::test
