#include "decoder/decoder.h"

#include <deque>
#include <map>

#include "common/bit_depth.h"
#include "common/grain/grain_synthesiser.h"
#include "decoder/damaged_run.h"
#include "decoder/frame_decoder.h"
#include "decoder/frame_stamps.h"
#include "decoder/stream_reader.h"

namespace zoe {

/// Keeps frames moving from the stream through their jobs to the output, in display order.
class Decoder::Pipeline {
 public:
  explicit Pipeline(const DecoderSettings& settings)
      : settings_(settings),
        reader_(settings.limits, settings.strict, settings.start),
        stamps_(reader_.position()),
        next_output_(settings.first_frame),
        scheduler_(settings.threads, settings.trace) {
    if (settings.start && settings.start->key) skip_to(settings.start->key->display_index);
  }

  StreamReader& reader() { return reader_; }

  void send(std::span<const uint8_t> bytes, std::optional<int64_t> stamp) {
    reader_.send(bytes);
    stamps_.add_packet(bytes.size(), stamp);
  }

  bool input_has_ended() const { return reader_.finished() || stopped_; }

  std::optional<DecodedFrame> receive() {
    std::optional<DecodedFrame> frame = stopped_ ? std::nullopt : next_frame();
    stopped_ |= frame && frame->damaged && settings_.strict;
    if (stopped_ || (!frame && reader_.finished())) report_damaged_run();
    if (frame) frame->stamp = stamps_.take(frame->info.display_index);
    return stopped_ ? std::nullopt : frame;
  }

  std::vector<std::string> take_faults() {
    collect_faults();
    return std::exchange(faults_, {});
  }

 private:
  struct PendingFrame {
    std::shared_ptr<StoredFrame> stored;
    FrameInfo info;
    std::optional<PictureHash> hash;
    std::shared_ptr<FrameInspection> inspection;
    bool is_exact;
  };

  /// Each frame carries its own, since joined streams may use different tools.
  struct SequencedPacket {
    SequenceHeader sequence;
    FramePacket packet;
  };

  std::optional<DecodedFrame> next_frame() {
    while (true) {
      const auto next = pending_.find(next_output_);
      const bool is_due = next != pending_.end() || next_output_ < horizon_;
      const bool awaits_stamp = stamps_.is_awaited(next_output_);
      // Reading ahead keeps the threads busy; stopping bounds the memory.
      if ((!is_due || awaits_stamp || !has_enough_work()) && read_event()) continue;
      if (next == pending_.end()) return is_due ? std::optional(repeat_last_picture()) : std::nullopt;
      const bool is_ready =
          settings_.low_delay || has_enough_work() || scheduler_.is_done(next->second.stored->picture_done);
      if ((!is_ready || awaits_stamp) && !reader_.finished()) return std::nullopt;
      return output(std::move(pending_.extract(next).mapped()));
    }
  }

  void skip_to(int64_t display_index) { next_output_ = std::max(next_output_, display_index); }

  bool has_enough_work() const {
    // The top of a pyramid is decoded one frame after another, and waits long for its turn to be shown.
    constexpr int kFramesWaiting = 7;
    const int threads = scheduler_.threads();
    return static_cast<int>(pending_.size()) >= (threads == 1 ? 1 : kFramesWaiting + threads);
  }

  bool read_event() {
    std::optional<StreamEvent> event = reader_.next();
    if (!event) return false;
    if (const auto* horizon = std::get_if<Horizon>(&*event)) {
      horizon_ = std::max(horizon_, horizon->display_index);
      stamps_.pass(reader_.position());
      return true;
    }
    if (const auto* leading = std::get_if<LeadingFrame>(&*event)) {
      stamps_.add_frame(leading->header, reader_.position());
      return true;
    }
    auto* lost = std::get_if<LostFrame>(&*event);
    FramePacket& packet = lost != nullptr ? lost->stand_in : std::get<FramePacket>(*event);
    const FrameHeader header = packet.header;
    if (lost != nullptr) {
      stamps_.add_lost_frame(header);
    } else {
      stamps_.add_frame(header, reader_.position());
      if (!std::exchange(has_met_frame_, true) && settings_.start && !settings_.start->key)
        skip_to(header.display_index);
    }
    if (header.type != FrameType::kB) {
      anchor_ = header.display_index;
      if (!packet.is_hidden) horizon_ = std::max(horizon_, packet.starts_afresh ? anchor_ : anchor_ - header.gap + 1);
    }
    // While seeking, frames are held back until it is clear that no later key frame will do.
    if (header.type == FrameType::kI && packet.is_exact && header.display_index <= settings_.first_frame) {
      held_.clear();
      packet.starts_afresh = true;
    }
    held_.push_back({reader_.sequence().value(), std::move(packet)});
    for (; anchor_ >= settings_.first_frame && !held_.empty(); held_.pop_front()) start(std::move(held_.front()));
    return true;
  }

  void start(SequencedPacket sequenced) {
    FramePacket& packet = sequenced.packet;
    const int64_t index = packet.header.display_index;
    if (packet.starts_afresh) {
      tracker_ = {};
      first_decodable_ = index;
    }
    if (index < first_decodable_) return;
    auto frame = std::make_shared<Frame>(sequenced.sequence, packet.header, tracker_);
    frame->settle_grain(packet.header.grain);
    PendingFrame pending{frame->stored(), packet.info, packet.hash, nullptr, packet.is_exact};
    const bool is_shown = index >= next_output_ && !packet.is_hidden;
    if (settings_.inspect && is_shown && packet.is_exact) pending.inspection = std::make_shared<FrameInspection>();
    frame_decoder_for(sequenced.sequence).submit(std::move(frame), std::move(packet), pending.inspection);
    if (is_shown) {
      pending_.emplace(index, std::move(pending));
    } else {
      pace_hidden_frames(pending.stored->picture_done);
    }
  }

  /// No output holds back the frames before a seek's target, and queueing them all at once would take much memory.
  void pace_hidden_frames(const Job& newest) {
    hidden_.push_back(newest);
    for (; std::ssize(hidden_) > 2 * int64_t{scheduler_.threads()}; hidden_.pop_front())
      scheduler_.wait(hidden_.front());
  }

  FrameDecoder& frame_decoder_for(const SequenceHeader& sequence) {
    std::unique_ptr<FrameDecoder>& decoder = frame_decoders_[sequence.coded_geometry().bit_depth];
    if (!decoder) decoder = FrameDecoder::create(sequence, settings_, scheduler_);
    if (!rounder_) rounder_ = std::make_unique<OutputRounder>(sequence.format.geometry);
    if (!grain_) grain_ = std::make_unique<GrainSynthesiser>(sequence.format.geometry, settings_.cpu);
    return *decoder;
  }

  DecodedFrame output(PendingFrame frame) {
    scheduler_.wait(frame.stored->picture_done);
    ++next_output_;
    const std::shared_ptr<const Picture> grainless = rounder_->round(frame.stored->picture);
    last_picture_ = settings_.adds_grain ? grain_->add(frame.stored->grain, grainless) : grainless;
    const bool has_grain = last_picture_ != grainless;
    if (!frame.is_exact) {
      note_damaged(frame.info.display_index, frame.stored->is_concealed);
      return {last_picture_, std::move(frame.info), true, nullptr, false, {}, has_grain};
    }
    report_damaged_run();
    if (frame.inspection) {
      for (auto* picture : {&frame.inspection->prediction, &frame.inspection->unfiltered})
        *picture = rounder_->round(*picture);
    }
    const bool differs = frame.hash && frame.hash != hash_of(*grainless);
    if (differs) add_fault("frame " + std::to_string(frame.info.display_index) + " does not match its hash");
    return {last_picture_, std::move(frame.info), differs, std::move(frame.inspection), frame.hash && !differs, {},
            has_grain};
  }

  /// For a frame in a hole that is too long to conceal, so that the frame count and timing hold.
  DecodedFrame repeat_last_picture() {
    note_damaged(next_output_, true);
    if (!last_picture_) {
      auto grey = std::make_shared<Picture>(reader_.sequence().value().format.geometry);
      grey->fill_grey();
      last_picture_ = std::move(grey);
    }
    DecodedFrame frame{last_picture_, {}, true, nullptr};
    frame.info.display_index = next_output_++;
    return frame;
  }

  void note_damaged(int64_t display_index, bool is_lost) {
    if (damaged_run_.frames++ == 0) damaged_run_.first = display_index;
    damaged_run_.lost += is_lost ? 1 : 0;
  }

  void report_damaged_run() {
    if (damaged_run_.frames > 0) add_fault(std::exchange(damaged_run_, {}).text());
  }

  void collect_faults() { std::ranges::move(reader_.take_faults(), std::back_inserter(faults_)); }

  void add_fault(std::string fault) {
    collect_faults();
    faults_.push_back(std::move(fault));
  }

  DecoderSettings settings_;
  StreamReader reader_;
  FrameStamps stamps_;
  std::deque<SequencedPacket> held_;
  std::deque<Job> hidden_;
  FrameTracker tracker_;
  std::map<int64_t, PendingFrame> pending_;
  std::shared_ptr<const Picture> last_picture_;
  std::vector<std::string> faults_;
  int64_t next_output_;
  int64_t anchor_ = -1;
  int64_t horizon_ = 0;
  int64_t first_decodable_ = 0;
  DamagedRun damaged_run_;
  bool has_met_frame_ = false;
  bool stopped_ = false;
  std::map<int, std::unique_ptr<FrameDecoder>>
      frame_decoders_;  ///< By coded depth, in which joined streams may differ.
  std::unique_ptr<OutputRounder> rounder_;
  std::unique_ptr<GrainSynthesiser> grain_;
  Scheduler scheduler_;  // Last, so that its threads stop before anything that they use is destroyed.
};

Decoder::Decoder(const DecoderSettings& settings) : pipeline_(std::make_unique<Pipeline>(settings)) {}
Decoder::~Decoder() = default;

void Decoder::send(std::span<const uint8_t> bytes, std::optional<int64_t> stamp) { pipeline_->send(bytes, stamp); }
void Decoder::finish() { pipeline_->reader().finish(); }
std::optional<DecodedFrame> Decoder::receive() { return pipeline_->receive(); }
bool Decoder::input_has_ended() const { return pipeline_->input_has_ended(); }
std::vector<std::string> Decoder::take_faults() { return pipeline_->take_faults(); }

std::optional<VideoFormat> Decoder::format() const {
  const std::optional<SequenceHeader>& sequence = pipeline_->reader().sequence();
  return sequence ? std::optional(sequence->format) : std::nullopt;
}

}  // namespace zoe
