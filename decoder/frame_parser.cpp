#include "decoder/frame_parser.h"

#include <algorithm>

#include "common/entropy/range_coder.h"
#include "common/syntax/frame_syntax.h"
#include "decoder/inspector.h"

namespace zoe {
namespace {

/// Returns how many bytes the syntax took, which may be more than there are.
size_t parse_slice(Frame& frame, SuperblockRange slice, std::span<const uint8_t> bytes, size_t frame_bytes,
                   FrameInspection* inspection) {
  const auto read_with = [&](auto& reader) {
    if (inspection != nullptr) {
      parse_and_inspect(reader, frame, slice, frame_bytes, *inspection);
    } else {
      code_slice(reader, frame, slice);
    }
  };
  if (frame.sequence().entropy == Entropy::kHuffman) {
    BitReader bits(bytes);
    const HuffmanTables tables{HuffmanTable::read(bits), HuffmanTable::read(bits)};
    HuffmanCoder reader(bits, tables);
    read_with(reader);
    return bits.bytes_used();
  }
  RangeReader reader(frame.stored()->final_contexts = frame.initial_contexts(), bytes);
  read_with(reader);
  return reader.bytes_used();
}

/// A parse that has gone astray seldom ends where the bytes do. An encoder may leave off zeros at the end, or add some.
bool ends_with_its_bytes(std::span<const uint8_t> bytes, size_t used) {
  constexpr size_t kMostZerosLeftOff = 1;
  const auto is_zero = [](uint8_t byte) { return byte == 0; };
  return used <= bytes.size() + kMostZerosLeftOff &&
         std::ranges::all_of(bytes.subspan(std::min(used, bytes.size())), is_zero);
}

bool knows_contexts(const Frame& frame) {
  const bool inherits = frame.uses(Tool::kInheritedContexts) && frame.sequence().entropy == Entropy::kArithmetic;
  return !inherits || frame.predecessor() == nullptr || !frame.predecessor()->is_concealed;
}

bool try_to_parse(Frame& frame, const Slice& slice, size_t frame_bytes, FrameInspection* inspection) {
  if (slice.is_doubtful && !knows_contexts(frame)) return false;
  frame.make_slice(slice.superblocks);
  const WienerFilters filters = frame.filters();
  for (const std::vector<uint8_t>& bytes : slice.readings) {
    const size_t used = parse_slice(frame, slice.superblocks, bytes, frame_bytes, inspection);
    if (!slice.is_doubtful || ends_with_its_bytes(bytes, used)) return true;
    frame.filters() = filters;
  }
  return false;
}

void give_up(Frame& frame, SuperblockRange lost) {
  const int columns = frame.tree().columns();
  for (int number = lost.first; number < lost.end; ++number) {
    Superblock& superblock = frame.superblock(number % columns, number / columns);
    superblock.clear();
    superblock.is_concealed = frame.stored()->is_concealed = true;
  }
}

}  // namespace

bool is_sure_to_parse(const Frame& frame, const FramePacket& packet) {
  int count = 0;
  for (const Slice& slice : packet.slices)
    count += slice.is_doubtful ? 0 : slice.superblocks.end - slice.superblocks.first;
  return count == frame.tree().superblock_count();
}

void parse_frame(Frame& frame, const FramePacket& packet, FrameInspection* inspection) {
  frame.filters() = handed_on_filters(frame);
  int next = 0;
  for (const Slice& slice : packet.slices) {
    if (!try_to_parse(frame, slice, packet.info.bytes, inspection)) continue;
    give_up(frame, {next, slice.superblocks.first});
    next = slice.superblocks.end;
  }
  give_up(frame, {next, frame.tree().superblock_count()});
}

}  // namespace zoe
