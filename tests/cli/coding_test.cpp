#include <fmt/format.h>

#include "encoder/setup/settings.h"
#include "media/text.h"
#include "tests/cli/program_test.h"

namespace zoe::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

using Coding = ProgramTest;

TEST_F(Coding, DecodingGivesTheReconstructionThroughFilesAndPipes) {
  const Outcome encoded = run("zoe encode clip.y4m -o a.zoe --recon recon.y4m -v");
  EXPECT_EQ(encoded.out, "");
  for (const char* part :
       {"frame     8", "kbit/s", "Compression ratio", "mean of frames", "overall error", "SSIM", "\nI "}) {
    EXPECT_THAT(encoded.err, HasSubstr(part));
  }
  output_of("zoe decode a.zoe -o any.name && cmp any.name recon.y4m");
  output_of("cat clip.y4m | zoe encode - -o - | tee b.zoe | zoe decode - -o - | cmp - recon.y4m && cmp a.zoe b.zoe");
  output_of("zoe decode a.zoe -o a_48x32.yuv --threads 2 --cpu scalar");
  EXPECT_EQ(read("a_48x32.yuv").frames, read("recon.y4m").frames);
}

TEST_F(Coding, EachFramesPsnrIsFfmpegsAndItsBitsAddUp) {
  output_of(fmt::format("ln -s '{}' city.y4m", sample_path()));
  output_of(
      "zoe encode city.y4m -o a.zoe --frames 5 --gop IBBBP --preset veryfast --qp 36 --stats a.csv && zoe decode a.zoe "
      "-o a.y4m");
  const std::string ffmpeg_log =
      ffmpeg("-i a.y4m -i city.y4m -lavfi psnr=shortest=1,metadata=print:file=- -f null /dev/null");
  const std::string csv = read_file(dir_ / "a.csv");
  const auto rows = split_at(csv, "\n");
  ASSERT_EQ(rows.size(), 6);
  EXPECT_THAT(std::string(rows[0]), StartsWith("frame,coded,type,qp,bits,psnr_y,psnr_u,psnr_v,ssim"));
  int64_t bits = 0;
  size_t at = 0;
  for (int frame = 0; frame < 5; ++frame) {
    const auto cells = split_at(rows[frame + 1], ",");
    EXPECT_EQ(cells[0], std::to_string(frame));
    EXPECT_EQ(cells[2][0], "IBBBP"[frame]);
    bits += to_number<int64_t>(cells[4]).value();
    for (int plane = 0; plane < 3; ++plane) {
      const std::string key = fmt::format("lavfi.psnr.psnr.{}=", "yuv"[plane]);
      at = ffmpeg_log.find(key, at) + key.size();
      EXPECT_NEAR(to_number<double>(cells[5 + plane]).value(), std::stod(ffmpeg_log.substr(at)), 1e-4);
    }
  }
  const int64_t header_bytes = json_of("zoe info a.zoe --json")["header_bytes"];
  EXPECT_LT(header_bytes, 64);
  EXPECT_EQ(bits, 8 * (std::ssize(read_file(dir_ / "a.zoe")) - header_bytes));
}

TEST_F(Coding, StatsInfoAndPsnrAgree) {
  const auto stats = json_of("zoe encode clip.y4m -o a.zoe --gop ibp --qp 30 --stats a.json && cat a.json");
  const auto info = json_of("zoe info a.zoe --json");
  const auto psnr = json_of("zoe psnr clip.y4m a.zoe --stats p.json >/dev/null && cat p.json");
  EXPECT_EQ(stats["settings"]["qp"], 30);
  EXPECT_EQ("zoe " + stats["version"].get<std::string>() + "\n", output_of("zoe --version"));
  EXPECT_EQ(stats["summary"]["bytes"], read_file(dir_ / "a.zoe").size());
  EXPECT_NEAR(stats["summary"]["kbps"], stats["summary"]["bytes"].get<double>() * 8 * 25 / 9 / 1000, 1e-9);
  EXPECT_EQ(stats["summary"]["kbps"], info["kbps"]);
  EXPECT_EQ(stats["summary"]["psnr_mean"], psnr["summary"]["psnr_mean"]);
  ASSERT_EQ(info["frames"].size(), 9);
  for (int frame = 0; frame < 9; ++frame) {
    for (const char* key : {"frame", "coded", "type", "qp"})
      EXPECT_EQ(stats["frames"][frame][key], info["frames"][frame][key]);
    EXPECT_EQ(stats["frames"][frame]["bits"], 8 * info["frames"][frame]["bytes"].get<int>());
    EXPECT_EQ(stats["frames"][frame]["ssim"], psnr["frames"][frame]["ssim"]);
  }
  EXPECT_THAT(info["frames"][1]["references"].get<std::vector<int>>(), testing::UnorderedElementsAre(0, 2));
  EXPECT_THAT(output_of("zoe info a.zoe"), testing::ContainsRegex("width +48\n.*\n +1 +2 +B "));
}

TEST_F(Coding, APerfectFrameIsInfinityInCsvAndNullInJson) {
  EXPECT_THAT(output_of("zoe psnr clip.y4m clip.y4m --stats -"), HasSubstr("\n8,inf,inf,inf,1.000000,"));
  EXPECT_TRUE(json_of("zoe psnr clip.y4m clip.y4m --stats p.json >/dev/null && cat p.json")["frames"][0]
                  .at("psnr_y")
                  .is_null());
}

TEST_F(Coding, PsnrTakesRawVideoForTheOthersShapeAndNoticesAMismatch) {
  make_clip("short.yuv", {48, 32}, 4);
  make_clip("other.y4m", {32, 32});
  expect_damage("zoe psnr clip.y4m short.yuv", "ends after 4 frames");
  EXPECT_THAT(output_of("zoe psnr clip.y4m short.yuv --frames 4"), HasSubstr("Y inf"));
  expect_error("zoe psnr clip.y4m other.y4m", 1, "32x32");
}

TEST_F(Coding, SeekingGivesTheFramesOfAFullDecode) {
  for (const std::string name : {"a.zoe", "a.mkv", "a.mov", "a.nut"}) {
    output_of(fmt::format(
        "zoe encode clip.y4m -o {0} --gop IBBPB --recon all.y4m && zoe decode {0} -o part.y4m --seek 4 --frames 3",
        name));
    EXPECT_EQ(read("part.y4m").frames, read("all.y4m", {.seek = 4, .frames = 3}).frames) << name;
  }
  EXPECT_EQ(json_of("cat a.mkv | zoe info - --json"), json_of("zoe info a.zoe --json"));
  EXPECT_EQ(output_of("zoe decode a.zoe -o f%02d.png --seek 7 && ls *.png"), "f07.png\nf08.png\n");
  expect_error("zoe decode a.zoe -o b.y4m --seek 9", 1, "past the end");
}

TEST_F(Coding, MetadataSurvives) {
  const std::string header = "YUV4MPEG2 W3 H1 F30000:1001 It A16:11 C420paldv XCOLORRANGE=FULL XCICP=1,13,6\n";
  write_file(dir_ / "a.y4m", header + "FRAME\n1234567");
  EXPECT_THAT(output_of("zoe encode a.y4m -o - | zoe decode - -o -"), StartsWith(header));
}

TEST_F(Coding, RawInputIsDescribedByFlags) {
  make_clip("a.raw.yuv", {176, 144, ChromaFormat::k444, 10}, 3);
  const auto info = json_of(
      "zoe encode a.raw.yuv -o - --size QCIF --pix-fmt YUV444P10LE --fps 29,97 --seek 2 --preset veryfast | zoe info - "
      "--json");
  EXPECT_THAT((std::vector{info["width"], info["pix_fmt"], info["frame_rate"], info["frame_count"]}),
              ElementsAre(176, "yuv444p10le", "30000/1001", 1));
}

using Help = ProgramTest;

TEST_F(Help, HasEveryOptionToolAndAnExampleForEachCommand) {
  const std::string help = output_of("zoe encode --help");
  for (const EncoderOption& option : encoder_options())
    EXPECT_THAT(help, HasSubstr(fmt::format("  --{}", option.name)));
  for (const ToolInfo& tool : all_tools()) EXPECT_THAT(help, HasSubstr(fmt::format("  {} ", tool.name)));
  for (const std::string command : {"encode", "decode", "info", "psnr", "help"}) {
    EXPECT_THAT(output_of("zoe help " + command), HasSubstr("Examples:\n  zoe " + command));
  }
  EXPECT_THAT(output_of("zoe help --format man"), HasSubstr("\\-\\-no\\-b\\-pyramid"));
}

TEST_F(Help, CompletesCommandsOptionsAndValues) {
  const auto completions = [&](const std::string& words) {
    return output_of(
        fmt::format("source <(zoe help --format bash); COMP_WORDS=(zoe {}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1));"
                    "_zoe; echo \"${{COMPREPLY[*]}}\"",
                    words));
  };
  EXPECT_EQ(completions("dec"), "decode\n");
  EXPECT_EQ(completions("encode a.y4m --pix"), "--pix-fmt\n");
  EXPECT_EQ(completions("encode --preset very"), "veryfast veryslow\n");
  EXPECT_EQ(completions("encode cl"), "\n");  // Left to the shell, which offers files.
}

}  // namespace
}  // namespace zoe::test
