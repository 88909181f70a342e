#include "lab/textbook/coders/arithmetic.h"

#include <fmt/format.h>

namespace zoe::textbook {

using Scaling = ScaledInterval::Scaling;

void ScaledInterval::narrow(const Share& share) {
  const uint64_t from = width_ * share.from / share.total;
  const uint64_t to = width_ * share.to / share.total;
  low_ += from;
  width_ = to - from;
}

Scaling ScaledInterval::scale() {
  const auto stretch_half_from = [&](uint64_t start) {
    if (low_ < start || low_ + width_ > start + kHalf) return false;
    low_ = 2 * (low_ - start);
    width_ *= 2;
    return true;
  };
  if (stretch_half_from(0)) return Scaling::kE1;
  if (stretch_half_from(kHalf)) return Scaling::kE2;
  if (stretch_half_from(kQuarter)) return Scaling::kE3;
  return Scaling::kNone;
}

void ArithmeticEncoder::put(const Share& share, std::string* log) {
  interval_.narrow(share);
  for (Scaling scaling = interval_.scale(); scaling != Scaling::kNone; scaling = interval_.scale()) {
    if (scaling == Scaling::kE3) {
      ++pending_;
    } else {
      put_with_pending(scaling == Scaling::kE2);
    }
    if (log != nullptr) *log += fmt::format("{}E{}", log->empty() ? "" : " ", static_cast<int>(scaling));
  }
}

void ArithmeticEncoder::finish() {
  ++pending_;
  put_with_pending(interval_.low() >= ScaledInterval::kQuarter);
}

void ArithmeticEncoder::put_with_pending(bool bit) {
  out_.put_bit(bit);
  for (; pending_ > 0; --pending_) out_.put_bit(!bit);
}

ArithmeticDecoder::ArithmeticDecoder(BitReader& in) : in_(in) {
  for (int i = 0; i < ScaledInterval::kBits; ++i) offset_ = 2 * offset_ + in_.peek(i);
}

uint32_t ArithmeticDecoder::target(uint32_t total) const { return ((offset_ + 1) * total - 1) / interval_.width(); }

void ArithmeticDecoder::take(const Share& share) {
  const uint64_t old_low = interval_.low();
  interval_.narrow(share);
  offset_ -= interval_.low() - old_low;
  // The decoder looks 32 bits ahead, but uses up just one for each scaling, as many as the encoder wrote.
  while (interval_.scale() != Scaling::kNone) {
    offset_ = 2 * offset_ + in_.peek(ScaledInterval::kBits);
    in_.get_bit();
  }
}

Explanation interval_table(const Example& example, std::span<const Share> shares) {
  Explanation table{{"letter", "share", "low", "high", "scalings", "bits"}};
  RealInterval interval;
  BitWriter out;
  ArithmeticEncoder encoder(out);
  for (size_t i = 0; i < shares.size(); ++i) {
    const Share& share = shares[i];
    const size_t written = out.size_in_bits();
    std::string scalings;
    interval.narrow(share);
    encoder.put(share, &scalings);
    table.rows.push_back({example.spell(i, 1), fmt::format("[{}, {}) of {}", share.from, share.to, share.total),
                          fmt::format("{:.12f}", interval.low), fmt::format("{:.12f}", interval.high()), scalings,
                          out.digits(written)});
  }
  encoder.finish();
  table.notes.push_back(fmt::format("Codeword: {} ({} bits)", out.digits(), out.size_in_bits()));
  return table;
}

}  // namespace zoe::textbook
