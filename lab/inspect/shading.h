#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "decoder/inspection.h"
#include "lab/report/image.h"

namespace zoe {

/// What the colour of a block can stand for.
enum class Shade : uint8_t { kModes, kQp, kBits };
inline constexpr std::array<std::string_view, 3> kShadeNames = {"modes", "qp", "bits"};

/// How much of the picture a block's colour covers up.
inline constexpr double kShadeOpacity = 0.55;

/// The ends of the scale of bits a pixel.
inline constexpr int kLeastBitsLog2 = -8;
inline constexpr int kMostBitsLog2 = 2;

/// Vectors to earlier frames, and to later ones.
inline constexpr Rgb kBackwardVectorColour{240, 228, 66};
inline constexpr Rgb kForwardVectorColour{86, 220, 255};

struct LegendEntry {
  std::string label;
  Rgb colour;
};

struct Shading {
  std::vector<LegendEntry> legend;
  std::function<Rgb(const InspectedBlock&)> colour_of;
};

/// The quantiser's colours are spread over the QPs of `blocks`; the other scales are fixed.
Shading shading(Shade shade, std::span<const InspectedBlock> blocks);

inline double total_of(const BitSplit& bits) { return bits.headers + bits.modes + bits.vectors + bits.coefficients; }

/// `share` is that of the second colour.
Rgb mix(Rgb first, Rgb second, double share);

/// Such as "#0072b2".
std::string css_colour(Rgb colour);

}  // namespace zoe
