#include "media/video_writer.h"

#include <string_view>
#include <vector>

#include "media/byte_rows.h"
#include "media/containers.h"
#include "media/ffmpeg/writers.h"
#include "media/output_file.h"
#include "media/text.h"
#include "media/y4m_header.h"

namespace zoe {
namespace {

/// Writes a header once, and then a marker and the planes for each frame.
class PlanarWriter : public VideoWriter {
 public:
  PlanarWriter(const std::string& path, std::string_view header, std::string_view frame_marker)
      : file_(path), frame_marker_(frame_marker) {
    file_.write(header);
  }

  void write(const Picture& picture) override {
    rows_.assign({{frame_marker_.data(), frame_marker_.size()}});
    for (int plane = 0; plane < picture.geometry().planes(); ++plane) append_rows(rows_, picture, plane);
    file_.write(rows_);
  }

  void finish() override { file_.commit(); }

 private:
  OutputFile file_;
  std::string frame_marker_;
  std::vector<iovec> rows_;
};

}  // namespace

std::unique_ptr<VideoWriter> create_video(const std::string& path, const VideoFormat& format,
                                          const Carryover& carryover) {
  if (names_container(path)) return ffmpeg::create_ffv1(path, format, carryover);
  if (extension_of(path) == ".png") return ffmpeg::create_png_files(path, format, carryover.first_frame);
  return create_video_as(extension_of(path) == ".yuv" ? "yuv" : "y4m", path, format);
}

std::unique_ptr<VideoWriter> create_video_as(std::string_view pipe_format, const std::string& path,
                                             const VideoFormat& format, const Carryover& carryover) {
  if (pipe_format == "nut") return ffmpeg::create_uncompressed({path, "nut"}, format, carryover);
  if (pipe_format == "mkv") return ffmpeg::create_uncompressed({path, "matroska"}, format, carryover);
  if (pipe_format == "yuv") return std::make_unique<PlanarWriter>(path, "", "");
  return std::make_unique<PlanarWriter>(path, y4m_header(format), "FRAME\n");
}

}  // namespace zoe
