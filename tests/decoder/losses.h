#pragma once

#include <gmock/gmock.h>

#include <algorithm>

#include "metrics/quality.h"
#include "tests/support/codec.h"

/// What the tests of damage share.
namespace zoe::test {

using Indices = std::vector<int64_t>;

inline Bytes joined(const std::vector<Bytes>& pieces) {
  Bytes stream;
  for (const Bytes& piece : pieces) stream.insert(stream.end(), piece.begin(), piece.end());
  return stream;
}

/// The stream without the packets of the frames that are shown at these indices.
inline Bytes without_frames(const Encoded& encoded, const Indices& lost) {
  Bytes stream;
  auto next = encoded.stream.begin();
  for (const EncodedFrame& frame : encoded.frames) {
    if (std::ranges::count(lost, frame.info.display_index) == 0)
      stream.insert(stream.end(), frame.packet.begin(), frame.packet.end());
    next += std::ssize(frame.packet);
  }
  stream.insert(stream.end(), next, encoded.stream.end());
  return stream;
}

inline Indices marked_as_damaged(const Decoded& decoded) {
  Indices indices;
  for (const DecodedFrame& frame : decoded.frames) {
    if (frame.damaged) indices.push_back(frame.info.display_index);
  }
  return indices;
}

/// Every frame is there, and none that is wrong passes for right.
inline void expect_honest(const Encoded& encoded, const Decoded& decoded) {
  ASSERT_EQ(decoded.frames.size(), encoded.frames.size());
  EXPECT_THAT(mismatches(encoded, decoded), ::testing::IsSubsetOf(marked_as_damaged(decoded)));
  EXPECT_THAT(decoded.faults, ::testing::Not(::testing::IsEmpty()));
}

inline double luma_psnr(const Picture& original, const Picture& shown) {
  return measure_quality(original, shown).psnr(0);
}

}  // namespace zoe::test
