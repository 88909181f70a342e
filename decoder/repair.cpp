#include "decoder/repair.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "common/stream/framing.h"

// Each step of both checksums can be undone. Running one backwards from the value that was sent shows, at each place,
// what the payload would have had to be there. So all the repairs of one byte are found in a single pass.
namespace zoe {
namespace {

/// Chance gives a few at most. A stream that is made to have more must not cost as many parses.
constexpr size_t kMostRepairs = 6;

struct Repair {
  size_t position = 0;
  uint8_t flipped_bits = 0;
};

/// Which byte of a little-endian word has all its set bits, if one has.
std::optional<int> only_byte_of(uint32_t word) {
  const int byte = std::countr_zero(word) / 8;
  return word != 0 && word >> 8 * byte <= UINT8_MAX ? std::optional(byte) : std::nullopt;
}

std::vector<Repair> crc_repairs(size_t size, uint16_t syndrome) {
  std::vector<Repair> repairs;
  for (size_t position = size; position-- > 0;) {
    for (int bit = 0; bit < 8; ++bit)
      syndrome = (syndrome & 1) != 0 ? (syndrome ^ kCrcPolynomial) >> 1 | 0x8000 : syndrome >> 1;
    if ((syndrome & UINT8_MAX) == 0) repairs.push_back({position, static_cast<uint8_t>(syndrome >> 8)});
  }
  return repairs;
}

/// Modulo 2^32, by Newton's method.
constexpr uint32_t inverse_of(uint32_t odd) {
  uint32_t inverse = odd;
  for (int round = 0; round < 4; ++round) inverse *= 2 - odd * inverse;
  return inverse;
}

constexpr std::array<uint32_t, 5> kPrimes{0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D, 0x27D4EB2F, 0x165667B1};

/// A run of XXH32's rounds, each of which mixes `input_bytes` of the payload into a state.
struct Rounds {
  size_t first;
  size_t count;
  size_t stride;
  int input_bytes;
  uint32_t input_factor;
  int rotation;
  uint32_t state_factor;

  uint32_t input(std::span<const uint8_t> payload, size_t round) const {
    uint32_t word = 0;
    for (int byte = 0; byte < input_bytes; ++byte) word |= uint32_t{payload[first + round * stride + byte]} << 8 * byte;
    return word;
  }

  uint32_t run(std::span<const uint8_t> payload, uint32_t state) const {
    for (size_t round = 0; round < count; ++round)
      state = std::rotl(state + input(payload, round) * input_factor, rotation) * state_factor;
    return state;
  }

  /// Takes the state that the rounds gave, and the one that they should have, back to the start.
  void undo(std::span<const uint8_t> payload, uint32_t& actual, uint32_t& wanted, std::vector<Repair>& repairs) const {
    const uint32_t input_inverse = inverse_of(input_factor);
    const uint32_t state_inverse = inverse_of(state_factor);
    for (size_t round = count; round-- > 0;) {
      const uint32_t word = input(payload, round);
      for (uint32_t* state : {&actual, &wanted})
        *state = std::rotr(*state * state_inverse, rotation) - word * input_factor;
      const uint32_t flipped = word ^ (word + (wanted - actual) * input_inverse);
      if (const std::optional<int> byte = only_byte_of(flipped); byte && *byte < input_bytes)
        repairs.push_back({first + round * stride + *byte, static_cast<uint8_t>(flipped >> 8 * *byte)});
    }
  }
};

uint32_t before_avalanche(uint32_t hash) {
  hash = (hash ^ hash >> 16) * inverse_of(kPrimes[2]);
  hash = (hash ^ hash >> 13 ^ hash >> 26) * inverse_of(kPrimes[1]);
  return hash ^ hash >> 15 ^ hash >> 30;
}

std::vector<Repair> xxh32_repairs(std::span<const uint8_t> payload, uint32_t seed, uint32_t computed, uint32_t sent) {
  const size_t size = payload.size();
  uint32_t actual = before_avalanche(computed);
  uint32_t wanted = before_avalanche(sent);
  std::vector<Repair> repairs;
  const Rounds last_bytes{size / 4 * 4, size % 4, 1, 1, kPrimes[4], 11, kPrimes[0]};
  const Rounds last_words{size / 16 * 16, size % 16 / 4, 4, 4, kPrimes[2], 17, kPrimes[3]};
  last_bytes.undo(payload, actual, wanted, repairs);
  last_words.undo(payload, actual, wanted, repairs);

  // Before that, the state is a sum of four lanes, of which one is wrong.
  const std::array<uint32_t, 4> starts{seed + kPrimes[0] + kPrimes[1], seed + kPrimes[1], seed, seed - kPrimes[0]};
  constexpr std::array kRotations{1, 7, 12, 18};
  for (size_t lane = 0; lane < starts.size(); ++lane) {
    const Rounds rounds{4 * lane, size / 16, 16, 4, kPrimes[1], 13, kPrimes[0]};
    uint32_t lane_actual = rounds.run(payload, starts[lane]);
    uint32_t lane_wanted = std::rotr(std::rotl(lane_actual, kRotations[lane]) + wanted - actual, kRotations[lane]);
    rounds.undo(payload, lane_actual, lane_wanted, repairs);
  }
  return repairs;
}

/// How a frame's unit of this size starts, whatever its length field says.
std::optional<UnitStart> frame_start_for(size_t unit_bytes) {
  for (size_t framing = 3; framing < std::min<size_t>(unit_bytes, 10); ++framing) {
    std::vector<uint8_t> length;
    append_length(unit_bytes - framing, length);
    const UnitStart start{UnitStart::Status::kRead, UnitKind::kFrame, length.size(), unit_bytes - framing};
    if (start.size() == unit_bytes) return start;
  }
  return std::nullopt;
}

}  // namespace

Readings readings_of(std::span<const uint8_t> unit, uint32_t seed, bool seed_may_be_wrong) {
  const std::optional<UnitStart> start = frame_start_for(unit.size());
  if (!start) return {};
  const Unit read = read_unit(*start, unit, seed);
  const std::vector<uint8_t> payload(read.payload.begin(), read.payload.end());
  if (read.is_intact) return {payload};  // Its length was wrong.
  const UnitStart claimed = read_unit_start(unit);
  if (claimed.kind != UnitKind::kFrame || claimed.payload_bytes != payload.size()) return {};

  const uint32_t computed = checksum(UnitKind::kFrame, payload, seed);
  const bool is_short = checksum_bytes(payload.size()) == 2;
  std::vector<Repair> repairs = is_short ? crc_repairs(payload.size(), static_cast<uint16_t>(computed ^ read.checksum))
                                         : xxh32_repairs(payload, seed, computed, read.checksum);
  const auto is_likely = [&](const Repair& repair) { return !is_short || std::has_single_bit(repair.flipped_bits); };
  // A wrong repair is the harder to tell from the right one the nearer it is to the end.
  std::ranges::reverse(repairs);
  const auto unlikely = std::stable_partition(repairs.begin(), repairs.end(), is_likely);
  const bool checksum_may_be_wrong = only_byte_of(computed ^ read.checksum).has_value();
  if (seed_may_be_wrong || checksum_may_be_wrong) repairs.insert(unlikely, Repair{});
  repairs.resize(std::min(repairs.size(), kMostRepairs));

  Readings readings;
  for (const Repair& repair : repairs) readings.emplace_back(payload)[repair.position] ^= repair.flipped_bits;
  return readings;
}

}  // namespace zoe
