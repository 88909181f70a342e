#pragma once

#include <exception>

#include "media/ffmpeg/libav.h"
#include "media/input_file.h"
#include "media/output_file.h"

namespace zoe::ffmpeg {

/// Lets libavformat use one of our files, so that its rules for pipes, failures and replacing files hold there too.
class FileBridge {
 public:
  /// The file must outlive the bridge.
  explicit FileBridge(InputFile& file);
  explicit FileBridge(OutputFile& file);
  FileBridge(const FileBridge&) = delete;
  FileBridge& operator=(const FileBridge&) = delete;
  ~FileBridge() = default;

  AVIOContext* io() const { return io_.get(); }
  void discard_writes(bool discards) { discards_writes_ = discards; }

  /// An exception cannot pass through libavformat. This throws any that the file raised meanwhile.
  void rethrow_failure() const;

 private:
  template <class Action>
  static auto guarded(void* bridge, Action action);

  InputFile* input_ = nullptr;
  OutputFile* output_ = nullptr;
  Owned<AVIOContext> io_;
  bool discards_writes_ = false;
  std::exception_ptr failure_;
};

}  // namespace zoe::ffmpeg
