// Run-length coding of zeros alone, as (run, level) pairs. It suits quantised coefficients, which are mostly zero and
// seldom repeat otherwise.

#include "lab/textbook/coders/zero_runs.h"

#include <fmt/format.h>

#include "lab/textbook/coders/coder.h"
#include "lab/textbook/coders/huffman.h"

namespace zoe::textbook {

std::vector<RunLevel> zero_runs(std::span<const int> values) {
  std::vector<RunLevel> pairs;
  int run = 0;
  for (const int value : values) {
    if (value == 0) {
      ++run;
    } else {
      pairs.push_back({run, value});
      run = 0;
    }
  }
  return pairs;
}

std::vector<int> expand_zero_runs(std::span<const RunLevel> pairs, size_t length) {
  std::vector<int> values;
  for (const auto& [run, level] : pairs) {
    values.insert(values.end(), run, 0);
    values.push_back(level);
  }
  values.resize(length, 0);
  return values;
}

void put_run_levels(std::span<const RunLevel> pairs, BitWriter& out) {
  for (const auto field : {&RunLevel::run, &RunLevel::level}) {
    std::vector<int> values;
    for (const RunLevel& pair : pairs) values.push_back(pair.*field);
    put_list(values, out);
  }
}

std::vector<RunLevel> get_run_levels(BitReader& in) {
  const std::vector<int> runs = get_list(in);
  const std::vector<int> levels = get_list(in);
  std::vector<RunLevel> pairs(runs.size());
  for (size_t i = 0; i < pairs.size(); ++i) pairs[i] = {runs[i], levels.at(i)};
  return pairs;
}

namespace {

std::vector<RunLevel> zero_runs_of(const Message& message) {
  return zero_runs(std::vector<int>(message.symbols.begin(), message.symbols.end()));
}

void encode_zero_runs(const Message& message, BitWriter& out) {
  const std::vector<RunLevel> pairs = zero_runs_of(message);
  out.put_number(pairs.size());
  for (const auto& [run, level] : pairs) {
    out.put_number(run);
    out.put_number(level - 1);
  }
}

Symbols decode_zero_runs(BitReader& in, const MessageShape& shape) {
  Symbols symbols;
  for (uint32_t pairs = in.get_number(); pairs > 0; --pairs) {
    const uint32_t run = in.get_number();
    const uint32_t level_less_one = in.get_number();
    require(run < shape.length - symbols.size(), "a run passes the end of the data");
    require(level_less_one < shape.alphabet_size() - 1, "a level lies outside the alphabet");
    symbols.insert(symbols.end(), run, 0);
    symbols.push_back(level_less_one + 1);
  }
  symbols.resize(shape.length, 0);
  return symbols;
}

Explanation explain_zero_runs(const Example& example) {
  Explanation table{{"run", "level"}};
  for (const auto& [run, level] : zero_runs_of(example.message)) {
    table.rows.push_back({std::to_string(run), example.letters[level]});
  }
  table.notes.push_back(fmt::format("The alphabet's first letter, {}, is the zero.", example.letters[0]));
  return table;
}

}  // namespace

const Coder kZeroRuns{"zero-runs", "Pairs of a run of zeros and the level that ends it, in Exp-Golomb codes",
                      encode_zero_runs, decode_zero_runs, explain_zero_runs};

}  // namespace zoe::textbook
