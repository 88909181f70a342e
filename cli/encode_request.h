#pragma once

#include <filesystem>
#include <string>

#include "cli/encode_log.h"
#include "lab/chunks/request.h"
#include "media/stream_output.h"

namespace zoe::cli {

struct EncodeRequest {
  std::string input_path;
  std::string output_path;
  InputOptions input;
  EncoderSettings settings;
  LogRequest log;
  bool copy_audio = true;
  bool skip_scan = false;
  ChunkOptions chunks;
  std::string chunk_option;  ///< One that was given and needs --chunks.
  bool is_worker = false;
};

inline PacketTiming packet_timing_for(const EncoderSettings& settings) {
  return settings.compatible == Release::k1_0 ? PacketTiming::kRising : PacketTiming::kExactKeys;
}

/// Whether the input can be read twice, and never keeps a reader waiting.
inline bool is_stored(const std::filesystem::path& path) {
  return path != "-" && (!exists(path) || is_regular_file(path));
}

}  // namespace zoe::cli
