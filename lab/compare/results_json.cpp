#include "lab/compare/results_json.h"

#include <nlohmann/json.hpp>

#include "lab/compare/run_json.h"
#include "lab/compare/side_effects.h"
#include "lab/compare/standing.h"
#include "lab/report/text.h"
#include "media/format_names.h"

namespace zoe {
namespace {

using Json = nlohmann::ordered_json;

Json or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }

Json clip_json(const SweepClip& clip) {
  const Geometry& geometry = clip.format.geometry;
  return {{"name", valid_text(clip.name)},
          {"path", valid_text(clip.path)},
          {"hash", clip.hash},
          {"width", geometry.width},
          {"height", geometry.height},
          {"pix_fmt", pixel_format_name(geometry)},
          {"fps", frame_rate_text(clip.format.frame_rate)},
          {"frames", clip.frames}};
}

Json comparison_json(const Standing& standing) {
  Json object;
  Json problems = Json::object();
  for (const auto& [key, delta] : {std::pair{"bd_rate", standing.bd_rate},
                                   {"bd_rate_y", standing.bd_rate_y},
                                   {"bd_rate_ssim", standing.bd_rate_ssim},
                                   {"bd_psnr", standing.bd_psnr}}) {
    object[key] = or_null(delta.value);
    if (!delta.value) problems[key] = delta.problem;
  }
  object["bd_rate_vmaf"] = or_null(standing.bd_rate_vmaf.value);
  object.update({{"overlap", standing.bd_rate.overlap},
                 {"problems", problems},
                 {"encode_ratio", or_null(standing.encode_ratio)},
                 {"decode_ratio", or_null(standing.decode_ratio)}});
  return object;
}

/// Over all clips, and for each of them.
Json comparisons_json(const Sweep& sweep, size_t configuration, size_t against) {
  Json object = comparison_json(standing_of(sweep, configuration, against));
  Json& clips = object["clips"];
  for (size_t clip = 0; clip < sweep.clips.size(); ++clip) {
    clips[valid_text(sweep.clips[clip].name)] = comparison_json(standing_of(sweep, configuration, against, clip));
  }
  return object;
}

Json configuration_json(const Sweep& sweep, size_t index, const Standing& standing) {
  const Configuration& configuration = sweep.configurations[index];
  const auto if_complete = [&](double value) { return standing.complete ? Json(value) : Json(); };
  Json settings;
  for (const Setting& setting : settings_of(configuration)) settings[setting.name] = setting.value;
  Json object = {{"label", configuration.label},
                 {"encoder", encoder_name(configuration)},
                 {"settings", settings},
                 {"best", standing.best},
                 {"encode_seconds", if_complete(standing.encode_seconds)},
                 {"decode_seconds", if_complete(standing.decode_seconds)},
                 {"search_points", or_null(standing.search_points)},
                 {"me_points", or_null(standing.me_points)},
                 {"mean_qp", or_null(standing.mean_qp)}};
  object.update(comparisons_json(sweep, index, sweep.anchor));
  return object;
}

Json tool_json(const Sweep& sweep, size_t index) {
  const Configuration& ablation = sweep.configurations[index];
  Json object = {{"tool", ablation.ablated_tool->name},
                 {"description", ablation.ablated_tool->description},
                 {"configuration", sweep.configurations[ablation.ablated_from].label}};
  object.update(comparisons_json(sweep, ablation.ablated_from, index));
  return object;
}

Json run_json(const Sweep& sweep, size_t index) {
  const auto [clip, configuration, qp] = sweep.place_of(index);
  const RunResult& result = sweep.results[index];
  Json object = {{"clip", valid_text(clip.name)}, {"configuration", configuration.label}, {"qp", qp}};
  if (!result.failed()) object["kbps"] = clip.kbps(result.bytes);
  object.update(result_json(result));
  return object;
}

}  // namespace

std::string results_json(const Sweep& sweep, std::string_view version, std::string_view command) {
  Json root = {{"version", version},
               {"command", valid_text(command)},
               {"anchor", sweep.configurations[sweep.anchor].label},
               {"time", sweep.clock == &Timing::cpu ? "cpu" : "wall"},
               {"qps", sweep.qps},
               {"side_effects", side_effects(sweep.configurations)}};
  for (const char* list : {"clips", "configurations", "tools", "runs"}) root[list] = Json::array();
  for (const SweepClip& clip : sweep.clips) root["clips"].push_back(clip_json(clip));
  const std::vector<Standing> all = standings(sweep);
  for (size_t index = 0; index < all.size(); ++index) {
    root["configurations"].push_back(configuration_json(sweep, index, all[index]));
    if (sweep.configurations[index].ablated_tool != nullptr) root["tools"].push_back(tool_json(sweep, index));
  }
  for (size_t index = 0; index < sweep.results.size(); ++index) root["runs"].push_back(run_json(sweep, index));
  return root.dump(1) + '\n';
}

}  // namespace zoe
