#include "encoder/frame_encoder.h"

#include "common/bit_depth.h"
#include "common/filter/deblocker.h"
#include "common/portable_math.h"
#include "common/syntax/frame_syntax.h"
#include "encoder/decide/filter/filter_search.h"
#include "encoder/decide/filter/neural_search.h"
#include "encoder/decide/tree_search.h"
#include "encoder/lookahead/grain_design.h"
#include "encoder/overlap.h"
#include "encoder/rate/frame_steering.h"
#include "encoder/slices.h"

namespace zoe {
namespace {

/// What each thread keeps from task to task.
template <class Pixel>
struct Worker {
  explicit Worker(const EncoderConfiguration& configuration)
      : tree_search(kernels_for<Pixel>(configuration.settings.cpu).quantise, configuration.tools),
        stripe(configuration.sequence.coded_geometry()),
        neural_filter(kernels_for<Pixel>(configuration.settings.cpu)) {}

  TreeSearch<Pixel> tree_search;
  WienerStripe<Pixel> stripe;
  NeuralFilter<Pixel> neural_filter;
};

/// The steps of encoding one frame, and their state.
template <class Pixel>
class FrameSteps {
 public:
  FrameSteps(const EncoderConfiguration& configuration, std::shared_ptr<PreparedFrame> prepared, Lineage lineage)
      : configuration_(configuration),
        kernels_(kernels_for<Pixel>(configuration.settings.cpu)),
        prepared_(std::move(prepared)),
        lineage_(std::move(lineage)),
        frame_(prepared_->frame) {}

  void begin(const std::optional<FramePlan>& plan, FramePools& pools) {
    plan_ = plan.value_or(FramePlan{prepared_->nominal_qp});
    quantiser_map_ = QuantiserMap(configuration_, *prepared_, plan_.qp);
    if (plan_.most_bits) {
      steering_.emplace(plan_, superblock_shares(*prepared_, plan_, configuration_.leaf_qp(plan_.qp)),
                        frame_.tree().columns(), wavefront_lag(frame_.header()));
    }
    frame_.stored()->header.qp = quantiser_map_.frame_qp();
    if (frame_.uses(Tool::kFilmGrain)) frame_.settle_grain(grain_to_send(configuration_, *prepared_));
    // A bit is a larger share of a smaller stream, and worth more time there.
    constexpr double kMiddlingBitsPerSample = 0.12;
    constexpr double kPriceSlope = 0.8;
    const double density = portable_log2(prepared_->usual_bits / frame_.tree().size().area() / kMiddlingBitsPerSample);
    const auto rise = static_cast<float>(kPriceSlope * std::max(density, -4.0));
    log_price_ = configuration_.effort.log_price + std::min(rise, configuration_.effort.most_price_rise);
    frame_.allocate_syntax(pools);
    frame_.allocate_picture(pools);
    slicer_ = std::make_unique<Slicer>(configuration_, *prepared_, plan_);
    if (frame_.uses(Tool::kExtraPrecision))
      widen_picture(prepared_->target(), *(wide_target_ = pools.pictures.acquire()));
    lineage_.own->bounds =
        VectorBounds(frame_, configuration_.settings.range, lineage_.elder ? prepared_->analysis.get() : nullptr);
    rows_.assign(frame_.tree().rows(), {likely_initial_contexts(), frame_.header().qp});
    reconstructor_ = std::make_unique<Reconstructor<Pixel>>(kernels_, frame_, Sight::kAll);
    if (frame_.sequence().refresh_period > 0)
      clean_reconstructor_ = std::make_unique<Reconstructor<Pixel>>(kernels_, frame_, Sight::kClean);
    if (frame_.header().network != NetworkSize::kNone)
      neural_search_ = std::make_unique<NeuralSearch<Pixel>>(configuration_, frame_, target(), quantiser_map_, pools);
    frame_.filters() = handed_on_filters(frame_);
    if (frame_.uses(Tool::kWiener) && prepared_->own_forecast().role <= configuration_.effort.filters_down_to)
      filter_search_ = std::make_unique<FilterSearch<Pixel>>(configuration_, frame_, target(), quantiser_map_,
                                                             prepared_->nominal_qp);
  }

  // The stream's probabilities run through the whole frame in order, which a wavefront cannot follow. So each row
  // decides by its own estimate of them, which it takes from the row above.
  void decide(int column, int row, Worker<Pixel>& worker) {
    RowState& state = rows_[row];
    if (const double offset = steering_ ? steering_->qp_offset(column, row) : 0; offset > 0)
      quantiser_map_.coarsen(frame_.tree().superblock(column, row).rect, offset);
    double bits = search(column, row, worker);
    while (!slicer_->admit(column, row, bits)) {
      state = {likely_initial_contexts(), frame_.header().qp, state.searched_area};
      bits = search(column, row, worker);
    }
    if (steering_) steering_->record(column, row, bits);
    // The coder has given the blocks without levels the quantiser that a decoder will.
    for (const Block& block : frame_.superblock(column, row).blocks) frame_.cells().set_qp(block);
    if (neural_search_) neural_search_->note_prediction(column, row);
    const bool is_handover = column == std::min(1, frame_.tree().columns() - 1);
    if (is_handover && slicer_->goes_on_below(row)) rows_[row + 1].contexts = state.contexts;
  }

  void deblock(int row) {
    deblock_row(kernels_, frame_, row);
    if (neural_search_) {
      neural_search_->input().keep(row);
    } else {
      save_seam(row);
    }
  }

  void correct(int row, Worker<Pixel>& worker) {
    neural_search_->apply_row(row, likely_initial_contexts(), worker.neural_filter);
  }

  void save_seam(int row) {
    if (filter_search_) filter_search_->seams().save(row);
  }

  void measure_for_filter(int row, Worker<Pixel>& worker) {
    if (filter_search_) filter_search_->measure_row(row, worker.stripe);
  }

  void design_filter() {
    if (!filter_search_) return;
    if (!lineage_.elder) {
      filter_search_->design(filter_search_->measurements(), likely_initial_contexts());
    } else if (const auto& measurements = lineage_.elder->filter_measurements) {
      filter_search_->design(*measurements, likely_initial_contexts());
    }
  }

  void finish_row(int row, Worker<Pixel>& worker) {
    if (filter_search_) filter_search_->apply_row(row, worker.stripe);
    if (frame_.header().is_reference)
      frame_.picture().extend_borders(row * kSuperblockSize, (row + 1) * kSuperblockSize);
  }

  void write(FrameOutput& result) {
    FrameHeader header = frame_.header();
    header.display_index += configuration_.settings.chunk.first_frame;
    result.payloads = slicer_->write(header);
    if (uses_huffman()) frame_.stored()->final_contexts = rows_.back().contexts;
    if (configuration_.settings.overlap) leave_legacy();
    result.base_qp = plan_.qp + (steering_ ? steering_->mean_qp_offset() : 0);
    result.mean_qp = mean_qp();
    result.me_points = prepared_->analysis->me_points();
    result.search_points = prepared_->analysis->search_points() + decision_points();
    result.search_blocks = prepared_->analysis->search_blocks();
  }

 private:
  struct RowState {
    ContextSet contexts;
    int qp;
    int64_t searched_area = 0;
  };

  const Picture& target() const { return wide_target_ ? *wide_target_ : prepared_->target(); }
  bool uses_huffman() const { return frame_.sequence().entropy == Entropy::kHuffman; }

  /// Fills a superblock and moves its row's state on. Returns its bits.
  double search(int column, int row, Worker<Pixel>& worker) {
    RowState& state = rows_[row];
    // For the Huffman coder each flag is one bit, and the levels' probabilities only stand in for its tables.
    if (uses_huffman()) std::fill_n(state.contexts.begin(), contexts::kLastPosition.first, Context{});
    Reconstructor<Pixel>& reconstructor =
        frame_.refresh().is_clean(column, row) ? *clean_reconstructor_ : *reconstructor_;
    worker.tree_search.search(
        {configuration_, configuration_.effort, kernels_, frame_, target(), *prepared_->analysis, quantiser_map_,
         lineage_.own->bounds, log_price_, state.contexts, reconstructor.inter(),
         !prepared_->source->screen.is_natural_at(column * kSuperblockSize, row * kSuperblockSize)},
        frame_, reconstructor, column, row);
    state.searched_area += worker.tree_search.take_searched_area();
    ContextUpdater updater(state.contexts);
    SuperblockCoder coder(updater, frame_, state.qp);
    coder.code(column, row);
    state.qp = coder.qp();
    return static_cast<double>(updater.rate()) / kBit;
  }

  ContextSet likely_initial_contexts() const {
    return lineage_.elder && frame_.uses(Tool::kInheritedContexts) ? lineage_.elder->contexts
                                                                   : frame_.initial_contexts();
  }

  void leave_legacy() {
    Legacy& legacy = *lineage_.own;
    legacy.contexts = frame_.stored()->final_contexts;
    if (!filter_search_) return;
    legacy.filter_measurements = filter_search_->measurements();
    if (lineage_.elder && lineage_.elder->filter_measurements)
      legacy.filter_measurements = mean_of(*legacy.filter_measurements, *lineage_.elder->filter_measurements);
  }

  int64_t decision_points() const {
    int64_t area = 0;
    for (const RowState& row : rows_) area += row.searched_area;
    return area / kSearchBlock.area();
  }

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

  const EncoderConfiguration& configuration_;
  const Kernels<Pixel>& kernels_;
  std::shared_ptr<PreparedFrame> prepared_;
  FramePlan plan_;
  Lineage lineage_;
  Frame& frame_;
  std::shared_ptr<Picture> wide_target_;  ///< The lookahead has no need of extra precision.
  QuantiserMap quantiser_map_;
  std::optional<FrameSteering> steering_;
  float log_price_ = 0;
  std::vector<RowState> rows_;
  std::unique_ptr<Slicer> slicer_;
  std::unique_ptr<Reconstructor<Pixel>> reconstructor_;
  std::unique_ptr<Reconstructor<Pixel>> clean_reconstructor_;
  std::unique_ptr<NeuralSearch<Pixel>> neural_search_;
  std::unique_ptr<FilterSearch<Pixel>> filter_search_;
};

/// Each row waits for the same row of a job, and for `delay` more.
std::vector<Leader> behind(const Job& job, int delay) {
  return {{job, [delay](int row) { return row + 1 + delay; }}};
}

template <class Pixel>
class TypedFrameEncoder final : public FrameEncoder {
 public:
  TypedFrameEncoder(const EncoderConfiguration& configuration, Scheduler& scheduler)
      : configuration_(configuration),
        scheduler_(scheduler),
        pools_(configuration.sequence),
        overlap_(configuration.settings.overlap),
        workers_(scheduler.threads()) {}

  void submit(std::shared_ptr<PreparedFrame> prepared, const std::optional<FramePlan>& plan,
              std::shared_ptr<FrameOutput> result) override {
    Frame& frame = prepared->frame;
    const int rows = frame.tree().rows();
    const int64_t order = prepared->coding_index;
    const Lineage lineage = overlap_.add(frame);
    const auto steps = std::make_shared<FrameSteps<Pixel>>(configuration_, prepared, lineage);

    // A frame's syntax is done after its picture, so waiting for the one covers both.
    std::vector<Job> inputs = lineage.elder ? std::vector{lineage.elder->written} : frame.syntax_dependencies();
    inputs.insert(inputs.end(), {prepared->analysed, prepared->weighed, prepared->aimed});
    const auto started = lineage.elder ? behind(frame.reference(0).picture_done, 0) : std::vector<Leader>{};
    const Job begun =
        scheduler_.submit({}, order, inputs, started, [this, steps, plan](const Task&) { steps->begin(plan, pools_); });
    const Job decided = scheduler_.submit(
        {rows, frame.tree().columns(), wavefront_lag(frame.header())}, order, {begun}, leaders_of(frame, lineage),
        [this, steps](const Task& task) { steps->decide(task.column, task.row, worker(task)); });
    Job seamed = scheduler_.submit({rows, 1, 0}, order, {begun}, behind(decided, deblocking_delay(frame)),
                                   [steps](const Task& task) { steps->deblock(task.row); });
    if (frame.header().network != NetworkSize::kNone) {
      const Job corrected =
          scheduler_.submit({rows}, order, {begun}, behind(seamed, 1),
                            [this, steps](const Task& task) { steps->correct(task.row, worker(task)); });
      seamed = scheduler_.submit({rows}, order, {begun}, behind(corrected, 0),
                                 [steps](const Task& task) { steps->save_seam(task.row); });
    }
    const Job measured = scheduler_.submit({rows}, order, {begun}, behind(seamed, 1), [this, steps](const Task& task) {
      steps->measure_for_filter(task.row, worker(task));
    });
    const Job designed = scheduler_.submit({}, order, {lineage.elder ? begun : measured},
                                           [steps](const Task&) { steps->design_filter(); });
    StoredFrame& stored = *frame.stored();
    stored.picture_done =
        scheduler_.submit({rows}, order, {designed}, behind(measured, 0),
                          [this, steps](const Task& task) { steps->finish_row(task.row, worker(task)); });
    std::vector<Job> before_writing = frame.syntax_dependencies();
    before_writing.push_back(stored.picture_done);
    stored.syntax_done = lineage.own->written =
        scheduler_.submit({}, order, before_writing, [steps, result](const Task&) { steps->write(*result); });
  }

 private:
  Worker<Pixel>& worker(const Task& task) {
    std::unique_ptr<Worker<Pixel>>& slot = workers_[task.worker];
    if (!slot) slot = std::make_unique<Worker<Pixel>>(configuration_);
    return *slot;
  }

  const EncoderConfiguration& configuration_;
  Scheduler& scheduler_;
  FramePools pools_;
  Overlap overlap_;
  std::vector<std::unique_ptr<Worker<Pixel>>> workers_;
};

}  // namespace

std::unique_ptr<FrameEncoder> FrameEncoder::create(const EncoderConfiguration& configuration, Scheduler& scheduler) {
  return with_pixel_type(configuration.sequence.coded_geometry(),
                         [&]<class Pixel>(Pixel) -> std::unique_ptr<FrameEncoder> {
                           return std::make_unique<TypedFrameEncoder<Pixel>>(configuration, scheduler);
                         });
}

}  // namespace zoe
