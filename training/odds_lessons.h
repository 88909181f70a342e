#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace zoe::training {

/// One thing that a HintedCoder tells or asks its mind.
struct Event {
  enum Kind : uint16_t { kLearn, kConsider, kGlance, kClear, kSet };

  Kind kind : 3;
  uint16_t number : 13;  ///< Of the hint or, for a flag that is clear or set, of the question.
  int16_t quick;         ///< The odds of the flag's context.
  int16_t steady;
};

/// A stream as the odds network meets it. A lesson is one node or one transform.
struct Lessons {
  std::vector<Event> events;
  std::vector<size_t> starts;
  double plain_bits = 0;  ///< Of the stream without the network.
  double other_bits = 0;  ///< Those of them that the network has no say in.

  size_t count() const { return starts.size(); }
  std::span<const Event> at(size_t index) const {
    return std::span(events).subspan(starts[index],
                                     (index + 1 < count() ? starts[index + 1] : events.size()) - starts[index]);
  }
};

/// The stream must be whole, without slices, and coded arithmetically.
Lessons record_lessons(const std::string& path);

}  // namespace zoe::training
