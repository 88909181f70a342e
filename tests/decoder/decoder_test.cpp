#include <gmock/gmock.h>

#include <random>

#include "common/error.h"
#include "common/stream/framing.h"
#include "decoder/stream_scanner.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

constexpr int kFrames = 20;

const Encoded& sample() {
  static const Encoded kEncoded =
      encode(clip_of(busy_scene({48, 32}), kFrames), "preset=fast qp=34 keyint=8 bframes=3");
  return kEncoded;
}

/// The sample's stream with each packet passed through `change`.
Bytes rebuilt(const Encoded& encoded, const std::function<void(const EncodedFrame&, Bytes&)>& change) {
  Bytes stream;
  size_t packet_bytes = 0;
  for (const EncodedFrame& frame : encoded.frames) {
    Bytes packet = frame.packet;
    packet_bytes += packet.size();
    change(frame, packet);
    stream.insert(stream.end(), packet.begin(), packet.end());
  }
  stream.insert(stream.end(), encoded.stream.begin() + static_cast<ptrdiff_t>(packet_bytes), encoded.stream.end());
  return stream;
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
    const std::span<const uint8_t> header = read_unit(sample().stream, 0, 0).payload;
    Bytes payload(header.begin(), header.end());
    payload[index] = value;
    Bytes stream;
    append_unit(UnitKind::kSequenceHeader, payload, 0, stream);
    return stream;
  };
  EXPECT_THAT([&] { decode(with_header_byte(0, 2)); },
              ::testing::ThrowsMessage<StreamError>(HasSubstr("format version 2")));
  EXPECT_THAT([&] { decode(with_header_byte(1, 0x80)); },
              ::testing::ThrowsMessage<StreamError>(HasSubstr("coding tool number 31")));
}

TEST(Damage, ALostOrFlippedFrameIsNamedAndTheNextKeyFrameIsExact) {
  for (const bool flips : {false, true}) {
    for (int64_t victim = 0; victim < kFrames; ++victim) {
      SCOPED_TRACE("coded frame " + std::to_string(victim));
      const Decoded decoded = decode(rebuilt(sample(), [&](const EncodedFrame& frame, Bytes& packet) {
        if (frame.info.coding_index != victim) return;
        if (flips) packet[packet.size() - 3] ^= 4;
        if (!flips) packet.clear();
      }));
      ASSERT_EQ(std::ssize(decoded.frames), kFrames);
      EXPECT_THAT(decoded.faults, Contains(HasSubstr("lost")));
      const auto next_key = std::find_if(sample().frames.begin() + victim + 1, sample().frames.end(),
                                         [](const EncodedFrame& frame) { return frame.info.type == FrameType::kI; });
      for (const int64_t index : mismatches(sample(), decoded)) {
        EXPECT_TRUE(decoded.frames[index].damaged) << index;
        EXPECT_LT(index, next_key == sample().frames.end() ? kFrames : next_key->info.display_index);
      }
    }
  }
}

TEST(Damage, NoCutPassesUnnoticed) {
  const Bytes& stream = sample().stream;
  for (size_t length = sample().frames[0].packet.size(); length < stream.size();
       length += length + 40 < stream.size() ? 17 : 1) {
    EXPECT_THAT(decode({stream.begin(), stream.begin() + static_cast<ptrdiff_t>(length)}).faults, Not(IsEmpty()))
        << length;
  }
}

// The checksums are made good, so that the parser and the reconstruction meet the noise.
TEST(Damage, AnyPayloadDecodesTheSameOnEveryCpu) {
  std::mt19937 random(1);
  const Geometry geometry{72, 40, ChromaFormat::k420, 10};
  for (const char* words : {"enable=warp,multi-ref", "entropy=huffman", "profile=classic", "lossless"}) {
    for (const Clip& clip : {clip_of(busy_scene(geometry), 5), screen_clip(geometry, 3)}) {
      const Encoded encoded = encode(clip, words);
      for (int round = 0; round < 6; ++round) {
        const Bytes stream = rebuilt(encoded, [&](const EncodedFrame& frame, Bytes& packet) {
          const size_t start = packet.size() - frame.info.bytes;
          const std::span<const uint8_t> old =
              read_unit(std::span(frame.packet).subspan(start), frame.info.coding_index, 1 << 20).payload;
          Bytes payload(old.begin(), old.begin() + std::min<ptrdiff_t>(3, std::ssize(old)));
          for (int i = 0; i < 600; ++i)
            payload.push_back(static_cast<uint8_t>(round % 2 == 0 ? random() : random() & random() & random()));
          packet.resize(start);
          append_unit(UnitKind::kFrame, payload, frame.info.coding_index, packet);
        });
        const Decoded plain = decode(stream, {.threads = 1, .cpu = CpuLevel::kScalar});
        const Decoded fast = decode(stream, {.threads = 2});
        ASSERT_EQ(plain.frames.size(), clip.size());
        ASSERT_EQ(fast.frames.size(), clip.size());
        for (size_t i = 0; i < clip.size(); ++i)
          EXPECT_EQ(raw_bytes(*plain.frames[i].picture), raw_bytes(*fast.frames[i].picture)) << words;
      }
    }
  }
}

TEST(StreamScanner, AgreesWithTheEncoderAndAccountsForEveryByte) {
  StreamScanner scanner;
  scanner.send(sample().stream);
  scanner.finish();
  size_t bytes = 0;
  for (const EncodedFrame& frame : sample().frames) {
    const std::optional<FrameInfo> info = scanner.receive();
    ASSERT_TRUE(info);
    EXPECT_EQ(std::tie(info->display_index, info->coding_index, info->type, info->qp, info->references, info->bytes),
              std::tie(frame.info.display_index, frame.info.coding_index, frame.info.type, frame.info.qp,
                       frame.info.references, frame.info.bytes));
    bytes += info->bytes;
  }
  EXPECT_FALSE(scanner.receive());
  EXPECT_EQ(bytes + scanner.header_bytes(), sample().stream.size());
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
