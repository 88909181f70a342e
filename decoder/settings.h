#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "common/cpu.h"
#include "common/schedule_trace.h"
#include "common/stream/key_index.h"
#include "common/stream/limits.h"

namespace zoe {

/// Says that the bytes start at a key frame within a stream, and that the frames before it are not missed.
struct StreamEntry {
  std::optional<KeyPlace> key{};  ///< If it is known, the frame is checked against it and numbered by it.
};

struct DecoderSettings {
  int threads = 0;  ///< 0 means one for each core.
  CpuLevel cpu = best_cpu_level();
  int64_t first_frame = 0;  ///< Earlier frames are not output, and decoded only from the last key frame before it.
  bool inspect = false;     ///< Fills DecodedFrame::inspection.
  bool strict = false;      ///< Output ends at the first fault.
  bool low_delay = false;   ///< A frame that is due is waited for, and not left to the threads until more is sent.
  StreamLimits limits{};
  ScheduleTrace* trace = nullptr;  ///< For the scaling benchmark.
  std::optional<StreamEntry> start{};
  bool adds_grain = true;
};

/// One setting by name, as the command line and the library take it.
struct DecoderOption {
  std::string_view name;
  std::string_view value_hint;  ///< Empty for a switch, whose values are "true" and "false".
  std::string_view help;
  /// Throws UsageError for a bad value.
  void (*set)(DecoderSettings& settings, std::string_view value);
};

std::span<const DecoderOption> decoder_options();

/// Throws UsageError for an unknown name or a bad value.
void set_option(DecoderSettings& settings, std::string_view name, std::string_view value);

}  // namespace zoe
