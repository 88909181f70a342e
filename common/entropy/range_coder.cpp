#include "common/entropy/range_coder.h"

namespace zoe {

void RangeWriter::flush() {
  if (low_ >> kRangeBits != 0) {
    size_t carry_into = bytes_.size();
    while (++bytes_[--carry_into] == 0) {
    }
  }
  for (int bit = kRangeBits - 8; bit >= kRangeBits - kRefillBits; bit -= 8)
    bytes_.push_back(static_cast<uint8_t>(low_ >> bit));
  low_ = (low_ & (kMinRange - 1)) << kRefillBits;
  range_ <<= kRefillBits;
}

void RangeWriter::finish() {
  // The number in the interval that ends in the most zeros. The range is at least kMinRange, so one flush writes it.
  uint64_t zeros = (uint64_t{1} << kRangeBits) - 1;
  while (((low_ + zeros) & ~zeros) >= low_ + range_) zeros >>= 8;
  low_ = (low_ + zeros) & ~zeros;
  flush();
  while (bytes_.size() > start_ && bytes_.back() == 0) bytes_.pop_back();
}

}  // namespace zoe
