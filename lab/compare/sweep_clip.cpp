#include "lab/compare/sweep_clip.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/error.h"
#include "lab/clip.h"
#include "lab/compare/content_hash.h"
#include "media/video_writer.h"
#include "media/y4m_header.h"

namespace zoe {
namespace {

namespace fs = std::filesystem;

bool is_y4m_file(const std::string& path) {
  return path != "-" && fs::is_regular_file(path) && InputFile(path).peek(kY4mMagic.size()) == kY4mMagic;
}

/// Reads the whole video, and writes it to `copy` unless that is empty.
SweepClip survey(const std::string& path, const InputOptions& options, const std::string& copy) {
  const std::unique_ptr<VideoReader> reader = open_clip(path, options);
  SweepClip clip{.name = fs::path(path).filename(), .format = reader->format()};
  const std::unique_ptr<VideoWriter> writer = copy.empty() ? nullptr : create_video(copy, clip.format);
  for (Picture picture(clip.format.geometry); reader->read(picture); ++clip.frames) {
    if (writer) writer->write(picture);
  }
  if (writer) writer->finish();
  clip.notes = reader->take_notes();
  clip.faults = reader->faults();
  return clip;
}

SweepClip prepare_clip(const std::string& path, const InputOptions& options, const fs::path& folder) {
  if (is_y4m_file(path) && options.seek == 0 && !options.frames && !options.frame_rate) {
    SweepClip clip = survey(path, options, "");
    if (clip.faults.empty()) {
      clip.path = fs::canonical(path);
      clip.hash = hash_of_file(path);
      return clip;
    }
  }
  const fs::path copy = folder / "converting.y4m";
  SweepClip clip = survey(path, options, copy);
  clip.hash = hash_of_file(copy);
  clip.path = fs::absolute(folder / (clip.hash + ".y4m"));
  fs::rename(copy, clip.path);
  return clip;
}

}  // namespace

std::vector<SweepClip> prepare_clips(std::span<const std::string> paths, const InputOptions& options,
                                     const fs::path& folder) {
  std::vector<SweepClip> clips;
  for (const std::string& path : paths) {
    if (std::ranges::count(paths, path) > 1) throw UsageError(fmt::format("'{}' is named twice; name it once", path));
    clips.push_back(prepare_clip(path, options, folder));
    const auto file_name = [](const std::string& other) { return fs::path(other).filename(); };
    if (std::ranges::count(paths, file_name(path), file_name) > 1) clips.back().name = path;
  }
  return clips;
}

}  // namespace zoe
