#include "training/odds_lessons.h"

#include <cmath>
#include <fstream>
#include <iterator>
#include <stdexcept>

#include "common/entropy/range_coder.h"
#include "common/syntax/frame_syntax.h"
#include "decoder/stream_reader.h"

namespace zoe::training {
namespace {

/// Stands in for a Belief, and writes down what it is told.
class Notebook {
 public:
  explicit Notebook(Lessons& lessons) : lessons_(lessons) {}

  void forget() { lessons_.starts.push_back(lessons_.events.size()); }
  void learn(int hint) { add(Event::kLearn, hint); }

  template <class... Hints>
  void consider(Hints... hints) {
    add(Event::kConsider, 0);
    (add(Event::kGlance, hints), ...);
  }

  uint32_t probability(int question, const Context& context) {
    add(Event::kClear, question);
    lessons_.events.back().quick = static_cast<int16_t>(OddsNetwork::odds_of(context.quick()));
    lessons_.events.back().steady = static_cast<int16_t>(OddsNetwork::odds_of(context.steady()));
    return question >= questions::kSign.first ? 1 << (kProbabilityBits - 1) : context.probability();
  }

  void hear(bool value) { lessons_.events.back().kind = value ? Event::kSet : Event::kClear; }

 private:
  void add(Event::Kind kind, int number) { lessons_.events.push_back({kind, static_cast<uint16_t>(number), 0, 0}); }

  Lessons& lessons_;
};

/// Adds up the bits that flags take at the probabilities that it is given, and apart from those, all other bits.
class Tally {
 public:
  static constexpr bool kReads = false;

  Tally(const ContextSet& contexts, Lessons& lessons) : contexts_(contexts), lessons_(lessons) {}

  const Context& context(int number) const { return contexts_[number]; }
  const ContextSet& contexts() const { return contexts_; }

  bool flag(int context, uint32_t probability, bool value) {
    lessons_.plain_bits += cost(context, probability, value);
    return value;
  }

  bool flag(int context, bool value) {
    add_other(cost(context, contexts_[context].probability(), value));
    return value;
  }

  uint32_t bits(int count, uint32_t value) {
    add_other(count);
    return value & ((1U << count) - 1);
  }

 private:
  double cost(int context, uint32_t probability, bool value) {
    contexts_[context].update(value);
    return kProbabilityBits - std::log2(value ? probability : (1 << kProbabilityBits) - probability);
  }

  void add_other(double bits) {
    lessons_.plain_bits += bits;
    lessons_.other_bits += bits;
  }

  ContextSet contexts_;
  Lessons& lessons_;
};

}  // namespace

Lessons record_lessons(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot open " + path);
  StreamReader packets;
  packets.send(std::vector<uint8_t>(std::istreambuf_iterator<char>(file), {}));
  packets.finish();

  Lessons lessons;
  Notebook notebook(lessons);
  FrameTracker tracker;
  std::optional<FramePools> pools;
  while (const std::optional<StreamEvent> event = packets.next()) {
    const auto* packet = std::get_if<FramePacket>(&*event);
    if (packet == nullptr) continue;
    const SequenceHeader sequence = packets.sequence().value_or(SequenceHeader{});
    const Slice& slice = packet->slices.front();
    Frame frame(sequence, packet->header, tracker);
    frame.allocate_syntax(pools ? *pools : pools.emplace(sequence));
    ContextSet contexts = frame.initial_contexts();
    RangeReader reader(contexts, slice.readings.front());
    code_slice(reader, frame, slice.superblocks);

    Tally tally(frame.initial_contexts(), lessons);
    HintedCoder coder(tally, notebook, frame);
    code_slice_body(coder, frame, slice.superblocks);
    frame.stored()->final_contexts = tally.contexts();
  }
  lessons.events.shrink_to_fit();
  return lessons;
}

}  // namespace zoe::training
