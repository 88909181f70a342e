#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "lab/textbook/bit_stream.h"
#include "lab/textbook/luma_clip.h"

namespace zoe::textbook {

/// The one number that trades a method's rate against its quality, and the values that make up its curve.
struct Knob {
  std::string_view name;
  std::span<const int> settings;
};

/// A lossy coder of 8-bit clips. Each is defined in the file of its name.
struct LossyMethod {
  std::string_view name;
  std::string_view summary;
  Knob knob;
  /// Writes all that decode() needs beside the shape and the setting, quantisers and codebooks included.
  void (*encode)(const LumaClip& clip, int setting, BitWriter& out);
  LumaClip (*decode)(BitReader& in, const ClipShape& shape, int setting);
};

extern const LossyMethod kRequantise;
extern const LossyMethod kSubsample;
extern const LossyMethod kDeltaModulation;
extern const LossyMethod kAdaptiveDeltaModulation;
extern const LossyMethod kDpcm;
extern const LossyMethod kAdaptiveDpcm;
extern const LossyMethod kZeroOrderPrediction;
extern const LossyMethod kFirstOrderPrediction;
extern const LossyMethod kFan;
extern const LossyMethod kAztec;
extern const LossyMethod kCorner;
extern const LossyMethod kBtc;
extern const LossyMethod kAmbtc;
extern const LossyMethod kZonalDct;
extern const LossyMethod kThresholdDct;
extern const LossyMethod kJpeg;
extern const LossyMethod kFullSearchVq;
extern const LossyMethod kTreeVq;
extern const LossyMethod kGainShapeVq;
extern const LossyMethod kMeanResidualVq;
extern const LossyMethod kInterpolativeVq;
extern const LossyMethod kClassifiedVq;
extern const LossyMethod kFiniteStateVq;

struct MethodFamily {
  std::string_view name;
  std::vector<const LossyMethod*> methods;
};

std::vector<MethodFamily> lossy_families();

/// A whole stream: the clip's shape and the setting, then what the method writes.
Bytes encode_lossy(const LossyMethod& method, const LumaClip& clip, int setting);

/// For streams from encode_lossy() only: unlike the lossless coders, these decoders never meet a stranger's file.
LumaClip decode_lossy(const LossyMethod& method, std::span<const uint8_t> stream);

}  // namespace zoe::textbook
