// libzoe for C++17: the C API of zoe.h, which documents each call, with ownership and exceptions.
#ifndef ZOE_ZOE_HPP
#define ZOE_ZOE_HPP

#include <zoe/zoe.h>

#include <map>
#include <memory>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace libzoe {

using Options = std::map<std::string, std::string>;

class Error : public std::runtime_error {
 public:
  Error(zoe_status status, const char* message) : std::runtime_error(message), status_(status) {}
  zoe_status status() const { return status_; }

 private:
  zoe_status status_;
};

namespace detail {

/// What the encoder and the decoder have in common.
template <class Handle, auto create, auto destroy, auto set_option, auto last_error>
class Instance {
 public:
  /// Whether it was flushed and everything has been received.
  bool ended() const { return ended_; }

 protected:
  explicit Instance(const Options& options) : handle_(create(), destroy) {
    if (!handle_) throw std::bad_alloc();
    for (const auto& [name, value] : options) check(set_option(handle(), name.c_str(), value.c_str()));
  }

  Handle* handle() const { return handle_.get(); }

  /// True for ZOE_OK.
  bool check(zoe_status status) {
    if (status < 0) throw Error(status, last_error(handle()));
    ended_ = ended_ || status == ZOE_END;
    return status == ZOE_OK;
  }

 private:
  std::unique_ptr<Handle, decltype(destroy)> handle_;
  bool ended_ = false;
};

}  // namespace detail

class Encoder : public detail::Instance<zoe_encoder, zoe_encoder_create, zoe_encoder_destroy, zoe_encoder_set_option,
                                        zoe_encoder_error> {
 public:
  explicit Encoder(const zoe_format& format, const Options& options = {}) : Instance(options) {
    check(zoe_encoder_start(handle(), &format));
  }

  void send(const zoe_picture& picture) { check(zoe_encoder_send_frame(handle(), &picture)); }
  void flush() { check(zoe_encoder_flush(handle())); }

  /// Nothing if the encoder needs input or has ended. The data is valid until the next call.
  std::optional<zoe_packet> receive() {
    zoe_packet packet{};
    return check(zoe_encoder_receive_packet(handle(), &packet)) ? std::optional(packet) : std::nullopt;
  }

  /// After the last packet: a line for each rate that was not met.
  std::vector<std::string> take_warnings() {
    std::vector<std::string> warnings;
    while (const char* warning = zoe_encoder_next_warning(handle())) warnings.emplace_back(warning);
    return warnings;
  }
};

class Decoder : public detail::Instance<zoe_decoder, zoe_decoder_create, zoe_decoder_destroy, zoe_decoder_set_option,
                                        zoe_decoder_error> {
 public:
  explicit Decoder(const Options& options = {}) : Instance(options) {}

  void send(const void* data, size_t size) {
    check(zoe_decoder_send_packet(handle(), static_cast<const uint8_t*>(data), size));
  }
  void flush() { check(zoe_decoder_flush(handle())); }

  /// Nothing if the decoder needs input or has ended. The planes are valid until the next call.
  std::optional<zoe_frame> receive() {
    zoe_frame frame{};
    return check(zoe_decoder_receive_frame(handle(), &frame)) ? std::optional(frame) : std::nullopt;
  }

  /// One line for each fault found in the stream since the last call.
  std::vector<std::string> take_faults() {
    std::vector<std::string> faults;
    while (const char* fault = zoe_decoder_next_fault(handle())) faults.emplace_back(fault);
    return faults;
  }
};

}  // namespace libzoe

#endif
