#pragma once

#include "lab/chunks/job.h"
#include "tests/support/codec.h"

/// Small examples of what a chunk folder holds. Inline, so that only their users need zoe_lab.
namespace zoe::test {

inline Film example_film() {
  return {.key = "key",
          .frames = {{{1, 2, 3}, 0.04, -7, false}, {{4, 5, 6}, 0.5, std::nullopt, true}},
          .times = {-0.02, 0.02},
          .last_duration = 0.5,
          .notes = {"a note"},
          .faults = {"a fault"},
          .scan_seconds = 0.25};
}

inline ChunkJob example_job() {
  return {.work = ChunkWork::kCode,
          .program = "program",
          .input = {.size = Size{16, 8}, .pixel_format = "nv12", .seek = 9},
          .format = {.geometry = {16, 8}},
          .options = {{"qp", "30"}},
          .place = {.first_frame = 5, .qp = 30.5, .seconds_to_next = 0.54},
          .frames = example_film().frames};
}

inline ChunkResult example_result() {
  ChunkResult result{
      .key = "key", .seconds = 1.5, .surveyed_bits = SizeCurve(100), .frames = {}, .warnings = {"short"}};
  for (const EncodedFrame& frame : encode(clip_of(busy_scene({16, 8}), 3), "preset=veryfast qp=40").frames)
    result.frames.push_back(measure_frame(frame, CpuLevel::kScalar));
  return result;
}

}  // namespace zoe::test
