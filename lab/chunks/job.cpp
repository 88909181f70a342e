#include "lab/chunks/job.h"

#include "common/error.h"
#include "common/platform.h"
#include "encoder/surveyor.h"
#include "lab/chunks/records.h"
#include "lab/chunks/stopwatch.h"
#include "lab/compare/content_hash.h"

namespace zoe {
namespace {

EncoderSettings settings_for_job(const ChunkJob& job, const EncoderSettings& machine) {
  EncoderSettings settings;
  for (const auto& [name, value] : job.options) set_option(settings, name, value);
  settings.chunk = job.place;
  settings.threads = machine.threads;
  settings.cpu = machine.cpu;
  return settings;
}

/// Sends the chunk's pictures to an Encoder or a Surveyor, and calls `after_each` with their number so far.
void send_chunk(const ChunkJob& job, CheckedReader& reader, auto& receiver, const auto& after_each) {
  int64_t sent = 0;
  for (const FilmFrame& frame : job.frames) {
    std::shared_ptr<Picture> picture = receiver.blank_picture();
    reader.read(job.input.seek + sent, frame, *picture);
    receiver.send(std::move(picture), frame.seconds);
    after_each(++sent);
  }
}

}  // namespace

NamedValues stream_options(const EncoderSettings& settings) {
  NamedValues values;
  for (const EncoderOption& option : encoder_options()) {
    if (option.name != "threads" && option.name != "cpu") values.emplace_back(option.name, option.get(settings));
  }
  return values;
}

std::string key_of(const ChunkJob& job) { return hash_of_text(to_record(job)); }

double ChunkResult::bits() const {
  size_t bytes = 0;
  for (const MeasuredFrame& frame : frames) bytes += frame.packet.size();
  return 8 * static_cast<double>(bytes);
}

bool ChunkResult::answers(const ChunkJob& job) const {
  return key == key_of(job) && frames.size() == (job.work == ChunkWork::kCode ? job.frames.size() : 0);
}

ChunkResult do_job(const ChunkJob& job, CheckedReader& reader, const EncoderSettings& machine,
                   const std::function<void(int64_t frames)>& on_progress) {
  const Stopwatch stopwatch;
  const EncoderSettings settings = settings_for_job(job, machine);
  ChunkResult result;
  result.key = key_of(job);
  if (job.work == ChunkWork::kSurvey) {
    Surveyor surveyor(job.format, settings);
    send_chunk(job, reader, surveyor, on_progress);
    result.surveyed_bits = surveyor.finish().whole().bits;
  } else {
    Encoder encoder(job.format, settings);
    const auto receive_up_to = [&](int64_t frames) {
      while (std::ssize(result.frames) < frames) {
        const std::optional<EncodedFrame> frame = encoder.receive();
        if (!frame) return;
        result.frames.push_back(measure_frame(*frame, settings.cpu));
        on_progress(std::ssize(result.frames));
      }
    };
    send_chunk(job, reader, encoder, [&](int64_t sent) { receive_up_to(sent - kLowDelayHeadStart); });
    encoder.finish();
    receive_up_to(std::ssize(job.frames));
    result.warnings = encoder.warnings();
  }
  result.seconds = stopwatch.seconds();
  return result;
}

std::string do_job_as_worker(std::string_view job, const std::string& source, const EncoderSettings& machine) {
  const std::optional<ChunkJob> parsed = from_record<ChunkJob>(job);
  if (!parsed) throw UsageError("that is not a job; --worker is for the workers of zoe encode --cluster");
  if (parsed->program != hash_of_file(platform::program_path()))
    throw Error("the program was replaced during the encode; restart the workers, and run the command again");
  CheckedReader reader(source, parsed->input);
  return to_record(do_job(*parsed, reader, machine, [](int64_t) {}));
}

}  // namespace zoe
