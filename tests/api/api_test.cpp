#include <gmock/gmock.h>

#include <cmath>
#include <future>
#include <zoe/zoe.hpp>

#include "encoder/encoder.h"
#include "tests/support/scene.h"

namespace zoe::test {
namespace {

using testing::HasSubstr;

constexpr int kFrames = 5;

zoe_picture view_of(const Picture& picture) {
  zoe_picture view{};
  for (int plane = 0; plane < picture.geometry().planes(); ++plane) {
    view.planes[plane] = picture.bytes(plane).data;
    view.strides[plane] = picture.bytes(plane).stride;
  }
  return view;
}

std::string bytes_of(const zoe_picture& view, const Geometry& geometry) {
  std::string bytes;
  for (int plane = 0; plane < geometry.planes(); ++plane) {
    const PlaneView<const char> rows{static_cast<const char*>(view.planes[plane]), view.strides[plane]};
    for (int y = 0; y < geometry.plane_height(plane); ++y)
      bytes.append(rows.row(y), geometry.plane_width(plane) * geometry.bytes_per_sample());
  }
  return bytes;
}

std::vector<uint8_t> encode_by_api(const zoe_format& format, const Scene& scene) {
  libzoe::Encoder encoder(format, {{"qp", "20"}, {"gop", "IBBP"}});
  std::vector<uint8_t> stream;
  for (int frame = 0; !encoder.ended(); ++frame) {
    frame < kFrames ? encoder.send(view_of(*scene.picture(frame))) : encoder.flush();
    while (const auto packet = encoder.receive())
      stream.insert(stream.end(), packet->data, packet->data + packet->size);
  }
  return stream;
}

TEST(Api, GivesTheCodecsOwnStreamAndPicturesWithAllMetadata) {
  const VideoFormat format{{33, 18, ChromaFormat::k422, 10},
                           {50, 1},
                           {4, 3},
                           ColourRange::kFull,
                           ChromaSiting::kLeft,
                           FieldOrder::kBottomFirst,
                           {9, 16, 14},
                           MasteringDisplay{{1, 2, 3, 4, 5, 6, 7, 8}, 900, 10},
                           ContentLight{1000, 400}};
  const zoe_format c_format{33,
                            18,
                            ZOE_CHROMA_422,
                            10,
                            50,
                            1,
                            4,
                            3,
                            ZOE_RANGE_FULL,
                            ZOE_SITING_LEFT,
                            ZOE_FIELDS_BOTTOM_FIRST,
                            9,
                            16,
                            14,
                            1,
                            {1, 2, 3, 4, 5, 6, 7, 8},
                            900,
                            10,
                            1,
                            1000,
                            400};
  const Scene scene = busy_scene(format.geometry);
  EncoderSettings settings;
  settings.qp = 20;
  settings.gop_pattern = "IBBP";
  Encoder encoder(format, settings);
  for (int frame = 0; frame < kFrames; ++frame) encoder.send(scene.picture(frame));
  encoder.finish();
  std::vector<uint8_t> stream;
  std::vector<std::string> pictures(kFrames);
  while (const auto frame = encoder.receive()) {
    stream.insert(stream.end(), frame->packet.begin(), frame->packet.end());
    pictures[frame->info.display_index] = raw_bytes(*frame->reconstruction);
  }
  for (const uint8_t byte : encoder.end_marker()) stream.push_back(byte);
  EXPECT_EQ(encode_by_api(c_format, scene), stream);

  libzoe::Decoder decoder({{"seek", "2"}, {"threads", "2"}, {"cpu", "scalar"}});
  decoder.send(stream.data(), stream.size());
  decoder.flush();
  for (int index = 2; index < kFrames; ++index) {
    const zoe_frame frame = decoder.receive().value();
    EXPECT_EQ(frame.display_index, index);
    EXPECT_EQ(bytes_of(frame.picture, format.geometry), pictures[index]);
    if (index == 2) {
      EXPECT_EQ(encode_by_api(frame.format, scene), stream);
    }
  }
  EXPECT_FALSE(decoder.receive());
  EXPECT_TRUE(decoder.ended());
  EXPECT_THAT(decoder.take_faults(), testing::IsEmpty());
}

TEST(Api, TimedFramesGetBitsForTheirTime) {
  const Scene scene{.geometry = {48, 32}, .pan = {1.3, 0.4}, .noise = 8};
  libzoe::Encoder encoder(zoe_default_format(48, 32), {{"preset", "veryfast"}, {"bitrate", "4"}});
  for (const double seconds : {0.0, -1.0, std::nan(""), HUGE_VAL})
    EXPECT_THROW(encoder.send_timed(view_of(*scene.picture(0)), seconds), libzoe::Error);
  for (int frame = 0; frame < 20; ++frame) encoder.send_timed(view_of(*scene.picture(frame)), 0.5);
  encoder.flush();
  size_t bytes = 0;
  while (const auto packet = encoder.receive()) bytes += packet->size;
  EXPECT_NEAR(bytes, 5000, 400);
}

TEST(Api, InstancesAreIndependentAcrossThreads) {
  const auto encode = [](uint32_t seed) {
    return encode_by_api(zoe_default_format(40, 24), busy_scene({40, 24}, seed));
  };
  std::vector<std::future<std::vector<uint8_t>>> streams(3);
  for (uint32_t seed = 0; seed < streams.size(); ++seed) streams[seed] = std::async(std::launch::async, encode, seed);
  for (uint32_t seed = 0; seed < streams.size(); ++seed) EXPECT_EQ(streams[seed].get(), encode(seed));
}

TEST(Api, MisuseIsAStatusThatLeavesTheEncoderUsable) {
  zoe_encoder* encoder = zoe_encoder_create();
  const auto expect_refusal = [&](zoe_status status, const std::string& words) {
    EXPECT_EQ(status, ZOE_ERROR_USAGE) << words;
    EXPECT_THAT(zoe_encoder_error(encoder), HasSubstr(words));
  };
  zoe_format format = zoe_default_format(0, 1);
  uint16_t sample = 1024;
  zoe_picture picture{{&sample}, {1}};
  zoe_packet packet;
  expect_refusal(zoe_encoder_set_option(encoder, "colour", "red"), "colour");
  expect_refusal(zoe_encoder_set_option(encoder, "qp", nullptr), "null");
  expect_refusal(zoe_encoder_send_frame(encoder, &picture), "not started");
  expect_refusal(zoe_encoder_start(encoder, &format), "0x1");
  format.width = 1;
  format.bit_depth = 10;
  format.chroma = 7;
  expect_refusal(zoe_encoder_start(encoder, &format), "chroma");
  format.chroma = ZOE_CHROMA_GREY;
  ASSERT_EQ(zoe_encoder_start(encoder, &format), ZOE_OK);
  expect_refusal(zoe_encoder_set_option(encoder, "qp", "1"), "before");
  expect_refusal(zoe_encoder_send_frame(encoder, &picture), "stride");
  picture.strides[0] = sizeof sample;
  expect_refusal(zoe_encoder_send_frame(encoder, &picture), "1023");

  sample = 1023;
  EXPECT_EQ(zoe_encoder_receive_packet(encoder, &packet), ZOE_NEED_INPUT);
  EXPECT_EQ(zoe_encoder_send_frame(encoder, &picture), ZOE_OK);
  EXPECT_EQ(zoe_encoder_flush(encoder), ZOE_OK);
  expect_refusal(zoe_encoder_send_frame(encoder, &picture), "flushed");
  for (const char type : {'I', '\0'}) {
    ASSERT_EQ(zoe_encoder_receive_packet(encoder, &packet), ZOE_OK);
    EXPECT_EQ(packet.type, type);
  }
  EXPECT_EQ(zoe_encoder_receive_packet(encoder, &packet), ZOE_END);
  zoe_encoder_destroy(encoder);
  EXPECT_EQ(zoe_encoder_flush(nullptr), ZOE_ERROR_USAGE);
}

TEST(Api, TellsAForeignFileFromADamagedStream) {
  const std::string text(100, 'x');
  libzoe::Decoder foreign;
  foreign.send(text.data(), text.size());
  foreign.flush();
  EXPECT_THAT([&] { foreign.receive(); },
              testing::Throws<libzoe::Error>(testing::Property(&libzoe::Error::status, ZOE_ERROR_STREAM)));

  const std::vector<uint8_t> stream = encode_by_api(zoe_default_format(16, 16), busy_scene({16, 16}));
  libzoe::Decoder cut;
  cut.send(stream.data(), stream.size() - 1);
  cut.flush();
  int frames = 0;
  while (cut.receive()) ++frames;
  EXPECT_EQ(frames, kFrames);
  EXPECT_THAT(cut.take_faults(), testing::Not(testing::IsEmpty()));

  libzoe::Decoder strict(libzoe::Options{{"strict", "true"}});
  strict.send(stream.data() + 1, stream.size() - 1);
  EXPECT_FALSE(strict.receive());
  EXPECT_TRUE(strict.ended());
  EXPECT_THAT(strict.take_faults(), testing::ElementsAre(testing::HasSubstr("at byte 0")));
}

}  // namespace
}  // namespace zoe::test
