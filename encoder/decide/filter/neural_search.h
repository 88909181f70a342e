#pragma once

#include "common/filter/neural_filter.h"
#include "common/reconstruct.h"
#include "encoder/rate/quantiser_map.h"
#include "encoder/setup/configuration.h"

namespace zoe {

/// A superblock as the neural loop filter sees it, and what the filter should make of it.
struct NeuralExample {
  static constexpr int kSide = kSuperblockSize / 2;
  static constexpr int kInputSide = kSide + 2 * NeuralNetwork::kMaxMargin;

  float error_weight;  ///< The bits that a squared error of 1 in luma, at 8 bits, is worth.
  std::array<std::array<int16_t, kInputSide * kInputSide>, neural::kInputs / 2> inputs;
  std::array<std::array<int16_t, kSide * kSide>, neural::kOutputs>
      errors;  ///< The target less the samples, at 10 bits.
};

/// Applies the neural loop filter to a frame, in each superblock at the strength that helps most. Rows may run at the
/// same time.
template <class Pixel>
class NeuralSearch {
 public:
  NeuralSearch(const EncoderConfiguration& configuration, Frame& frame, const Picture& source,
               const QuantiserMap& quantiser_map, FramePools& pools);

  /// Call once a superblock is decided. The search keeps no predictions, so it is reconstructed once more.
  void note_prediction(int column, int row) { reconstructor_.reconstruct(frame_.superblock(column, row)); }

  NeuralInput<Pixel>& input() { return input_; }

  /// `contexts` price the choices.
  void apply_row(int row, ContextSet contexts, NeuralFilter<Pixel>& filter);

 private:
  void choose(int column, int row, ContextSet& contexts, const NeuralFilter<Pixel>& filter);
  /// Of luma, or of both chroma planes, in bits.
  float error_cost(const BlockRect& superblock, int kind, int strength, const NeuralFilter<Pixel>& filter) const;
  NeuralExample example_of(const BlockRect& superblock, NeuralFilter<Pixel>& filter) const;

  const EncoderConfiguration& configuration_;
  const Kernels<Pixel>& kernels_;
  Frame& frame_;
  const Picture& source_;
  const QuantiserMap& quantiser_map_;
  std::shared_ptr<Picture> prediction_;
  Reconstructor<Pixel> reconstructor_;
  NeuralInput<Pixel> input_;
};

}  // namespace zoe
