#pragma once

#include <algorithm>
#include <array>

#include "calls.h"

/// libzoe's plain structs as dictionaries.
namespace binding {

using py::literals::operator""_a;

/// Calls visit(name, field) for each field but the chromaticities.
template <class Format, class Visit>
void visit_fields(Format& format, Visit visit) {
  visit("width", format.width);
  visit("height", format.height);
  visit("chroma", format.chroma);
  visit("bit_depth", format.bit_depth);
  visit("frame_rate_num", format.frame_rate_num);
  visit("frame_rate_den", format.frame_rate_den);
  visit("sample_aspect_num", format.sample_aspect_num);
  visit("sample_aspect_den", format.sample_aspect_den);
  visit("range", format.range);
  visit("siting", format.siting);
  visit("field_order", format.field_order);
  visit("primaries", format.primaries);
  visit("transfer", format.transfer);
  visit("matrix", format.matrix);
  visit("has_mastering_display", format.has_mastering_display);
  visit("max_luminance", format.max_luminance);
  visit("min_luminance", format.min_luminance);
  visit("has_content_light", format.has_content_light);
  visit("max_content_light", format.max_content_light);
  visit("max_frame_average_light", format.max_frame_average_light);
}

inline py::dict record_of(const zoe_format& format) {
  py::dict record("chromaticities"_a = std::to_array(format.chromaticities));
  visit_fields(format, [&](const char* name, int64_t field) { record[name] = field; });
  return record;
}

inline zoe_format format_in(const py::dict& record) {
  zoe_format format = zoe_default_format(0, 0);
  const auto read = [&]<class Field>(const char* name, Field& field) {
    try {
      if (record.contains(name)) field = record[name].cast<Field>();
    } catch (const py::cast_error&) {
      raise_error(ZOE_ERROR_USAGE, std::string("the format's ") + name + " is out of range");
    }
  };
  visit_fields(format, read);
  auto chromaticities = std::to_array(format.chromaticities);
  read("chromaticities", chromaticities);
  std::copy(chromaticities.begin(), chromaticities.end(), format.chromaticities);
  return format;
}

inline py::dict record_of(const zoe_frame_info& info) {
  const std::vector<int64_t> references(info.references, info.references + info.reference_count);
  return py::dict("frame"_a = info.display_index, "coded"_a = info.coding_index, "type"_a = info.type,
                  "level"_a = info.level, "qp"_a = info.qp, "bits"_a = 8 * info.bytes,
                  "references"_a = py::tuple(py::cast(references)));
}

inline py::dict psnr_record(const double* psnr, int planes) {
  const auto of_plane = [&](int plane) { return plane < planes ? py::cast(psnr[plane]) : py::none(); };
  return py::dict("psnr_y"_a = of_plane(0), "psnr_u"_a = of_plane(1), "psnr_v"_a = of_plane(2));
}

inline py::dict record_of(const zoe_quality& quality) {
  return py::dict(**psnr_record(quality.psnr, quality.planes), "ssim"_a = quality.ssim,
                  "ssim_y"_a = quality.plane_ssim[0]);
}

inline py::dict record_of(const zoe_quality_summary& summary) {
  return py::dict(**psnr_record(summary.overall_psnr, summary.planes), "psnr"_a = summary.weighted_psnr,
                  "psnr_y_mean"_a = summary.mean_psnr[0], "ssim"_a = summary.ssim);
}

inline py::dict record_of(const zoe_frame_statistics& frame) {
  return py::dict(**record_of(frame.info), **record_of(frame.quality), "mean_qp"_a = frame.mean_qp,
                  "search_points"_a = frame.search_points, "search_blocks"_a = frame.search_blocks);
}

inline py::dict record_of(const zoe_bits& bits) {
  return py::dict("headers"_a = bits.headers, "modes"_a = bits.modes, "vectors"_a = bits.vectors,
                  "coefficients"_a = bits.coefficients);
}

}  // namespace binding
