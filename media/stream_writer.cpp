#include "media/stream_writer.h"

#include "media/containers.h"
#include "media/ffmpeg/writers.h"
#include "media/output_file.h"

namespace zoe {
namespace {

class BareStreamWriter : public StreamWriter {
 public:
  explicit BareStreamWriter(const std::string& path) : file_(path) {}

  void write(std::span<const uint8_t> packet, bool /*is_key*/) override { file_.write(packet); }

  void finish(std::span<const uint8_t> end_marker) override {
    file_.write(end_marker);
    file_.commit();
  }

 private:
  OutputFile file_;
};

}  // namespace

std::unique_ptr<StreamWriter> create_stream(const std::string& path, const VideoFormat& format,
                                            std::span<const uint8_t> sequence_header, const Carryover& carryover) {
  if (names_container(path)) return ffmpeg::create_muxed_stream(path, format, sequence_header, carryover);
  return std::make_unique<BareStreamWriter>(path);
}

}  // namespace zoe
