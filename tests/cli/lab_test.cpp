#include <gmock/gmock.h>

#include <algorithm>

#include "tests/support/files.h"
#include "tests/support/scene_file.h"
#include "tests/support/shell.h"

namespace zoe::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::StartsWith;

class LabCommand : public testing::Test {
 protected:
  Outcome run(const std::string& command) const { return run_shell(command, folder_.path()); }
  std::string path(std::string_view name) const { return folder_ / name; }

  void expect_refusal(const std::string& command, int status, const std::string& cause) const {
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, status) << command;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }

 private:
  TempDir folder_;
};

TEST_F(LabCommand, LosslessMeasuresEveryPredictorWithEveryCoder) {
  write_scene(path("clip.y4m"), busy_scene({33, 17, ChromaFormat::k420, 10}), 3);
  const Outcome outcome = run("zoe lab lossless clip.y4m --frames 2");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, StartsWith("Used 2 frames of 33x17, luma only, 10 bits a sample."));
  const std::string csv = read_file(path("zoe-lossless/results.csv"));
  EXPECT_THAT(csv, StartsWith("predictor,coder,bytes,bits_per_sample,entropy,redundancy,ratio,encode_msamples_per_s,"
                              "decode_msamples_per_s,frames,samples\nnone,fixed,"));
  EXPECT_EQ(std::ranges::count(csv, '\n'), 1 + 14 * 17);
  EXPECT_THAT(read_file(path("zoe-lossless/report.html")), HasSubstr("Residuals near zero"));
}

TEST_F(LabCommand, LosslessCodesTheCodecsCoefficients) {
  write_scene(path("clip.y4m"), busy_scene({64, 48}), 3);
  const auto huffman_bytes = [&](const std::string& qp) {
    const Outcome outcome = run("zoe lab lossless clip.y4m --coefficients -o out --qp " + qp);
    EXPECT_THAT(outcome.out, HasSubstr("coefficients at QP " + qp)) << outcome.err;
    return std::stoi(run("grep ^coefficients,huffman, out/results.csv | cut -d, -f3").out);
  };
  EXPECT_GT(huffman_bytes("5"), huffman_bytes("40"));
}

TEST_F(LabCommand, LossyReportsOnEveryMethodAndOnZoetrope) {
  write_scene(path("clip.y4m"), busy_scene({37, 21, ChromaFormat::k444, 10}), 2);
  const Outcome outcome = run("zoe lab lossy clip.y4m -o a/b");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, StartsWith("Used 2 frames of 37x21, luma only, 8 bits a sample (rounded from 10)."));
  // Four bits for each of 1554 samples, a header of four bytes, and the 34 dB that four bits are worth.
  EXPECT_THAT(read_file(path("a/b/results.csv")),
              AllOf(StartsWith("method,parameter,setting,frames,samples,bytes,bits_per_sample,ratio,psnr_y\n"),
                    ContainsRegex("\nrequantise,bits,4,2,1554,781,4.0206,1.990,3[45]"),
                    HasSubstr("\nzoetrope-intra,qp,"), HasSubstr("\nzoetrope,qp,")));
  EXPECT_THAT(read_file(path("a/b/report.html")), AllOf(HasSubstr("All methods"), HasSubstr("data:image/png")));
  EXPECT_THAT(read_file(path("a/b/jpeg-quality-50.jpg")), StartsWith("\xFF\xD8"));
}

TEST_F(LabCommand, MotionHasARowForEachCombination) {
  write_scene(path("clip.y4m"), {.geometry = {99, 67, ChromaFormat::k422, 10}, .pan = {5, 0}}, 3);
  const Outcome outcome = run("zoe lab motion - --me diamond,full --range 0,8 --range 8,2 --block 4,64 < clip.y4m");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, StartsWith("Used 3 frames of 99x67, luma only, 10 bits a sample."));
  const std::string csv = read_file(path("zoe-motion/results.csv"));
  EXPECT_THAT(csv, StartsWith("me,range,block,psnr_y,residual_entropy,vector_entropy,bits_per_sample,"
                              "points_per_block,seconds,found_best,predicted_frames\ndiamond,0,4,"));
  EXPECT_EQ(std::ranges::count(csv, '\n'), 1 + 2 * 3 * 2);
  const auto psnr_of = [&](const std::string& row) { return std::stod(csv.substr(csv.find(row) + row.size())); };
  EXPECT_GT(psnr_of("full,8,64,"), psnr_of("full,2,64,") + 3);
  EXPECT_THAT(run("zoe lab motion clip.y4m --show-block 98,66 --show-frame 9").out, HasSubstr("There is no frame 9"));
  EXPECT_THAT(read_file(path("zoe-motion/report.html")),
              AllOf(HasSubstr("of frame 2"), HasSubstr("16x16 block at 96, 64")));
}

TEST_F(LabCommand, PacksAndUnpacksThroughPipes) {
  const Outcome outcome =
      run("seq 1000 > in && zoe lab pack --method lzw - -o - < in | zoe lab unpack - -o - | cmp - in");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("lzw: 3893 bytes plain"));
}

TEST_F(LabCommand, ADamagedFileLeavesTheOutputAsItWas) {
  ASSERT_EQ(run("seq 1000 | zoe lab pack --method huffman - -o whole && head -c -1 whole > cut").status, 0);
  write_file(path("old"), "precious");
  expect_refusal("zoe lab unpack cut -o old", 1, "cannot unpack 'cut': it is cut short");
  expect_refusal("zoe lab unpack old -o new", 1, "not written by 'zoe lab pack'");
  EXPECT_EQ(read_file(path("old")), "precious");
  EXPECT_FALSE(file_exists(path("new")));
}

TEST_F(LabCommand, ExplainsACoder) {
  EXPECT_THAT(run("zoe lab explain --method shannon-fano HALLO").out,
              AllOf(ContainsRegex("\nL +2 +2 +0\n"), HasSubstr("(10 bits)")));
}

TEST_F(LabCommand, RefusesWhatMakesNoSense) {
  write_scene(path("clip.y4m"), Scene{}, 1);
  expect_refusal("zoe lab explain --method zip text", 2, "choose one of fixed, shift");
  expect_refusal("zoe lab pack --method lzw clip.y4m -o clip.y4m", 2, "overwrite the input");
  expect_refusal("zoe lab lossless clip.y4m --qp 30", 2, "only applies to --coefficients");
  expect_refusal("zoe lab motion clip.y4m", 1, "two frames or more");
  expect_refusal("zoe lab motion clip.y4m --me full,best", 2, "choose from full, three-step");
  expect_refusal("zoe lab motion clip.y4m --block 12", 2, "choose from 4, 8, 16, 32, 64");
  expect_refusal("zoe lab motion clip.y4m --range 257", 2, "from 0 to 256");
  expect_refusal("zoe lab motion clip.y4m --show-block 64,0", 2, "outside the picture");
  expect_refusal("zoe lab lossy clip.y4m -o -", 2, "name a folder");
  expect_refusal("zoe lab lossy clip.y4m -o clip.y4m", 1, "choose another folder");
}

}  // namespace
}  // namespace zoe::test
