#include <array>
#include <numbers>

#include "common/dsp/transform.h"

namespace zoe {
namespace {

// The matrices are worked out by the compiler, so that no C library's rounding can reach the format.

/// cos(pi * numerator / denominator)
constexpr double cos_pi(int numerator, int denominator) {
  numerator = (numerator < 0 ? -numerator : numerator) % (2 * denominator);
  if (numerator > denominator) numerator = 2 * denominator - numerator;
  const bool mirrored = 2 * numerator > denominator;
  const double angle = std::numbers::pi * (mirrored ? denominator - numerator : numerator) / denominator;
  double sum = 1;
  double term = 1;
  for (int power = 2; power <= 18; power += 2) {
    term *= -angle * angle / (power * (power - 1));
    sum += term;
  }
  return mirrored ? -sum : sum;
}

constexpr double square_root(double value) {
  double root = 0.5;
  for (int step = 0; step < 8; ++step) root = (root + value / root) / 2;
  return root;
}

constexpr double basis_function(Basis basis, int points, int frequency, int sample) {
  const int period = 2 * points + 1;
  switch (basis) {
    case Basis::kCosine:
      return square_root((frequency == 0 ? 1.0 : 2.0) / points) * cos_pi(frequency * (2 * sample + 1), 2 * points);
    case Basis::kSine:
      return square_root(4.0 / period) * cos_pi(2 * (2 * frequency + 1) * (sample + 1) - period, 2 * period);
    case Basis::kMirroredSine:
      return square_root(4.0 / period) * cos_pi((2 * frequency + 1) * (2 * sample + 1), 2 * period);
    case Basis::kIdentity: break;
  }
  return frequency == sample ? 1 : 0;
}

template <int Points>
constexpr auto make_matrix(Basis basis) {
  std::array<int16_t, std::min(Points, kMaxFrequencies) * Points> matrix{};
  for (int i = 0; i < static_cast<int>(matrix.size()); ++i) {
    const double value = basis_function(basis, Points, i / Points, i % Points) * (1 << kBasisBits);
    matrix[i] = static_cast<int16_t>(value < 0 ? value - 0.5 : value + 0.5);
  }
  return matrix;
}

template <Basis Kind, int Points>
alignas(64) constexpr auto kMatrix = make_matrix<Points>(Kind);

template <Basis Kind>
constexpr std::array<const int16_t*, 5> kMatrices{kMatrix<Kind, 4>.data(), kMatrix<Kind, 8>.data(),
                                                  kMatrix<Kind, 16>.data(), kMatrix<Kind, 32>.data(),
                                                  kMatrix<Basis::kCosine, 64>.data()};

}  // namespace

const int16_t* basis_matrix(Basis basis, int points) {
  static constexpr std::array kAll{kMatrices<Basis::kCosine>, kMatrices<Basis::kSine>, kMatrices<Basis::kMirroredSine>,
                                   kMatrices<Basis::kIdentity>};
  return kAll[static_cast<int>(basis)][log2_of(points) - 2];
}

}  // namespace zoe
