#include "decoder/frame_decoder.h"

#include <deque>

#include "common/block_ops.h"
#include "common/filter/deblocker.h"
#include "common/filter/neural_filter.h"
#include "common/filter/wiener_filter.h"
#include "common/reconstruct.h"
#include "decoder/concealment.h"
#include "decoder/frame_parser.h"
#include "decoder/reference_reach.h"

namespace zoe {
namespace {

/// What each thread keeps from task to task.
template <class Pixel>
struct FilterWorkspace {
  WienerStripe<Pixel> stripe;
  NeuralFilter<Pixel> neural;
};

/// The pixel work of one frame. Each step reconstructs a row, and takes earlier rows through each of the filters.
template <class Pixel>
class PictureBuilder {
 public:
  static int stages(const Frame& frame) { return frame.header().network == NetworkSize::kNone ? 3 : 4; }
  /// How many steps a stage is behind reconstruction.
  static int delay(const Frame& frame, int stage) { return stage == 0 ? 0 : deblocking_delay(frame) + stage - 1; }

  PictureBuilder(const Kernels<Pixel>& kernels, Frame& frame, FramePools& pools, FrameInspection* inspection)
      : kernels_(kernels), frame_(frame) {
    if (frame.filters().any_on()) {
      seams_.emplace(frame);
      filterer_.emplace(kernels, frame.filters());
    }
    if (inspection != nullptr) {
      inspection->prediction = prediction_ = std::make_shared<Picture>(frame.geometry());
      inspection->unfiltered = unfiltered_ = std::make_shared<Picture>(frame.geometry());
    }
    if (frame.header().network != NetworkSize::kNone) {
      if (!prediction_) prediction_ = pools.pictures.acquire();
      neural_input_.emplace(kernels, frame, prediction_, pools);
    }
  }

  void run(int step, int stage, FilterWorkspace<Pixel>& workspace) {
    const int row = step - delay(frame_, stage);
    if (row < 0 || row >= frame_.tree().rows()) return;
    const int last_stage = stages(frame_) - 1;
    if (stage == 0) {
      reconstruct(row);
    } else if (stage == 1) {
      deblock_row(kernels_, frame_, row);
      if (neural_input_) neural_input_->keep(row);
    } else if (stage == last_stage) {
      if (filterer_ && seams_) filterer_->filter_row(frame_, *seams_, row, workspace.stripe);
      if (frame_.header().is_reference)
        frame_.picture().extend_borders(row * kSuperblockSize, (row + 1) * kSuperblockSize);
    } else if (neural_input_) {
      workspace.neural.filter_row(frame_, *neural_input_, row);
    }
    if (seams_ && stage + 1 == last_stage) seams_->save(row);
  }

 private:
  void reconstruct(int row) {
    const BlockTree& tree = frame_.tree();
    Reconstructor<Pixel> reconstructor(kernels_, frame_, Sight::kAll, prediction_.get());
    std::optional<Reconstructor<Pixel>> clean_reconstructor;
    if (frame_.refresh().is_clean(0, row))
      clean_reconstructor.emplace(kernels_, frame_, Sight::kClean, prediction_.get());
    for (int column = 0; column < tree.columns(); ++column) {
      if (column + 1 < tree.columns()) frame_.superblock(column + 1, row).prefetch_contents();
      const Superblock& superblock = frame_.superblock(column, row);
      // Concealment is better served by all of a reference.
      const bool is_clean = clean_reconstructor && frame_.refresh().is_clean(column, row) && !superblock.is_concealed;
      (is_clean ? *clean_reconstructor : reconstructor).reconstruct(superblock);
    }
    for (int plane = 0; unfiltered_ && plane < frame_.geometry().planes(); ++plane) {
      const BlockRect rect = plane_rect(tree.clip({0, row * kSuperblockSize, tree.size().width, kSuperblockSize}),
                                        frame_.geometry(), plane);
      copy_block(frame_.picture().template plane<Pixel>(plane).at(rect), unfiltered_->plane<Pixel>(plane).at(rect),
                 rect.size());
    }
  }

  const Kernels<Pixel>& kernels_;
  Frame& frame_;
  std::optional<Seams<Pixel>> seams_;
  std::optional<WienerFilterer<Pixel>> filterer_;
  std::optional<NeuralInput<Pixel>> neural_input_;
  std::shared_ptr<Picture> prediction_;
  std::shared_ptr<Picture> unfiltered_;
};

/// The jobs that make the frame's references. Without a `reach`, they are waited for as a whole.
std::vector<Leader> leaders_of(const Frame& frame, const std::shared_ptr<const ReferenceReach>& reach) {
  std::vector<Leader> leaders;
  const int rows = frame.tree().rows();
  for (int index = 0; index < frame.reference_count(); ++index) {
    const StoredFrame& reference = frame.reference(index);
    leaders.push_back({reference.picture_done, [reach, rows, index, delay = reference.picture_delay](int row) {
                         return (reach ? reach->rows_needed(std::min(row, rows - 1), index) : rows) + delay;
                       }});
  }
  return leaders;
}

template <class Pixel>
class TypedFrameDecoder final : public FrameDecoder {
 public:
  TypedFrameDecoder(const SequenceHeader& sequence, const DecoderSettings& settings, Scheduler& scheduler)
      : kernels_(kernels_for<Pixel>(settings.cpu)), scheduler_(scheduler), pools_(sequence) {
    for (int worker = 0; worker < scheduler.threads(); ++worker)
      workspaces_.push_back({WienerStripe<Pixel>(sequence.coded_geometry()), NeuralFilter<Pixel>(kernels_)});
  }

  void submit(std::shared_ptr<Frame> frame, FramePacket packet, std::shared_ptr<FrameInspection> inspection) override {
    const int64_t order = packet.info.coding_index;
    StoredFrame& stored = *frame->stored();
    // Parsing cannot be shared between threads, so it starts early. Its result is large, so not too early.
    const int parsed_ahead = scheduler_.threads() == 1 ? 0 : scheduler_.threads() + 1;
    std::vector<Job> before_parsing = frame->syntax_dependencies();
    if (!is_sure_to_parse(*frame, packet)) {
      // Concealment looks at the references' pixels.
      for (int index = 0; index < frame->reference_count(); ++index)
        before_parsing.push_back(frame->reference(index).picture_done);
    }
    if (std::ssize(recent_pictures_) > parsed_ahead) {
      before_parsing.push_back(recent_pictures_.front());
      recent_pictures_.pop_front();
    }
    // With one thread, the references are always done.
    const auto reach = scheduler_.threads() > 1 ? std::make_shared<ReferenceReach>() : nullptr;
    auto parse = [this, frame, inspection, reach, packet = std::move(packet)](const Task&) {
      frame->allocate_syntax(pools_);
      parse_frame(*frame, packet, inspection.get());
      if (frame->stored()->is_concealed) conceal(kernels_, *frame, pools_);
      if (reach) *reach = ReferenceReach(*frame);
    };
    stored.syntax_done = scheduler_.submit({}, order - parsed_ahead, before_parsing, std::move(parse));

    const int stages = PictureBuilder<Pixel>::stages(*frame);
    stored.picture_delay = PictureBuilder<Pixel>::delay(*frame, stages - 1);
    const JobShape shape{.rows = frame->tree().rows() + stored.picture_delay, .columns = stages, .lag = 0};
    auto builder = std::make_shared<std::optional<PictureBuilder<Pixel>>>();
    const auto build = [this, frame, inspection, builder](const Task& task) {
      if (task.row == 0 && task.column == 0) {
        frame->allocate_picture(pools_);
        builder->emplace(kernels_, *frame, pools_, inspection.get());
      }
      builder->value().run(task.row, task.column, workspaces_[task.worker]);
    };
    stored.picture_done = scheduler_.submit(shape, order, {stored.syntax_done}, leaders_of(*frame, reach), build);
    recent_pictures_.push_back(stored.picture_done);
  }

 private:
  const Kernels<Pixel>& kernels_;
  Scheduler& scheduler_;
  FramePools pools_;
  std::deque<Job> recent_pictures_;
  std::vector<FilterWorkspace<Pixel>> workspaces_;
};

}  // namespace

std::unique_ptr<FrameDecoder> FrameDecoder::create(const SequenceHeader& sequence, const DecoderSettings& settings,
                                                   Scheduler& scheduler) {
  return with_pixel_type(sequence.coded_geometry(), [&]<class Pixel>(Pixel) -> std::unique_ptr<FrameDecoder> {
    return std::make_unique<TypedFrameDecoder<Pixel>>(sequence, settings, scheduler);
  });
}

}  // namespace zoe
