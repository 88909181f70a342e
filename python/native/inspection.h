#pragma once

#include "buffers.h"
#include "records.h"

namespace binding {

/// A decoded frame, with all that the decoder tells of it.
class Inspection {
 public:
  Inspection(const zoe_decoder* decoder, const zoe_frame& frame)
      : inspection_(zoe_decoder_inspect_frame(decoder), zoe_inspection_destroy),
        format_(frame.format),
        is_damaged_(frame.damaged != 0) {
    if (!inspection_) throw std::bad_alloc();
  }

  py::dict format() const { return record_of(format_); }
  py::dict info() const { return record_of(inspection_->info); }
  bool is_damaged() const { return is_damaged_; }
  bool has_blocks() const { return inspection_->block_count > 0; }
  py::dict bits() const { return record_of(inspection_->bits); }

  std::vector<View> picture() const { return planes_of(inspection_->picture); }
  std::vector<View> prediction() const { return planes_of(inspection_->prediction); }
  std::vector<View> unfiltered() const { return planes_of(inspection_->unfiltered); }

  std::map<std::string, View> blocks() const {
    const zoe_block& first = first_of(inspection_->blocks);
    const auto field = [&](const auto& value) { return column(value, inspection_->block_count, sizeof first); };
    return {{"x", field(first.x)},
            {"y", field(first.y)},
            {"width", field(first.width)},
            {"height", field(first.height)},
            {"mode", field(first.mode)},
            {"qp", field(first.qp)},
            {"mode_bits", field(first.bits.modes)},
            {"vector_bits", field(first.bits.vectors)},
            {"coefficient_bits", field(first.bits.coefficients)},
            {"first_vector", field(first.first_vector)},
            {"vector_count", field(first.vector_count)},
            {"first_level", field(first.first_level)},
            {"level_count", field(first.level_count)}};
  }

  std::map<std::string, View> vectors() const {
    const zoe_vector& first = first_of(inspection_->vectors);
    const auto field = [&](const auto& value) { return column(value, inspection_->vector_count, sizeof first); };
    return {{"reference", field(first.reference)}, {"dx", field(first.x)}, {"dy", field(first.y)}};
  }

  View levels() const { return column(first_of(inspection_->levels), inspection_->level_count, sizeof(int16_t)); }

  py::dict syntax(size_t index) const {
    if (index >= inspection_->block_count) throw py::index_error("there is no such block");
    const zoe_block& block = inspection_->blocks[index];
    py::dict elements;
    for (size_t count = 0; count < block.element_count; ++count) {
      const zoe_element& element = inspection_->elements[block.first_element + count];
      elements[element.name] = element.value;
    }
    return elements;
  }

 private:
  /// An empty array may be null.
  template <class Item>
  static const Item& first_of(const Item* items) {
    static const Item none{};
    return items != nullptr ? *items : none;
  }

  template <class Value>
  View column(const Value& first, size_t count, py::ssize_t stride) const {
    return {
        inspection_, &first, py::format_descriptor<Value>::format(), sizeof first, {static_cast<py::ssize_t>(count)},
        {stride}};
  }

  std::vector<View> planes_of(const zoe_picture& picture) const {
    const py::ssize_t bytes = sample_bytes(format_);
    std::vector<View> planes;
    for (int plane = 0; plane < plane_count(format_) && picture.planes[plane] != nullptr; ++plane) {
      planes.push_back({inspection_,
                        picture.planes[plane],
                        bytes == 1 ? "B" : "H",
                        bytes,
                        plane_shape(format_, plane),
                        {picture.strides[plane], bytes}});
    }
    return planes;
  }

  std::shared_ptr<const zoe_inspection> inspection_;
  zoe_format format_;
  bool is_damaged_;
};

}  // namespace binding
