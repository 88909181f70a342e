#include "lab/chunks/chunked_encode.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/platform.h"
#include "common/stream/framing.h"
#include "encoder/rate/target.h"
#include "lab/chunks/records.h"
#include "lab/chunks/stopwatch.h"
#include "lab/compare/content_hash.h"
#include "media/text.h"

namespace zoe {
namespace {

/// The shares of the bitrate that the film is brought within, without and with --two-pass, and that get a warning.
constexpr double kFilmTolerance = 0.012;
constexpr double kTwoPassFilmTolerance = 0.005;
constexpr double kReportedFilmMiss = 0.02;

constexpr size_t kMostChunkWarnings = 10;

SentFile this_program() {
  const std::string path = platform::program_path();
  return {path, hash_of_file(path)};
}

double seconds_shown(std::span<const FilmFrame> frames) {
  double seconds = 0;
  for (const FilmFrame& frame : frames) seconds += frame.seconds;
  return seconds;
}

void renumber(FrameInfo& info, int64_t first_frame) {
  info.display_index += first_frame;
  info.coding_index += first_frame;
  for (int64_t& reference : info.references) reference += first_frame;
}

}  // namespace

ChunkedEncode::ChunkedEncode(std::unique_ptr<VideoReader> reader, ChunkRequest request, const ChunkFolder& folder,
                             ChunkObserver observer)
    : request_(std::move(request)),
      observer_(std::move(observer)),
      configuration_(reader->format(), request_.settings),
      folder_(folder),
      program_(this_program()),
      source_(std::move(reader), request_, folder_, program_.hash, observer_),
      chunks_(cut_into_chunks(source_.film().frames, configuration_, request_.chunks.most_frames)),
      runner_(request_, folder_, observer_, program_, source_.file()),
      times_{.serial = source_.film().scan_seconds} {
  for (const std::string& note : source_.film().notes) observer_.note(note);
  note_changes();
}

// This only tells the user. It is their keys that keep the files of other settings apart.
void ChunkedEncode::note_changes() const {
  NamedValues now{{"the source", source_.file().hash},
                  {"the program", program_.hash},
                  {"--chunk-frames", std::to_string(request_.chunks.most_frames)}};
  for (const NamedValues& options : {reading_options(request_.input), stream_options(request_.settings)}) {
    for (const auto& [name, value] : options) now.emplace_back("--" + name, value);
  }
  const std::string name = "last.settings";
  if (const std::optional<NamedValues> before = from_record<NamedValues>(folder_.read(name).value_or(""))) {
    std::vector<std::string> changed;
    for (const auto& named : now) {
      if (std::ranges::find(*before, named) == before->end()) changed.push_back(named.first);
    }
    if (changed.empty()) return;
    observer_.note(fmt::format("{} {} changed since '{}' was last used; chunks that no longer fit stay there, unused",
                               listed(changed), changed.size() > 1 ? "have" : "has", folder_.path().string()));
  }
  folder_.write(name, to_record(now));
}

ChunkJob ChunkedEncode::job_for(const ChunkAssignment& assignment, ChunkWork work) const {
  const Chunk& chunk = chunks_[assignment.chunk];
  const auto frames = std::span(source_.film().frames).subspan(chunk.first, chunk.frames);
  // A bitrate is the film's affair. A chunk gets a quantiser.
  EncoderSettings settings = request_.settings;
  settings.bitrate.reset();
  settings.two_pass = false;
  ChunkJob job{.work = work,
               .program = program_.hash,
               .input = request_.input,
               .format = source_.format(),
               .options = stream_options(settings),
               .place = {.first_frame = chunk.first, .qp = assignment.qp},
               .frames = {frames.begin(), frames.end()}};
  job.input.seek += chunk.first;
  if (assignment.chunk + 1 < chunks_.size()) job.place.seconds_to_next = seconds_shown(frames);
  return job;
}

std::vector<ChunkAssignment> ChunkedEncode::all_chunks(std::optional<double> qp) const {
  std::vector<ChunkAssignment> all(chunks_.size());
  for (size_t chunk = 0; chunk < all.size(); ++chunk) all[chunk] = {chunk, qp};
  return all;
}

std::vector<JobSummary> ChunkedEncode::run_round(std::span<const ChunkAssignment> round, ChunkWork work,
                                                 int64_t later_frames) {
  std::vector<ChunkJob> jobs;
  for (const ChunkAssignment& assignment : round) jobs.push_back(job_for(assignment, work));
  std::vector<JobSummary> summaries = runner_.run(jobs, later_frames);
  std::vector<double>& seconds = times_.rounds.emplace_back();
  for (const JobSummary& summary : summaries) seconds.push_back(summary.seconds);
  return summaries;
}

void ChunkedEncode::code() {
  if (request_.settings.bitrate) {
    code_to_bitrate();
  } else {
    chosen_ = all_chunks(std::nullopt);
    run_round(chosen_, ChunkWork::kCode);
  }
  source_.check_unchanged();
}

void ChunkedEncode::code_to_bitrate() {
  const double guess = std::clamp<double>(configuration_.first_qp, 0, kMaxUserQp);
  std::vector<SizeCurve> surveyed_bits;
  for (const JobSummary& survey : run_round(all_chunks(guess), ChunkWork::kSurvey))
    surveyed_bits.push_back(survey.surveyed_bits);

  BitrateRounds rounds(surveyed_bits, budget(), request_.settings.two_pass ? kTwoPassFilmTolerance : kFilmTolerance);
  std::vector<bool> is_coded(chunks_.size());
  int64_t uncoded_frames = std::ssize(source_.film().frames);
  for (auto round = rounds.next_round(); !round.empty(); round = rounds.next_round()) {
    for (const ChunkAssignment& assignment : round) {
      if (!is_coded[assignment.chunk]) uncoded_frames -= chunks_[assignment.chunk].frames;
      is_coded[assignment.chunk] = true;
    }
    std::vector<double> bits;
    for (const JobSummary& summary : run_round(round, ChunkWork::kCode, uncoded_frames)) bits.push_back(summary.bits);
    rounds.record(round, bits);
  }
  chosen_ = rounds.best();
}

double ChunkedEncode::budget() const {
  return 1000.0 * request_.settings.bitrate.value() * seconds_shown(source_.film().frames);
}

void ChunkedEncode::join(const std::function<void(const MeasuredFrame&)>& take) {
  const Stopwatch stopwatch;
  double bits = 0;
  for (const ChunkAssignment& assignment : chosen_) {
    const Chunk& chunk = chunks_[assignment.chunk];
    ChunkResult result = runner_.result_of(job_for(assignment, ChunkWork::kCode));
    for (MeasuredFrame& frame : result.frames) {
      renumber(frame.info, chunk.first);
      key_index_.add_packet(frame.packet.size(), frame.info.display_index, frame.info.type == FrameType::kI);
      take(frame);
    }
    bits += result.bits();
    for (const std::string& warning : result.warnings)
      warnings_.push_back(fmt::format("counting from frame {}: {}", chunk.first, warning));
    observer_.progress(ChunkStage::kJoining, chunk.first + chunk.frames, std::ssize(source_.film().frames));
  }
  if (const size_t count = warnings_.size(); count > kMostChunkWarnings + 1) {
    warnings_.resize(kMostChunkWarnings);
    warnings_.push_back(
        fmt::format("{} more chunks are short of bits; raise --maxrate or --bufsize", count - kMostChunkWarnings));
  }
  if (request_.settings.bitrate) warn_of_missed_rate(bits);
  times_.serial += stopwatch.seconds();
}

void ChunkedEncode::warn_of_missed_rate(double bits) {
  const double share = bits / budget();
  if (std::abs(share - 1) <= kReportedFilmMiss) return;
  const auto all_are_at = [&](double qp) {
    return std::ranges::all_of(chosen_, [&](const ChunkAssignment& chunk) { return std::abs(*chunk.qp - qp) < 1; });
  };
  std::string_view cause = "the video is too short or too uneven to get closer";
  if (share > 1 && all_are_at(kCoarsestQp)) {
    cause = "this video cannot be coded at that rate, since it needs more even at --qp 51";
  } else if (share < 1 && request_.settings.maxrate) {
    cause = "the buffer limit held it back";
  } else if (share < 1 && all_are_at(kFinestQp)) {
    cause = "this video cannot be coded at that rate, since it needs less even at the finest quantiser";
  }
  const int asked = request_.settings.bitrate.value();
  warnings_.push_back(
      fmt::format("the bitrate is {:.1f} kbit/s, not the {} asked for; {}", share * asked, asked, cause));
}

std::vector<uint8_t> ChunkedEncode::sequence_header() const {
  std::vector<uint8_t> bytes;
  append_unit(UnitKind::kSequenceHeader, serialise(configuration_.sequence), 0, bytes);
  return bytes;
}

}  // namespace zoe
