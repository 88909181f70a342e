#include "lab/chunks/film.h"

#include "encoder/lookahead/scene_cuts.h"
#include "lab/chunks/stopwatch.h"

namespace zoe {
namespace {

/// Finds the cuts that the encoder's lookahead finds.
class CutFinder {
 public:
  CutFinder(std::vector<FilmFrame>& frames, CpuLevel cpu) : frames_(frames), cpu_(cpu) {}

  void add(SourcePointer source) {
    window_.push_back(std::move(source));
    if (std::ssize(window_) - judged_ == kSceneCutReach) judge_next();
  }

  void finish() {
    while (judged_ < std::ssize(window_)) judge_next();
  }

 private:
  void judge_next() {
    const std::span<const SourcePointer> window(window_);
    frames_[window[judged_]->display_index].starts_scene =
        judged_ > 0 && is_scene_cut(window.first(judged_), window.subspan(judged_), cpu_);
    if (judged_ < kSceneCutReach) {
      ++judged_;
    } else {
      window_.erase(window_.begin());
    }
  }

  std::vector<FilmFrame>& frames_;
  CpuLevel cpu_;
  std::vector<SourcePointer> window_;
  int judged_ = 0;  ///< The frames at the front of the window.
};

void note_times(const FrameTimes& times, Film& film) {
  for (int64_t frame = 0; frame < times.size(); ++frame) film.times.push_back(times.time_of(frame));
  if (times.size() > 0) film.last_duration = times.duration_of(times.size() - 1);
}

}  // namespace

void Film::complete(FrameTimes& known) const {
  for (int64_t frame = known.size(); frame < std::ssize(times); ++frame) known.add(times[frame], last_duration);
}

Film scan_film(VideoReader& reader, CpuLevel cpu, const std::function<void(int64_t frames)>& on_progress) {
  const Stopwatch stopwatch;
  Film film;
  SourceFactory factory(reader.format().geometry, cpu);
  CutFinder cuts(film.frames, cpu);
  while (true) {
    const std::optional<int64_t> bookmark = reader.bookmark();
    std::shared_ptr<Picture> picture = factory.blank_picture();
    if (!reader.read(*picture)) break;
    film.frames.push_back({hash_of(*picture), reader.duration(), bookmark});
    cuts.add(factory.make(std::move(picture)));
    on_progress(std::ssize(film.frames));
  }
  cuts.finish();
  if (reader.timeline() != nullptr) note_times(reader.timeline()->frames, film);
  film.notes = reader.take_notes();
  film.faults = reader.faults();
  film.scan_seconds = stopwatch.seconds();
  return film;
}

}  // namespace zoe
