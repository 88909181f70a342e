// Polynomial prediction extends the decoded line: level (order 0), or along its last slope (order 1). While that stays
// within the tolerance, nothing is sent; when it fails, the number of samples skipped and the exact correction are.

#include <cstdlib>

#include "lab/textbook/coders/zero_runs.h"
#include "lab/textbook/lossy/scan_line.h"

namespace zoe::textbook {
namespace {

template <int kOrder>
int extrapolate(const LumaClip& decoded, Position at) {
  if (at.x == 0) return decoded.shape().mid_grey();
  const int last = decoded[at.moved(-1, 0)];
  return kOrder == 0 || at.x == 1 ? last : 2 * last - decoded[at.moved(-2, 0)];
}

template <int kOrder>
void encode_polynomial(const LumaClip& clip, int tolerance, BitWriter& out) {
  LumaClip decoded(clip.shape());
  std::vector<int> corrections;
  in_scan_order(clip.shape(), [&](Position at) {
    const int prediction = extrapolate<kOrder>(decoded, at);
    const int error = clip[at] - prediction;
    corrections.push_back(std::abs(error) > tolerance ? error : 0);
    decoded.set(at, prediction + corrections.back());
  });
  put_run_levels(zero_runs(corrections), out);
}

template <int kOrder>
LumaClip decode_polynomial(BitReader& in, const ClipShape& shape, int /*tolerance*/) {
  const std::vector<int> corrections = expand_zero_runs(get_run_levels(in), shape.samples());
  LumaClip clip(shape);
  size_t next = 0;
  in_scan_order(shape, [&](Position at) { clip.set(at, extrapolate<kOrder>(clip, at) + corrections[next++]); });
  return clip;
}

}  // namespace

const LossyMethod kZeroOrderPrediction{"polynomial-0", "Holds the last value until it strays beyond a tolerance",
                                       kToleranceKnob, encode_polynomial<0>, decode_polynomial<0>};

const LossyMethod kFirstOrderPrediction{"polynomial-1", "Follows the last slope until it strays beyond a tolerance",
                                        kToleranceKnob, encode_polynomial<1>, decode_polynomial<1>};

}  // namespace zoe::textbook
