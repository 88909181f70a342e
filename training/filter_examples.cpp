#include <cstdio>
#include <random>
#include <stdexcept>

#include "encoder/decide/filter/neural_search.h"
#include "training/corpus.h"

namespace zoe::training {

void write_filter_examples(std::span<const std::string> clips) {
  std::minstd_rand random(clips.size());
  for (const std::string& clip : clips) {
    EncoderSettings settings;
    settings.enabled = {Tool::kNeuralFilter};
    if (random() % 2 == 0) settings.enabled.add(Tool::kExtraPrecision);
    // B frames are many, and their errors do not last, so a share of theirs is enough.
    settings.neural_observer = [&](const FrameHeader& header, const NeuralExample& example) {
      if (header.type == FrameType::kB && random() % (2 * header.level) != 0) return;
      if (std::fwrite(&example, sizeof(example), 1, stdout) != 1) throw std::runtime_error("cannot write the examples");
    };
    const int qp = 19 + static_cast<int>(random() % 24);
    encode({clip, qp, Preset::kMedium}, settings);
  }
}

}  // namespace zoe::training
