#pragma once

#include "common/entropy/coder.h"
#include "common/entropy/odds_network.h"
#include "common/syntax/block_hints.h"
#include "common/syntax/level_hints.h"

namespace zoe {

/// An arithmetic coder whose probabilities the odds network corrects; known elsewhere as context mixing. The syntax
/// tells it where it is, and it tells its `Mind`, which is a Belief except in the trainer.
template <Coder Inner, class Mind = Belief>
class HintedCoder {
 public:
  static constexpr bool kReads = Inner::kReads;

  HintedCoder(Inner& inner, Mind& mind, Frame& frame) : inner_(inner), mind_(mind), blocks_(frame) {}

  bool flag(int context, bool value) {
    if (context >= contexts::kFilterSource.first)
      return is_in_transform_ ? considered_flag(context, value) : inner_.flag(context, value);
    mind_.consider();
    value = considered_flag(context, value);
    mind_.learn(hints::kFlag[2 * context + (value ? 1 : 0)]);
    return value;
  }

  /// By the hints that were considered last. Most flags are those of levels, which come straight here.
  [[gnu::always_inline]] bool considered_flag(int context, bool value) {
    value = inner_.flag(context, mind_.probability(questions::kOfContext[context], inner_.context(context)), value);
    if constexpr (requires { mind_.hear(value); }) mind_.hear(value);
    return value;
  }

  uint32_t bits(int count, uint32_t value) { return inner_.bits(count, value); }

  void begin(Section section) { begin_section(inner_, section); }

  void begin_node(const Node& node, int qp) { learn_afresh(blocks_.of_node(node, qp)); }

  void end_block(const Block& block) {
    blocks_.end_block(block);
    if constexpr (requires { inner_.end_block(block); }) inner_.end_block(block);
  }

  void begin_transform(const Block& block, int plane, const Transform& transform, int qp) {
    learn_afresh(blocks_.of_transform(block, plane, transform, qp));
    mind_.consider();
    levels_.begin(plane, transform.frequencies(), plane == 2 && block.chroma[0].coded);
    is_in_transform_ = true;
  }

  void end_transform(const Residual& residual, Size size) {
    blocks_.end_transform(residual, size);
    is_in_transform_ = false;
  }

  /// `axis` is 0 for x and 1 for y.
  void note_last(int axis, int coordinate) {
    mind_.learn((axis == 0 ? hints::kLastAcross : hints::kLastDown)[LevelHints::class_of(coordinate)]);
    if (axis == 0) mind_.consider();
  }

  void begin_group(ScanPoint corner, bool is_flagged) {
    levels_.begin_group(is_flagged);
    if (is_flagged) mind_.consider(LevelHints::frequency(corner), levels_.group_activity());
  }

  [[gnu::always_inline]] void begin_level(ScanPoint point, int rank) { levels_.consider_level(mind_, point, rank); }

  void note_zero() { levels_.note_zero(); }

  /// Of a level that is not 0.
  bool sign(ScanPoint point, int level, bool is_negative) {
    is_negative = considered_flag(levels_.consider_sign(mind_, point, level), is_negative);
    levels_.note_level(point, level, is_negative);
    return is_negative;
  }

 private:
  template <size_t Count>
  void learn_afresh(const std::array<int, Count>& hints) {
    mind_.forget();
    for (const int hint : hints) mind_.learn(hint);
  }

  Inner& inner_;
  Mind& mind_;
  BlockHints blocks_;
  LevelHints levels_;
  bool is_in_transform_ = false;
};

}  // namespace zoe
