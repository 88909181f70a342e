#pragma once

#include <array>
#include <cstring>
#include <span>
#include <vector>

#include "common/block.h"
#include "common/entropy/binarisation.h"
#include "common/residual/scan.h"

/// The levels of one transform: the position of the last one, then back through the scan a group at a time.
namespace zoe {

/// The largest level whose value in half steps fits 16 bits.
inline constexpr int kMaxLevel = 16383;

/// For each coefficient, the sum of the levels just right of it and below it.
class Neighbourhoods {
 public:
  explicit Neighbourhoods(Size frequencies) : stride_(frequencies.width + kGroupSide) {
    std::memset(sums_.data(), 0, (frequencies.height + kReach) * stride_);
  }

  int at(ScanPoint point) const { return sums_[index(point)]; }

  void add(ScanPoint point, int level) {
    const int share = std::min(level, kMaxNeighbourLevel);
    uint8_t* const centre = &sums_[index(point)];
    for (const ScanPoint offset : kNeighbourOffsets) centre[-offset.y * stride_ - offset.x] += share;
  }

 private:
  static constexpr int kReach = 2;
  int index(ScanPoint point) const { return (point.y + kReach) * stride_ + point.x + kGroupSide; }

  int stride_;
  std::array<uint8_t, (kMaxFrequencies + kReach) * (kMaxFrequencies + kGroupSide)> sums_;
};

/// Which groups have levels.
class CodedGroups {
 public:
  void add(ScanPoint corner) { rows_[corner.y / kGroupSide] |= 1 << corner.x / kGroupSide; }
  int count_right_and_below(ScanPoint corner) const {
    const int x = corner.x / kGroupSide;
    const int y = corner.y / kGroupSide;
    return (rows_[y] >> (x + 1) & 1) + (rows_[y + 1] >> x & 1);
  }

 private:
  std::array<uint8_t, kMaxFrequencies / kGroupSide + 1> rows_{};
};

/// Which contexts the levels of a transform use.
class LevelContexts {
 public:
  LevelContexts(const Transform& transform, bool chroma) : kind_(chroma ? kChroma : kLuma) {
    const int area = transform.size.area();
    first_set_ = chroma ? kFirstChromaSet : (area <= 64 ? 0 : (area <= 256 ? 1 : 2)) * kLumaBands;
    if (transform.horizontal == Basis::kIdentity) {
      kind_ = kUntransformed;
      first_set_ = kFirstUntransformedSet + (chroma ? 1 : 0);
    }
    bands_ = kBandOfDiagonal[kind_].data();
  }

  /// Sets differ by plane, by size and by band of frequencies.
  int set(ScanPoint point) const { return first_set_ + bands_[std::min(point.x + point.y, kLastDiagonal)]; }

  /// The context of the flag that a level exceeds `level`, to which the neighbourhood class is added.
  static constexpr int above(int set, int level, int quantiser) {
    return contexts::kLevel[set * contexts::kLevelSetSize +
                            (level < 2 ? 2 * level + quantiser : level + 2) * kNeighbourhoodClasses];
  }

  int group_coded(const CodedGroups& groups, ScanPoint corner) const {
    const int far = corner.x + corner.y > 2 * kGroupSide ? 1 : 0;
    return contexts::kGroupCoded[kind_ * 6 + far * 3 + groups.count_right_and_below(corner)];
  }

  /// `axis` is 0 for x and 1 for y, and `side` the transform's length along it.
  contexts::Group last_position(int axis, int side) const {
    return contexts::kLastPosition.part((kind_ * 2 + axis) * 5 + log2_of(side) - 2, contexts::kLastBins);
  }

 private:
  static constexpr int kLumaBands = 4;
  static constexpr int kFirstChromaSet = 3 * kLumaBands;
  static constexpr int kFirstUntransformedSet = kFirstChromaSet + 3;
  static constexpr int kLastDiagonal = 7;
  static constexpr int kLuma = 0;
  static constexpr int kChroma = 1;
  static constexpr int kUntransformed = 2;
  static constexpr std::array<std::array<uint8_t, kLastDiagonal + 1>, 3> kBandOfDiagonal{
      {{0, 1, 1, 2, 2, 2, 2, 3}, {0, 1, 1, 2, 2, 2, 2, 2}, {}}};

  int kind_;
  int first_set_;
  const uint8_t* bands_;
};

/// One coordinate of the last level: a class in unary, of which each octave has two, then the place in the class.
template <Coder C>
int code_last_coordinate(C& coder, contexts::Group group, int side, int value) {
  const auto class_of = [](int v) { return v < 4 ? v : 2 * log2_of(v) + (v >> (log2_of(v) - 1) & 1); };
  const int value_class = code_unary(coder, group, class_of(std::min(side, kMaxFrequencies) - 1), class_of(value));
  if (value_class < 4) return value_class;
  const int extra_bits = value_class / 2 - 1;
  return ((2 + (value_class & 1)) << extra_bits) + static_cast<int>(coder.bits(extra_bits, value));
}

template <Coder C>
[[gnu::always_inline]] inline bool code_level_flag(C& coder, int context, bool value) {
  if constexpr (CoderWithHints<C>) {
    return coder.considered_flag(context, value);
  } else {
    return coder.flag(context, value);
  }
}

template <Coder C>
[[gnu::always_inline]] inline int code_level(C& coder, int set, int quantiser, int neighbourhood, bool known_nonzero,
                                             int level) {
  const int context = neighbourhood_class(neighbourhood);
  if (!known_nonzero && !code_level_flag(coder, LevelContexts::above(set, 0, quantiser) + context, level > 0)) return 0;
  for (int bound = 1; bound < kEscapeLevel; ++bound) {
    if (!code_level_flag(coder, LevelContexts::above(set, bound, quantiser) + context, level > bound)) return bound;
  }
  const int order = std::min(log2_of(neighbourhood / 14 + 1), 4);
  return std::min(kEscapeLevel + code_golomb(coder, contexts::kEscape.part(order, 3), order, level - kEscapeLevel),
                  kMaxLevel);
}

template <Coder C>
bool code_level_sign(C& coder, ScanPoint point, int level, bool is_negative) {
  if constexpr (CoderWithHints<C>) {
    return coder.sign(point, level, is_negative);
  } else {
    return coder.bits(1, is_negative) != 0;
  }
}

/// A reader appends to `levels` and sets the residual's range.
template <Coder C>
void code_levels(C& coder, const Transform& transform, bool chroma, bool trellis_coded, Residual& residual,
                 std::vector<Level>& levels) {
  const Size size = transform.size;
  const Size frequencies = transform.frequencies();
  const Scan& scan = scan_of(frequencies);
  const LevelContexts contexts(transform, chroma);
  if constexpr (C::kReads) residual.first = static_cast<uint16_t>(levels.size());
  // The levels still to be written; a reader has none.
  std::span<const Level> pending(levels.data() + residual.first, C::kReads ? 0 : residual.count);

  const ScanPoint last_point = scan.points[pending.empty() ? 0 : pending[0].rank];
  const int last_x = code_last_coordinate(coder, contexts.last_position(0, size.width), size.width, last_point.x);
  if constexpr (CoderWithHints<C>) coder.note_last(0, last_x);
  const int last_y = code_last_coordinate(coder, contexts.last_position(1, size.height), size.height, last_point.y);
  if constexpr (CoderWithHints<C>) coder.note_last(1, last_y);
  const int last = scan.ranks[last_y * frequencies.width + last_x];

  Neighbourhoods neighbourhoods(frequencies);
  CodedGroups groups;
  int state = 0;
  for (int start = last / kGroupSize * kGroupSize; start >= 0; start -= kGroupSize) {
    const bool is_flagged = start > 0 && start + kGroupSize <= last;
    const bool has_levels = !pending.empty() && pending[0].rank >= start;
    if constexpr (CoderWithHints<C>) coder.begin_group(scan.points[start], is_flagged);
    if (is_flagged && !coder.flag(contexts.group_coded(groups, scan.points[start]), has_levels)) continue;
    groups.add(scan.points[start]);
    for (int rank = std::min(last, start + kGroupSize - 1); rank >= start; --rank) {
      const ScanPoint point = scan.points[rank];
      const int quantiser = state & 1;
      const int value = !pending.empty() && pending[0].rank == rank ? pending[0].value : 0;
      if constexpr (CoderWithHints<C>) coder.begin_level(point, rank);
      const int level = code_level(coder, contexts.set(point), quantiser, neighbourhoods.at(point), rank == last,
                                   (std::abs(value) + 1) / 2);
      if (trellis_coded) state = kNextState[state][level & 1];
      if (level == 0) {
        if constexpr (CoderWithHints<C>) coder.note_zero();
        continue;
      }
      neighbourhoods.add(point, level);
      const int half_steps = (code_level_sign(coder, point, level, value < 0) ? -1 : 1) * (2 * level - quantiser);
      if constexpr (C::kReads) {
        levels.push_back({static_cast<uint16_t>(rank), static_cast<int16_t>(half_steps)});
      } else {
        pending = pending.subspan(1);
      }
    }
  }
  if constexpr (C::kReads) residual.count = static_cast<uint16_t>(levels.size() - residual.first);
}

}  // namespace zoe
