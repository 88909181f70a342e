#pragma once

#include <vector>

#include "lab/textbook/bit_stream.h"
#include "lab/textbook/coders/message.h"

namespace zoe::textbook {

inline constexpr int kWindowBits = 12;
inline constexpr size_t kWindowSize = size_t{1} << kWindowBits;

/// "Go back `distance` symbols and copy `length`." The copy may run into what it has just written.
struct Match {
  size_t distance = 0;
  size_t length = 0;
};

/// The search that LZ77 and LZSS share. Positions that begin with the same two symbols are chained together, newest
/// first, so that only those are tried.
class SlidingWindow {
 public:
  explicit SlidingWindow(const Message& message);

  /// The longest match found for the symbols from `position` on, and the nearest of equals. Positions must rise.
  Match longest_match(size_t position, size_t max_length);

 private:
  static constexpr size_t kNowhere = SIZE_MAX;

  size_t pair_hash(size_t position) const;
  void slide_to(size_t position);

  const Symbols& symbols_;
  size_t end_ = 0;                   ///< The first position that is not yet in the window.
  std::vector<size_t> last_symbol_;  ///< Where each symbol was last seen.
  std::vector<size_t> last_pair_;    ///< The head of each chain.
  std::vector<size_t> previous_;     ///< The links, by position modulo the window's size.
};

/// Carries out a match, which must not make `symbols` longer than `max_size`.
void append_match(Symbols& symbols, const Match& match, size_t max_size);

}  // namespace zoe::textbook
