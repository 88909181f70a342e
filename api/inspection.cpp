#include "api/inspection.h"

#include <algorithm>
#include <array>
#include <new>
#include <vector>

#include "api/views.h"

namespace zoe::api {
namespace {

constexpr std::array kModeNames{"intra", "inter", "merge", "skip", "copy"};
static_assert(kModeNames.size() == ZOE_MODE_COPY + 1);

zoe_bits c_bits(const BitSplit& bits) { return {bits.headers, bits.modes, bits.vectors, bits.coefficients}; }

uint32_t count_of(const auto& items) { return static_cast<uint32_t>(items.size()); }

/// A zoe_inspection with all that it points to.
class OwnedInspection : public zoe_inspection {
 public:
  explicit OwnedInspection(DecodedFrame frame) : zoe_inspection{}, frame_(std::move(frame)) {
    info = view_of(frame_.info);
    picture = view_of(*frame_.picture);
    if (frame_.inspection) describe(*frame_.inspection);
  }

 private:
  void describe(const FrameInspection& coding) {
    for (const InspectedBlock& block : coding.blocks) add(block);
    prediction = view_of(*coding.prediction);
    unfiltered = view_of(*coding.unfiltered);
    bits = c_bits(coding.bits);
    blocks = blocks_.data();
    block_count = blocks_.size();
    vectors = vectors_.data();
    vector_count = vectors_.size();
    levels = levels_.data();
    level_count = levels_.size();
    elements = elements_.data();
    element_count = elements_.size();
  }

  void add(const InspectedBlock& block) {
    blocks_.push_back({.x = block.rect.x,
                       .y = block.rect.y,
                       .width = block.rect.width,
                       .height = block.rect.height,
                       .mode = static_cast<int32_t>(std::ranges::find(kModeNames, block.mode) - kModeNames.begin()),
                       .qp = block.qp,
                       .first_vector = count_of(vectors_),
                       .vector_count = count_of(block.vectors),
                       .first_level = count_of(levels_),
                       .level_count = count_of(block.levels),
                       .first_element = count_of(elements_),
                       .element_count = count_of(block.syntax),
                       .bits = c_bits(block.bits)});
    for (const InspectedVector& vector : block.vectors) vectors_.push_back({vector.reference, vector.x, vector.y});
    levels_.insert(levels_.end(), block.levels.begin(), block.levels.end());
    for (const auto& [name, value] : block.syntax) elements_.push_back({name.c_str(), value.c_str()});
  }

  DecodedFrame frame_;
  std::vector<zoe_block> blocks_;
  std::vector<zoe_vector> vectors_;
  std::vector<int16_t> levels_;
  std::vector<zoe_element> elements_;
};

}  // namespace
}  // namespace zoe::api

const zoe_inspection* zoe_decoder_inspect_frame(const zoe_decoder* decoder) {
  if (decoder == nullptr || !zoe::api::last_frame_of(*decoder).picture) return nullptr;
  try {
    return new zoe::api::OwnedInspection(zoe::api::last_frame_of(*decoder));
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void zoe_inspection_destroy(const zoe_inspection* inspection) {
  delete static_cast<const zoe::api::OwnedInspection*>(inspection);
}

const char* zoe_mode_name(int mode) {
  return mode >= 0 && mode < std::ssize(zoe::api::kModeNames) ? zoe::api::kModeNames[mode] : nullptr;
}
