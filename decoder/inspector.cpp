#include "decoder/inspector.h"

#include <cmath>

#include "common/entropy/range_coder.h"
#include "common/syntax/frame_syntax.h"

namespace zoe {
namespace {

/// A reader that keeps accounts of the information that it reads.
template <Coder Reader>
class AccountingReader {
 public:
  static constexpr bool kReads = true;

  explicit AccountingReader(Reader& reader) : reader_(reader) {}

  const Context& context(int number) const { return reader_.context(number); }

  bool flag(int context, bool unknown) {
    if constexpr (SteerableCoder<Reader>) {
      return flag(context, reader_.context(context).probability(), unknown);
    } else {
      current_.*account_ += 1;
      return reader_.flag(context, unknown);
    }
  }

  bool flag(int context, uint32_t probability, bool unknown)
    requires SteerableCoder<Reader>
  {
    const bool value = reader_.flag(context, probability, unknown);
    current_.*account_ += kProbabilityBits - std::log2(value ? probability : (1 << kProbabilityBits) - probability);
    return value;
  }

  uint32_t bits(int count, uint32_t unknown) {
    current_.*account_ += count;
    return reader_.bits(count, unknown);
  }
  int symbol(Alphabet alphabet, int unknown)
    requires SymbolCoder<Reader>
  {
    const int value = reader_.symbol(alphabet, unknown);
    current_.*account_ += reader_.table(alphabet).length(value);
    return value;
  }
  void begin(Section section) {
    constexpr std::array kAccounts{&BitSplit::headers, &BitSplit::modes, &BitSplit::vectors, &BitSplit::coefficients};
    account_ = kAccounts[static_cast<int>(section)];
  }
  void end_block(const Block& /*block*/) {
    current_.headers = 0;  // These belong to the frame.
    blocks_.push_back(std::exchange(current_, {}));
  }

  const std::vector<BitSplit>& blocks() const { return blocks_; }

 private:
  Reader& reader_;
  BitSplit current_;
  double BitSplit::*account_ = &BitSplit::headers;
  std::vector<BitSplit> blocks_;
};

using Syntax = std::vector<std::pair<std::string, std::string>>;

std::string mode_name(const Block& block) {
  if (block.is_intra()) return "intra";
  if (block.mode == Mode::kInter) return "inter";
  if (block.mode == Mode::kCopy) return "copy";
  return block.has_residual ? "merge" : "skip";
}

template <class Values = std::initializer_list<int>>
std::string list(const Values& values) {
  std::string text;
  for (const int value : values) text += (text.empty() ? "" : ", ") + std::to_string(value);
  return text;
}

void describe_intra(const Block& block, Syntax& syntax) {
  constexpr std::array kChromaModes{"as luma",         "planar",        "DC", "horizontal", "vertical", "from luma",
                                    "from luma above", "from luma left"};
  if (block.palette.size > 0)
    syntax.emplace_back("palette", list(std::span(block.palette.shades).first(block.palette.size)));
  for (int part = 0; block.palette.size == 0 && part < block.luma_parts(); ++part) {
    const int mode = block.intra_modes[part];
    syntax.emplace_back(
        "luma mode " + std::to_string(part),
        mode == kPlanarMode ? "planar" : (mode == kDcMode ? "DC" : "direction " + std::to_string(mode)));
  }
  syntax.emplace_back("chroma mode", kChromaModes[static_cast<int>(block.chroma_mode)]);
}

void describe_motion(const Block& block, Syntax& syntax) {
  if (block.mode == Mode::kMerge)
    syntax.emplace_back(block.warped ? "warp candidate" : "merge candidate", list({block.merge_index}));
  if (block.wedge.present)
    syntax.emplace_back("wedge shape, candidate", list({block.wedge.shape, block.wedge.merge_index}));
  if (block.nudge != MotionVector{}) syntax.emplace_back("nudge in 8ths", list({block.nudge.x, block.nudge.y}));
  if (block.motion.is_bi())
    syntax.emplace_back("weights in 16ths", list({kFullWeight - block.motion.weight, block.motion.weight}));
  for (int h = 0; h < block.motion.hypotheses(); ++h) {
    const std::string number = " " + std::to_string(h);
    const VectorSyntax& sent = block.vector_syntax[h];
    if (block.mode == Mode::kInter) {
      syntax.emplace_back("vector predictor" + number, list({sent.predictor}));
      syntax.emplace_back("vector difference" + number, list({sent.difference.x, sent.difference.y}));
    }
    const Warp& warp = block.warps[h];
    if (block.warped) syntax.emplace_back("warp" + number, list({warp.xx, warp.xy, warp.yx, warp.yy}));
  }
}

void describe_residual(const Frame& frame, const Block& block, Syntax& syntax) {
  constexpr std::array kSplits{"none", "quarters", "top and bottom", "left and right"};
  constexpr std::array kBasisNames{"cosine", "sine", "mirrored sine", "identity"};
  if (block.luma_split != Split::kNone) syntax.emplace_back("luma split", kSplits[static_cast<int>(block.luma_split)]);
  for (int part = 0; part < block.luma_parts(); ++part) {
    const Residual& residual = block.luma[part];
    if (!residual.coded) continue;
    const auto how = [&]() -> std::string {
      if (frame.sequence().lossless) return "sample predictor " + list({residual.transform});
      const Transform transform = residual_kind(frame, block, 0).transform(residual.transform);
      return std::string(kBasisNames[static_cast<int>(transform.horizontal)]) + " across, " +
             kBasisNames[static_cast<int>(transform.vertical)] + " down";
    };
    syntax.emplace_back("luma levels " + std::to_string(part), list({residual.count}) + " (" + how() + ")");
  }
  if (block.chroma[0].coded || block.chroma[1].coded)
    syntax.emplace_back("chroma levels", list({block.chroma[0].count, block.chroma[1].count}));
}

void append_levels(const Superblock& superblock, const Residual& residual, const ResidualKind& kind,
                   std::vector<int16_t>& levels) {
  if (!residual.coded) return;
  const bool lossless = kind.frame().sequence().lossless;
  const size_t start = levels.size();
  levels.resize(start + (lossless ? kind.size() : Transform{kind.size()}.frequencies()).area());
  for (const Level level : superblock.levels_of(residual)) {
    levels[start + level.rank] =
        static_cast<int16_t>(lossless ? level.value : (level.value + (level.value < 0 ? -1 : 1)) / 2);
  }
}

void append_vectors(const Frame& frame, const Motion& motion, std::vector<InspectedVector>& vectors) {
  for (int h = 0; h < motion.hypotheses(); ++h) {
    vectors.push_back({frame.reference(motion.references[h]).header.display_index, 1.0 * motion.vectors[h].x / kPixel,
                       1.0 * motion.vectors[h].y / kPixel});
  }
}

InspectedBlock describe(const Frame& frame, const Superblock& superblock, const Block& block) {
  InspectedBlock result;
  result.rect = block.rect();
  result.mode = mode_name(block);
  result.qp = block.qp;
  if (block.is_intra()) {
    describe_intra(block, result.syntax);
  } else if (block.mode == Mode::kCopy) {
    result.vectors.push_back(
        {frame.header().display_index, 1.0 * block.motion.vectors[0].x, 1.0 * block.motion.vectors[0].y});
  } else {
    describe_motion(block, result.syntax);
    append_vectors(frame, block.motion, result.vectors);
    if (block.wedge.present) append_vectors(frame, block.wedge.motion, result.vectors);
  }
  describe_residual(frame, block, result.syntax);
  for (const Residual& residual : block.luma)
    append_levels(superblock, residual, residual_kind(frame, block, 0), result.levels);
  for (const Residual& residual : block.chroma) {
    append_levels(superblock, residual, residual_kind(frame, block, 1), result.levels);
  }
  return result;
}

}  // namespace

template <Coder Reader>
void parse_and_inspect(Reader& reader, Frame& frame, SuperblockRange slice, size_t frame_bytes,
                       FrameInspection& inspection) {
  AccountingReader accountant(reader);
  code_slice(accountant, frame, slice);
  const size_t blocks_before = inspection.blocks.size();
  BitSplit& total = inspection.bits;
  const int columns = frame.tree().columns();
  for (int number = slice.first; number < slice.end; ++number) {
    const Superblock& superblock = frame.superblock(number % columns, number / columns);
    for (const Block& block : superblock.blocks) {
      const BitSplit& bits = accountant.blocks()[inspection.blocks.size() - blocks_before];
      inspection.blocks.emplace_back(describe(frame, superblock, block)).bits = bits;
      total = {0, total.modes + bits.modes, total.vectors + bits.vectors, total.coefficients + bits.coefficients};
    }
  }
  total.headers = 8.0 * static_cast<double>(frame_bytes) - total.modes - total.vectors - total.coefficients;
}

template void parse_and_inspect(RangeReader&, Frame&, SuperblockRange, size_t, FrameInspection&);
template void parse_and_inspect(HuffmanCoder<BitReader>&, Frame&, SuperblockRange, size_t, FrameInspection&);

}  // namespace zoe
