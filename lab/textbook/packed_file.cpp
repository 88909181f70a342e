#include "lab/textbook/packed_file.h"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>

#include "media/text.h"

namespace zoe::textbook {
namespace {

constexpr std::string_view kPackMagic = "ZOEPACK";
constexpr uint8_t kPackVersion = 1;
constexpr size_t kPackBlockBytes = size_t{1} << 20;
constexpr size_t kNumberBytes = 4;

/// Up to `count` bytes. Room is made only as they arrive, so a false length costs no memory.
Bytes read_up_to(const ByteSource& source, size_t count) {
  constexpr size_t kPiece = size_t{1} << 16;
  Bytes bytes;
  for (size_t asked = 0; bytes.size() == asked && asked < count;) {
    const size_t held = asked;
    asked = std::min(count, held + kPiece);
    bytes.resize(asked);
    bytes.resize(held + source(std::span(bytes).subspan(held)));
  }
  return bytes;
}

/// The sizes and the checksum of what has passed, which both directions keep alike.
struct Tally {
  PackSummary summary;
  uint32_t checksum = 0;

  void add(uint64_t PackSummary::*size, const Bytes& bytes) {
    summary.*size += bytes.size();
    if (!bytes.empty()) checksum = crc32_z(checksum, bytes.data(), bytes.size());
  }
};

class Packer {
 public:
  Packer(const Coder& coder, const ByteSink& sink) : sink_(sink), tally_{{&coder}} {
    const std::string header =
        fmt::format("{}{:c}{:c}{}", kPackMagic, kPackVersion, static_cast<char>(coder.name.size()), coder.name);
    put(Bytes(header.begin(), header.end()));
  }

  void put_block(const Bytes& plain) {
    BitWriter coded;
    if (!plain.empty()) tally_.summary.coder->encode({Symbols(plain.begin(), plain.end())}, coded);
    put_number(plain.size());
    put_number(coded.bytes().size());
    put(coded.bytes());
    tally_.add(&PackSummary::plain_bytes, plain);
    put_number(tally_.checksum);
  }

  const PackSummary& summary() const { return tally_.summary; }

 private:
  void put(const Bytes& bytes) {
    tally_.add(&PackSummary::packed_bytes, bytes);
    sink_(bytes);
  }

  void put_number(uint32_t number) {
    BitWriter out;
    out.put(number, 8 * kNumberBytes);
    put(out.bytes());
  }

  const ByteSink& sink_;
  Tally tally_;
};

class Unpacker {
 public:
  explicit Unpacker(const ByteSource& source) : source_(source) {
    const Bytes magic = read_up_to(source, kPackMagic.size());
    require(std::ranges::equal(magic, kPackMagic), "it was not written by 'zoe lab pack'");
    tally_.add(&PackSummary::packed_bytes, magic);
    require(get(1)[0] == kPackVersion, "its version is unknown to this program");
    const Bytes name_bytes = get(get(1)[0]);
    const std::string name(name_bytes.begin(), name_bytes.end());
    const auto coders = all_coders();
    const auto coder = std::ranges::find(coders, name, &Coder::name);
    if (coder == coders.end()) throw StreamError(fmt::format("its method '{}' is unknown", printable(name)));
    tally_.summary.coder = *coder;
  }

  Bytes get_block() {
    const size_t plain_length = get_number();
    const size_t coded_length = get_number();
    require(plain_length <= kPackBlockBytes && coded_length <= longest_coding(plain_length), "a block is too long");
    const Bytes coded = get(coded_length);
    BitReader in(coded);
    const Symbols symbols = plain_length > 0 ? tally_.summary.coder->decode(in, {plain_length}) : Symbols{};
    require(in.bits_left() < 8, "a block has bytes left over");
    Bytes plain(symbols.begin(), symbols.end());
    tally_.add(&PackSummary::plain_bytes, plain);
    const uint32_t expected = tally_.checksum;
    require(get_number() == expected, "a checksum does not match");
    return plain;
  }

  const PackSummary& summary() const { return tally_.summary; }

 private:
  /// No coder comes near this, not even for one byte and its table.
  static size_t longest_coding(size_t plain_length) { return 16 * plain_length; }

  Bytes get(size_t count) {
    Bytes bytes = read_up_to(source_, count);
    require(bytes.size() == count, "it is cut short");
    tally_.add(&PackSummary::packed_bytes, bytes);
    return bytes;
  }

  uint32_t get_number() {
    const Bytes bytes = get(kNumberBytes);
    return BitReader(bytes).get(8 * kNumberBytes);
  }

  const ByteSource& source_;
  Tally tally_;
};

}  // namespace

PackSummary pack(const Coder& coder, const ByteSource& source, const ByteSink& sink) {
  Packer packer(coder, sink);
  while (true) {
    const Bytes plain = read_up_to(source, kPackBlockBytes);
    packer.put_block(plain);
    if (plain.empty()) return packer.summary();
  }
}

PackSummary unpack(const ByteSource& source, const ByteSink& sink) {
  Unpacker unpacker(source);
  for (Bytes plain = unpacker.get_block(); !plain.empty(); plain = unpacker.get_block()) sink(plain);
  require(read_up_to(source, 1).empty(), "other data follows its end");
  return unpacker.summary();
}

}  // namespace zoe::textbook
