#include "lab/compare/run_json.h"

#include <fstream>
#include <limits>
#include <nlohmann/json.hpp>

#include "lab/report/text.h"

namespace zoe {
namespace {

using Json = nlohmann::ordered_json;

/// A peer has only the last of these.
constexpr std::array kOptionalFigures{std::pair("search_points", &RunResult::search_points),
                                      std::pair("me_points", &RunResult::me_points),
                                      std::pair("mean_qp", &RunResult::mean_qp), std::pair("vmaf", &RunResult::vmaf)};

void put_psnr(Json& object, const std::vector<double>& psnr) {
  for (size_t plane = 0; plane < psnr.size(); ++plane) object[kPsnrKeys.at(plane)] = psnr[plane];
}

double decibels(const Json& value) {
  return value.is_null() ? std::numeric_limits<double>::infinity() : value.get<double>();
}

std::vector<double> psnr_in(const Json& object) {
  std::vector<double> psnr;
  for (const char* key : kPsnrKeys) {
    if (object.contains(key)) psnr.push_back(decibels(object[key]));
  }
  return psnr;
}

Json frame_json(const FrameResult& frame) {
  Json object = {{"frame", frame.frame}, {"type", std::string{letter_of(frame.type)}}, {"bits", frame.bits}};
  put_psnr(object, frame.psnr);
  object["ssim"] = frame.ssim;
  if (frame.coded && frame.qp) {
    object.update({{"coded", *frame.coded}, {"qp", *frame.qp}, {"references", frame.references}});
  }
  return object;
}

FrameResult frame_in(const Json& object) {
  FrameResult frame{object.at("frame"), frame_type_named(object.at("type").get<std::string>()), object.at("bits"),
                    psnr_in(object), object.at("ssim")};
  if (object.contains("coded")) {
    frame.coded = object["coded"].get<int64_t>();
    frame.qp = object.at("qp").get<int>();
    object.at("references").get_to(frame.references);
  }
  return frame;
}

RunResult result_in(const Json& object) {
  RunResult result{object.value("error", ""), object.value("command", ""), object.value("decode_command", ""),
                   object.value("host", "")};
  if (result.failed()) return result;
  result.bytes = object.at("bytes");
  result.psnr = psnr_in(object);
  result.weighted_psnr = decibels(object.at("psnr"));
  result.mean_psnr_y = decibels(object.at("psnr_y_mean"));
  result.ssim = object.at("ssim");
  result.encode = {object.at("encode_seconds"), object.at("encode_cpu_seconds")};
  result.decode = {object.at("decode_seconds"), object.at("decode_cpu_seconds")};
  for (const auto& [key, figure] : kOptionalFigures) {
    if (object.contains(key)) result.*figure = object[key].get<double>();
  }
  for (const Json& frame : object.at("frames")) result.frames.push_back(frame_in(frame));
  result.still = object.value("still", "");
  return result;
}

Run run_in(const Json& object) {
  return {.clip = "",
          .clip_hash = object.at("clip_hash"),
          .through_ffmpeg = object.at("through_ffmpeg"),
          .build = object.at("build"),
          .arguments = object.at("arguments"),
          .threads = object.at("threads"),
          .still_frame = object.contains("still_frame") ? std::optional<int64_t>(object["still_frame"].get<int64_t>())
                                                        : std::nullopt,
          .wants_vmaf = object.value("wants_vmaf", false)};
}

template <class Value>
std::optional<Value> parse(const std::string& text, Value (*convert)(const Json&)) {
  try {
    return convert(Json::parse(text));
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

}  // namespace

Json result_json(const RunResult& result) {
  Json object = {{"command", valid_text(result.encode_command)},
                 {"decode_command", valid_text(result.decode_command)},
                 {"host", valid_text(result.host)}};
  if (result.failed()) {
    object["error"] = valid_text(result.error);
    return object;
  }
  object["bytes"] = result.bytes;
  put_psnr(object, result.psnr);
  object.update({{"psnr", result.weighted_psnr},
                 {"psnr_y_mean", result.mean_psnr_y},
                 {"ssim", result.ssim},
                 {"encode_seconds", result.encode.wall},
                 {"decode_seconds", result.decode.wall},
                 {"encode_cpu_seconds", result.encode.cpu},
                 {"decode_cpu_seconds", result.decode.cpu}});
  for (const auto& [key, figure] : kOptionalFigures) {
    if (const std::optional<double>& value = result.*figure) object[key] = *value;
  }
  Json& frames = object["frames"];
  for (const FrameResult& frame : result.frames) frames.push_back(frame_json(frame));
  return object;
}

std::string serialise(const RunResult& result) {
  Json object = result_json(result);
  if (!result.still.empty()) object["still"] = result.still;
  return object.dump();
}

std::string serialise(const Run& run) {
  Json object = {{"clip_hash", run.clip_hash}, {"through_ffmpeg", run.through_ffmpeg},
                 {"build", run.build},         {"arguments", run.arguments},
                 {"threads", run.threads},     {"wants_vmaf", run.wants_vmaf}};
  if (run.still_frame) object["still_frame"] = *run.still_frame;
  return object.dump();
}

std::optional<RunResult> parse_result(const std::string& text) { return parse(text, result_in); }

std::optional<Run> parse_run(const std::string& text) { return parse(text, run_in); }

void read_statistics(const std::string& path, RunResult& result) {
  const Json summary = Json::parse(std::ifstream(path)).at("summary");
  result.mean_qp = summary.at("mean_qp").get<double>();
  if (summary.at("search_points") == 0) return;
  result.search_points = summary.at("search_points").get<double>();
  result.me_points = summary.at("me_points").get<double>();
}

}  // namespace zoe
