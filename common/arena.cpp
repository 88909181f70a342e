#include "common/arena.h"

#include <algorithm>

namespace zoe {

std::shared_ptr<uint8_t> Arena::allocate(size_t bytes) {
  constexpr size_t kSmallestBlock = size_t{2} << 20;
  constexpr size_t kLargestBlock = size_t{32} << 20;
  bytes = (bytes + AlignedBuffer::kAlignment - 1) / AlignedBuffer::kAlignment * AlignedBuffer::kAlignment;
  const std::lock_guard lock(mutex_);
  if (used_ + bytes > capacity_) {
    // Pages that are never touched cost nothing.
    const size_t capacity = std::max(std::clamp(8 * bytes, kSmallestBlock, kLargestBlock), bytes);
    block_ = std::make_shared<AlignedBuffer>(capacity);
    capacity_ = capacity;
    used_ = 0;
  }
  used_ += bytes;
  return {block_, block_->as<uint8_t>() + used_ - bytes};
}

}  // namespace zoe
