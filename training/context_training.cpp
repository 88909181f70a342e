#include <fmt/format.h>

#include <limits>

#include "common/entropy/bit_counter.h"
#include "common/entropy/range_coder.h"
#include "common/syntax/frame_syntax.h"
#include "decoder/stream_reader.h"
#include "training/corpus.h"

namespace zoe::training {
namespace {

/// For each context, the flags that it coded in one frame.
struct FrameFlags {
  FrameHeader header;
  int predecessor = -1;  ///< The frame whose contexts it starts from.
  std::vector<std::vector<bool>> flags{contexts::kCount};
};

struct StreamFlags {
  std::vector<FrameFlags> frames;
  double weight = 0;  ///< Each stream counts alike, whatever its size.
  bool held_out = false;
};

class RecordingReader {
 public:
  static constexpr bool kReads = true;

  RecordingReader(RangeReader& reader, FrameFlags& frame) : reader_(reader), frame_(frame) {}

  bool flag(int context, bool unknown) {
    const bool value = reader_.flag(context, unknown);
    frame_.flags[context].push_back(value);
    return value;
  }
  uint32_t bits(int count, uint32_t unknown) { return reader_.bits(count, unknown); }

 private:
  RangeReader& reader_;
  FrameFlags& frame_;
};

StreamFlags record(const Run& run) {
  EncoderSettings plain;
  plain.disabled = {Tool::kNeuralOdds};
  const std::vector<uint8_t> bytes = encode(run, plain);
  StreamFlags stream{{}, 1 / (8.0 * kBit * static_cast<double>(bytes.size())), run.held_out};
  StreamReader packets;
  packets.send(bytes);
  packets.finish();
  FrameTracker tracker;
  ReferenceTracker<int> numbers;
  std::optional<FramePools> pools;
  while (const std::optional<StreamEvent> event = packets.next()) {
    const auto* packet = std::get_if<FramePacket>(&*event);
    if (packet == nullptr) continue;
    const SequenceHeader sequence = packets.sequence().value_or(SequenceHeader{});
    Frame frame(sequence, packet->header, tracker);
    frame.allocate_syntax(pools ? *pools : pools.emplace(sequence));
    const auto predecessor = numbers.add(packet->header, static_cast<int>(stream.frames.size())).predecessor;
    stream.frames.push_back({packet->header, predecessor ? predecessor->handle : -1});
    RangeReader reader(frame.stored()->final_contexts = frame.initial_contexts(),
                       packet->slices.front().readings.front());
    RecordingReader recorder(reader, stream.frames.back());
    code_slice(recorder, frame, packet->slices.front().superblocks);
  }
  return stream;
}

/// The sum over streams of the share of each that one context's flags would take.
double share(const std::vector<StreamFlags>& streams, bool held_out, int index, const TrainedContext& trained) {
  double sum = 0;
  std::vector<Context> finals;
  for (const StreamFlags& stream : streams) {
    if (stream.held_out != held_out) continue;
    finals.clear();
    int64_t rate = 0;
    for (const FrameFlags& frame : stream.frames) {
      Context context = trained.at(frame.header.type, frame.header.qp);
      if (frame.predecessor >= 0) context = finals[frame.predecessor];
      for (const bool flag : frame.flags[index]) {
        rate += flag_rate(context.probability(), flag);
        context.update(flag);
      }
      finals.push_back(context);
    }
    sum += static_cast<double>(rate) * stream.weight;
  }
  return sum;
}

constexpr TrainedContext kUntrained{{128, 128, 128, 128}, 1};

/// Moves one field at a time, in ever smaller steps.
TrainedContext fit(const std::vector<StreamFlags>& streams, int index) {
  // A change has to save this share of a stream, so that a context that is seldom used stays near one half.
  constexpr double kLeastGain = 1e-5;
  TrainedContext best = kUntrained;
  double best_share = share(streams, false, index, best);
  const auto consider = [&](const TrainedContext& candidate) {
    const double candidate_share = share(streams, false, index, candidate);
    if (candidate_share > best_share - kLeastGain) return false;
    best = candidate;
    best_share = candidate_share;
    return true;
  };
  const auto move = [&](int first, int count, int step) {
    TrainedContext candidate = best;
    for (int i = first; i < first + count; ++i)
      candidate.probabilities[i] = static_cast<uint8_t>(std::clamp(best.probabilities[i] + step, 2, 254));
    return consider(candidate);
  };
  for (const int step : {64, 32, 16, 8, 4}) {
    for (const auto& [first, count] : {std::pair{0, 2}, {2, 2}, {0, 1}, {1, 1}, {2, 1}, {3, 1}}) {
      if (!move(first, count, step)) move(first, count, -step);
    }
    for (uint8_t rates = 0; step <= 32 && step >= 8 && rates < TrainedContext::kRates.size(); ++rates)
      consider({best.probabilities, rates});
  }
  return best;
}

}  // namespace

std::string train_contexts(const std::vector<Run>& runs) {
  std::vector<StreamFlags> streams(runs.size());
#pragma omp parallel for schedule(dynamic)
  for (size_t i = 0; i < runs.size(); ++i) streams[i] = record(runs[i]);

  std::vector<TrainedContext> table(contexts::kCount);
#pragma omp parallel for schedule(dynamic)
  for (int index = 0; index < contexts::kCount; ++index) table[index] = fit(streams, index);

  for (const bool held_out : {false, true}) {
    const auto count =
        std::count_if(runs.begin(), runs.end(), [&](const Run& run) { return run.held_out == held_out; });
    double saved = 0;
    for (int index = 0; index < contexts::kCount; ++index)
      saved += share(streams, held_out, index, kUntrained) - share(streams, held_out, index, table[index]);
    if (count > 0)
      fmt::print(stderr, "{} clips: {:.2f}% smaller than with no training\n", held_out ? "held-out" : "training",
                 100 * saved / static_cast<double>(count));
  }

  std::string text = "inline constexpr std::array<TrainedContext, contexts::kCount> kTrainedContextTable{{";
  for (size_t i = 0; i < table.size(); ++i) {
    const auto& p = table[i].probabilities;
    text += fmt::format("{}{{{{{:3}, {:3}, {:3}, {:3}}}, {}}},", i % 4 == 0 ? "\n    " : " ", p[0], p[1], p[2], p[3],
                        table[i].rates);
  }
  return generated_header("#include \"common/entropy/context_set.h\"\n", text + "\n}};\n");
}

}  // namespace zoe::training
