#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/format_json.h"
#include "cli/options.h"
#include "common/error.h"
#include "lab/stream_listing.h"
#include "media/stream_input.h"

namespace zoe::cli {
namespace {

struct InfoRequest {
  std::string path;
  bool as_json = false;
};

Json header_json(const Listing& listing) {
  Json header{{"format_version", kFormatVersion}};
  header.update(format_json(listing.stream.format));
  header["tools"] = Json::array();
  for (const ToolInfo& tool : all_tools()) {
    if (listing.stream.tools.has(tool.tool)) header["tools"].push_back(tool.name);
  }
  header["needs_release"] = kReleaseNames[static_cast<size_t>(release_for(listing.stream.tools))];
  header["frame_count"] = listing.frames.size();
  header["bytes"] = listing.bytes;
  header["header_bytes"] = listing.header_bytes;
  header["kbps"] = kilobit_rate(listing.bytes, std::ssize(listing.frames), listing.stream.format.frame_rate);
  return header;
}

Json listing_json(const Listing& listing) {
  Json json = header_json(listing);
  json["faults"] = listing.faults;
  for (const FrameInfo& frame : listing.frames) {
    json["frames"].push_back({{"frame", frame.display_index},
                              {"coded", frame.coding_index},
                              {"type", std::string{letter_of(frame.type)}},
                              {"level", frame.level},
                              {"qp", frame.qp},
                              {"bytes", frame.bytes},
                              {"references", frame.references}});
  }
  return json;
}

/// Without JSON's punctuation.
std::string plain_text(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (!value.is_structured())
    return value.is_number_float() ? fmt::format("{:.7g}", value.get<double>()) : value.dump();
  std::string text;
  for (const auto& [key, member] : value.items()) {
    if (!text.empty()) text += value.is_object() ? ", " : " ";
    text += (value.is_object() ? key + " " : "") + plain_text(member);
  }
  return text;
}

std::string listing_text(const Listing& listing) {
  const Json header = header_json(listing);
  std::string text;
  for (const auto& [key, value] : header.items()) {
    if (!value.is_null()) text += fmt::format("{:19}{}\n", key, plain_text(value));
  }
  text += "\n frame  coded  type  level  qp     bytes  references\n";
  for (const FrameInfo& frame : listing.frames) {
    text += fmt::format("{:6} {:6} {:>5} {:6} {:3} {:9}  {}\n", frame.display_index, frame.coding_index,
                        letter_of(frame.type), frame.level, frame.qp, frame.bytes,
                        frame.references.empty() ? "-" : plain_text(frame.references));
  }
  return text;
}

ExitStatus info(const InfoRequest& request) {
  const Listing listing = scan(*open_stream(request.path));
  print(request.as_json ? json_text(listing_json(listing)) : listing_text(listing));
  return report_faults(listing.faults);
}

}  // namespace

Command info_command() {
  const auto request = std::make_shared<InfoRequest>();
  return {.name = "info",
          .summary = "List a stream's header, and each frame's type, size and references",
          .options = {stream_argument(request->path), {"--json", "", "Print JSON.", store(request->as_json)}},
          .examples = {{"zoe info clip.zoe", "See the structure that the encoder chose."},
                       {"zoe info clip.mkv --json | jq .frame_count", "Count the frames."}},
          .run = [request] { return info(*request); }};
}

}  // namespace zoe::cli
