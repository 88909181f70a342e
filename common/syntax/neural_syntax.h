#pragma once

#include "common/entropy/binarisation.h"
#include "common/filter/neural_input.h"
#include "common/frame.h"

namespace zoe {

/// `kind` is 0 for luma and 1 for chroma. `before` is the choice of the superblock to the left.
template <Coder C>
uint8_t code_neural_choice(C& coder, int kind, int before, int choice) {
  constexpr int kLast = kNeuralStrengths.size() - 1;
  return code_unary(coder, contexts::kNeuralChoice.part(kind * (kLast + 1) + before, kLast), kLast, choice);
}

/// How strongly the neural loop filter corrects a superblock.
template <Coder C>
void code_neural_choices(C& coder, Frame& frame, int column, int row) {
  if (frame.header().network == NetworkSize::kNone) return;
  const NeuralChoices before = frame.tree().superblock(column, row).sees_left()
                                   ? frame.superblock(column - 1, row).neural_choices
                                   : NeuralChoices{};
  NeuralChoices& choices = frame.superblock(column, row).neural_choices;
  for (int kind = 0; kind < (has_neural_chroma(frame) ? 2 : 1); ++kind)
    choices[kind] = code_neural_choice(coder, kind, before[kind], choices[kind]);
}

}  // namespace zoe
