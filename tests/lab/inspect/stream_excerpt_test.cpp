#include "lab/inspect/stream_excerpt.h"

#include <gtest/gtest.h>

#include "lab/inspect/lossless_copy.h"
#include "tests/support/codec.h"

namespace zoe::test {
namespace {

StreamExcerpt excerpt_of(const Bytes& stream, int64_t first_frame) {
  constexpr size_t kPieceBytes = 37;
  StreamExcerpt excerpt(first_frame);
  for (size_t start = 0; start < stream.size(); start += kPieceBytes) {
    excerpt.add(std::span(stream).subspan(start, std::min(kPieceBytes, stream.size() - start)));
  }
  return excerpt;
}

Bytes copy_of(std::span<const uint8_t> bytes) { return {bytes.begin(), bytes.end()}; }

TEST(StreamExcerpt, HoldsWhatItsFramesNeedAndLittleMore) {
  for (const std::string words : {"keyint=8", "keyint=8 closed-gop", "keyint=8 low-delay"}) {
    const Bytes stream = encode(clip_of(busy_scene({32, 32}), 40), words).stream;
    const Decoded whole = decode(stream);
    for (const auto& [first, last] : {std::pair{0, 0}, {3, 5}, {7, 8}, {16, 16}, {17, 22}, {38, 39}}) {
      SCOPED_TRACE(words + ", from frame " + std::to_string(first));
      const StreamExcerpt excerpt = excerpt_of(stream, first);
      const Bytes bytes = copy_of(excerpt.bytes_until(last));
      EXPECT_LT(bytes.size(), stream.size() / 2);
      const Decoded part =
          decode(bytes, {.threads = 1, .first_frame = first, .start = StreamEntry{excerpt.keys().front()}});
      ASSERT_GT(std::ssize(part.frames), last - first);
      for (int frame = first; frame <= last; ++frame) {
        EXPECT_EQ(raw_bytes(*part.frames[frame - first].picture), raw_bytes(*whole.frames[frame].picture));
      }
    }
  }
}

TEST(StreamExcerpt, KeepsBytesThatAreNoStream) {
  const Bytes noise(500, 0x5a);
  EXPECT_EQ(copy_of(excerpt_of(noise, 0).bytes_until(0)), noise);
}

TEST(LosslessCopy, DecodesToTheSameSamples) {
  for (const Geometry& geometry : {Geometry{33, 17}, Geometry{16, 16, ChromaFormat::k444, 10}}) {
    const Clip clip = clip_of(busy_scene(geometry), 10);
    LosslessCopy copy({.geometry = geometry});
    for (const auto& picture : clip) copy.add(*picture);
    const Decoded decoded = decode(copy_of(copy.finish().bytes_until(9)));
    ASSERT_EQ(decoded.frames.size(), clip.size());
    for (size_t frame = 0; frame < clip.size(); ++frame) {
      EXPECT_EQ(raw_bytes(*decoded.frames[frame].picture), raw_bytes(*clip[frame]));
    }
  }
}

}  // namespace
}  // namespace zoe::test
