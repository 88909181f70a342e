#include "media/interrupt.h"

#include <atomic>
#include <csignal>
#include <ctime>

namespace zoe {
namespace {

std::atomic<int> caught_signal = 0;
std::atomic<long> caught_at_ms = 0;

void note_signal(int number) {
  // Programs such as timeout signal a process and then its group, which is one request and not two.
  constexpr long kSameRequestMs = 250;
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const long now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (caught_signal == 0) {
    caught_at_ms = now_ms;
    caught_signal = number;
  } else if (now_ms - caught_at_ms > kSameRequestMs) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

void catch_interrupts() {
  std::signal(SIGINT, note_signal);
  std::signal(SIGTERM, note_signal);
}

int interrupting_signal() { return caught_signal; }

}  // namespace zoe
