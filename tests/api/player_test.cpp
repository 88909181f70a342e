#include <gmock/gmock.h>

#include <numeric>
#include <zoe/zoe.hpp>

#include "common/stream/framing.h"
#include "common/stream/key_index.h"
#include "tests/support/codec.h"
#include "tests/support/units.h"

namespace zoe::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr int kFilmFrames = 20;

/// Key frames at 0, 8 and 16, the last two led by B frames, and far enough apart in bytes to be listed.
const Encoded& film() {
  static const Encoded encoded = encode(clip_of({.geometry = {64, 48}, .pan = {1, 0}, .noise = 40}, kFilmFrames),
                                        "preset=veryfast qp=0 gop=IBBBPBBB hash");
  return encoded;
}

Bytes concatenated(Bytes first, const Bytes& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Bytes with_end_payload(const Bytes& stream, const Bytes& replacement) {
  return resealed(stream, [&](UnitKind kind, Bytes& payload) {
    if (kind == UnitKind::kEnd) payload = replacement;
  });
}

libzoe::Index index_of(const Bytes& file) {
  return {std::ssize(file),
          [&](int64_t position, uint8_t* bytes, size_t size) { std::copy_n(file.begin() + position, size, bytes); }};
}

std::vector<int64_t> counting(int64_t first, int64_t end) {
  std::vector<int64_t> numbers(end - first);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

/// The display indices of the frames that come out whole; the film's hashes vouch for their pixels.
std::vector<int64_t> play_to_end(libzoe::Decoder& decoder, const Bytes& file, int64_t position) {
  decoder.send(file.data() + position, file.size() - position);
  decoder.flush();
  std::vector<int64_t> shown;
  while (const auto frame = decoder.receive()) {
    if (frame->damaged == 0) shown.push_back(frame->display_index);
  }
  return shown;
}

struct Parsed {
  Bytes bytes;
  int64_t display_index;
  char type;
  std::optional<zoe_key_frame> key;
};

std::vector<Parsed> parse(libzoe::Parser& parser, std::span<const uint8_t> bytes, size_t chunk) {
  std::vector<Parsed> packets;
  while (!parser.ended()) {
    const size_t size = std::min(chunk, bytes.size());
    size > 0 ? parser.send(bytes.data(), size) : parser.flush();
    bytes = bytes.subspan(size);
    while (const auto packet = parser.receive()) {
      packets.push_back(
          {{packet->data, packet->data + packet->size}, packet->display_index, packet->type, parser.key_frame()});
    }
  }
  return packets;
}

TEST(PlayerApi, ReadsTheFormatFromAHeader) {
  Bytes stream = film().stream;
  const size_t header = film().frames[0].packet.size() - film().frames[0].info.bytes;
  zoe_format format{};
  for (size_t size = 0; size < header; ++size) EXPECT_EQ(zoe_read_format(stream.data(), size, &format), ZOE_NEED_INPUT);
  EXPECT_EQ(libzoe::read_format(stream.data(), header).value().height, 48);
  EXPECT_EQ(zoe_read_format(stream.data() + header, 100, &format), ZOE_ERROR_STREAM);
  stream[10] ^= 1;
  EXPECT_EQ(zoe_read_format(stream.data(), header, &format), ZOE_ERROR_STREAM);
  EXPECT_EQ(zoe_read_format(stream.data(), header, nullptr), ZOE_ERROR_USAGE);
}

TEST(PlayerApi, TheParserGivesTheEncodersPacketsHoweverTheBytesAreCut) {
  for (const size_t chunk : {1, 1000, 1 << 20}) {
    libzoe::Parser parser;
    const std::vector<Parsed> packets = parse(parser, film().stream, chunk);
    ASSERT_EQ(packets.size(), kFilmFrames + 1);
    for (int index = 0; index < kFilmFrames; ++index) {
      const EncodedFrame& frame = film().frames[index];
      EXPECT_EQ(packets[index].bytes, frame.packet);
      EXPECT_EQ(packets[index].display_index, frame.info.display_index);
      EXPECT_EQ(packets[index].type, letter_of(frame.info.type));
    }
    EXPECT_EQ(packets.back().type, 0);
  }
}

TEST(PlayerApi, TheParserLosesNoByteOfADamagedStream) {
  for (size_t place = 0; place < film().stream.size() / 2; place += 997) {
    Bytes stream = film().stream;
    stream[place] ^= 0x10;
    stream.erase(stream.end() - static_cast<int>(place % 50), stream.end());
    libzoe::Parser parser;
    Bytes all;
    std::vector<int64_t> keys;
    for (const Parsed& packet : parse(parser, stream, 700)) {
      if (packet.type == 'I') keys.push_back(packet.display_index);
      EXPECT_TRUE(packet.type != 'I' || (packet.key.value().position == std::ssize(all) &&
                                         libzoe::read_format(packet.bytes.data(), packet.bytes.size())));
      all = concatenated(all, packet.bytes);
    }
    EXPECT_EQ(all, stream);
    EXPECT_THAT(keys, Contains(16));
  }
}

TEST(PlayerApi, SeeksToEveryFrameOfJoinedStreamsByTheIndex) {
  const Bytes file = concatenated(film().stream, film().stream);
  libzoe::Index index = index_of(file);
  ASSERT_EQ(index.frames(), 2 * kFilmFrames);
  libzoe::Decoder decoder(libzoe::Options{{"threads", "2"}});
  for (int64_t target = index.frames() - 1; target >= 0; --target) {
    const zoe_key_frame key = index.find(target).value();
    EXPECT_EQ(key.display_index, target - target % kFilmFrames % 8);
    decoder.restart(key, target);
    EXPECT_EQ(play_to_end(decoder, file, key.position), counting(target, index.frames()));
    EXPECT_THAT(decoder.take_faults(), IsEmpty());
  }

  const zoe_key_frame key = index.find(kFilmFrames + 8).value();
  libzoe::Parser parser;
  parser.restart(key);
  const std::vector<Parsed> packets = parse(parser, std::span(file).subspan(key.position), 500);
  EXPECT_EQ(packets.front().key.value().position, key.position);
  EXPECT_EQ(packets.front().key.value().stream_start, kFilmFrames);
  EXPECT_EQ(packets[1].display_index, kFilmFrames + 6);
}

TEST(PlayerApi, RestartsWhileFramesAreUnderWay) {
  const int64_t position = index_of(film().stream).find(8).value().position;
  libzoe::Decoder decoder(libzoe::Options{{"threads", "2"}});
  decoder.send(film().stream.data(), film().stream.size() - 100);
  ASSERT_TRUE(decoder.receive());
  decoder.restart();
  EXPECT_EQ(play_to_end(decoder, film().stream, position), counting(8, kFilmFrames));
  decoder.restart();
  EXPECT_THAT(play_to_end(decoder, {}, 0), IsEmpty());
  EXPECT_THAT(decoder.take_faults(), IsEmpty());
  EXPECT_THROW(decoder.restart(zoe_key_frame{-1, 0, 0}), libzoe::Error);
}

TEST(PlayerApi, AKeyFrameThatIsNotTheExpectedOneIsAFault) {
  const int64_t position = index_of(film().stream).find(8).value().position;
  for (const int64_t claimed : {3, 7, 9, 16}) {
    libzoe::Decoder decoder;
    decoder.restart(zoe_key_frame{claimed, position, 0});
    EXPECT_EQ(play_to_end(decoder, film().stream, position), counting(std::max<int64_t>(claimed, 8), kFilmFrames));
    EXPECT_THAT(decoder.take_faults(), Contains(HasSubstr("does not match its index")));
  }
}

TEST(PlayerApi, AFileHasNoIndexUnlessEveryByteIsAccountedFor) {
  const Bytes& whole = film().stream;
  const Bytes old = with_end_payload(whole, end_payload(kFilmFrames));
  const Bytes cut(whole.begin(), whole.end() - 1);
  const Bytes headless(whole.begin() + 1, whole.end());
  for (const Bytes& file : {Bytes{}, old, cut, headless, concatenated(old, whole), concatenated(whole, old),
                            concatenated(cut, whole), concatenated(whole, headless), concatenated({0}, whole)}) {
    EXPECT_EQ(index_of(file).frames(), 0);
    EXPECT_FALSE(index_of(file).find(0));
  }
  for (size_t back = 1; back <= 12; ++back) {
    Bytes damaged = whole;
    damaged[damaged.size() - back] ^= 4;
    EXPECT_EQ(index_of(damaged).frames(), 0);
  }
}

TEST(PlayerApi, TheIndexOfALongStreamFitsTheEndMarkerAndIsEvenlySpread) {
  constexpr int64_t kKeys = 5000;
  constexpr int64_t kPacketBytes = 3'000'000;  // The positions need more than 32 bits.
  KeyIndexWriter writer;
  for (int64_t frame = 0; frame < kKeys; ++frame) writer.add_packet(kPacketBytes, frame, true);
  const Bytes marker = writer.end_marker();
  EXPECT_LE(read_unit_start(marker).payload_bytes, 4096);
  libzoe::Index index(kKeys * kPacketBytes + std::ssize(marker),
                      [&](int64_t, uint8_t* bytes, size_t size) { std::ranges::copy_backward(marker, bytes + size); });
  ASSERT_EQ(index.frames(), kKeys);
  for (int64_t frame = 0; frame < kKeys; ++frame) {
    const zoe_key_frame key = index.find(frame).value();
    ASSERT_EQ(key.position, key.display_index * kPacketBytes);
    ASSERT_THAT(frame - key.display_index, testing::AllOf(testing::Ge(0), testing::Lt(kKeys / 300)));
  }
}

int64_t uneven_time(int64_t frame) { return frame * frame - 50; }

/// Each frame's display index and timestamp, when the packets from `first_packet` on are sent with `stamp_of`.
std::map<int64_t, std::optional<int64_t>> stamps_from(int first_packet, const std::function<int64_t(int)>& stamp_of,
                                                      int lost_packet = -1) {
  libzoe::Decoder decoder(libzoe::Options{{"threads", "1"}});
  decoder.restart();
  std::map<int64_t, std::optional<int64_t>> stamps;
  for (int packet = first_packet; !decoder.ended(); ++packet) {
    if (packet == lost_packet) continue;
    if (packet < kFilmFrames) {
      decoder.send_timed(film().frames[packet].packet.data(), film().frames[packet].packet.size(), stamp_of(packet));
    } else {
      decoder.flush();
    }
    while (const auto frame = decoder.receive()) stamps[frame->display_index] = decoder.timestamp();
  }
  return stamps;
}

TEST(PlayerApi, FramesGetTheirTimesFromOwnStampsAndFromRisingOnes) {
  const std::function own = [](int packet) { return uneven_time(film().frames[packet].info.display_index); };
  const std::function rising = [](int packet) { return uneven_time(packet); };
  for (const auto& stamp_of : {own, rising}) {
    for (const auto& [first_packet, first_frame] : {std::pair{0, 0}, {5, 8}, {13, 16}}) {
      const auto stamps = stamps_from(first_packet, stamp_of);
      EXPECT_EQ(stamps.size(), kFilmFrames - first_frame);
      for (const auto& [frame, stamp] : stamps) EXPECT_EQ(stamp, uneven_time(frame)) << frame;
    }
    const auto after_loss = stamps_from(0, stamp_of, 3);
    for (int frame = 8; frame < kFilmFrames; ++frame) EXPECT_EQ(after_loss.at(frame), uneven_time(frame));
  }
  EXPECT_EQ(stamps_from(0, [](int) { return ZOE_NO_TIMESTAMP; }).at(3), std::nullopt);
}

TEST(PlayerApi, LowDelayHoldsNoFrameBack) {
  const Encoded live = encode(clip_of(busy_scene({64, 48}), 6), "preset=veryfast low-delay");
  libzoe::Decoder decoder({{"threads", "2"}, {"low-delay", "true"}});
  for (const EncodedFrame& frame : live.frames) {
    decoder.send_timed(frame.packet.data(), frame.packet.size(), frame.info.display_index);
    ASSERT_TRUE(decoder.receive());
    EXPECT_EQ(decoder.timestamp(), frame.info.display_index);
  }
}

TEST(PlayerApi, TheEncoderHoldsBackNoMoreThanItsDelay) {
  const std::vector<uint8_t> grey(16 * 16, 128);
  const zoe_picture picture{{grey.data(), grey.data(), grey.data()}, {16, 16, 16}};
  std::vector<bool> has_delay;
  for (const char* low_delay : {"true", "false"}) {
    libzoe::Encoder encoder(zoe_default_format(16, 16), {{"preset", "veryfast"}, {"low-delay", low_delay}});
    for (int sent = 1, received = 0; sent < 150; ++sent) {
      encoder.send(picture);
      while (encoder.receive()) ++received;
      ASSERT_LE(sent - received, encoder.delay());
    }
    has_delay.push_back(encoder.delay() > 0);
  }
  EXPECT_THAT(has_delay, ElementsAre(false, true));
}

}  // namespace
}  // namespace zoe::test
