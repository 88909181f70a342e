#include "encoder/frame_encoder.h"

#include "common/entropy/range_coder.h"
#include "common/filter/deblocker.h"
#include "common/syntax/frame_syntax.h"
#include "encoder/decide/filter_search.h"
#include "encoder/decide/tree_search.h"

namespace zoe {
namespace {

/// What each thread keeps from task to task.
template <class Pixel>
struct Worker {
  explicit Worker(const Configuration& configuration)
      : quantiser(kernels_for<Pixel>(configuration.settings.cpu).quantise, configuration.tools), stripe(configuration.geometry()) {}

  Quantiser quantiser;
  TreeSearch<Pixel> tree_search;
  WienerStripe<Pixel> stripe;
};

/// The steps of encoding one frame, and their state.
template <class Pixel>
class FrameSteps {
 public:
  FrameSteps(const Configuration& configuration, std::shared_ptr<PreparedFrame> prepared)
      : configuration_(configuration), kernels_(kernels_for<Pixel>(configuration.settings.cpu)), prepared_(std::move(prepared)), frame_(prepared_->frame) {}

  void begin(FramePools& pools) {
    quantiser_map_ = QuantiserMap(configuration_, frame_.header(), prepared_->importance);
    frame_.stored()->header.qp = quantiser_map_.frame_qp();
    frame_.allocate_syntax(pools);
    frame_.allocate_picture(pools);
    rows_.assign(frame_.tree().rows(), {frame_.initial_contexts(), frame_.header().qp});
    inter_ = std::make_unique<InterPredictor<Pixel>>(kernels_, frame_);
    if (frame_.uses(Tool::kWiener)) filter_search_ = std::make_unique<FilterSearch<Pixel>>(configuration_, frame_, prepared_->target(), quantiser_map_);
  }

  // The stream's probabilities run through the whole frame in order, which a wavefront cannot follow. So each row
  // decides by its own estimate of them, which it takes from the row above.
  void decide(int column, int row, Worker<Pixel>& worker) {
    RowState& state = rows_[row];
    worker.quantiser.rates().reset(state.contexts);
    worker.tree_search.search({configuration_, configuration_.effort, kernels_, frame_, prepared_->target(), *prepared_->analysis,
                               quantiser_map_, state.contexts, worker.quantiser, *inter_}, column, row);
    ContextUpdater updater(state.contexts);
    SuperblockCoder coder(updater, frame_, state.qp);
    coder.code(column, row);
    state.qp = coder.qp();
    // The coder has given the blocks without levels the quantiser that a decoder will.
    for (const Block& block : frame_.superblock(column, row).blocks) frame_.cells().set_qp(block);
    const bool is_handover = column == std::min(1, frame_.tree().columns() - 1);
    if (is_handover && row + 1 < frame_.tree().rows()) rows_[row + 1].contexts = state.contexts;
  }

  void deblock(int row) {
    deblock_row(kernels_, frame_, row);
    if (filter_search_) filter_search_->seams().save(row);
  }

  void measure_for_filter(int row, Worker<Pixel>& worker) {
    if (filter_search_) filter_search_->measure_row(row, worker.stripe);
  }

  void design_filter() {
    if (filter_search_) filter_search_->design();
  }

  void finish_row(int row, Worker<Pixel>& worker) {
    if (filter_search_) filter_search_->apply_row(row, worker.stripe);
    if (frame_.header().is_reference) frame_.picture().extend_borders(row * kSuperblockSize, (row + 1) * kSuperblockSize);
  }

  void write(FrameResult& result) {
    append_frame_header(frame_.header(), prepared_->anchor, result.payload);
    RangeWriter writer(frame_.stored()->final_contexts = frame_.initial_contexts(), result.payload);
    code_frame(writer, frame_);
    writer.finish();
    result.mean_qp = mean_qp();
    result.search_points = prepared_->analysis->search_points();
    result.search_blocks = prepared_->analysis->search_blocks();
  }

 private:
  struct RowState {
    ContextSet contexts;
    int qp;
  };

  double mean_qp() const {
    const BlockTree& tree = frame_.tree();
    int64_t sum = 0;
    for (int row = 0; row < tree.rows(); ++row) {
      for (int column = 0; column < tree.columns(); ++column) {
        for (const Block& block : frame_.superblock(column, row).blocks) sum += block.qp * block.rect().area();
      }
    }
    return static_cast<double>(sum) / tree.size().area();
  }

  const Configuration& configuration_;
  const Kernels<Pixel>& kernels_;
  std::shared_ptr<PreparedFrame> prepared_;
  Frame& frame_;
  QuantiserMap quantiser_map_;
  std::vector<RowState> rows_;
  std::unique_ptr<InterPredictor<Pixel>> inter_;
  std::unique_ptr<FilterSearch<Pixel>> filter_search_;
};

template <class Pixel>
class TypedFrameEncoder final : public FrameEncoder {
 public:
  TypedFrameEncoder(const Configuration& configuration, Scheduler& scheduler)
      : configuration_(configuration), scheduler_(scheduler), pools_(configuration.sequence), workers_(scheduler.threads()) {}

  void submit(std::shared_ptr<PreparedFrame> prepared, std::shared_ptr<FrameResult> result) override {
    const Frame& frame = prepared->frame;
    const int rows = frame.tree().rows();
    const auto steps = std::make_shared<FrameSteps<Pixel>>(configuration_, prepared);
    // A frame's syntax is done after its picture, so waiting for the one covers both.
    std::vector<Job> after = frame.syntax_dependencies();
    after.insert(after.end(), prepared->ready.begin(), prepared->ready.end());
    const auto then = [&](JobShape shape, std::function<void(const Task&)> work) {
      after = {scheduler_.submit(shape, prepared->coding_index, after, std::move(work))};
      return after.front();
    };

    then({}, [this, steps](const Task&) { steps->begin(pools_); });
    then({rows, frame.tree().columns(), 1}, [this, steps](const Task& task) { steps->decide(task.column, task.row, worker(task)); });
    then({rows, 1, 0}, [steps](const Task& task) { steps->deblock(task.row); });
    then({rows}, [this, steps](const Task& task) { steps->measure_for_filter(task.row, worker(task)); });
    then({}, [steps](const Task&) { steps->design_filter(); });
    frame.stored()->picture_done = then({rows}, [this, steps](const Task& task) { steps->finish_row(task.row, worker(task)); });
    frame.stored()->syntax_done = then({}, [steps, result](const Task&) { steps->write(*result); });
  }

 private:
  Worker<Pixel>& worker(const Task& task) {
    std::unique_ptr<Worker<Pixel>>& slot = workers_[task.worker];
    if (!slot) slot = std::make_unique<Worker<Pixel>>(configuration_);
    return *slot;
  }

  const Configuration& configuration_;
  Scheduler& scheduler_;
  FramePools pools_;
  std::vector<std::unique_ptr<Worker<Pixel>>> workers_;
};

}  // namespace

std::unique_ptr<FrameEncoder> FrameEncoder::create(const Configuration& configuration, Scheduler& scheduler) {
  return with_pixel_type(configuration.geometry(), [&]<class Pixel>(Pixel) -> std::unique_ptr<FrameEncoder> {
    return std::make_unique<TypedFrameEncoder<Pixel>>(configuration, scheduler);
  });
}

}  // namespace zoe
