#include "lab/textbook/lossy/scan_line.h"

#include <cstdlib>

#include "lab/textbook/coders/huffman.h"
#include "lab/textbook/lossy/blocks.h"

namespace zoe::textbook {

void put_segments(const Segments& segments, BitWriter& out) {
  std::vector<int> lengths;  // Negative for a slope.
  std::vector<int> steps;
  int previous = 0;
  for (const Segment& segment : segments) {
    lengths.push_back(segment.plateau ? segment.length : -segment.length);
    steps.push_back(segment.value - previous);
    previous = segment.value;
  }
  put_list(lengths, out);
  put_list(steps, out);
}

LumaClip decode_segments(BitReader& in, const ClipShape& shape, int /*tolerance*/) {
  const std::vector<int> lengths = get_list(in);
  const std::vector<int> steps = get_list(in);
  LumaClip clip(shape);
  size_t segment = 0;
  int previous = 0;
  int done = 0;  // Samples of this segment.
  in_scan_order(shape, [&](Position at) {
    const int length = std::abs(lengths[segment]);
    ++done;
    const double progress = lengths[segment] > 0 ? 1 : static_cast<double>(done) / length;
    clip.set(at, previous + rounded(steps[segment] * progress));
    if (done < length) return;
    previous += steps[segment++];
    done = 0;
  });
  return clip;
}

}  // namespace zoe::textbook
