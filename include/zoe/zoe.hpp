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

/// What the library's instances have in common.
template <class Handle, auto create, auto destroy, auto set_option, auto last_error>
class Instance {
 public:
  /// Whether it was flushed and everything has been received.
  bool ended() const { return ended_; }

 protected:
  explicit Instance(const Options& options) : Instance() {
    for (const auto& [name, value] : options) check(set_option(handle(), name.c_str(), value.c_str()));
  }

  Instance() : handle_(create(), destroy) {
    if (!handle_) throw std::bad_alloc();
  }

  void resume() { ended_ = false; }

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
  void send_timed(const zoe_picture& picture, double seconds) {
    check(zoe_encoder_send_timed_frame(handle(), &picture, seconds));
  }
  void flush() { check(zoe_encoder_flush(handle())); }

  /// Nothing if the encoder needs input or has ended. The data is valid until the next call.
  std::optional<zoe_packet> receive() {
    zoe_packet packet{};
    return check(zoe_encoder_receive_packet(handle(), &packet)) ? std::optional(packet) : std::nullopt;
  }

  int delay() const { return zoe_encoder_delay(handle()); }

  /// After the last packet: a line for each way in which rate control fell short.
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
  void send_timed(const void* data, size_t size, int64_t timestamp) {
    check(zoe_decoder_send_timed_packet(handle(), static_cast<const uint8_t*>(data), size, timestamp));
  }
  void flush() { check(zoe_decoder_flush(handle())); }
  void restart(const std::optional<zoe_key_frame>& key = std::nullopt, int64_t first_frame = 0) {
    check(zoe_decoder_restart(handle(), key ? &*key : nullptr, first_frame));
    resume();
  }

  /// Nothing if the decoder needs input or has ended. The planes are valid until the next call.
  std::optional<zoe_frame> receive() {
    zoe_frame frame{};
    return check(zoe_decoder_receive_frame(handle(), &frame)) ? std::optional(frame) : std::nullopt;
  }

  /// Of the frame last received.
  std::optional<int64_t> timestamp() const {
    const int64_t time = zoe_decoder_timestamp(handle());
    return time != ZOE_NO_TIMESTAMP ? std::optional(time) : std::nullopt;
  }

  /// One line for each fault found in the stream since the last call.
  std::vector<std::string> take_faults() {
    std::vector<std::string> faults;
    while (const char* fault = zoe_decoder_next_fault(handle())) faults.emplace_back(fault);
    return faults;
  }
};

/// Nothing unless the bytes start with a whole header that this library can read.
inline std::optional<zoe_format> read_format(const void* data, size_t size) {
  zoe_format format{};
  const bool is_read = zoe_read_format(static_cast<const uint8_t*>(data), size, &format) == ZOE_OK;
  return is_read ? std::optional(format) : std::nullopt;
}

class Parser : public detail::Instance<zoe_parser, zoe_parser_create, zoe_parser_destroy, nullptr, zoe_parser_error> {
 public:
  void send(const void* data, size_t size) {
    check(zoe_parser_send(handle(), static_cast<const uint8_t*>(data), size));
  }
  void flush() { check(zoe_parser_flush(handle())); }
  void restart(const std::optional<zoe_key_frame>& key = std::nullopt) {
    check(zoe_parser_restart(handle(), key ? &*key : nullptr));
    resume();
  }

  /// Nothing if the parser needs input or has ended. The data is valid until the next call.
  std::optional<zoe_packet> receive() {
    zoe_packet packet{};
    return check(zoe_parser_receive_packet(handle(), &packet)) ? std::optional(packet) : std::nullopt;
  }

  /// The last one received.
  std::optional<zoe_key_frame> key_frame() {
    zoe_key_frame key{};
    return check(zoe_parser_key_frame(handle(), &key)) ? std::optional(key) : std::nullopt;
  }
};

class Index : public detail::Instance<zoe_index, zoe_index_create, zoe_index_destroy, nullptr, zoe_index_error> {
 public:
  /// `read(int64_t position, uint8_t* bytes, size_t size)` must fill `bytes` from the file, or throw.
  template <class Read>
  Index(int64_t file_size, Read read) {
    check(zoe_index_start(handle(), file_size));
    int64_t position = 0;
    size_t size = 0;
    while (check(zoe_index_wanted(handle(), &position, &size))) {
      std::vector<uint8_t> bytes(size);
      read(position, bytes.data(), size);
      check(zoe_index_send(handle(), bytes.data(), size));
    }
  }

  /// 0 if the file has no index.
  int64_t frames() const { return zoe_index_frames(handle()); }

  /// Nothing if the file has no index.
  std::optional<zoe_key_frame> find(int64_t display_index) {
    zoe_key_frame key{};
    return frames() > 0 && check(zoe_index_find(handle(), display_index, &key)) ? std::optional(key) : std::nullopt;
  }
};

}  // namespace libzoe

#endif
