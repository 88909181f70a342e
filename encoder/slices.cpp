#include "encoder/slices.h"

#include <limits>
#include <numeric>

#include "common/entropy/range_coder.h"
#include "common/syntax/frame_syntax.h"
#include "encoder/rate/frame_steering.h"

namespace zoe {
namespace {

/// The forecast is rough, and a slice that is a little too long takes a second packet.
constexpr double kForecastFill = 0.6;
/// For a unit's framing, its header and hash, and its switches of the loop filter.
constexpr int kSliceOverheadBytes = 28;
/// The loop filters go in the first slice, but are made after it.
constexpr double kFiltersShareOfSlice = 0.12;

std::vector<double> forecast_row_bits(const EncoderConfiguration& configuration, const PreparedFrame& prepared,
                                      const FramePlan& plan) {
  const std::vector<double> shares = superblock_shares(prepared, plan, configuration.leaf_qp(plan.qp));
  const double frame_bits = plan.expected_bits > 0 ? plan.expected_bits : prepared.own_forecast().novel.at(plan.qp);
  const double bits_per_share = frame_bits / std::accumulate(shares.begin(), shares.end(), 0.0);
  const BlockTree& tree = prepared.frame.tree();
  std::vector<double> bits(tree.rows());
  for (int number = 0; number < tree.superblock_count(); ++number)
    bits[number / tree.columns()] += bits_per_share * shares[number];
  return bits;
}

void write_huffman(Frame& frame, SuperblockRange slice, std::vector<uint8_t>& payload) {
  SymbolCounter counter;
  code_slice(counter, frame, slice);
  const HuffmanTables tables = counter.tables();
  BitWriter bits(payload);
  for (const HuffmanTable& table : tables) table.write(bits);
  HuffmanCoder writer(bits, tables);
  code_slice(writer, frame, slice);
}

std::vector<uint8_t> write_slice(Frame& frame, const FrameHeader& header, SuperblockRange slice) {
  std::vector<uint8_t> payload;
  append_slice_header(frame.sequence(), {header, slice}, payload);
  if (frame.sequence().entropy == Entropy::kHuffman) {
    write_huffman(frame, slice, payload);
  } else {
    RangeWriter writer(frame.stored()->final_contexts = frame.initial_contexts(), payload);
    code_slice(writer, frame, slice);
    writer.finish();
  }
  return payload;
}

}  // namespace

Slicer::Slicer(const EncoderConfiguration& configuration, PreparedFrame& prepared, const FramePlan& plan)
    : frame_(prepared.frame),
      goes_on_below_(frame_.tree().rows(), true),
      room_(frame_.tree().rows(), std::numeric_limits<double>::infinity()) {
  goes_on_below_.back() = false;
  const std::optional<int> slice_bytes = configuration.settings.slice_bytes;
  if (!slice_bytes || !configuration.uses(Tool::kResilient)) return;
  slice_bits_ = 8.0 * (*slice_bytes - kSliceOverheadBytes);
  group_rows(forecast_row_bits(configuration, prepared, plan));
  if (frame_.uses(Tool::kWiener)) room_.front() *= 1 - kFiltersShareOfSlice;
}

void Slicer::group_rows(const std::vector<double>& row_bits) {
  const BlockTree& tree = frame_.tree();
  for (int first = 0, end = 0; first < tree.rows(); first = end) {
    double bits = row_bits[end++];
    while (end < tree.rows() && bits + row_bits[end] <= kForecastFill * slice_bits_) bits += row_bits[end++];
    frame_.make_slice({first * tree.columns(), end * tree.columns()});
    goes_on_below_[end - 1] = false;
    if (end == first + 1) room_[first] = slice_bits_;
  }
}

bool Slicer::admit(int column, int row, double bits) {
  const BlockTree& tree = frame_.tree();
  if (bits <= room_[row] || tree.starts_slice(column, row)) {
    room_[row] -= bits;
    return true;
  }
  frame_.make_slice({row * tree.columns() + column, (row + 1) * tree.columns()});
  room_[row] = slice_bits_;
  return false;
}

std::vector<std::vector<uint8_t>> Slicer::write(const FrameHeader& header) {
  const BlockTree& tree = frame_.tree();
  std::vector<std::vector<uint8_t>> payloads;
  for (int first = 0, end = 1; end <= tree.superblock_count(); ++end) {
    if (end < tree.superblock_count() && !tree.starts_slice(end % tree.columns(), end / tree.columns())) continue;
    payloads.push_back(write_slice(frame_, header, {first, end}));
    first = end;
  }
  return payloads;
}

}  // namespace zoe
