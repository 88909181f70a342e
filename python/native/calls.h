#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <zoe/analysis.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace binding {

namespace py = pybind11;

[[noreturn]] inline void raise_error(zoe_status status, const std::string& message) {
  const py::object error = py::module_::import("zoetrope.errors").attr("error_for")(static_cast<int>(status), message);
  PyErr_SetObject(py::type::of(error).ptr(), error.ptr());
  throw py::error_already_set();
}

/// An encoder, decoder or meter. The Python class around it lets one thread in at a time.
template <class Handle, auto create, auto destroy, auto last_error>
class Instance {
 protected:
  Instance() : handle_(create(), destroy) {
    if (!handle_) throw std::bad_alloc();
  }

  Handle* handle() const { return handle_.get(); }

  /// Calls libzoe without the interpreter's lock. True for ZOE_OK; an error becomes an exception.
  template <class Function, class... Arguments>
  bool call(Function function, Arguments... arguments) {
    const zoe_status status = [&] {
      const py::gil_scoped_release unlocked;
      return function(handle(), arguments...);
    }();
    if (status < 0) raise_error(status, last_error(handle()));
    return status == ZOE_OK;
  }

  std::vector<std::string> take_lines(const char* (*next_line)(Handle*)) {
    std::vector<std::string> lines;
    while (const char* line = next_line(handle())) lines.emplace_back(line);
    return lines;
  }

 private:
  std::unique_ptr<Handle, decltype(destroy)> handle_;
};

using Options = std::map<std::string, std::string>;

}  // namespace binding
