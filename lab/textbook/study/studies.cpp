#include "lab/textbook/study/studies.h"

#include <fmt/format.h>

#include "lab/textbook/study/lossless_report.h"
#include "lab/textbook/study/lossy_report.h"
#include "lab/textbook/study/zoetrope.h"

namespace zoe::textbook {

Findings study_predictors(const Footage& footage, const StudySettings& settings) {
  const std::vector<const Predictor*> predictors = all_predictors();
  std::vector<LosslessRow> rows;
  for (const Predictor* predictor : predictors) {
    settings.progress(predictor->name, static_cast<double>(rows.size()) / static_cast<double>(predictors.size()));
    rows.push_back(measure_predictor(*predictor, footage.luma, settings.threads));
  }
  return report_lossless(footage, rows, "");
}

Findings study_coefficients(const Footage& footage, int qp, const StudySettings& settings) {
  const auto [levels, codec_bits] = codec_coefficients(footage.luma, qp, settings.threads);
  const std::string summary = fmt::format("Zoetrope's {} quantised coefficients at QP {}", levels.symbols.size(), qp);
  const LosslessRow row = measure_message("coefficients", summary, levels, settings.threads);
  const double codec_rate = codec_bits / static_cast<double>(footage.luma.shape().samples());
  return report_lossless(footage, {&row, 1},
                         fmt::format("{} take {:.3f} bits a sample in its own stream.", summary, codec_rate));
}

Findings study_lossy_methods(Footage footage, const StudySettings& settings) {
  footage.luma = rounded_to_8_bits(footage.luma);
  const CropWindow window = telling_window(footage.luma);
  std::vector<MethodFamily> families = lossy_families();
  families.push_back({"Zoetrope", {&kZoetropeIntra, &kZoetrope}});
  double total = 0;
  for (const MethodFamily& family : families) total += static_cast<double>(family.methods.size());

  std::vector<FamilyCurves> results;
  int done = 0;
  for (const MethodFamily& family : families) {
    results.push_back({family.name});
    for (const LossyMethod* method : family.methods) {
      settings.progress(method->name, done++ / total);
      results.back().curves.push_back(measure_method(*method, footage.luma, window, settings.threads));
    }
  }
  return report_lossy(footage, results, window);
}

}  // namespace zoe::textbook
