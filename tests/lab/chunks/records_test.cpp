#include "lab/chunks/records.h"

#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/chunk_records.h"

namespace zoe::test {
namespace {

template <class Record>
void expect_only_whole_records_pass(const Record& record) {
  const std::string bytes = to_record(record);
  ASSERT_EQ(to_record(from_record<Record>(bytes).value()), bytes);
  const std::string content = bytes.substr(0, bytes.size() - kRecordChecksumBytes);
  EXPECT_FALSE(from_record<Record>(sealed_record(content + '\0')));
  for (size_t at = 0; at < bytes.size(); ++at) {
    std::string flipped = bytes;
    flipped[at] ^= 1;
    EXPECT_FALSE(from_record<Record>(flipped)) << at;
    EXPECT_FALSE(from_record<Record>(bytes.substr(0, at))) << at;
    EXPECT_EQ(from_record<Record>(sealed_record(content.substr(0, at))).has_value(), at >= content.size()) << at;
  }
}

TEST(ChunkRecords, PassOnlyWhenWhole) {
  expect_only_whole_records_pass(example_film());
  expect_only_whole_records_pass(example_job());
  expect_only_whole_records_pass(example_result());
  expect_only_whole_records_pass(NamedValues{{"name", "value"}});
  EXPECT_FALSE(from_record<Film>(to_record(example_job())));
}

TEST(ChunkRecords, RefuseNonsenseUnderAGoodChecksum) {
  const std::vector<void (*)(ChunkResult&)> spoilers{
      [](ChunkResult& result) { result.frames[1].info.display_index = 0; },
      [](ChunkResult& result) { result.frames[1].info.display_index = 3; },
      [](ChunkResult& result) { result.frames[1].info.coding_index = 2; },
      [](ChunkResult& result) { result.frames[1].info.references = {1}; },
      [](ChunkResult& result) { result.frames[0].info.type = FrameType::kP; },
      [](ChunkResult& result) { result.frames[0].packet.clear(); },
      [](ChunkResult& result) { result.frames[0].quality.planes = 4; },
      [](ChunkResult& result) { result.frames[0].seconds = 0; },
      [](ChunkResult& result) { result.surveyed_bits[3] = NAN; }};
  for (size_t index = 0; index < spoilers.size(); ++index) {
    ChunkResult result = example_result();
    spoilers[index](result);
    EXPECT_FALSE(from_record<ChunkResult>(to_record(result))) << index;
  }
  Film film = example_film();
  film.frames.clear();
  EXPECT_FALSE(from_record<Film>(to_record(film)));
}

}  // namespace
}  // namespace zoe::test
