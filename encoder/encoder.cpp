#include "encoder/encoder.h"

#include <cmath>
#include <deque>

#include "common/bit_depth.h"
#include "common/error.h"
#include "common/grain/grain_synthesiser.h"
#include "common/stream/framing.h"
#include "common/stream/key_index.h"
#include "common/stream/limits.h"
#include "common/stream/picture_hash.h"
#include "encoder/frame_encoder.h"
#include "encoder/lookahead/lookahead.h"
#include "encoder/rate/rate_control.h"
#include "encoder/retargeter.h"

namespace zoe {

/// Passes frames from the lookahead to their jobs, and wraps the results in coding order.
class Encoder::Pipeline {
 public:
  Pipeline(const VideoFormat& format, const EncoderSettings& settings, const std::shared_ptr<const Survey>& survey)
      : configuration_(format, settings),
        scheduler_(std::make_unique<Scheduler>(settings.threads, settings.trace)),
        lookahead_(configuration_, *scheduler_,
                   configuration_.controls_rate() ? qp_guess(rate_target(configuration_), survey) : nullptr),
        frame_encoder_(FrameEncoder::create(configuration_, *scheduler_)),
        rounder_(format.geometry),
        grain_(format.geometry, settings.cpu) {
    if (configuration_.controls_rate()) rate_control_.emplace(rate_target(configuration_), survey);
    if (configuration_.uses(Tool::kRetarget)) add_retargeter(nullptr);
    for (int round = 0; configuration_.uses(Tool::kRehearsal) && round < configuration_.effort.rehearsals; ++round)
      add_retargeter(std::make_unique<Rehearsal>(configuration_, *scheduler_, round));
  }
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  // The threads must stop before anything that they use is destroyed.
  ~Pipeline() { scheduler_.reset(); }

  std::shared_ptr<Picture> blank_picture() { return lookahead_.blank_picture(); }

  void send(std::shared_ptr<Picture> picture, std::optional<double> seconds) {
    if (finished_) throw UsageError("a picture was sent after the end of the video; start a new encoder");
    if (!picture || picture->geometry() != configuration_.geometry()) {
      throw UsageError("a picture's size or format differs from the video's; convert it first");
    }
    const bool is_duration = !seconds || (*seconds > 0 && std::isfinite(*seconds));
    if (!is_duration) throw UsageError("a frame's duration is not a positive number of seconds");
    ++frames_;
    enqueue(lookahead_.add(std::move(picture), seconds.value_or(configuration_.frame_seconds())));
  }

  void finish() {
    if (!std::exchange(finished_, true)) enqueue(lookahead_.finish());
  }

  std::optional<EncodedFrame> receive() {
    // Waiting here is what bounds the memory. A few frames beyond the lookahead's keep the threads busy meanwhile.
    const bool must_wait = finished_ || configuration_.settings.low_delay ||
                           frames_ - received_ > lookahead_.depth() + held_for_retargeting() + scheduler_->threads();
    start_frames(must_wait);
    if (running_.empty()) return std::nullopt;
    while (must_wait || scheduler_->is_done(running_.front().done())) {
      scheduler_->wait(running_.front().done());
      if (std::optional<EncodedFrame> frame = accept_oldest()) return frame;
    }
    return std::nullopt;
  }

  int delay() const {
    if (configuration_.settings.low_delay) return 0;
    const int most_for_retargeting = lookahead_.longest_group() * static_cast<int>(retargeters_.size());
    return std::max(lookahead_.most_held(), lookahead_.depth() + scheduler_->threads()) + most_for_retargeting;
  }

  std::vector<std::string> warnings() const {
    return rate_control_ ? rate_control_->warnings() : std::vector<std::string>{};
  }

  std::vector<uint8_t> sequence_header() const {
    std::vector<uint8_t> bytes;
    append_sequence_header(bytes);
    return bytes;
  }

  std::vector<uint8_t> end_marker() const {
    std::vector<uint8_t> bytes = frames_ == 0 ? sequence_header() : std::vector<uint8_t>{};
    std::ranges::copy(key_index_.end_marker(), std::back_inserter(bytes));
    return bytes;
  }

 private:
  struct RunningFrame {
    std::shared_ptr<PreparedFrame> prepared;
    std::shared_ptr<FrameOutput> result;

    const Job& done() const { return prepared->frame.stored()->syntax_done; }
  };

  void add_retargeter(std::unique_ptr<Rehearsal> rehearsal) {
    retargeters_.emplace_back(configuration_, *scheduler_, lookahead_.pictures(), std::move(rehearsal));
  }

  int held_for_retargeting() const {
    int count = 0;
    for (const Retargeter& retargeter : retargeters_) count += retargeter.held();
    return count;
  }

  void enqueue(Lookahead::Frames frames) {
    for (Retargeter& retargeter : retargeters_) {
      frames = retargeter.add(frames);
      if (finished_) std::ranges::copy(retargeter.finish(), std::back_inserter(frames));
    }
    waiting_.insert(waiting_.end(), frames.begin(), frames.end());
    start_frames(false);
  }

  /// Starts as many waiting frames as rate control allows.
  void start_frames(bool may_wait) {
    while (!waiting_.empty()) {
      const PreparedFrame& next = *waiting_.front();
      if (!rate_control_) {
        start_next({configuration_.first_qp});
        continue;
      }
      if (!rate_control_->can_plan()) return;
      if (!(may_wait && running_.empty()) && !scheduler_->is_done(next.weighed)) return;
      scheduler_->wait(next.weighed);
      start_next(rate_control_->plan(next.forecast, next.place_in_forecast));
    }
  }

  void start_next(const FramePlan& plan) {
    running_.push_back({std::move(waiting_.front()), std::make_shared<FrameOutput>()});
    waiting_.pop_front();
    frame_encoder_->submit(running_.back().prepared, plan, running_.back().result);
  }

  /// Codes the oldest frame again, and with it those that may have been built on it.
  void start_over(const FramePlan& plan) {
    for (; !running_.empty(); running_.pop_back()) {
      scheduler_->wait(running_.back().done());
      waiting_.push_front(running_.back().prepared);
    }
    start_next(plan);
  }

  /// Gives nothing if the frame has to be coded again.
  std::optional<EncodedFrame> accept_oldest() {
    const RunningFrame& oldest = running_.front();
    const double base_qp = oldest.result->base_qp;
    auto [frame, checksum] = wrap(*oldest.prepared, std::move(*oldest.result));
    const FrameOutcome outcome{base_qp, 8 * static_cast<double>(frame.packet.size())};
    if (const std::optional<FramePlan> retry = rate_control_ ? rate_control_->review(outcome) : std::nullopt) {
      start_over(*retry);
      return std::nullopt;
    }
    last_checksum_ = checksum;
    key_index_.add_packet(frame.packet.size(), frame.info.display_index, frame.info.type == FrameType::kI);
    running_.pop_front();
    ++received_;
    start_frames(false);
    return std::move(frame);
  }

  uint32_t append_sequence_header(std::vector<uint8_t>& bytes) const {
    return append_unit(UnitKind::kSequenceHeader, serialise(configuration_.sequence), 0, bytes);
  }

  /// Also gives the checksum from which the next frame's starts.
  std::pair<EncodedFrame, uint32_t> wrap(const PreparedFrame& prepared, FrameOutput result) {
    const std::shared_ptr<const Picture> grainless = rounder_.round(prepared.frame.stored()->picture);
    EncodedFrame frame{{},
                       prepared.frame.info(),
                       result.mean_qp,
                       result.me_points,
                       result.search_points,
                       result.search_blocks,
                       prepared.own_forecast(),
                       prepared.source->pyramid.front(),
                       grainless,
                       grain_.add(prepared.frame.stored()->grain, grainless)};
    uint32_t checksum = last_checksum_;
    if (prepared.frame.header().is_entry()) checksum = append_sequence_header(frame.packet);
    if (std::vector<uint8_t>& first = result.payloads.front(); frame.info.type == FrameType::kI)
      first.resize(std::max<size_t>(first.size(), least_key_frame_bytes(configuration_.geometry())));
    if (configuration_.sequence.picture_hashes)
      std::ranges::copy(hash_of(*grainless), std::back_inserter(result.payloads.back()));
    const size_t header_bytes = frame.packet.size();
    for (const std::vector<uint8_t>& payload : result.payloads) {
      const uint32_t own = append_unit(UnitKind::kFrame, payload, checksum, frame.packet);
      if (!configuration_.sequence.is_resilient()) checksum = own;
    }
    frame.info.coding_index = prepared.coding_index;
    frame.info.bytes = frame.packet.size() - header_bytes;
    return {std::move(frame), checksum};
  }

  EncoderConfiguration configuration_;
  std::unique_ptr<Scheduler> scheduler_;
  Lookahead lookahead_;
  std::deque<Retargeter> retargeters_;
  std::unique_ptr<FrameEncoder> frame_encoder_;
  OutputRounder rounder_;
  GrainSynthesiser grain_;
  std::optional<RateControl> rate_control_;
  std::deque<std::shared_ptr<PreparedFrame>> waiting_;
  std::deque<RunningFrame> running_;
  KeyIndexWriter key_index_;
  int64_t frames_ = 0;
  int64_t received_ = 0;
  uint32_t last_checksum_ = 0;
  bool finished_ = false;
};

Encoder::Encoder(const VideoFormat& format, const EncoderSettings& settings, Survey survey)
    : pipeline_(std::make_unique<Pipeline>(format, settings, std::make_shared<Survey>(std::move(survey)))) {}
Encoder::~Encoder() = default;

std::shared_ptr<Picture> Encoder::blank_picture() { return pipeline_->blank_picture(); }
void Encoder::send(std::shared_ptr<Picture> picture, std::optional<double> seconds) {
  pipeline_->send(std::move(picture), seconds);
}
void Encoder::finish() { pipeline_->finish(); }
std::optional<EncodedFrame> Encoder::receive() { return pipeline_->receive(); }
int Encoder::delay() const { return pipeline_->delay(); }
std::vector<uint8_t> Encoder::sequence_header() const { return pipeline_->sequence_header(); }
std::vector<uint8_t> Encoder::end_marker() const { return pipeline_->end_marker(); }
std::vector<std::string> Encoder::warnings() const { return pipeline_->warnings(); }

}  // namespace zoe
