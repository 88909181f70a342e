#include "common/filter/neural_network.h"

#include <cassert>

#include "common/filter/trained_large_network.h"
#include "common/filter/trained_small_network.h"

namespace zoe {

NeuralNetwork::NeuralNetwork(const TrainedNetwork& trained) : weights_(trained.weights.size() / 2) {
  const int8_t* from = trained.weights.data();
  neural::WeightPair* to = weights_.data();
  const int16_t* biases = trained.biases.data();
  for (size_t index = 1; index < trained.channels.size(); ++index) {
    const int inputs = trained.channels[index - 1];
    const int outputs = trained.channels[index];
    layers_.push_back({inputs, outputs, to, biases});
    for (int input = 0; input < inputs; input += 2) {
      for (int tap = 0; tap < neural::kTaps; ++tap) {
        for (int output = 0; output < outputs; ++output) {
          const int first = (output * inputs + input) * neural::kTaps + tap;
          const int second = first + neural::kTaps;
          *to++ = {from[first], from[second], from[first], from[second]};
        }
      }
    }
    from += ptrdiff_t{outputs} * inputs * neural::kTaps;
    biases += outputs;
  }
}

const NeuralNetwork& NeuralNetwork::of(NetworkSize size) {
  assert(size != NetworkSize::kNone);
  static const NeuralNetwork kSmall({small_network::kChannels, small_network::kWeights, small_network::kBiases});
  static const NeuralNetwork kLarge({large_network::kChannels, large_network::kWeights, large_network::kBiases});
  return size == NetworkSize::kSmall ? kSmall : kLarge;
}

}  // namespace zoe
