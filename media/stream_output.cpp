#include "media/stream_output.h"

#include "media/containers.h"
#include "media/ffmpeg/writers.h"
#include "media/output_file.h"

namespace zoe {
namespace {

class BareStreamOutput : public StreamOutput {
 public:
  explicit BareStreamOutput(const std::string& path) : file_(path) {}

  void write(std::span<const uint8_t> packet, const FrameInfo& /*frame*/) override { file_.write(packet); }

  void finish(std::span<const uint8_t> end_marker) override {
    file_.write(end_marker);
    file_.commit();
  }

 private:
  OutputFile file_;
};

}  // namespace

std::unique_ptr<StreamOutput> create_stream(const std::string& path, const VideoFormat& format,
                                            std::span<const uint8_t> sequence_header, const Carryover& carryover,
                                            PacketTiming timing) {
  if (names_container(path)) return ffmpeg::create_muxed_stream(path, format, sequence_header, carryover, timing);
  return std::make_unique<BareStreamOutput>(path);
}

}  // namespace zoe
