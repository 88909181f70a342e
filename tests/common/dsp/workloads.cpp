#include "tests/common/dsp/workloads.h"

#include <algorithm>
#include <cstring>

namespace zoe::test {
namespace {

template <class Pixel>
using Workloads = std::vector<Workload<Pixel>>;

template <class Pixel>
constexpr Range kPixels{0, (1 << kBitDepth<Pixel>)-1};
/// What two passes of the strongest filter that is allowed can give.
constexpr Range kPrecise{-6138, 10230};
constexpr Range kAnyWord{-32768, 32767};

template <class Pixel>
void add_workload(Workloads<Pixel>& all, const std::string& name, const std::vector<Size>& sizes,
                  const decltype(Workload<Pixel>::prepare)& prepare) {
  all.push_back({name, sizes, prepare});
}

std::vector<Size> powers_of_two(int smallest, int largest = kSuperblockSize) {
  std::vector<Size> sizes;
  for (int width = smallest; width <= largest; width *= 2) {
    for (int height = smallest; height <= largest; height *= 2) sizes.push_back({width, height});
  }
  return sizes;
}

template <class Pixel>
PlaneView<Pixel> pixels(Rig& rig, Size size, int margin = 0) {
  return rig.plane<Pixel>(size, kPixels<Pixel>, margin);
}

/// Taps that add up to 64, with magnitudes that add up to at most 128.
void fill_taps(Rig& rig, std::span<int8_t> taps) {
  const int half = static_cast<int>(taps.size()) / 2;
  const int overshoot = rig.any({0, 32});
  const int parity = rig.any({0, 1});
  for (int i = 0; i < 64 + overshoot; ++i) ++taps[2 * rig.any({0, half - 1}) + parity];
  for (int i = 0; i < overshoot; ++i) --taps[2 * rig.any({0, half - 1}) + 1 - parity];
}

template <class Pixel>
void add_distortion(Workloads<Pixel>& all) {
  const auto add = [&](const char* name, int unit, auto measure) {
    std::vector<Size> sizes = powers_of_two(unit);
    sizes.insert(sizes.end(), {{8, 3 * unit}, {16, 5 * unit}, {64, 7 * unit}});
    add_workload(all, name, sizes, [measure](Rig& rig, Size size) {
      const auto a = pixels<Pixel>(rig, size);
      const auto b = pixels<Pixel>(rig, size);
      auto* difference = rig.packed<int16_t>(size, kAnyWord);
      auto* result = rig.make<uint32_t>();
      return [=](const Kernels<Pixel>& k) { *result = measure(k.distortion, a, b, size, difference); };
    });
  };
  add("sad", 8, [](auto& k, auto a, auto b, Size size, int16_t*) { return k.sad(a, b, size); });
  all.back().sizes.insert(all.back().sizes.end(), {{8, 4}, {16, 12}, {32, 4}});
  add_workload(all, "sads_around", powers_of_two(8, 16), [](Rig& rig, Size size) {
    const auto a = pixels<Pixel>(rig, size);
    const auto b = pixels<Pixel>(rig, size, 1);
    auto* sads = rig.make<std::array<int, 4>>();
    return [=](const Kernels<Pixel>& k) { *sads = k.distortion.sads_around(a, b, size); };
  });
  add("satd", 8, [](auto& k, auto a, auto b, Size size, int16_t*) { return k.satd(a, b, size); });
  add("sse", 4, [](auto& k, auto a, auto b, Size size, int16_t*) { return k.sse(a, b, size); });
  add("subtract", 4, [](auto& k, auto a, auto b, Size size, int16_t* out) { return k.subtract(a, b, size, out); });
}

template <class Pixel>
void add_interpolation(Workloads<Pixel>& all, int length, int directions, bool precise) {
  constexpr std::array kDirections{"copy", "across", "down", "both"};
  const std::string name = std::string(length == 8 ? "eight_tap_" : "four_tap_") + (precise ? "precise_" : "pixels_");
  const auto prepare = [=](Rig& rig, Size size) {
    const auto taps_if = [&](int direction) -> const int8_t* {
      if ((directions & direction) == 0) return nullptr;
      auto* taps = rig.make<int8_t>(length);
      fill_taps(rig, {taps, taps + length});
      return taps;
    };
    const FilterTaps taps{taps_if(1), taps_if(2)};
    const auto reference =
        pixels<Pixel>(rig, {size.width + length - 1, size.height + length - 1}).at(length / 2 - 1, length / 2 - 1);
    const auto prediction = pixels<Pixel>(rig, size);
    auto* words = rig.packed<int16_t>(size, kAnyWord);
    return [=](const Kernels<Pixel>& k) {
      const auto& filter = length == 8 ? k.inter.eight_tap : k.inter.four_tap;
      precise ? filter.precise(reference, size, taps, words) : filter.pixels(reference, size, taps, prediction);
    };
  };
  add_workload(all, name + kDirections[directions], powers_of_two(4), prepare);
  all.back().repeats = 1;
}

template <class Pixel>
void add_blending(Workloads<Pixel>& all) {
  const auto add = [&](const char* name, int smallest, int largest, int typical_weight, auto blend) {
    add_workload(all, name, powers_of_two(smallest, largest), [=](Rig& rig, Size size) {
      const auto* first = rig.packed<int16_t>(size, kPrecise);
      const auto* second = rig.packed<int16_t>(size, kPrecise);
      const auto prediction = pixels<Pixel>(rig, size);
      const int weight = rig.vary(typical_weight, {0, kFullWeight});
      return [=](const Kernels<Pixel>& k) { blend(k.inter, first, second, weight, size, prediction); };
    });
  };
  add("blend_evenly", 4, 64, 8, [](auto& k, auto a, auto b, int, Size size, auto out) { k.blend(a, b, 8, size, out); });
  add("blend", 4, 64, 5, [](auto& k, auto... arguments) { k.blend(arguments...); });
  add("blend_along_flow", 8, 16, 8,
      [](auto& k, auto a, auto b, int, Size size, auto out) { k.blend_along_flow(a, b, size, out); });
  all.back().repeats = 100;
}

template <class Pixel>
void add_wedges(Workloads<Pixel>& all) {
  add_workload(all, "blend_wedge", powers_of_two(4), [](Rig& rig, Size size) {
    const auto first = pixels<Pixel>(rig, size);
    const auto second = pixels<Pixel>(rig, size);
    const wedge::Line line{rig.any({-50 * size.width, 50 * size.width}), rig.any({-64, 64}), rig.any({0, 64}),
                           rig.any({2, 5})};
    return [=](const Kernels<Pixel>& k) { k.wedge.blend(first, second, line, size, first); };
  });
  add_workload(all, "weigh_wedge_errors", powers_of_two(8), [](Rig& rig, Size size) {
    const auto a = pixels<Pixel>(rig, size);
    const auto b = pixels<Pixel>(rig, size);
    auto* weights = rig.make<wedge::CellWeights>();
    std::memcpy(weights->data(), rig.packed<int16_t>({wedge::kMaxLines, wedge::kCells}, {0, kFullWeight}),
                sizeof(*weights));
    auto* errors = rig.make<wedge::LineErrors>();
    return [=](const Kernels<Pixel>& k) { k.wedge.weigh_errors(a, b, size, *weights, *errors); };
  });
}

/// With room for a layer's taps below the last site.
neural::Sheet random_sheet(Rig& rig, Size sites, int maps) {
  const int map_stride = sites.area() + sites.width + 1;
  return {rig.packed<int16_t>({map_stride, maps}, kAnyWord), sites.width, map_stride};
}

template <class Pixel>
void add_neural_inputs(Workloads<Pixel>& all) {
  const auto evidence = [](Rig& rig, Size size) {
    return neural::Evidence<Pixel>{pixels<Pixel>(rig, size, 2), pixels<Pixel>(rig, size, 2)};
  };
  constexpr Range kGains{271, 10321};
  add_workload(all, "describe_luma", {{16, 3}, {32, 32}}, [=](Rig& rig, Size sites) {
    const auto luma = evidence(rig, {2 * sites.width, 2 * sites.height});
    const auto gains = rig.plane<int16_t>(sites, kGains);
    const neural::Sheet inputs = random_sheet(rig, sites, 4);
    return [=](const Kernels<Pixel>& k) { k.neural.describe_luma(luma, gains, sites.height, inputs); };
  });
  add_workload(all, "describe_chroma", {{16, 3}, {32, 32}}, [=](Rig& rig, Size sites) {
    const std::array chroma{evidence(rig, sites), evidence(rig, sites)};
    const auto gains = rig.plane<int16_t>(sites, kGains);
    const neural::Sheet inputs = random_sheet(rig, sites, 2);
    return [=](const Kernels<Pixel>& k) { k.neural.describe_chroma(chroma, gains, sites.height, inputs); };
  });
}

template <class Pixel>
void add_neural_layers(Workloads<Pixel>& all) {
  for (const bool is_last : {false, true}) {
    add_workload(all, is_last ? "last_layer" : "hidden_layer", {{16, 4}, {32, 32}}, [=](Rig& rig, Size sites) {
      const int inputs = 2 * rig.vary(12, {1, 12});
      const int outputs = is_last ? neural::kOutputs : 4 * rig.vary(6, {1, 6});
      const int pairs = inputs / 2 * neural::kTaps * outputs;
      auto* weights = rig.make<neural::WeightPair>(pairs);
      const int largest = rig.any({1, neural::kMaxWeight});
      for (neural::WeightPair& pair : std::span(weights, pairs)) {
        for (const int i : {0, 1}) pair[i] = pair[i + 2] = static_cast<int8_t>(rig.any({-largest, largest}));
      }
      const neural::Layer layer{inputs, outputs, weights, rig.packed<int16_t>({outputs, 1}, kAnyWord)};
      const neural::Sheet input = random_sheet(rig, sites, inputs / 2);
      const neural::Sheet output = random_sheet(rig, sites, outputs);
      return [=](const Kernels<Pixel>& k) {
        (is_last ? k.neural.last_layer : k.neural.hidden_layer)(layer, input, sites.area() / neural::kRun, output);
      };
    });
  }
}

template <class Pixel>
void add_neural_corrections(Workloads<Pixel>& all) {
  for (const int side : {2, 1}) {
    add_workload(all, side == 2 ? "correct_luma" : "correct_chroma", {{8, 4}, {32, 32}}, [=](Rig& rig, Size sites) {
      const auto input = pixels<Pixel>(rig, {side * sites.width, side * sites.height});
      const auto output = pixels<Pixel>(rig, {side * sites.width, side * sites.height});
      const neural::Corrections corrections{random_sheet(rig, sites, 4), rig.plane<int16_t>(sites, {101, 3869}), sites,
                                            rig.any({1, neural::kFullStrength})};
      return [=](const Kernels<Pixel>& k) {
        (side == 2 ? k.neural.correct_luma : k.neural.correct_chroma)(input, corrections, output);
      };
    });
  }
}

template <class Pixel>
void add_grain(Workloads<Pixel>& all) {
  add_workload(all, "add_grain", {{16, 1}, {64, 1}}, [](Rig& rig, Size size) {
    const auto input = pixels<Pixel>(rig, size);
    const auto output = pixels<Pixel>(rig, size);
    const int16_t* noise = rig.packed<int16_t>(size, {-25000, 25000});
    grain::Strengths strengths;
    for (uint8_t& strength : strengths) strength = static_cast<uint8_t>(rig.any({0, 255}));
    return [=](const Kernels<Pixel>& k) { k.grain.add(input.data, noise, strengths, size.width, output.data); };
  });
}

IntraDirection random_direction(Rig& rig, Size size, bool transposed) {
  if (transposed) std::swap(size.width, size.height);
  auto* bank = rig.make<FourTapBank>();
  for (auto& taps : *bank) fill_taps(rig, taps);
  // The steepest slopes end at the far end of an edge.
  const int reach = size.width + size.height;
  const int slope = rig.vary(1, {0, 7}) == 0 ? 0 : rig.vary(19, {-32, 32 + 32 * size.height / reach});
  const int scale = slope < 0 ? -1 : rig.vary(size.height >= 16 ? 1 : 0, {-1, 2});
  return {slope, rig.any({0, 512 * size.width / 3 >> std::max(scale, 0)}), scale, transposed, bank};
}

template <class Pixel>
void add_intra(Workloads<Pixel>& all) {
  const auto add = [&](const char* name, bool transposed, auto predict) {
    add_workload(all, name, powers_of_two(4), [=](Rig& rig, Size size) {
      constexpr int kMargin = IntraEdges<Pixel>::kEdgeMargin;
      const Size line{size.width + size.height + 2 * kMargin, 1};
      const IntraEdges<Pixel> edges{rig.packed<Pixel>(line, kPixels<Pixel>) + kMargin,
                                    rig.packed<Pixel>(line, kPixels<Pixel>) + kMargin};
      const IntraDirection direction = random_direction(rig, size, transposed);
      const auto prediction = pixels<Pixel>(rig, size);
      return [=](const Kernels<Pixel>& k) { predict(k.intra, edges, size, direction, prediction); };
    });
  };
  const auto angular = [](auto& k, const auto&... arguments) { k.angular(arguments...); };
  add("dc", false, [](auto& k, auto edges, Size size, auto&, auto out) { k.dc(edges, size, out); });
  add("planar", false, [](auto& k, auto edges, Size size, auto&, auto out) { k.planar(edges, size, out); });
  add("angular", false, angular);
  add("angular_transposed", true, angular);
}

Transform random_transform(Rig& rig, Size size) {
  const auto basis = [&](int points) {
    return static_cast<Basis>(points == 64 ? 0 : std::max(rig.vary(0, {-2, kBases - 1}), 0));
  };
  return {size, basis(size.width), basis(size.height)};
}

template <class Pixel>
void add_transforms(Workloads<Pixel>& all) {
  add_workload(all, "forward", powers_of_two(4), [](Rig& rig, Size size) {
    const Transform transform = random_transform(rig, size);
    const auto* residual = rig.packed<int16_t>(size, {-kPixels<Pixel>.high, kPixels<Pixel>.high});
    auto* coefficients = rig.packed<int16_t>(transform.frequencies(), kAnyWord);
    return [=](const Kernels<Pixel>& k) { k.transform.forward(residual, transform, coefficients); };
  });
  for (const int side : {1, 8, kMaxFrequencies}) {
    add_workload(all, "add_inverse_up_to_" + std::to_string(side), powers_of_two(4), [side](Rig& rig, Size size) {
      const Transform transform = random_transform(rig, size);
      const auto [columns, rows] = transform.frequencies();
      const auto up_to = [&](int most) { return rig.vary(most, {1, most}); };
      const Size extent{up_to(std::min(side, columns)), up_to(std::min(side, rows))};
      const int quieter = rig.any({0, 9});
      auto* coefficients = rig.packed<int16_t>({columns, rows}, {kAnyWord.low >> quieter, kAnyWord.high >> quieter});
      for (int i = 0; i < columns * rows; ++i) {
        if (i % columns >= extent.width || i / columns >= extent.height) coefficients[i] = 0;
      }
      const auto block = pixels<Pixel>(rig, size);
      return [=](const Kernels<Pixel>& k) { k.transform.add_inverse(coefficients, transform, extent, block); };
    });
    all.back().repeats = 2;
  }
}

template <class Pixel>
void add_quantising(Workloads<Pixel>& all) {
  add_workload(all, "last_above", powers_of_two(4, kMaxFrequencies), [](Rig& rig, Size size) {
    const auto* coefficients = rig.packed<int16_t>(size, kAnyWord);
    const auto* ranks = rig.packed<int16_t>(size, {0, kMaxCoefficients - 1});
    const int threshold = rig.any({0, 32768});
    auto* last = rig.make<int>();
    return [=](const Kernels<Pixel>& k) { *last = k.quantise.last_above(coefficients, ranks, size.area(), threshold); };
  });
  const auto prepare_search = [](Rig& rig, Size) {
    const trellis::Group group = random_group(rig);
    trellis::PathCosts start{};
    for (uint16_t& cost : start) cost = rig.vary(1, {0, 3}) == 0 ? trellis::kDead : rig.any({0, 300});
    auto* costs = rig.make<trellis::PathCosts>();
    auto* decisions = rig.make<trellis::Decisions>();
    return [=](const Kernels<Pixel>& k) {
      *costs = start;
      k.quantise.search_group(group, *costs, *decisions);
      for (int unset = group.first + 1; unset < kGroupSize; ++unset) decisions->levels[unset] = {};
    };
  };
  add_workload(all, "search_group", {{kGroupSide, kGroupSide}}, prepare_search);
  all.back().repeats = 300;
}

template <class Pixel>
void add_deblocking(Workloads<Pixel>& all, bool vertical, int reach) {
  const auto prepare = [=](Rig& rig, Size) {
    EdgeSegments segments;
    const int most = 1023 >> rig.any({0, 6});
    for (EdgeSegment& segment : segments) {
      segment = {.max_change = static_cast<int16_t>(rig.vary(4 << kExtraBits<Pixel>, {0, most})),
                 .flatness = static_cast<int16_t>(rig.vary(60 << kExtraBits<Pixel>, {0, 1023})),
                 .wide = static_cast<int16_t>(reach == 8 ? rig.vary(1, {0, 1}) : 0)};
    }
    const auto after =
        vertical ? pixels<Pixel>(rig, {2 * reach, 16}).at(reach, 0) : pixels<Pixel>(rig, {16, 2 * reach}).at(0, reach);
    return [=](const Kernels<Pixel>& k) {
      (vertical ? k.deblock.vertical_edge : k.deblock.horizontal_edge)(after, segments);
    };
  };
  add_workload(all, std::string(vertical ? "vertical_edge" : "horizontal_edge") + (reach == 8 ? "_wide" : ""),
               {{16, 16}}, prepare);
  all.back().repeats = 300;
}

/// The arguments of all the adaptive filter's kernels.
template <class Pixel>
struct WienerArguments {
  static constexpr int kLabels = wiener::kClasses * wiener::kOrientations;

  wiener::Input<Pixel> input;
  PlaneView<Pixel> other;
  wiener::CellLabels* labels;
  wiener::CellLabels* some_labels;
  wiener::Weights* weights;
  wiener::Correlations* correlations;

  WienerArguments(Rig& rig, Size size)
      : other(pixels<Pixel>(rig, size)),
        labels(rig.make<wiener::CellLabels>()),
        some_labels(rig.make<wiener::CellLabels>()),
        weights(rig.make<wiener::Weights>(kLabels)),
        correlations(rig.make<wiener::Correlations>(wiener::kClasses)) {
    const auto plane = [&](Size area) { return rig.plane<Pixel>(area, kPixels<Pixel>, wiener::kReach, 32); };
    const int shift_x = rig.vary(1, {0, 1});
    const int shift_y = rig.vary(1, {0, 1});
    input = {plane(size),
             size,
             rig.any({0, 64 << kExtraBits<Pixel>}),
             plane({size.width << shift_x, size.height << shift_y}),
             shift_x,
             shift_y};
    const int last_label = rig.vary(kLabels / 2, {0, kLabels - 1});
    for (int cell = 0; cell < static_cast<int>(labels->size()); ++cell) {
      const bool inside = cell % wiener::kCellsAcross * wiener::kCellSize < size.width;
      (*labels)[cell] = inside ? rig.any({0, last_label}) : 200;
      (*some_labels)[cell] = rig.vary(1, {0, 9}) == 0 ? wiener::kIgnoredCell : (*labels)[cell];
    }
    for (int label = 0; label < kLabels; ++label) {
      const int most = 127 >> rig.any({0, 3});
      std::generate_n(weights[label].begin(), wiener::kTaps, [&] { return rig.any({-most, most}); });
    }
  }
};

template <class Pixel>
void add_wiener(Workloads<Pixel>& all) {
  const std::vector<Size> luma{{8, 8}, {24, 16}, {32, 8}, {40, 8}, {56, 24}, {64, 64}};
  const std::vector<Size> chroma{{4, 4}, {12, 12}, {20, 4}, {32, 32}, {60, 28}, {64, 64}};
  const auto add = [&](const char* name, const std::vector<Size>& sizes, auto run) {
    add_workload(all, name, sizes, [run](Rig& rig, Size size) {
      return
          [run, arguments = WienerArguments<Pixel>(rig, size)](const Kernels<Pixel>& k) { run(k.wiener, arguments); };
    });
  };
  add("classify", luma, [](auto& k, auto& a) { k.classify(a.input, *a.labels); });
  add("filter_luma", luma, [](auto& k, auto& a) { k.filter_luma(a.input, *a.labels, a.weights, a.other); });
  add("filter_chroma", chroma, [](auto& k, auto& a) { k.filter_chroma(a.input, *a.weights, a.other); });
  add("correlate_luma", luma,
      [](auto& k, auto& a) { k.correlate_luma(a.input, *a.some_labels, a.other, a.correlations); });
  add("correlate_chroma", chroma, [](auto& k, auto& a) { k.correlate_chroma(a.input, a.other, *a.correlations); });
}

template <class Pixel>
void add_analysis(Workloads<Pixel>& all) {
  add_workload(all, "gradient_moments", powers_of_two(kGradientTile), [](Rig& rig, Size size) {
    const auto block = pixels<Pixel>(rig, size, 1);
    const auto prediction = pixels<Pixel>(rig, size);
    auto* tiles = rig.make<GradientMoments>(size.area() / (kGradientTile * kGradientTile) + 1);
    return [=](const Kernels<Pixel>& k) { k.gradient.moments(block, prediction, size, tiles); };
  });
  add_workload(all, "load_group", {{kGroupSide, kGroupSide}}, [](Rig& rig, Size size) {
    const auto coefficients = rig.plane<int16_t>(size, {-32768 >> rig.any({0, 12}), 32767 >> rig.any({0, 12})}, 0, 32);
    const auto levels = rig.plane<uint8_t>({8, 6}, {0, 32}, 0, 32);
    auto* group = rig.make<trellis::Group>();
    auto* survey = rig.make<trellis::GroupSurvey>();
    group->first = rig.vary(kGroupSize - 1, {0, kGroupSize - 1});
    group->weight = static_cast<uint16_t>(rig.any({64, 16000}));
    const float scale = 102.0F / static_cast<float>(1 + (rig.any({0, 30000}) >> rig.any({0, 15})));
    const int threshold = rig.any({0, 200});
    return [=](const Kernels<Pixel>& k) {
      *survey = k.quantise.load_group(coefficients, levels, scale, threshold, *group);
    };
  });
  add_workload(all, "halve", {{1, 1}, {33, 3}, {64, 64}}, [](Rig& rig, Size size) {
    constexpr int kSpill = 31;
    const auto input = pixels<Pixel>(rig, {2 * (size.width + kSpill), 2 * size.height});
    const auto output = pixels<Pixel>(rig, {size.width + kSpill, size.height});
    return [=](const Kernels<Pixel>& k) {
      k.analysis.halve(input, size, output);
      for (int y = 0; y < size.height; ++y) std::fill_n(&output(size.width, y), kSpill, 0);
    };
  });
  add_workload(all, "sad_row", {{8, 16}, {16, 16}, {40, 16}}, [](Rig& rig, Size size) {
    const auto block = pixels<Pixel>(rig, {kSearchBlockSize, kSearchBlockSize});
    const auto reference = pixels<Pixel>(rig, {size.width + kSearchBlockSize - 1, kSearchBlockSize});
    auto* sads = rig.make<uint32_t>(size.width + 8);
    return [=](const Kernels<Pixel>& k) { k.analysis.sad_row(block, reference, size.width, sads); };
  });
  add_workload(all, "survivors", {{kEliminationRun, 1}, {kEliminationRun, 9}}, [](Rig& rig, Size size) {
    const Range range{0, 65535 >> rig.any({0, 8})};
    const auto sums = rig.plane<uint16_t>({size.width + kQuarterSize, size.height + kQuarterSize}, range);
    BlockQuarters block{};
    for (uint16_t& quarter : block) quarter = rig.any(range);
    const auto limit = static_cast<uint16_t>(rig.any(range));
    auto* masks = rig.make<uint32_t>(size.height + 1);
    return [=](const Kernels<Pixel>& k) { k.analysis.survivors(block, sums, size.height, limit, masks); };
  });
  add_workload(all, "temporal_filter", powers_of_two(8, 16), [](Rig& rig, Size size) {
    std::vector<TemporalNeighbour<Pixel>> neighbours(rig.vary(6, {0, kMaxTemporalNeighbours}));
    for (auto& neighbour : neighbours) {
      neighbour = {rig.packed<Pixel>(size, kPixels<Pixel>), rig.any({0, kTemporalUnitWeight})};
    }
    const int tolerance = rig.any({2, 1023});
    const auto block = pixels<Pixel>(rig, size);
    const auto output = pixels<Pixel>(rig, size);
    return [=](const Kernels<Pixel>& k) { k.analysis.temporal_filter(block, size, neighbours, tolerance, output); };
  });
  all.back().repeats = 20;
  add_workload(all, "add_weighted", powers_of_two(4, 32), [](Rig& rig, Size size) {
    const auto block = pixels<Pixel>(rig, size);
    const auto weight = static_cast<int16_t>(rig.any({-32767, 32767}));
    const auto sums = rig.plane<int16_t>(size, kAnyWord);
    return [=](const Kernels<Pixel>& k) { k.analysis.add_weighted(block, size, weight, sums); };
  });
  add_workload(all, "settle", powers_of_two(4, 32), [](Rig& rig, Size size) {
    const int most = 32767 >> rig.any({0, 4});
    const auto sums = rig.plane<int16_t>(size, {-most - 1, most});
    const auto output = pixels<Pixel>(rig, size);
    return [=](const Kernels<Pixel>& k) { k.analysis.settle(sums, size, output); };
  });
}

template <class Pixel>
void add_ssim(Workloads<Pixel>& all) {
  const auto rows_of = [](std::initializer_list<int> counts) {
    std::vector<Size> sizes;
    for (const int blocks : counts) sizes.push_back({blocks * ssim::kBlock, ssim::kBlock});
    return sizes;
  };
  const auto block_row = [](Rig& rig, int count) {
    const auto sums = [&] { return rig.make<int32_t>(count); };
    return ssim::BlockRow{sums(), sums(), sums(), sums()};
  };
  const auto exact_plane = [](Rig& rig, Size size) { return rig.plane<Pixel>(size, kPixels<Pixel>, 0, 0); };
  add_workload(all, "sum_ssim_blocks", rows_of({1, 3, 4, 7, 16, 45}), [=](Rig& rig, Size size) {
    const int count = size.width / ssim::kBlock;
    const auto a = exact_plane(rig, size);
    const auto b = exact_plane(rig, size);
    const ssim::BlockRow row = block_row(rig, count);
    return [=](const Kernels<Pixel>& k) { k.ssim.sum_blocks(a, b, count, row); };
  });
  add_workload(all, "score_ssim_windows", rows_of({2, 4, 5, 8, 17, 45}), [=](Rig& rig, Size size) {
    const int count = size.width / ssim::kBlock;
    const std::array rows{block_row(rig, count), block_row(rig, count)};
    for (const ssim::BlockRow& row : rows) {
      const auto a = exact_plane(rig, size);
      kernels_for<Pixel>(CpuLevel::kScalar).ssim.sum_blocks(a, exact_plane(rig, size), count, row);
    }
    auto* scores = rig.make<float>(count);
    return [=](const Kernels<Pixel>& k) { k.ssim.score_windows(rows[0], rows[1], count - 1, scores); };
  });
}

}  // namespace

trellis::Group random_group(Rig& rig) {
  trellis::Group group{};
  const int largest = trellis::kMaxMagnitude >> rig.vary(4, {0, 5});
  const int dearest = trellis::kDead >> rig.vary(7, {0, 14});
  const int busiest = rig.vary(1, {0, 7}) == 0 ? 255 - 5 * 33 : 6;
  for (int position = 0; position < kGroupSize; ++position) {
    auto* rates = rig.make<trellis::LevelCosts>();
    for (auto& quantiser : *rates) {
      for (auto& level : quantiser) std::ranges::generate(level, [&] { return rig.any({0, dearest}); });
    }
    group.level_costs[position] = rates;
    group.magnitudes[position] = rig.any({0, largest});
    group.neighbourhoods[position] = rig.any({0, busiest});
    group.start_levels[position] = rig.any({1, std::max(largest >> 7, 1)});
    group.start_costs[position] = rig.any({0, std::min(8 * dearest, trellis::kDead)});
  }
  group.start_mask = rig.vary(0, {0, 0xffff});
  group.weight = rig.any({0, 0xffff});
  group.first = rig.vary(kGroupSize - 1, {0, kGroupSize - 1});
  group.two_quantisers = rig.vary(1, {0, 2}) != 0;
  return group;
}

template <class Pixel>
std::vector<Workload<Pixel>> all_workloads() {
  Workloads<Pixel> all;
  add_distortion(all);
  for (const int length : {8, 4}) {
    for (int directions = 0; directions < 4; ++directions) {
      for (const bool precise : {true, false}) add_interpolation(all, length, directions, precise);
    }
  }
  add_blending(all);
  add_wedges(all);
  add_intra(all);
  add_transforms(all);
  add_quantising(all);
  for (const bool vertical : {true, false}) {
    for (const int reach : {4, 8}) add_deblocking(all, vertical, reach);
  }
  add_neural_inputs(all);
  add_neural_layers(all);
  add_neural_corrections(all);
  add_wiener(all);
  add_grain(all);
  add_analysis(all);
  add_ssim(all);
  return all;
}

template std::vector<Workload<uint8_t>> all_workloads();
template std::vector<Workload<uint16_t>> all_workloads();

}  // namespace zoe::test
