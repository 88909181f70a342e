#include "lab/inspect/inspector.h"

#include <fmt/format.h>

#include "common/error.h"
#include "lab/clip.h"
#include "media/format_names.h"

namespace zoe {
namespace {

std::unique_ptr<StreamInput> open_recorded(const std::string& path, StreamExcerpt* excerpt) {
  return excerpt != nullptr ? recorded(open_stream(path), *excerpt) : open_stream(path);
}

}  // namespace

Inspector::Inspector(const InspectorInput& input, StreamExcerpt* excerpt)
    : decoder_(open_recorded(input.stream, excerpt), {.first_frame = input.first_frame, .inspect = true}),
      next_source_frame_(input.first_frame) {
  if (input.source.empty()) return;
  source_ = open_clip(input.source, {.seek = input.source_seek + input.first_frame, .like = format()});
  if (source_->format().geometry != format().geometry) {
    throw Error(fmt::format("the stream is {} but '{}' is {}; name the clip that was encoded",
                            geometry_text(format().geometry), input.source, geometry_text(source_->format().geometry)));
  }
}

bool Inspector::has_more() {
  if (!waiting_) waiting_ = decoder_.next();
  return waiting_.has_value();
}

std::optional<InspectedFrame> Inspector::next() {
  has_more();
  std::optional<DecodedFrame> decoded = std::exchange(waiting_, std::nullopt);
  if (!decoded) return std::nullopt;
  return InspectedFrame{format(), *decoded, source_picture(decoded->info.display_index)};
}

std::shared_ptr<const Picture> Inspector::source_picture(int64_t frame) {
  if (!source_ || source_ended_) return nullptr;
  auto picture = std::make_shared<Picture>(format().geometry);
  do {
    if (!source_->read(*picture)) {
      source_ended_ = true;
      faults_.push_back(fmt::format("the source ends before frame {}, so later frames have no error picture", frame));
      return nullptr;
    }
  } while (next_source_frame_++ < frame);
  return picture;
}

std::vector<std::string> Inspector::take_notes() {
  return source_ ? source_->take_notes() : std::vector<std::string>();
}

std::vector<std::string> Inspector::take_faults() {
  for (std::string& fault : decoder_.take_faults()) faults_.push_back(std::move(fault));
  return std::exchange(faults_, {});
}

}  // namespace zoe
