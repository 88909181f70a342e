#include "tests/cli/sync_fixture.h"

namespace zoe::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Tracks : public SyncTest {
 protected:
  /// Four seconds with all that Matroska holds.
  void make_film() const {
    write_file(dir_ / "cues.srt",
               "1\n00:00:00,500 --> 00:00:01,500\nFirst\n\n2\n00:00:02,000 --> 00:00:03,000\nLast\n");
    write_file(
        dir_ / "about.txt",
        ";FFMETADATA1\ntitle=Holiday\ncreation_time=2020-01-02T03:04:05Z\nmood=calm\n"
        "[CHAPTER]\nTIMEBASE=1/1\nSTART=0\nEND=2\ntitle=Out\n[CHAPTER]\nTIMEBASE=1/1\nSTART=2\nEND=4\ntitle=Home\n");
    write_file(dir_ / "font.ttf", "glyphs");
    ffmpeg(flash(4, 50) + beep(4, 2) +
           "-i cues.srt -i about.txt -map 0 -map 1 -map 2 -map_metadata 3 -c:a pcm_s16le -c:s srt "
           "-metadata:s:s language=fin -attach font.ttf -metadata:s:t mimetype=font/ttf film.mkv");
  }

  std::string samples_of(const std::string& name) const {
    return ffmpeg("-i " + name + " -vn -c:a pcm_s32le -f hash -");
  }

  std::string cues_of(const std::string& name) const {
    return ffmpeg("-i " + name + " -c:s text -f srt - | tr -d '\\r' | sed 's/<[^>]*>//g'");
  }
};

TEST_F(Tracks, SubtitlesChaptersTagsAndFontsAreKept) {
  make_film();
  EXPECT_THAT(encode("film.mkv -o a.mkv"), Not(HasSubstr("left out")));
  EXPECT_THAT(encode("film.mkv -o a.mov"),
              AllOf(HasSubstr("font.ttf"), HasSubstr("tags MOOD"), HasSubstr("as mov_text")));
  for (const std::string name : {"a.mov", "a.mkv"}) {
    output_of("zoe decode " + name + " -o back.mkv");
    EXPECT_EQ(cues_of("back.mkv"), cues_of("film.mkv")) << name;
    EXPECT_THAT(probe("back.mkv", "stream_tags=language", "-select_streams s"), ElementsAre("fin")) << name;
    EXPECT_THAT(probe("back.mkv", "chapter=start_time:chapter_tags=title"),
                ElementsAre("0.000000", "Out", "2.000000", "Home"));
    EXPECT_THAT(probe("back.mkv", "format_tags=title,creation_time"),
                testing::UnorderedElementsAre("Holiday", "2020-01-02T03:04:05.000000Z"));
  }
  EXPECT_EQ(run("ffmpeg -dump_attachment:t out.ttf -i back.mkv; cat out.ttf").out, "glyphs");
}

TEST_F(Tracks, SubtitlesAndChaptersAreCutWithTheVideo) {
  make_film();
  encode("film.mkv -o a.mkv --seek 25 --frames 40");
  EXPECT_EQ(cues_of("a.mkv"), "1\n00:00:00,000 --> 00:00:00,500\nFirst\n\n2\n00:00:01,000 --> 00:00:01,600\nLast\n\n");
  EXPECT_THAT(probe("a.mkv", "chapter=start_time,end_time"),
              ElementsAre("0.000000", "1.000000", "1.000000", "1.600000"));
  EXPECT_NEAR(duration_of("a.mkv"), 1.6, 0.025);
}

TEST_F(Tracks, WhatIsLeftOutIsNamed) {
  make_film();
  EXPECT_THAT(encode("film.mkv -o a.zoe"), HasSubstr("subtitles, chapters, attached files, title and creation time"));
  EXPECT_THAT(encode("film.mkv -o a.nut"),
              AllOf(HasSubstr("track 2 (subrip subtitle) is left out"), HasSubstr("font.ttf")));
  EXPECT_THAT(encode("film.mkv -o a.mkv --fps 50"),
              AllOf(HasSubstr("subtitles are left out"), HasSubstr("chapters are left out")));
  EXPECT_THAT(probe("a.mkv", "format_tags=title"), ElementsAre("Holiday"));
  EXPECT_THAT(encode("- -o a.mkv < <(cat film.mkv)"),
              HasSubstr("(subrip subtitle) is left out, because the input is a pipe"));
  ffmpeg("-i film.mkv -map 0:v -map 0:v -c copy angles.mkv");
  EXPECT_THAT(encode("angles.mkv -o a.mkv"), HasSubstr("track 1 (h264 video) is left out"));
}

TEST_F(Tracks, PcmOfDiscsIsKeptAsPlainPcm) {
  for (const std::string source : {"pcm_bluray -sample_fmt s16 a.m2ts", "pcm_bluray -sample_fmt s32 -ac 6 a.m2ts",
                                   "pcm_dvd -sample_fmt s16 a.vob", "pcm_dvd -sample_fmt s32 a.vob"}) {
    ffmpeg(flash(1, 10) + beep(1, 0.4) + "-c:a " + source);
    const std::string name = source.substr(source.rfind(' ') + 1);
    for (const std::string output : {"b.mkv", "b.mov"}) {
      EXPECT_THAT(encode(fmt::format("{} -o {}", name, output)), HasSubstr("is kept as pcm_s"));
      EXPECT_EQ(samples_of(output), samples_of(name)) << source << output;
    }
  }
}

TEST_F(Tracks, AnEmptyOneIsLeftOutAndTheOthersKept) {
  ffmpeg(flash(2, 25) + beep(2, 1) +
         "-map 0 -map 1 -map 1 -c:a:0 mp2 -c:a:1 ac3 -bsf:a:1 noise=dropamount=1 source.ts");
  EXPECT_THAT(encode("source.ts -o a.mkv"), HasSubstr("track 2 (ac3 audio) is left out, since it is empty"));
  EXPECT_THAT(probe("a.mkv", "stream=codec_name", "-select_streams a"), ElementsAre("mp2"));
  expect_in_step("a.mkv", {1});
}

TEST_F(Tracks, AnErrorNamesTheOneAtFault) {
  ffmpeg(flash(1, 10) + beep(1, 0.4) + "-map 0 -map 1 -map 1 -c:a:0 aac -c:a:1 flac source.mkv");
  expect_error("zoe encode source.mkv -o a.mov", 1, "the flac audio of track 2");
}

TEST_F(Tracks, OfAnotherProgrammeAreLeftOut) {
  ffmpeg(flash(2, 25) + beep(2, 1) + beep(2, 0.5) + "-map 0 -map 2 -map 1 -program st=0:st=2 -program st=1 source.ts");
  EXPECT_THAT(encode("source.ts -o a.mkv"), HasSubstr("another programme"));
  expect_in_step("a.mkv", {1});
}

TEST_F(Tracks, FullRangeIsKeptOrItsLossIsSaid) {
  output_of("sed '1s/$/ XCOLORRANGE=FULL/' clip.y4m | zoe encode - -o a.zoe");
  for (const std::string name : {"a.mkv", "a.mov", "a.nut"}) {
    const bool is_said = output_of("zoe decode a.zoe 2>&1 -o " + name).find("full range") != std::string::npos;
    EXPECT_NE(read(name).format.range == ColourRange::kFull, is_said) << name;
  }
}

TEST_F(Tracks, MixedFieldsGiveAY4mHeaderThatFfmpegReads) {
  output_of("sed '1s/ Ip/ Im/' clip.y4m | zoe encode - -o a.zoe && zoe decode a.zoe -o a.y4m");
  EXPECT_THAT(output_of("zoe info a.zoe"), HasSubstr("mixed"));
  EXPECT_EQ(packet_times("a.y4m", "v").size(), 9);
}

}  // namespace
}  // namespace zoe::test
