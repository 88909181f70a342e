#include <cstdlib>

#include "lab/chunks/bitrate_rounds.h"
#include "lab/chunks/cutting.h"
#include "lab/chunks/records.h"

namespace zoe::test {
namespace {

/// What is accepted must be accepted again when it is written out, and come out the same.
template <class Record>
std::optional<Record> parsed_as(const std::string& bytes) {
  std::optional<Record> record = from_record<Record>(bytes);
  if (!record) return std::nullopt;
  const std::string written = to_record(*record);
  const std::optional<Record> again = from_record<Record>(written);
  if (!again || to_record(*again) != written) std::abort();
  return record;
}

void plan_from(const Film& film) {
  FrameTimes times(0.04);
  film.complete(times);
  cut_into_chunks(film.frames, {{.geometry = {16, 16}}, {}}, 4);
}

void plan_from(const ChunkResult& result) {
  BitrateRounds rounds({result.surveyed_bits, SizeCurve(1000)}, 1e5, 0.01);
  for (auto round = rounds.next_round(); !round.empty(); round = rounds.next_round())
    rounds.record(round, std::vector(round.size(), result.bits() + 8));
}

}  // namespace
}  // namespace zoe::test

// The input lacks the checksum, which is added here so that the parser is reached.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace zoe;
  const std::string bytes = sealed_record({data, data + size});
  if (const auto film = test::parsed_as<Film>(bytes)) test::plan_from(*film);
  if (const auto result = test::parsed_as<ChunkResult>(bytes)) test::plan_from(*result);
  test::parsed_as<ChunkJob>(bytes);
  test::parsed_as<NamedValues>(bytes);
  return 0;
}
