#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

#include "lab/compare/run.h"

namespace zoe {

/// A result as results.json has it. An infinite PSNR is null.
nlohmann::ordered_json result_json(const RunResult& result);

/// One line of JSON, for the cache and for the trip to a worker and back. A run goes without its clip's path, which
/// means nothing on another machine.
std::string serialise(const RunResult& result);
std::string serialise(const Run& run);

/// Nothing for text that serialise() did not write.
std::optional<RunResult> parse_result(const std::string& text);
std::optional<Run> parse_run(const std::string& text);

/// Takes what only the encoder knows from the JSON file of `zoe encode --stats`.
void read_statistics(const std::string& path, RunResult& result);

}  // namespace zoe
