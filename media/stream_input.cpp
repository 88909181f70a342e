#include "media/stream_input.h"

#include <utility>
#include <vector>

#include "common/stream/file_index.h"

namespace zoe {
namespace {

class BareStreamInput : public StreamInput {
 public:
  explicit BareStreamInput(InputFile file) : file_(std::move(file)) {}

  std::string name() const override { return file_.name(); }
  std::span<const uint8_t> read() override { return std::span(chunk_).first(file_.read_some(chunk_)); }
  std::optional<double> fraction_read() const override { return file_.fraction_read(); }
  bool can_leap() const override { return file_.size() && file_.position() == 0; }
  void rewind() override { file_.seek(0); }

  std::optional<KeyPlace> leap_to_frame(int64_t display_index) override {
    FileIndex index(file_.size().value());
    while (const std::optional<ByteRange> range = index.wanted()) {
      std::vector<uint8_t> tail(range->size);
      file_.seek(range->position);
      file_.read(tail);
      index.send(tail);
    }
    if (!index.is_whole()) return std::nullopt;
    const KeyPlace key = index.key_for(display_index);
    file_.seek(key.position);
    return key;
  }

 private:
  InputFile file_;
  std::vector<uint8_t> chunk_ = std::vector<uint8_t>(size_t{1} << 16);
};

}  // namespace

std::unique_ptr<StreamInput> open_bare_stream(InputFile file) {
  return std::make_unique<BareStreamInput>(std::move(file));
}

}  // namespace zoe
