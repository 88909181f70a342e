#pragma once

#include <array>

namespace zoe {

/// The normal equations of a least-squares fit: a symmetric matrix, of which only the upper triangle is used, and the
/// right-hand side.
template <int N>
struct LinearSystem {
  using Vector = std::array<double, N>;

  std::array<Vector, N> matrix{};
  Vector target{};

  LinearSystem& operator+=(const LinearSystem& other) {
    for (int row = 0; row < N; ++row) {
      for (int column = 0; column < N; ++column) matrix[row][column] += other.matrix[row][column];
      target[row] += other.target[row];
    }
    return *this;
  }

  double at(int row, int column) const { return row <= column ? matrix[row][column] : matrix[column][row]; }

  /// `damping`, which must be positive, is added to the diagonal.
  Vector solve(double damping) const {
    LinearSystem reduced = *this;
    reduced.eliminate(damping);
    Vector solution{};
    for (int row = N - 1; row >= 0; --row) {
      double rest = reduced.target[row];
      for (int column = row + 1; column < N; ++column) rest -= reduced.matrix[row][column] * solution[column];
      solution[row] = rest / reduced.matrix[row][row];
    }
    return solution;
  }

  /// How much the solution lowers the squared error.
  double best_gain(double damping) const {
    LinearSystem reduced = *this;
    reduced.eliminate(damping);
    double sum = 0;
    for (int row = 0; row < N; ++row) sum += reduced.target[row] * reduced.target[row] / reduced.matrix[row][row];
    return sum;
  }

  /// How much any weights lower it.
  double gain(const Vector& weights) const {
    double sum = 0;
    for (int row = 0; row < N; ++row) {
      double across = matrix[row][row] * weights[row] / 2;
      for (int column = row + 1; column < N; ++column) across += matrix[row][column] * weights[column];
      sum += 2 * weights[row] * (target[row] - across);
    }
    return sum;
  }

 private:
  void eliminate(double damping) {
    for (int pivot = 0; pivot < N; ++pivot) {
      double& diagonal = matrix[pivot][pivot];
      diagonal = (diagonal > 0 ? diagonal : 0) + damping;
      const double inverse = 1 / diagonal;
      for (int row = pivot + 1; row < N; ++row) {
        const double factor = matrix[pivot][row] * inverse;
        for (int column = row; column < N; ++column) matrix[row][column] -= factor * matrix[pivot][column];
        target[row] -= factor * target[pivot];
      }
    }
  }
};

}  // namespace zoe
