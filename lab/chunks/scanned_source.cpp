#include "lab/chunks/scanned_source.h"

#include <fmt/format.h>

#include "common/error.h"
#include "lab/chunks/records.h"
#include "lab/clip.h"
#include "lab/compare/content_hash.h"

namespace zoe {
namespace {

Film scan_source(const ChunkRequest& request, const ChunkObserver& observer) {
  const auto reader = open_clip(request.source, request.input);
  reader->take_notes();  // Those of its opening come with every run.
  return scan_film(*reader, request.settings.cpu, [&](int64_t frames) {
    observer.progress(ChunkStage::kScanning, frames, reader->expected_frames());
  });
}

Film kept_scan(const ChunkRequest& request, const ChunkFolder& folder, const NamedValues& identity,
               const ChunkObserver& observer) {
  const std::string name = hash_of_text(to_record(identity)) + ".scan";
  if (const std::optional<std::string> content = folder.read(name)) {
    std::optional<Film> film = from_record<Film>(*content);
    if (film && film->key == name) return std::move(*film);
    observer.note(fmt::format("'{}' is damaged, and is not used", (folder.path() / name).string()));
  }
  Film film = scan_source(request, observer);
  film.key = name;
  folder.write(name, to_record(film));
  return film;
}

std::string hash_of_pictures(const Film& film) {
  std::string hashes;
  for (const FilmFrame& frame : film.frames) hashes.append(frame.hash.begin(), frame.hash.end());
  return hash_of_text(hashes);
}

}  // namespace

ScannedSource::ScannedSource(std::unique_ptr<VideoReader> reader, const ChunkRequest& request,
                             const ChunkFolder& folder, const std::string& program, const ChunkObserver& observer)
    : reader_(std::move(reader)) {
  if (spans_files(*reader_)) {
    film_ = scan_source(request, observer);  // Nothing short of that would show a change.
    file_.hash = hash_of_pictures(film_);
  } else {
    file_.path = std::filesystem::canonical(request.source);
    written_ = std::filesystem::last_write_time(file_.path);
    file_.hash = hash_of_file(file_.path);
    NamedValues identity = reading_options(request.input);
    identity.insert(
        identity.end(),
        {{"program", program}, {"content", file_.hash}, {"name", std::filesystem::path(request.source).filename()}});
    film_ = kept_scan(request, folder, identity, observer);
  }
  if (reader_->timeline() != nullptr) film_.complete(timeline_.emplace(*reader_->timeline()).frames);
}

void ScannedSource::check_unchanged() const {
  if (file_.path.empty()) return;
  std::error_code gone;
  if (std::filesystem::last_write_time(file_.path, gone) == written_ || hash_of_file(file_.path) == file_.hash) return;
  throw Error(fmt::format("'{}' has changed during the encode; run the command again", file_.path));
}

bool spans_files(const VideoReader& reader) { return reader.timeline() != nullptr && reader.timeline()->spans_files; }

NamedValues reading_options(const InputOptions& input) {
  return {{"size", input.size ? fmt::format("{}x{}", input.size->width, input.size->height) : "auto"},
          {"fps", input.frame_rate ? fmt::format("{}/{}", input.frame_rate->num, input.frame_rate->den) : "auto"},
          {"pix-fmt", input.pixel_format.empty() ? "auto" : input.pixel_format},
          {"seek", std::to_string(input.seek)},
          {"frames", input.frames ? std::to_string(*input.frames) : "all"}};
}

}  // namespace zoe
