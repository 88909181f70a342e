// What the codec asks of a system, and WASI's libraries lack.
//
// They cannot unwind, so a throw goes straight to JavaScript with its message, and the instance is dropped. That loses
// nothing: the decoder throws only where it gives up, never for damage that it can pass.

#include <cstddef>
#include <exception>
#include <new>
#include <typeinfo>

#include "common/platform.h"

extern "C" {

[[noreturn, clang::import_module("host"), clang::import_name("fail")]] void host_fail(const char* message);

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the names are those of the C++ ABI.
void* __cxa_allocate_exception(size_t bytes) noexcept { return operator new(bytes); }

void __cxa_throw(void* thrown, std::type_info* type, void (* /*destroy*/)(void*)) {
  host_fail(*type == typeid(std::bad_alloc) ? "out of memory" : static_cast<std::exception*>(thrown)->what());
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
}

// Without a handler, this library's operator new gives null.
[[gnu::constructor]] static void fail_when_memory_runs_out() {
  std::set_new_handler([] { throw std::bad_alloc(); });
}

void zoe::platform::ask_for_huge_pages(void* /*memory*/, size_t /*bytes*/) {}
