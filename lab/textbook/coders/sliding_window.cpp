#include "lab/textbook/coders/sliding_window.h"

namespace zoe::textbook {
namespace {

constexpr size_t kChains = size_t{1} << 16;

/// More would find slightly longer matches in small alphabets, whose chains are long, and take far more time.
constexpr int kMaxMatchTries = 128;

}  // namespace

SlidingWindow::SlidingWindow(const Message& message)
    : symbols_(message.symbols),
      last_symbol_(message.shape().alphabet_size(), kNowhere),
      last_pair_(kChains, kNowhere),
      previous_(kWindowSize, kNowhere) {}

size_t SlidingWindow::pair_hash(size_t position) const {
  const Symbol second = position + 1 < symbols_.size() ? symbols_[position + 1] : 0;
  return (symbols_[position] << 8 ^ second) % kChains;
}

void SlidingWindow::slide_to(size_t position) {
  for (; end_ < position; ++end_) {
    size_t& head = last_pair_[pair_hash(end_)];
    previous_[end_ % kWindowSize] = head;
    head = end_;
    last_symbol_[symbols_[end_]] = end_;
  }
}

Match SlidingWindow::longest_match(size_t position, size_t max_length) {
  slide_to(position);
  Match best;
  const auto in_window = [&](size_t start) { return start != kNowhere && position - start <= kWindowSize; };
  const auto try_from = [&](size_t start) {
    size_t length = 0;
    while (length < max_length && symbols_[start + length] == symbols_[position + length]) ++length;
    if (length > best.length) best = {position - start, length};
  };
  if (in_window(last_symbol_[symbols_[position]])) try_from(last_symbol_[symbols_[position]]);
  size_t start = last_pair_[pair_hash(position)];
  for (int tries = 0; tries < kMaxMatchTries && in_window(start) && best.length < max_length; ++tries) {
    // A match can only be longer if it also holds where the best so far fails.
    if (symbols_[start + best.length] == symbols_[position + best.length]) try_from(start);
    start = previous_[start % kWindowSize];
  }
  return best;
}

void append_match(Symbols& symbols, const Match& match, size_t max_size) {
  require(match.distance <= symbols.size(), "a match starts before the data");
  require(match.length <= max_size - symbols.size(), "a match passes the end of the data");
  for (size_t i = 0; i < match.length; ++i) symbols.push_back(symbols[symbols.size() - match.distance]);
}

}  // namespace zoe::textbook
