#include "lab/textbook/explain.h"

#include <fmt/format.h>

#include "lab/report/table.h"
#include "lab/report/text.h"

namespace zoe::textbook {

std::string explain(const Coder& coder, std::string_view text) {
  const Example example(text);
  const Explanation explanation = coder.explain(example);
  Table table{explanation.columns};
  for (const std::vector<std::string>& row : explanation.rows) {
    std::vector<TableCell>& cells = table.rows.emplace_back();
    for (const std::string& entry : row) cells.push_back({entry});
  }
  std::string result = fmt::format("{}: {}.\n\n{}\n", coder.name, coder.summary, to_text(table));
  for (const std::string& note : explanation.notes) result += valid_text(note) + '\n';

  const Symbols& symbols = example.message.symbols;
  const double bits_a_letter = entropy(histogram_of(symbols));
  return result + fmt::format("Letters: {} in all, {} different. Entropy: {:.3f} bits a letter, {:.2f} bits in all.\n",
                              symbols.size(), example.letters.size(), bits_a_letter,
                              bits_a_letter * static_cast<double>(symbols.size()));
}

}  // namespace zoe::textbook
