#include "media/ffmpeg/file_bridge.h"

#include <algorithm>
#include <cstdio>

namespace zoe::ffmpeg {
namespace {

constexpr int kBufferBytes = 1 << 16;

uint8_t* new_buffer() { return static_cast<uint8_t*>(allocated(lib().av_mallocz(kBufferBytes))); }

}  // namespace

template <class Action>
auto FileBridge::guarded(void* bridge, Action action) {
  FileBridge& self = *static_cast<FileBridge*>(bridge);
  try {
    return action(self);
  } catch (...) {
    self.failure_ = std::current_exception();
    return decltype(action(self)){AVERROR(EIO)};
  }
}

FileBridge::FileBridge(InputFile& file) : input_(&file) {
  const auto read = [](void* bridge, uint8_t* bytes, int size) {
    return guarded(bridge, [&](FileBridge& self) {
      const size_t count = self.input_->read_some({bytes, static_cast<size_t>(size)});
      return count > 0 ? static_cast<int>(count) : AVERROR_EOF;
    });
  };
  const auto seek = [](void* bridge, int64_t position, int whence) {
    return guarded(bridge, [&](FileBridge& self) -> int64_t {
      const int64_t size = self.input_->size().value_or(0);
      if (whence == AVSEEK_SIZE) return size;
      if (whence != SEEK_SET || position < 0) return AVERROR(EINVAL);
      self.input_->seek(std::min(position, size));
      return position;
    });
  };
  io_ =
      own(lib().avio_alloc_context(new_buffer(), kBufferBytes, 0, this, read, nullptr, file.size() ? +seek : nullptr));
}

FileBridge::FileBridge(OutputFile& file) : output_(&file) {
  const auto write = [](void* bridge, auto* bytes, int size) {  // The bytes are const from FFmpeg 7 on.
    return guarded(bridge, [&](FileBridge& self) {
      if (!self.discards_writes_) self.output_->write(std::span<const uint8_t>(bytes, size));
      return size;
    });
  };
  const auto seek = [](void* bridge, int64_t position, int whence) {
    return guarded(bridge, [&](FileBridge& self) -> int64_t {
      if (whence != SEEK_SET) return AVERROR(EINVAL);
      self.output_->seek(position);
      return position;
    });
  };
  io_ = own(
      lib().avio_alloc_context(new_buffer(), kBufferBytes, 1, this, nullptr, write, file.can_seek() ? +seek : nullptr));
}

void FileBridge::rethrow_failure() const {
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace zoe::ffmpeg
