// zoetrope._native: libzoe's calls, nearly one for one. The package's Python gives them their public form.
#include <optional>

#include "inspection.h"

namespace binding {
namespace {

using Planes = std::vector<py::buffer>;

class Encoder : Instance<zoe_encoder, zoe_encoder_create, zoe_encoder_destroy, zoe_encoder_error> {
 public:
  explicit Encoder(const Options& options) {
    for (const auto& [name, value] : options) call(zoe_encoder_set_option, name.c_str(), value.c_str());
  }

  void start(const py::dict& record) {
    const zoe_format format = format_in(record);
    call(zoe_encoder_start, &format);
    format_ = format;
  }

  void send(const Planes& planes, std::optional<double> seconds) {
    const BorrowedPicture picture(planes, format_);
    if (seconds) {
      call(zoe_encoder_send_timed_frame, picture.get(), *seconds);
    } else {
      call(zoe_encoder_send_frame, picture.get());
    }
  }

  void flush() { call(zoe_encoder_flush); }

  /// The bytes and the frame's statistics, or None.
  py::object receive() {
    zoe_packet packet{};
    if (!call(zoe_encoder_receive_packet, &packet)) return py::none();
    const py::bytes data(reinterpret_cast<const char*>(packet.data), packet.size);
    if (packet.type == 0) return py::make_tuple(data, py::none());
    zoe_frame_statistics statistics{};
    call(zoe_encoder_frame_statistics, &statistics);
    return py::make_tuple(data, record_of(statistics));
  }

  std::vector<std::string> take_warnings() { return take_lines(zoe_encoder_next_warning); }

 private:
  zoe_format format_{};
};

class Decoder : Instance<zoe_decoder, zoe_decoder_create, zoe_decoder_destroy, zoe_decoder_error> {
 public:
  explicit Decoder(const Options& options) {
    for (const auto& [name, value] : options) call(zoe_decoder_set_option, name.c_str(), value.c_str());
  }

  void send(const py::buffer& data) {
    const py::buffer_info bytes = data.request();
    if (PyBuffer_IsContiguous(bytes.view(), 'C') == 0) raise_error(ZOE_ERROR_USAGE, "the bytes are not contiguous");
    call(zoe_decoder_send_packet, static_cast<const uint8_t*>(bytes.ptr), static_cast<size_t>(bytes.view()->len));
  }

  void flush() { call(zoe_decoder_flush); }

  std::optional<Inspection> receive() {
    zoe_frame frame{};
    if (!call(zoe_decoder_receive_frame, &frame)) return std::nullopt;
    return Inspection(handle(), frame);
  }

  std::vector<std::string> take_faults() { return take_lines(zoe_decoder_next_fault); }
};

class Meter : Instance<zoe_meter, zoe_meter_create, zoe_meter_destroy, zoe_meter_error> {
 public:
  py::dict measure(const py::dict& record, const Planes& original, const Planes& distorted) {
    const zoe_format format = format_in(record);
    zoe_quality quality{};
    call(zoe_meter_measure, &format, BorrowedPicture(original, format).get(), BorrowedPicture(distorted, format).get(),
         &quality);
    return record_of(quality);
  }

  py::dict summary() {
    zoe_quality_summary summary{};
    call(zoe_meter_summary, &summary);
    return record_of(summary);
  }
};

using Curve = std::vector<std::pair<double, double>>;

std::vector<zoe_rate_point> points_of(const Curve& curve) {
  std::vector<zoe_rate_point> points;
  for (const auto& [rate, quality] : curve) points.push_back({rate, quality});
  return points;
}

/// The value, and the problem if there is none.
template <auto compare>
std::pair<double, std::string> delta(const Curve& anchor, const Curve& test) {
  const zoe_delta result = compare(points_of(anchor).data(), anchor.size(), points_of(test).data(), test.size());
  return {result.value, result.problem};
}

std::vector<std::string> mode_names() {
  std::vector<std::string> names;
  while (const char* name = zoe_mode_name(static_cast<int>(names.size()))) names.emplace_back(name);
  return names;
}

void define(py::module_& module) {
  module.def("version", zoe_version).def("mode_names", mode_names);
  module.def("bd_rate", delta<zoe_bd_rate>).def("bd_quality", delta<zoe_bd_quality>);
  py::class_<View>(module, "View", py::buffer_protocol()).def_buffer(&View::buffer);
  py::class_<Inspection>(module, "Inspection")
      .def("format", &Inspection::format)
      .def("info", &Inspection::info)
      .def("is_damaged", &Inspection::is_damaged)
      .def("has_blocks", &Inspection::has_blocks)
      .def("bits", &Inspection::bits)
      .def("picture", &Inspection::picture)
      .def("prediction", &Inspection::prediction)
      .def("unfiltered", &Inspection::unfiltered)
      .def("blocks", &Inspection::blocks)
      .def("vectors", &Inspection::vectors)
      .def("levels", &Inspection::levels)
      .def("syntax", &Inspection::syntax);
  py::class_<Encoder>(module, "Encoder")
      .def(py::init<const Options&>())
      .def("start", &Encoder::start)
      .def("send", &Encoder::send)
      .def("flush", &Encoder::flush)
      .def("receive", &Encoder::receive)
      .def("take_warnings", &Encoder::take_warnings);
  py::class_<Decoder>(module, "Decoder")
      .def(py::init<const Options&>())
      .def("send", &Decoder::send)
      .def("flush", &Decoder::flush)
      .def("receive", &Decoder::receive)
      .def("take_faults", &Decoder::take_faults);
  py::class_<Meter>(module, "Meter").def(py::init()).def("measure", &Meter::measure).def("summary", &Meter::summary);
}

}  // namespace
}  // namespace binding

PYBIND11_MODULE(_native, module) { binding::define(module); }
