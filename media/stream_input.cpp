#include "media/stream_input.h"

#include <utility>
#include <vector>

namespace zoe {
namespace {

class BareStreamInput : public StreamInput {
 public:
  explicit BareStreamInput(InputFile file) : file_(std::move(file)) {}

  std::string name() const override { return file_.name(); }
  std::span<const uint8_t> read() override { return std::span(chunk_).first(file_.read_some(chunk_)); }
  std::optional<double> fraction_read() const override { return file_.fraction_read(); }

 private:
  InputFile file_;
  std::vector<uint8_t> chunk_ = std::vector<uint8_t>(size_t{1} << 16);
};

}  // namespace

std::unique_ptr<StreamInput> open_bare_stream(InputFile file) {
  return std::make_unique<BareStreamInput>(std::move(file));
}

}  // namespace zoe
