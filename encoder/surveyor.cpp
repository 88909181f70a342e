#include "encoder/surveyor.h"

#include "encoder/rate/rate_control.h"

namespace zoe {
namespace {

/// Frames that may wait for their forecasts, so that the threads have work while the next picture is read.
constexpr size_t kPendingForecasts = 16;
/// A scan analyses one block in this many each way.
constexpr int kScanSpacing = 4;

EncoderConfiguration survey_configuration(const VideoFormat& format, EncoderSettings settings) {
  settings.search = SearchMethod::kHierarchical;
  EncoderConfiguration configuration(format, settings);
  configuration.tools = configuration.tools.without({Tool::kTemporalFilter, Tool::kRepeatSearch});
  if (!settings.two_pass) configuration.effort.lookahead_spacing = kScanSpacing;
  return configuration;
}

}  // namespace

Surveyor::Surveyor(const VideoFormat& format, const EncoderSettings& settings)
    : configuration_(survey_configuration(format, settings)),
      scheduler_(std::make_unique<Scheduler>(settings.threads)),
      lookahead_(configuration_, *scheduler_, qp_guess(rate_target(configuration_), std::make_shared<Survey>())),
      survey_(rate_target(configuration_).buffer) {}

// The threads must stop before anything that they use is destroyed.
Surveyor::~Surveyor() { scheduler_.reset(); }

void Surveyor::send(std::shared_ptr<Picture> picture, std::optional<double> seconds) {
  collect(lookahead_.add(std::move(picture), seconds.value_or(configuration_.frame_seconds())), kPendingForecasts);
}

Survey Surveyor::finish() {
  collect(lookahead_.finish(), 0);
  return survey_;
}

void Surveyor::collect(const Lookahead::Frames& released, size_t most_pending) {
  pending_.insert(pending_.end(), released.begin(), released.end());
  for (; pending_.size() > most_pending; pending_.pop_front()) {
    const PreparedFrame& frame = *pending_.front();
    scheduler_->wait(frame.weighed);
    survey_.add(frame.own_forecast());
  }
}

}  // namespace zoe
