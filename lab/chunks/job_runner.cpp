#include "lab/chunks/job_runner.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/error.h"
#include "lab/chunks/records.h"

namespace zoe {
namespace {

std::string file_name_of(const ChunkJob& job) {
  return fmt::format("{:08}-{}.{}", job.place.first_frame, key_of(job),
                     job.work == ChunkWork::kCode ? "chunk" : "survey");
}

JobSummary job_summary(const ChunkResult& result) { return {result.seconds, result.bits(), result.surveyed_bits}; }

/// Such as "3 chunks to code at qp 27.31, 2 kept from before".
std::string agenda_text(const ChunkJob& sample, size_t missing, size_t kept) {
  const bool codes = sample.work == ChunkWork::kCode;
  return fmt::format("{} chunk{} to {}{}, {} kept from before", missing, missing == 1 ? "" : "s",
                     codes ? "code" : "survey",
                     codes && sample.place.qp ? fmt::format(" at qp {:.2f}", *sample.place.qp) : "", kept);
}

}  // namespace

JobRunner::JobRunner(const ChunkRequest& request, const ChunkFolder& folder, const ChunkObserver& observer,
                     SentFile program, SentFile source)
    : request_(request),
      folder_(folder),
      observer_(observer),
      program_(std::move(program)),
      source_(std::move(source)),
      reader_(request.source, request.input) {}

std::vector<JobSummary> JobRunner::run(std::span<const ChunkJob> jobs, int64_t later_frames) {
  const ChunkStage stage = jobs.front().work == ChunkWork::kCode ? ChunkStage::kCoding : ChunkStage::kSurveying;
  if (std::exchange(stage_, stage) != stage) done_frames_ = 0;
  total_frames_ = done_frames_ + later_frames;
  std::vector<JobSummary> summaries(jobs.size());
  std::vector<size_t> missing;
  for (size_t index = 0; index < jobs.size(); ++index) {
    if (const std::optional<ChunkResult> result = find(jobs[index])) {
      summaries[index] = job_summary(*result);
    } else {
      missing.push_back(index);
      total_frames_ += std::ssize(jobs[index].frames);
    }
  }
  observer_.note(agenda_text(jobs.front(), missing.size(), jobs.size() - missing.size()));
  if (missing.empty()) return summaries;

  observer_.progress(stage_, done_frames_, total_frames_);
  const ResultTaker take = [&](size_t index, const ChunkResult& result) {
    const ChunkJob& job = jobs[index];
    folder_.write(file_name_of(job), to_record(result));
    summaries[index] = job_summary(result);
    observer_.progress(stage_, done_frames_ += std::ssize(job.frames), total_frames_);
    observer_.finished({job.place.first_frame, std::ssize(job.frames)}, result.seconds);
  };
  if (request_.chunks.cluster.empty()) {
    run_here(jobs, missing, take);
  } else {
    run_on_cluster(jobs, missing, take);
  }
  return summaries;
}

ChunkResult JobRunner::result_of(const ChunkJob& job) const {
  if (std::optional<ChunkResult> result = find(job)) return std::move(*result);
  throw Error(fmt::format("'{}' was lost during the encode; run the command again",
                          (folder_.path() / file_name_of(job)).string()));
}

std::optional<ChunkResult> JobRunner::find(const ChunkJob& job) const {
  const std::string name = file_name_of(job);
  const std::optional<std::string> content = folder_.read(name);
  if (!content) return std::nullopt;
  std::optional<ChunkResult> result = from_record<ChunkResult>(*content);
  if (result && result->answers(job)) return result;
  observer_.note(fmt::format("'{}' is damaged, and is not used", (folder_.path() / name).string()));
  return std::nullopt;
}

void JobRunner::run_here(std::span<const ChunkJob> jobs, std::span<const size_t> missing, const ResultTaker& take) {
  const auto show = [&](int64_t frames) { observer_.progress(stage_, done_frames_ + frames, total_frames_); };
  for (const size_t index : missing) take(index, do_job(jobs[index], reader_, request_.settings, show));
}

void JobRunner::run_on_cluster(std::span<const ChunkJob> jobs, std::vector<size_t> missing,
                               const ResultTaker& take) const {
  // The longest go first, so that no worker is left alone with one at the end.
  std::ranges::stable_sort(missing, std::greater(), [&](size_t index) { return jobs[index].frames.size(); });
  std::vector<ClusterTask> tasks;
  tasks.reserve(missing.size());
  for (const size_t index : missing) tasks.push_back(task_for(jobs[index]));

  const std::filesystem::path scratch = absolute(folder_.path() / "zoe-dask-client");
  remove_all(scratch);
  create_directory(scratch);
  std::vector<std::string> failures;
  run_on_dask(request_.chunks.cluster, program_, tasks, scratch, [&](size_t task, const TaskOutcome& outcome) {
    const ChunkJob& job = jobs[missing[task]];
    const std::optional<ChunkResult> result = outcome.failed ? std::nullopt : from_record<ChunkResult>(outcome.text);
    if (result && result->answers(job)) return take(missing[task], *result);
    failures.push_back(fmt::format("the chunk from frame {} failed: {}", job.place.first_frame,
                                   outcome.failed ? outcome.text : "a worker's answer made no sense"));
  });
  remove_all(scratch);
  if (failures.size() > 1) observer_.note(fmt::format("{} chunks failed; the finished ones are kept", failures.size()));
  if (!failures.empty()) throw Error(failures.front());
}

ClusterTask JobRunner::task_for(const ChunkJob& job) const {
  ClusterTask task{.arguments = {}, .input = to_record(job)};
  std::string path = std::filesystem::absolute(request_.source);
  if (!request_.chunks.is_source_shared) {
    // The name of raw video may be all that tells its format.
    task.file = source_;
    task.file_name = std::filesystem::path(request_.source).filename();
    path = "./" + task.file_name;
  }
  task.arguments = {"encode", path, "-o", "-", "--worker", "--threads", std::to_string(request_.settings.threads)};
  return task;
}

}  // namespace zoe
