#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "encoder/setup/settings.h"

namespace zoe::training {

/// One clip at one quantiser and preset.
struct Run {
  std::string clip;
  int qp = 0;
  Preset preset = Preset::kMedium;
  bool held_out = false;  ///< Used only to check what was learnt from the others.
};

std::vector<uint8_t> encode(const Run& run, EncoderSettings settings);

/// The text of a header that holds a generated table.
std::string generated_header(const std::string& includes, const std::string& declarations);

/// Each gives the header that holds its table, and reports on standard error how well it does.
std::string train_contexts(const std::vector<Run>& runs);
std::string train_gates(const std::vector<Run>& runs);

/// The same from streams that are coded already.
std::string train_odds(std::span<const std::string> streams, std::span<const std::string> held_out);

/// Encodes each clip once, and writes NeuralExamples to standard output for neural/train.py.
void write_filter_examples(std::span<const std::string> clips);

}  // namespace zoe::training
