#pragma once

#include <memory>
#include <mutex>

#include "common/aligned_buffer.h"

namespace zoe {

/// Hands out memory from large blocks, so that small pictures get huge pages too. A block is freed only when all of its
/// parts are, so this suits objects that a Pool keeps. Safe across threads.
class Arena {
 public:
  /// Aligned like an AlignedBuffer.
  std::shared_ptr<uint8_t> allocate(size_t bytes);

 private:
  std::mutex mutex_;
  std::shared_ptr<AlignedBuffer> block_;
  size_t used_ = 0;
  size_t capacity_ = 0;
};

}  // namespace zoe
