#include "lab/textbook/study/lossless_study.h"

#include <fmt/format.h>

#include <ctime>
#include <functional>

#include "lab/textbook/study/parallel.h"

namespace zoe::textbook {
namespace {

/// The time that this thread has run, which other work on the machine hardly changes.
double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

Bytes encode_residual(const Coder& coder, const Residual& residual) {
  BitWriter out;
  out.put_bytes(residual.side_information);
  out.put_number(residual.parts.size());
  for (const Message& part : residual.parts) {
    out.put_number(part.symbols.size());
    out.put_number(part.bits);
    out.put_number(part.row_width);
    coder.encode(part, out);
  }
  return out.bytes();
}

Residual decode_residual(const Coder& coder, const Bytes& stream) {
  BitReader in(stream);
  Residual residual{{}, in.get_bytes()};
  residual.parts.resize(in.get_number());
  for (Message& part : residual.parts) {
    const MessageShape shape{in.get_number(), static_cast<int>(in.get_number()), in.get_number()};
    part = {coder.decode(in, shape), shape.bits, shape.row_width};
  }
  return residual;
}

void measure_coders(LosslessRow& row, const Residual& residual, int threads,
                    const std::function<bool(const Residual&)>& leads_back) {
  for (const Message& part : residual.parts) {
    row.entropy_bits += entropy(histogram_of(part.symbols)) * static_cast<double>(part.symbols.size());
  }
  if (residual.parts.size() == 1) row.errors = histogram_of(residual.parts[0].symbols);
  row.cells.resize(all_coders().size());
  run_jobs(row.cells.size(), threads, [&](size_t index) {
    const Coder& coder = *all_coders()[index];
    const double start = thread_seconds();
    const Bytes stream = encode_residual(coder, residual);
    const double encoded = thread_seconds();
    const Residual decoded = decode_residual(coder, stream);
    row.cells[index] = {&coder, stream.size(), encoded - start, thread_seconds() - encoded};
    if (!leads_back(decoded)) {
      throw Error(fmt::format("{} after {} fails its round trip; please report this bug", coder.name, row.name));
    }
  });
}

}  // namespace

LosslessRow measure_predictor(const Predictor& predictor, const LumaClip& clip, int threads) {
  LosslessRow row{std::string(predictor.name), std::string(predictor.summary)};
  measure_coders(row, predictor.analyse(clip), threads,
                 [&](const Residual& decoded) { return predictor.restore(decoded, clip.shape()) == clip; });
  return row;
}

LosslessRow measure_message(const std::string& name, const std::string& summary, const Message& message, int threads) {
  LosslessRow row{name, summary};
  measure_coders(row, {{message}}, threads,
                 [&](const Residual& decoded) { return decoded.parts[0].symbols == message.symbols; });
  return row;
}

}  // namespace zoe::textbook
