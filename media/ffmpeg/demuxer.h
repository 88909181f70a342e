#pragma once

#include <optional>
#include <span>
#include <string>

#include "media/ffmpeg/file_bridge.h"
#include "media/timeline.h"

namespace zoe::ffmpeg {

/// Marks a track of Zoetrope video.
inline constexpr uint32_t kZoeFourcc = MKTAG('Z', 'O', 'E', 'V');

/// The format that a file's first bytes show beyond what raw samples could by chance, or null.
const AVInputFormat* recognise_format(InputFile& file);

/// Splits a container into packets. Whatever the container names, only local files are opened.
class Demuxer {
 public:
  /// Without a format, it is guessed from the content and the name.
  explicit Demuxer(InputFile file, const AVInputFormat* format = nullptr);
  /// Reads numbered images, such as "frame%04d.png".
  explicit Demuxer(const std::string& pattern);

  const std::string& name() const { return name_; }
  AVFormatContext& context() const { return *context_; }
  std::span<AVStream* const> streams() const { return {context_->streams, context_->nb_streams}; }

  /// By the first of FFmpeg's names for it.
  bool is_format(std::string_view name) const;
  bool holds_images() const;
  /// False for images and bare streams, whose times FFmpeg makes up.
  bool has_times() const { return !holds_images() && (context_->iformat->flags & AVFMT_NOTIMESTAMPS) == 0; }
  /// Empty if the input cannot be read a second time.
  std::string path_to_reopen() const;

  /// The main video track, which is the Zoetrope one if there is any. From now on, read() gives only its packets.
  AVStream& select_video();

  /// The next packet of any track that is not discarded, valid until the next call. Null at the end.
  AVPacket* read();

  /// The first sign of damage met so far, as a line for the user; empty if none.
  const std::string& fault() const { return fault_; }

  /// With no frame times yet.
  Timeline timeline() const;
  std::optional<double> fraction_read() const { return file_ ? file_->fraction_read() : std::nullopt; }

 private:
  void open(const std::string& path, const AVInputFormat* format);
  void note_fault(const std::string& cause);

  std::string name_;
  std::optional<InputFile> file_;
  std::optional<FileBridge> bridge_;
  Owned<AVFormatContext> context_;
  Owned<AVPacket> packet_ = own(lib().av_packet_alloc());
  std::string fault_;
};

}  // namespace zoe::ffmpeg
