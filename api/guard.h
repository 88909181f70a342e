#pragma once

#include <zoe/zoe.h>

#include <array>
#include <cstdio>
#include <exception>
#include <new>

#include "common/error.h"

namespace zoe::api {

/// An instance's last error. Recording one needs no memory, since that may be what ran out.
struct ErrorState {
  std::array<char, 512> message{};
  zoe_status fatal = ZOE_OK;

  zoe_status record(zoe_status status, const char* text) {
    std::snprintf(message.data(), message.size(), "%s", text);
    if (status != ZOE_ERROR_USAGE) fatal = status;
    return status;
  }
};

inline void require(bool condition, const char* otherwise) {
  if (!condition) throw UsageError(otherwise);
}

/// Runs the body of an API function, and turns whatever it throws into a status.
template <class Instance, class Body>
zoe_status guarded(Instance* instance, Body body) noexcept {
  if (instance == nullptr) return ZOE_ERROR_USAGE;
  ErrorState& error = instance->error;
  if (error.fatal != ZOE_OK) return error.fatal;
  try {
    return body();
  } catch (const UsageError& cause) {
    return error.record(ZOE_ERROR_USAGE, cause.what());
  } catch (const StreamError& cause) {
    return error.record(ZOE_ERROR_STREAM, cause.what());
  } catch (const std::bad_alloc&) {
    return error.record(ZOE_ERROR_MEMORY, "out of memory; use fewer threads or smaller pictures");
  } catch (const std::exception& cause) {
    return error.record(ZOE_ERROR_OTHER, cause.what());
  }
}

template <class Instance>
Instance* create() noexcept {
  try {
    return new Instance;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

template <class Instance>
const char* last_error(const Instance* instance) {
  return instance != nullptr ? instance->error.message.data() : "the instance is null";
}

}  // namespace zoe::api
