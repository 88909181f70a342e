// Differential pulse-code modulation quantises the error of a prediction. The encoder predicts from the decoded samples
// and not from the source, as the decoder must; otherwise the two would drift apart as errors add up.

#include "lab/textbook/lossy/dpcm.h"

#include "lab/textbook/lossy/method.h"
#include "lab/textbook/predictors/lossless_jpeg.h"

namespace zoe::textbook {
namespace {

constexpr int kRedesigns = 3;

/// The encoder's loop. `quantise(error)` gives the error as the decoder will know it.
template <class Quantise>
void run_dpcm(const LumaClip& clip, Quantise quantise) {
  LumaClip decoded(clip.shape());
  in_scan_order(clip.shape(), [&](Position at) {
    const int prediction = predict_dpcm(decoded, at);
    decoded.set(at, prediction + quantise(clip[at] - prediction));
  });
}

void encode_dpcm(const LumaClip& clip, int bits, BitWriter& out) {
  const Quantiser quantiser = design_dpcm_quantiser(clip, bits);
  put_quantiser(quantiser, out);
  run_dpcm(clip, [&](int error) { return quantiser.put(error, out); });
}

LumaClip decode_dpcm(BitReader& in, const ClipShape& shape, int bits) {
  const Quantiser quantiser = get_quantiser(in, bits);
  LumaClip clip(shape);
  in_scan_order(shape, [&](Position at) { clip.set(at, predict_dpcm(clip, at) + quantiser.get(in)); });
  return clip;
}

}  // namespace

int predict_dpcm(const LumaClip& decoded, Position at) {
  if (at.x == 0 || at.y == 0) return predict_jpeg<1>(decoded, at);
  return (3 * decoded[at.moved(-1, 0)] + 3 * decoded[at.moved(0, -1)] - 2 * decoded[at.moved(-1, -1)] + 2) >> 2;
}

/// The errors depend on the quantiser in turn, so the design starts from the source's errors and is then repeated.
/// Each error counts with both signs: a lopsided quantiser would cause lopsided errors, and get worse in every round.
Quantiser design_dpcm_quantiser(const LumaClip& clip, int bits) {
  Quantiser quantiser;
  for (int design = 0; design <= kRedesigns; ++design) {
    std::vector<int> errors;
    run_dpcm(clip, [&](int error) {
      errors.insert(errors.end(), {error, -error});
      return design == 0 ? error : quantiser.quantised(error);
    });
    quantiser = lloyd_max(errors, bits);
  }
  return quantiser;
}

const LossyMethod kDpcm{"dpcm",
                        "The error of a prediction from three neighbours, through a Lloyd-Max quantiser",
                        {"bits", kDpcmBits},
                        encode_dpcm,
                        decode_dpcm};

}  // namespace zoe::textbook
