#include "encoder/rate/survey.h"

namespace zoe {
namespace {

/// Even, so that the last mark is among those that are kept.
constexpr size_t kMostSurveyMarks = 2048;

}  // namespace

void Survey::add(const FrameForecast& frame) {
  spending_.add(frame, frame.novel + SizeCurve(kEmptyFrameBits));
  seconds_ += frame.seconds;
  if (++frames_ % stride_ != 0) return;
  marks_.push_back(whole());
  if (marks_.size() <= kMostSurveyMarks) return;
  for (size_t i = 1; i <= kMostSurveyMarks / 2; ++i) marks_[i] = marks_[2 * i];
  marks_.resize(kMostSurveyMarks / 2 + 1);
  stride_ *= 2;
}

Survey::Part Survey::first_frames(int64_t count) const {
  const int64_t mark = count / stride_;
  const int64_t marked = mark * stride_;
  const Part& before = marks_[mark];
  if (count == marked) return before;
  const Part after = mark + 1 < std::ssize(marks_) ? marks_[mark + 1] : whole();
  const double share = static_cast<double>(count - marked) / static_cast<double>(std::min(stride_, frames_ - marked));
  return {before.bits * (1 - share) + after.bits * share, before.seconds * (1 - share) + after.seconds * share};
}

}  // namespace zoe
