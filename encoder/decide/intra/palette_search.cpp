#include "encoder/decide/intra/palette_search.h"

#include <cmath>

#include "common/syntax/palette_syntax.h"

namespace zoe {
namespace {

constexpr float kBitsPerShade = 9;
/// A block with more shades than this is a picture of something.
constexpr int kMostShadesSeen = 64;

/// Neighbouring shades that are painted as one.
struct ShadeGroup {
  float count;
  float sum;

  float mean() const { return sum / count; }
};

using ShadeGroups = StaticVector<ShadeGroup, kMostShadesSeen>;

/// One for each shade, rising; none if there are too many.
template <class Pixel>
ShadeGroups groups_of(PlaneView<const Pixel> block, Size size) {
  std::array<uint16_t, 256> counts{};
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) ++counts[block(x, y) >> kExtraBits<Pixel>];
  }
  ShadeGroups groups;
  for (int shade = 0; shade < std::ssize(counts); ++shade) {
    if (counts[shade] == 0) continue;
    if (groups.full()) return {};
    groups.push_back({static_cast<float>(counts[shade]), static_cast<float>(counts[shade] * shade)});
  }
  return groups;
}

/// Joins the two neighbours that add the least squared error, and returns that.
float join_nearest(ShadeGroups& groups) {
  int first = 0;
  float least = kNoCost;
  for (int i = 0; i + 1 < groups.size(); ++i) {
    const ShadeGroup& a = groups[i];
    const ShadeGroup& b = groups[i + 1];
    const float gap = b.mean() - a.mean();
    if (const float error = gap * gap * a.count * b.count / (a.count + b.count); error < least) {
      least = error;
      first = i;
    }
  }
  ShadeGroups joined;
  for (int i = 0; i < groups.size(); ++i) {
    if (i == first + 1) {
      joined[first] = {joined[first].count + groups[i].count, joined[first].sum + groups[i].sum};
    } else {
      joined.push_back(groups[i]);
    }
  }
  groups = joined;
  return least;
}

Palette palette_of(const ShadeGroups& groups) {
  Palette palette{.size = static_cast<uint8_t>(groups.size())};
  for (int i = 0; i < groups.size(); ++i) palette.shades[i] = static_cast<uint8_t>(std::lround(groups[i].mean()));
  return palette;
}

/// Gives each sample the nearest shade or the likeliest, whichever costs less.
template <class Pixel>
class Painter {
 public:
  Painter(const SearchContext<Pixel>& context, const Target& target) : context_(context), target_(target) {}

  /// Gives up at `max_cost`.
  float paint(const Palette& palette, float max_cost) {
    const BlockRect& rect = target_.rect();
    const PlaneView<const Pixel> original = context_.original(0, rect);
    float error_cost = 0;
    bits_ = 0;
    for (int y = 0; y < rect.height; ++y) {
      for (int x = 0; x < rect.width; ++x) {
        const ShadeGuess guess({indices_.data(), rect.width}, x, y, rect.width);
        const int sample = original(x, y) >> kExtraBits<Pixel>;
        const auto bits_of = [&](int index) {
          return context_.bits([&](auto& coder) { code_shade_index(coder, guess, palette.size, index); });
        };
        const auto error_of = [&](int index) {
          const int error = sample - palette.shades[index];
          return static_cast<float>(error * error) * target_.error_weights[0];
        };
        int index = 0;
        while (index + 1 < palette.size && 2 * sample > palette.shades[index] + palette.shades[index + 1]) ++index;
        float bits = bits_of(index);
        if (index != guess.first) {
          const float likeliest_bits = bits_of(guess.first);
          if (likeliest_bits + error_of(guess.first) < bits + error_of(index)) {
            index = guess.first;
            bits = likeliest_bits;
          }
        }
        indices_[y * rect.width + x] = static_cast<uint8_t>(index);
        bits_ += bits;
        error_cost += error_of(index);
      }
      if (bits_ + error_cost >= max_cost) return kNoCost;
    }
    return bits_ + error_cost;
  }

  void hand_to(Trial<Pixel>& trial) const {
    trial.shade_indices = indices_;
    trial.shade_bits = bits_;
  }

 private:
  const SearchContext<Pixel>& context_;
  const Target& target_;
  decltype(Trial<Pixel>::shade_indices) indices_{};
  float bits_ = 0;
};

}  // namespace

template <class Pixel>
float search_palette(const SearchContext<Pixel>& context, const Target& target, float max_cost, Trial<Pixel>& trial) {
  if (max_cost < 2 * kBitsPerShade) return kNoCost;
  ShadeGroups groups = groups_of(context.original(0, target.rect()), target.rect().size());
  Painter<Pixel> painter(context, target);
  Block block{.node = target.node};
  float best = kNoCost;
  for (float error_cost = 0; groups.size() >= 2 && error_cost < max_cost;) {
    const ShadeGroups before = groups;
    const float added = join_nearest(groups) * target.error_weights[0];
    // A shade that is nearly free to drop is not worth a trial.
    const bool is_worth_trying = before.size() <= Palette::kMostShades && (added > kBitsPerShade || before.size() == 2);
    error_cost += added;
    if (!is_worth_trying) continue;
    block.palette = palette_of(before);
    const float bits = context.bits([&](auto& coder) { code_palette(coder, context.frame, block); });
    const float cost = bits + painter.paint(block.palette, max_cost - bits);
    if (cost >= max_cost) continue;
    best = max_cost = cost;
    trial.block.palette = block.palette;
    painter.hand_to(trial);
  }
  return best;
}

template float search_palette(const SearchContext<uint8_t>&, const Target&, float, Trial<uint8_t>&);
template float search_palette(const SearchContext<uint16_t>&, const Target&, float, Trial<uint16_t>&);

}  // namespace zoe
