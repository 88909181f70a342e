#include "encoder/rehearsal.h"

namespace zoe {
namespace {

/// Each round adds some chance to the targets, and has less left to find.
constexpr float kGrowingCaution = 0.6F;

EncoderConfiguration hurried(EncoderConfiguration configuration) {
  constexpr ToolSet kNeedless{Tool::kExtraPrecision, Tool::kNeuralOdds, Tool::kFilmGrain, Tool::kRecall,
                              Tool::kResilient};
  EncoderSettings& settings = configuration.settings;
  settings.preset = configuration.effort.rehearsal_preset;
  settings.gate_observer = nullptr;
  configuration.effort = effort_of(settings);
  configuration.tools = configuration.tools.without(kNeedless).without(configuration.effort.unused_tools);
  configuration.sequence.tools = ToolSet(configuration.tools.bits() & format_tools().bits());
  configuration.sequence.max_binary_depth = configuration.effort.binary_depth;
  return configuration;
}

bool was_rehearsed(const StoredFrame& frame) { return frame.syntax_done != nullptr; }

}  // namespace

Rehearsal::Rehearsal(const EncoderConfiguration& configuration, Scheduler& scheduler, int round)
    : configuration_(hurried(configuration)),
      scheduler_(scheduler),
      encoder_(FrameEncoder::create(configuration_, scheduler)),
      boldness_(1 / (1 + kGrowingCaution * static_cast<float>(round))) {}

// It has only the nearest references, which are those that the lookahead searched.
FrameHeader Rehearsal::plain_header(const FrameHeader& real) const {
  const bool lacks_reference = real.type == FrameType::kP && !was_rehearsed(*tracker_.last_anchor().handle);
  return {.type = lacks_reference ? FrameType::kI : real.type,
          .display_index = real.display_index,
          .gap = real.gap,
          .level = real.level,
          .is_reference = real.is_reference,
          .screen_content = real.screen_content,
          .fades = real.fades};
}

std::unique_ptr<Preview> Rehearsal::submit(const std::shared_ptr<const PreparedFrame>& frame) {
  const auto stand_in =
      std::make_shared<PreparedFrame>(configuration_.sequence, plain_header(frame->frame.header()), tracker_);
  if (!frame->source->screen.has_video()) return nullptr;
  for (int index = 0; index < stand_in->frame.reference_count(); ++index) {
    if (!was_rehearsed(stand_in->frame.reference(index))) return nullptr;
  }
  stand_in->coding_index = frame->coding_index;
  stand_in->source = frame->source;
  stand_in->analysis = frame->analysis;
  stand_in->aimed = scheduler_.submit({}, frame->coding_index, {frame->analysed, frame->weighed, frame->aimed},
                                      [stand_in, frame](const Task&) { stand_in->copy_findings(frame); });
  encoder_->submit(stand_in, std::nullopt, std::make_shared<FrameOutput>());
  return preview_by_rehearsal(configuration_, frame, {stand_in, &stand_in->frame}, boldness_);
}

}  // namespace zoe
