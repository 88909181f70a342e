#include <gmock/gmock.h>
#include <zoe/analysis.h>

#include <cmath>
#include <map>
#include <memory>
#include <span>

#include "api/views.h"
#include "tests/support/scene.h"

namespace zoe::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

template <class T, void (*destroy)(T*)>
struct Destroyer {
  void operator()(T* object) const { destroy(object); }
};
template <class T, void (*destroy)(T*)>
using Owned = std::unique_ptr<T, Destroyer<T, destroy>>;
using Inspection = Owned<const zoe_inspection, zoe_inspection_destroy>;

constexpr int kWidth = 96;
constexpr int kHeight = 64;

std::string luma_of(const zoe_picture& picture) {
  std::string bytes;
  for (int y = 0; y < kHeight; ++y)
    bytes.append(static_cast<const char*>(picture.planes[0]) + y * picture.strides[0], kWidth);
  return bytes;
}

double total_of(const zoe_bits& bits) { return bits.headers + bits.modes + bits.vectors + bits.coefficients; }

/// Three frames of a pan, coded as I, B and P.
class Analysis : public testing::Test {
 protected:
  struct Coded {
    zoe_frame_statistics statistics;
    std::vector<int64_t> references;
    std::string luma;
  };

  void SetUp() override {
    const Owned<zoe_encoder, zoe_encoder_destroy> encoder(zoe_encoder_create());
    zoe_encoder_set_option(encoder.get(), "gop", "IBPP");
    zoe_encoder_set_option(encoder.get(), "preset", "veryfast");
    zoe_encoder_start(encoder.get(), &format);
    for (int frame = 0; frame < 3; ++frame) {
      const std::shared_ptr<Picture> picture = scene.picture(frame);
      const zoe_picture view = api::view_of(*picture);
      zoe_encoder_send_frame(encoder.get(), &view);
    }
    zoe_encoder_flush(encoder.get());
    for (zoe_packet packet; zoe_encoder_receive_packet(encoder.get(), &packet) == ZOE_OK;) {
      packets.emplace_back(packet.data, packet.data + packet.size);
      zoe_frame_statistics statistics;
      ASSERT_EQ(zoe_encoder_frame_statistics(encoder.get(), &statistics), packet.type ? ZOE_OK : ZOE_ERROR_USAGE);
      if (!packet.type) continue;
      const zoe_frame_info& info = statistics.info;
      coded[info.display_index] = {
          statistics, {info.references, info.references + info.reference_count}, luma_of(statistics.reconstruction)};
    }
  }

  /// They outlive their decoder.
  std::vector<Inspection> inspections(const char* inspect) const {
    const Owned<zoe_decoder, zoe_decoder_destroy> decoder(zoe_decoder_create());
    EXPECT_EQ(zoe_decoder_set_option(decoder.get(), "inspect", inspect), ZOE_OK);
    for (const auto& packet : packets) zoe_decoder_send_packet(decoder.get(), packet.data(), packet.size());
    zoe_decoder_flush(decoder.get());
    EXPECT_EQ(zoe_decoder_inspect_frame(decoder.get()), nullptr);
    std::vector<Inspection> all;
    for (zoe_frame frame; zoe_decoder_receive_frame(decoder.get(), &frame) == ZOE_OK;)
      all.emplace_back(zoe_decoder_inspect_frame(decoder.get()));
    EXPECT_EQ(all.size(), 3);
    return all;
  }

  const Scene scene{.geometry = {kWidth, kHeight}, .pan = {3, -2}};
  const zoe_format format = zoe_default_format(kWidth, kHeight);
  std::vector<std::vector<uint8_t>> packets;
  std::map<int64_t, Coded> coded;
};

TEST_F(Analysis, EncoderAndDecoderTellTheSameOfEachFrame) {
  EXPECT_EQ(coded[1].statistics.info.type, 'B');
  EXPECT_EQ(coded[1].statistics.info.coding_index, 2);
  EXPECT_EQ(coded[1].statistics.info.bytes, packets[2].size());
  EXPECT_GT(coded[2].statistics.search_points, coded[2].statistics.search_blocks);
  EXPECT_THAT(coded[2].references, ElementsAre(0));
  for (const Inspection& frame : inspections("false")) {
    const Coded& expected = coded.at(frame->info.display_index);
    EXPECT_EQ(frame->info.type, expected.statistics.info.type);
    EXPECT_EQ(frame->info.qp, expected.statistics.info.qp);
    EXPECT_EQ(frame->info.bytes, expected.statistics.info.bytes);
    EXPECT_EQ(std::vector(frame->info.references, frame->info.references + frame->info.reference_count),
              expected.references);
    EXPECT_EQ(luma_of(frame->picture), expected.luma);
    EXPECT_EQ(frame->block_count, 0);
  }
}

TEST_F(Analysis, BlocksTileTheFrameAndAccountForItsBits) {
  for (const Inspection& frame : inspections("true")) {
    int area = 0;
    double bits = frame->bits.headers;
    for (const zoe_block& block : std::span(frame->blocks, frame->block_count)) {
      area += block.width * block.height;
      bits += total_of(block.bits);
      EXPECT_EQ(block.mode == ZOE_MODE_INTRA, block.vector_count == 0);
      if (block.mode == ZOE_MODE_INTRA) {
        EXPECT_STREQ(frame->elements[block.first_element].name, "luma mode 0");
      }
    }
    EXPECT_EQ(area, kWidth * kHeight);
    EXPECT_NEAR(bits, 8.0 * frame->info.bytes, 1e-6);
    const zoe_block& last = frame->blocks[frame->block_count - 1];
    EXPECT_EQ(last.first_level + last.level_count, frame->level_count);
    if (frame->info.type == 'I') {
      EXPECT_NE(luma_of(frame->prediction), luma_of(frame->unfiltered));
    }
  }
  EXPECT_STREQ(zoe_mode_name(ZOE_MODE_SKIP), "skip");
  EXPECT_EQ(zoe_mode_name(ZOE_MODE_COPY + 1), nullptr);
}

TEST_F(Analysis, VectorsAreThoseOfThePan) {
  const Inspection frame = std::move(inspections("true").at(2));
  int area_on_pan = 0;
  for (const zoe_block& block : std::span(frame->blocks, frame->block_count)) {
    if (block.vector_count == 0) continue;
    const zoe_vector& vector = frame->vectors[block.first_vector];
    if (vector.reference == 0 && std::hypot(vector.x - 6, vector.y + 4) < 0.5)
      area_on_pan += block.width * block.height;
  }
  EXPECT_GT(area_on_pan, kWidth * kHeight * 3 / 4);
}

TEST_F(Analysis, ALostFrameHasNoTypeAndNoBlocks) {
  for (uint8_t& byte : packets[2]) byte ^= 0x55;  // One wrong byte would be repaired.
  const Inspection frame = std::move(inspections("true").at(1));
  EXPECT_EQ(frame->info.display_index, 1);
  EXPECT_EQ(frame->info.type, 0);
  EXPECT_EQ(frame->block_count, 0);
}

TEST_F(Analysis, TheMeterAgreesWithTheEncoder) {
  const Owned<zoe_meter, zoe_meter_destroy> meter(zoe_meter_create());
  for (const Inspection& frame : inspections("false")) {
    const std::shared_ptr<Picture> source = scene.picture(frame->info.display_index);
    const zoe_picture original = api::view_of(*source);
    zoe_quality quality;
    ASSERT_EQ(zoe_meter_measure(meter.get(), &format, &original, &frame->picture, &quality), ZOE_OK);
    const zoe_quality& expected = coded[frame->info.display_index].statistics.quality;
    EXPECT_THAT(quality.psnr, testing::ElementsAreArray(expected.psnr));
    EXPECT_EQ(quality.ssim, expected.ssim);
  }
}

TEST(Meter, GivesKnownValuesAndSurvivesMisuse) {
  const Owned<zoe_meter, zoe_meter_destroy> meter(zoe_meter_create());
  zoe_format format = zoe_default_format(1, 1);
  format.chroma = ZOE_CHROMA_GREY;
  const auto measure = [&](uint8_t a, uint8_t b) {
    const zoe_picture original{{&a}, {1}};
    const zoe_picture distorted{{&b}, {1}};
    zoe_quality quality{};
    zoe_meter_measure(meter.get(), &format, &original, &distorted, &quality);
    return quality.psnr[0];
  };
  zoe_quality_summary summary;
  EXPECT_EQ(zoe_meter_summary(meter.get(), &summary), ZOE_ERROR_USAGE);
  EXPECT_NEAR(measure(100, 101), 48.1308, 1e-4);
  EXPECT_EQ(measure(7, 7), HUGE_VAL);
  format.width = 2;
  measure(0, 0);
  EXPECT_THAT(zoe_meter_error(meter.get()), HasSubstr("has changed"));
  ASSERT_EQ(zoe_meter_summary(meter.get(), &summary), ZOE_OK);
  EXPECT_EQ(summary.frames, 2);
  EXPECT_NEAR(summary.mean_psnr[0], 48.1308, 1e-4);
  EXPECT_NEAR(summary.overall_psnr[0], 48.1308 + 3.0103, 1e-4);
}

TEST(Deltas, AreNumbersOrSayWhyNot) {
  const zoe_rate_point anchor[] = {{100, 30}, {200, 33}, {400, 36}};
  const zoe_rate_point halved[] = {{200, 36}, {50, 30}, {100, 33}};
  EXPECT_NEAR(zoe_bd_rate(anchor, 3, halved, 3).value, -50, 1e-9);
  EXPECT_STREQ(zoe_bd_rate(anchor, 3, halved, 3).problem, "");
  EXPECT_NEAR(zoe_bd_quality(anchor, 3, halved, 3).value, 3, 1e-9);
  EXPECT_NEAR(zoe_bd_quality(anchor, 3, halved, 3).overlap, 0.5, 1e-9);
  EXPECT_TRUE(std::isnan(zoe_bd_rate(anchor, 3, halved, 1).value));
  EXPECT_STREQ(zoe_bd_rate(anchor, 3, halved, 1).problem, "one point");
  EXPECT_STREQ(zoe_bd_rate(nullptr, 3, halved, 3).problem, "the points are null");
}

}  // namespace
}  // namespace zoe::test
