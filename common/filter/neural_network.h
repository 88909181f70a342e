#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/dsp/neural.h"
#include "common/filter/neural_parameters.h"

namespace zoe {

/// A network as the trainer writes it.
struct TrainedNetwork {
  std::span<const int> channels;    ///< Of the input, and after each layer.
  std::span<const int8_t> weights;  ///< By layer, by output, by input, by tap.
  std::span<const int16_t> biases;  ///< By layer, by output.
};

/// A network laid out for the kernels.
class NeuralNetwork {
 public:
  static constexpr int kMaxMargin = 4;

  explicit NeuralNetwork(const TrainedNetwork& trained);
  NeuralNetwork(const NeuralNetwork&) = delete;
  NeuralNetwork& operator=(const NeuralNetwork&) = delete;
  ~NeuralNetwork() = default;

  /// `size` must name one.
  static const NeuralNetwork& of(NetworkSize size);

  std::span<const neural::Layer> layers() const { return layers_; }
  /// How many sites it sees on each side of the one that it corrects.
  int margin() const { return static_cast<int>(layers_.size()) / 2; }

 private:
  std::vector<neural::WeightPair> weights_;
  std::vector<neural::Layer> layers_;
};

}  // namespace zoe
