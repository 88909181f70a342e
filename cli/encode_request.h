#pragma once

#include <filesystem>
#include <string>

#include "cli/encode_log.h"
#include "lab/chunks/request.h"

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

/// Whether the input can be read twice, and never keeps a reader waiting.
inline bool is_stored(const std::filesystem::path& path) {
  return path != "-" && (!exists(path) || is_regular_file(path));
}

}  // namespace zoe::cli
