#include <gmock/gmock.h>

#include "common/error.h"
#include "decoder/stream_reader.h"
#include "tests/support/codec.h"
#include "tests/support/units.h"

namespace zoe::test {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr int kFrames = 20;

const Encoded& sample() {
  static const Encoded kEncoded =
      encode(clip_of(busy_scene({48, 32}), kFrames), "preset=fast qp=34 keyint=8 bframes=3");
  return kEncoded;
}

TEST(Decoder, TakesBytesCutAnywhere) {
  EXPECT_THAT(mismatches(sample(), decode(sample().stream, {.threads = 2}, 1)), IsEmpty());
}

TEST(Decoder, SeekingGivesTheFramesOfAFullDecode) {
  for (int first = 0; first <= kFrames + 1; ++first) {
    const Decoded decoded = decode(sample().stream, {.threads = 2, .first_frame = first});
    ASSERT_EQ(std::ssize(decoded.frames), std::max(kFrames - first, 0));
    for (const DecodedFrame& frame : decoded.frames) {
      EXPECT_EQ(raw_bytes(*frame.picture), raw_bytes(*sample().displayed()[frame.info.display_index]->reconstruction))
          << first;
    }
    EXPECT_THAT(decoded.faults, IsEmpty());
  }
}

TEST(Decoder, JoinedStreamsDecodeAsOne) {
  const Encoded other = encode(clip_of(busy_scene({48, 32}, 2), 5), "profile=classic enable=extra-precision");
  Bytes stream = sample().stream;
  stream.insert(stream.end(), other.stream.begin(), other.stream.end());
  const Decoded decoded = decode(stream);
  ASSERT_EQ(decoded.frames.size(), kFrames + 5U);
  EXPECT_THAT(decoded.faults, IsEmpty());
  EXPECT_THAT(mismatches(other, {{decoded.frames.begin() + kFrames, decoded.frames.end()}, {}}), IsEmpty());
}

TEST(Decoder, CarriesTheVideosDescription) {
  const VideoFormat format{{8, 8, ChromaFormat::k422, 10},
                           {30000, 1001},
                           {4, 3},
                           ColourRange::kFull,
                           ChromaSiting::kTopLeft,
                           FieldOrder::kBottomFirst,
                           {9, 16, 9},
                           MasteringDisplay{{1, 2, 3, 4, 5, 6, 7, 65535}, 4'000'000'000, 1},
                           ContentLight{1000, 400}};
  Decoder decoder;
  decoder.send(Encoder(format, {}).end_marker());
  decoder.finish();
  EXPECT_FALSE(decoder.receive());
  EXPECT_EQ(decoder.format(), format);
}

TEST(Decoder, RefusesWhatIsNoStreamOrANewerOne) {
  EXPECT_THROW(decode({}), StreamError);
  EXPECT_THROW(decode(Bytes(300, 'x')), StreamError);
  const auto with_header_byte = [](size_t index, uint8_t value) {
    return resealed(sample().stream, [&](UnitKind kind, Bytes& payload) {
      if (kind == UnitKind::kSequenceHeader) payload[index] = value;
    });
  };
  EXPECT_THAT([&] { decode(with_header_byte(0, 2)); },
              ::testing::ThrowsMessage<StreamError>(HasSubstr("format version 2")));
  EXPECT_THAT([&] { decode(with_header_byte(5, 0xc0)); },
              ::testing::ThrowsMessage<StreamError>(HasSubstr("coding tool number 47")));
}

TEST(Limits, CanBeLoweredToWhatAStreamNeedsAndNoFurther) {
  const auto decode_with = [](const char* name, size_t value) {
    DecoderSettings settings{.threads = 1};
    set_option(settings, name, std::to_string(value));
    return decode(sample().stream, settings);
  };
  size_t longest_frame = 0;
  size_t header = 0;
  resealed(sample().stream, [&](UnitKind kind, Bytes& payload) {
    size_t& longest = kind == UnitKind::kFrame ? longest_frame : header;
    longest = std::max(longest, payload.size());
  });
  EXPECT_THAT(decode_with("max-pixels", 48 * 32).faults, IsEmpty());
  EXPECT_THAT(decode_with("max-references", 3).faults, IsEmpty());
  EXPECT_THAT(decode_with("max-packet-bytes", longest_frame).faults, IsEmpty());
  EXPECT_THAT(decode_with("max-header-bytes", header).faults, IsEmpty());

  const auto refused = [](const char* words) { return ::testing::ThrowsMessage<StreamError>(HasSubstr(words)); };
  EXPECT_THAT([&] { decode_with("max-pixels", 48 * 32 - 1); }, refused("48x32 is over the limit"));
  EXPECT_THAT([&] { decode_with("max-references", 2); }, refused("more than 2 reference frames"));
  EXPECT_THAT([&] { decode_with("max-header-bytes", header - 1); }, refused("over the limit"));
  EXPECT_THAT(decode_with("max-packet-bytes", longest_frame - 1).faults.at(0), HasSubstr("over the limit"));
  EXPECT_THROW(decode_with("max-references", 26), UsageError);
}

TEST(Limits, AKeyFrameOfNothingIsPaddedToItsLeastSize) {
  const Geometry geometry{1024, 768, ChromaFormat::kGrey};
  const Encoded encoded = encode({paint(geometry, [](int, int, int) { return 128; })}, "preset=veryfast qp=51");
  EXPECT_EQ(read_unit_start(std::span(encoded.frames[0].packet).last(encoded.frames[0].info.bytes)).payload_bytes, 48);
  EXPECT_THAT(mismatches(encoded, decode(encoded.stream)), IsEmpty());
  const Bytes unpadded = resealed(encoded.stream, [](UnitKind kind, Bytes& payload) {
    if (kind == UnitKind::kFrame) payload.pop_back();
  });
  EXPECT_THAT([&] { decode(unpadded); }, ::testing::ThrowsMessage<StreamError>(HasSubstr("too short")));
}

TEST(StreamReader, AgreesWithTheEncoderAndAccountsForEveryByte) {
  StreamReader reader;
  reader.send(sample().stream);
  reader.finish();
  size_t bytes = 0;
  for (const EncodedFrame& frame : sample().frames) {
    const FrameInfo info = std::get<FramePacket>(reader.next().value()).info;
    EXPECT_EQ(std::tie(info.display_index, info.coding_index, info.type, info.qp, info.references, info.bytes),
              std::tie(frame.info.display_index, frame.info.coding_index, frame.info.type, frame.info.qp,
                       frame.info.references, frame.info.bytes));
    bytes += info.bytes;
  }
  EXPECT_EQ(std::get<Horizon>(reader.next().value()).display_index, kFrames);
  EXPECT_EQ(bytes + reader.header_bytes(), sample().stream.size());
}

TEST(Inspection, BlocksTileTheFrameAndTheirBitsAccountForIt) {
  for (const char* words : {"qp=20", "qp=20 entropy=huffman"}) {
    const DecodedFrame frame =
        decode(encode(clip_of(busy_scene({96, 64}), 1), words).stream, {.threads = 1, .inspect = true}).frames.at(0);
    int area = 0;
    double bits = 0;
    for (const InspectedBlock& block : frame.inspection->blocks) {
      area += block.rect.area();
      bits += block.bits.modes + block.bits.vectors + block.bits.coefficients;
    }
    EXPECT_EQ(area, 96 * 64);
    EXPECT_LT(bits, 8.0 * static_cast<double>(frame.info.bytes));
    EXPECT_GT(bits, 7.2 * static_cast<double>(frame.info.bytes));
  }
}

}  // namespace
}  // namespace zoe::test
