#pragma once

// WASI's libraries have no threads, and a page gets them only with special headers. This declares what the codec's
// scheduler names, for a machine with one core on which no thread can start.

#include <cerrno>
#include <cstddef>
#include <cstdlib>
#include <ctime>

// NOLINTBEGIN: these are the names and shapes of the standards.
namespace std {

struct mutex {
  void lock() {}
  void unlock() {}
};

template <class Mutex>
struct [[maybe_unused]] lock_guard {
  explicit lock_guard(Mutex&) {}
};

template <class Mutex>
struct [[maybe_unused]] unique_lock {
  explicit unique_lock(Mutex&) {}
  void lock() {}
  void unlock() {}
};

struct condition_variable {
  void notify_one() {}
  void notify_all() {}
  void wait(auto&&...) { abort(); }
};

struct thread {
  thread() = default;
  explicit thread(auto) { abort(); }
  bool joinable() const { return false; }
  void join() {}
};

}  // namespace std

inline int omp_get_num_procs() { return 1; }
inline int omp_get_thread_num() { return 0; }

#define __NEED_pthread_t
#define __NEED_pthread_attr_t
#include <bits/alltypes.h>

inline int pthread_attr_init(pthread_attr_t*) { return 0; }
inline int pthread_attr_destroy(pthread_attr_t*) { return 0; }
inline int pthread_attr_getstacksize(const pthread_attr_t*, size_t*) { return 0; }
inline int pthread_attr_setstacksize(pthread_attr_t*, size_t) { return 0; }
inline int pthread_create(pthread_t*, const pthread_attr_t*, void* (*)(void*), void*) { return EAGAIN; }
inline int pthread_join(pthread_t, void**) { return ESRCH; }

#ifndef CLOCK_THREAD_CPUTIME_ID
#define CLOCK_THREAD_CPUTIME_ID CLOCK_MONOTONIC
#endif
// NOLINTEND
