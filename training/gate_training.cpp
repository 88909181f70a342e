#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>

#include "encoder/decide/gates/gates.h"
#include "encoder/decide/gates/trained_gates.h"
#include "training/corpus.h"

namespace zoe::training {
namespace {

struct Sample {
  Clues clues;
  float saved;
};
using Samples = std::vector<Sample>;

constexpr int kParameters = sizeof(GateNetwork) / sizeof(float);
using Parameters = std::array<float, kParameters>;

float root_of(float log_saving) { return std::exp2(std::clamp(log_saving, -16.0F, 16.0F) / 2); }

/// Savings are zero for most steps and huge for a few. Tweedie's loss fits the mean of such a quantity without letting
/// the huge ones rule. Returns its slope against the network's output.
float loss_slope(float output, float saved) {
  const float root = root_of(output);
  return root - saved / root;
}

double mean_loss(const GateNetwork& network, const Samples& samples) {
  double sum = 0;
  for (const Sample& sample : samples) {
    const double root = root_of(network.output(network.activations(sample.clues)));
    sum += root + sample.saved / root - 2 * std::sqrt(sample.saved);
  }
  return sum / static_cast<double>(std::max<size_t>(samples.size(), 1));
}

/// Training sees each clue with zero mean and unit spread.
class Normaliser {
 public:
  explicit Normaliser(const Samples& samples) {
    for (int clue = 0; clue < kClues; ++clue) {
      double sum = 0;
      double squares = 0;
      for (const Sample& sample : samples) {
        sum += sample.clues.at(clue);
        squares += sample.clues.at(clue) * sample.clues.at(clue);
      }
      const auto count = static_cast<double>(samples.size());
      means_[clue] = static_cast<float>(sum / count);
      const double variance = squares / count - sum * sum / (count * count);
      scales_[clue] = variance < 1e-4 ? 0 : static_cast<float>(1 / std::sqrt(variance));
    }
  }

  Clues operator()(Clues clues) const {
    for (int clue = 0; clue < kClues; ++clue) clues.at(clue) = (clues.at(clue) - means_[clue]) * scales_[clue];
    return clues;
  }

  /// The network that does the same for clues as they are, with weights that the table can hold.
  GateNetwork fold_into(GateNetwork network) const {
    for (int clue = 0; clue < kClues; ++clue) {
      for (int unit = 0; unit < GateNetwork::kUnits; ++unit) {
        float& weight = network.weights[clue][unit];
        weight = std::round(weight * scales_[clue] / kTrainedGateUnit) * kTrainedGateUnit;
        network.biases[unit] -= weight * means_[clue];
      }
    }
    return network;
  }

 private:
  std::array<float, kClues> means_{};
  std::array<float, kClues> scales_{};
};

void add_gradient(const GateNetwork& network, const Clues& clues, float saved, GateNetwork& gradient) {
  const GateNetwork::Units activations = network.activations(clues);
  const float slope = std::max(loss_slope(network.output(activations), saved), -100.0F);
  GateNetwork::Units slopes{};
  gradient.output_bias += slope;
  for (int unit = 0; unit < GateNetwork::kUnits; ++unit) {
    gradient.output_weights[unit] += slope * activations[unit];
    slopes[unit] = activations[unit] > 0 ? slope * network.output_weights[unit] : 0;
    gradient.biases[unit] += slopes[unit];
  }
  for (int clue = 0; clue < kClues; ++clue) {
    for (int unit = 0; unit < GateNetwork::kUnits; ++unit)
      gradient.weights[clue][unit] += slopes[unit] * clues.at(clue);
  }
}

/// Adam, with weight decay and a falling learning rate.
GateNetwork fit(const Samples& samples) {
  constexpr int kSteps = 12000;
  constexpr int kBatch = 256;
  const Normaliser normalise(samples);
  std::mt19937 random(1);  // NOLINT(cert-msc51-cpp): the same clips should give the same table.
  Parameters parameters{};
  for (float& parameter : parameters) parameter = std::normal_distribution<float>(0, 0.1F)(random);
  Parameters momentum{};
  Parameters energy{};
  energy.fill(1);
  for (int step = 0; step < kSteps; ++step) {
    const auto network = std::bit_cast<GateNetwork>(parameters);
    GateNetwork gradient{};
    for (int i = 0; i < kBatch; ++i) {
      const Sample& sample = samples[random() % samples.size()];
      add_gradient(network, normalise(sample.clues), sample.saved, gradient);
    }
    const auto slopes = std::bit_cast<Parameters>(gradient);
    const float rate = 0.008F * static_cast<float>(kSteps - step) / kSteps;
    for (int i = 0; i < kParameters; ++i) {
      momentum[i] += 0.1F * (slopes[i] - momentum[i]);
      energy[i] += 0.01F * (slopes[i] * slopes[i] - energy[i]);
      parameters[i] -= rate * (momentum[i] / std::sqrt(energy[i] + 1e-6F) + 0.1F * parameters[i]);
    }
  }
  return normalise.fold_into(std::bit_cast<GateNetwork>(parameters));
}

/// The network that ignores the clues, to compare with.
GateNetwork constant_network(const Samples& samples) {
  double sum = 0;
  for (const Sample& sample : samples) sum += sample.saved;
  GateNetwork network{};
  network.output_bias = static_cast<float>(std::log2(sum / static_cast<double>(samples.size()) + 1e-6));
  return network;
}

}  // namespace

std::string train_gates(const std::vector<Run>& runs) {
  std::vector<std::array<Samples, kGates>> by_run(runs.size());
#pragma omp parallel for schedule(dynamic)
  for (size_t i = 0; i < runs.size(); ++i) {
    std::array<Samples, kGates>& samples = by_run[i];
    EncoderSettings settings;
    settings.gate_observer = [&samples](Gate gate, const Clues& clues, float saved) {
      samples[static_cast<size_t>(gate)].push_back({clues, saved});
    };
    encode(runs[i], settings);
  }

  std::array<GateNetwork, kGates> networks{};
#pragma omp parallel for schedule(dynamic)
  for (int gate = 0; gate < kGates; ++gate) {
    Samples taught;
    Samples held_out;
    for (size_t i = 0; i < runs.size(); ++i) {
      Samples& samples = runs[i].held_out ? held_out : taught;
      samples.insert(samples.end(), by_run[i][gate].begin(), by_run[i][gate].end());
    }
    if (taught.empty()) continue;
    networks[gate] = fit(taught);
    const GateNetwork constant = constant_network(taught);
    fmt::print(stderr, "gate {}: {} samples; loss {:.3f} of a constant's, and {:.3f} on the clips held out\n", gate,
               taught.size(), mean_loss(networks[gate], taught) / mean_loss(constant, taught),
               mean_loss(networks[gate], held_out) / mean_loss(constant, held_out));
  }

  std::string table = fmt::format(
      "inline constexpr float kTrainedGateUnit = 1.0F / {};\n\n/// The fields of each gate's GateNetwork in turn.\n"
      "inline constexpr std::array<int16_t, {}> kTrainedGates{{",
      1 / kTrainedGateUnit, kGates * kParameters);
  for (const GateNetwork& network : networks) {
    const auto parameters = std::bit_cast<Parameters>(network);
    for (int i = 0; i < kParameters; ++i) {
      table += fmt::format("{}{},", i % GateNetwork::kUnits == 0 ? "\n    " : " ",
                           std::lround(parameters[i] / kTrainedGateUnit));
    }
  }
  return generated_header("#include <array>\n#include <cstdint>\n", table + "\n};\n");
}

}  // namespace zoe::training
