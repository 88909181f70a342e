#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "common/error.h"
#include "lab/inspect/frame_json.h"
#include "lab/inspect/inspector.h"
#include "lab/inspect/inspector_page.h"
#include "lab/inspect/lossless_copy.h"
#include "lab/inspect/web_decoder.h"
#include "media/output_file.h"
#include "media/text.h"

namespace zoe::cli {
namespace {

constexpr int kMostZoom = 16;

struct InspectRequest {
  InspectorInput input;
  std::string output;
  bool json = false;
  std::optional<int64_t> frame;
  std::optional<int64_t> frames;
  View view = View::kDecoded;
  Overlays overlays;
  std::optional<int> zoom;
};

void write_json(const InspectRequest& request, Inspector& inspector, OutputFile& file) {
  const Geometry& geometry = inspector.format().geometry;
  file.write(fmt::format(R"({{"version":"{}","width":{},"height":{},"frames":[)", program_version(), geometry.width,
                         geometry.height));
  for (int64_t count = 0; count != request.frames; ++count) {
    const std::optional<InspectedFrame> frame = inspector.next();
    if (!frame) break;
    file.write(fmt::format("{}\n{}", count > 0 ? "," : "", frame_json(*frame).dump()));
  }
  file.write("\n]}\n");
}

void write_png(const InspectRequest& request, Inspector& inspector, OutputFile& file) {
  constexpr int kComfortableSide = 1400;
  constexpr int kLongestSide = kMaxPictureSize;
  const int side = std::max(inspector.format().geometry.width, inspector.format().geometry.height);
  const int zoom = request.zoom.value_or(std::clamp(kComfortableSide / side, 1, kMostZoom));
  if (side * zoom > kLongestSide) {
    throw UsageError(fmt::format("--zoom {} makes too large a picture; use {} at most", zoom, kLongestSide / side));
  }
  const std::optional<InspectedFrame> frame = inspector.next();
  if (!frame || !frame->has(request.view)) throw Error("that frame was lost to damage; choose another with --frame");
  file.write(to_png(draw_overlays(frame->image(request.view), *frame, request.overlays, zoom)));
}

void add_pictures(const InspectRequest& request, Inspector& inspector, InspectorPage& page) {
  const int64_t limit = request.frames.value_or(comfortable_frame_count(inspector.format().geometry));
  while (page.frames() < limit && inspector.has_more()) page.add_with_pictures(inspector.next().value());
  if (request.frames || !inspector.has_more()) return;
  say_note(fmt::format(
      "the page has frames {} to {}, to keep it small; choose others with --seek and --frames, or have them all by "
      "building the decoder for browsers with scripts/web",
      request.input.first_frame, page.last_frame()));
}

/// `stream` grows as the inspector reads.
void add_streams(const InspectRequest& request, Inspector& inspector, const StreamExcerpt& stream,
                 InspectorPage& page) {
  constexpr size_t kMostStreamBytes = size_t{128} << 20;  // A browser must hold the page as one string.
  const int64_t most_originals = request.frames.value_or(comfortable_source_count(inspector.format().geometry));
  std::optional<LosslessCopy> source;
  bool source_is_cut = false;
  for (Progress progress; page.frames() != request.frames && inspector.has_more();) {
    if (page.frames() > 0 && stream.size() > kMostStreamBytes) {
      say_note(fmt::format("the page ends with frame {}, to stay within what a browser opens; go on with --seek {}",
                           page.last_frame(), page.last_frame() + 1));
      break;
    }
    const InspectedFrame frame = inspector.next().value();
    page.add_summary(frame);
    request.frames ? progress.update_out_of(page.frames(), request.frames)
                   : progress.update(page.frames(), inspector.fraction_read());
    if (!frame.source) continue;
    if (!source) source.emplace(inspector.format());
    source_is_cut = source->frames() == most_originals || source->size() > kMostStreamBytes;
    if (!source_is_cut) source->add(*frame.source);
  }
  if (source) page.carry_source(source->finish(), source->frames());
  if (source && source_is_cut) {
    say_note(fmt::format(
        "the page has the source of frames {} to {}, to keep it small; choose others with --seek and --frames",
        request.input.first_frame, request.input.first_frame + source->frames() - 1));
  }
}

void write_page(const InspectRequest& request, Inspector& inspector, const std::optional<std::string>& decoder,
                const StreamExcerpt& stream, OutputFile& file) {
  InspectorPage page(inspector.format().geometry, request.view, request.overlays);
  if (decoder) {
    add_streams(request, inspector, stream, page);
    page.carry_stream(stream, *decoder);
  } else {
    add_pictures(request, inspector, page);
  }
  file.write(page.html(std::filesystem::path(request.input.stream).filename().string()));
}

ExitStatus inspect(InspectRequest request) {
  const std::string extension = extension_of(request.output);
  const bool json = request.json || extension == ".json";
  const bool png = extension == ".png";
  const bool page = extension == ".html" || extension == ".htm";
  if (json ? png || page : !png && !page) throw UsageError("ask for one of -o FILE.html, -o FILE.png and --json");
  if (request.frame && (request.frames || request.input.first_frame > 0)) {
    throw UsageError("--frame stands for --seek N --frames 1; give one or the other");
  }
  if (png && request.frames > 1) throw UsageError("a PNG holds one frame; choose it with --frame");
  if (needs_source(request.view) && request.input.source.empty()) throw UsageError("that --view needs --source CLIP");
  if (request.frame) {
    request.input.first_frame = *request.frame;
    request.frames = 1;
  }
  check_distinct_files(std::array{request.input.stream, request.input.source}, std::array{request.output});

  const std::optional<std::string> web_decoder = page ? read_web_decoder() : std::nullopt;
  StreamExcerpt stream(request.input.first_frame);
  Inspector inspector(request.input, web_decoder ? &stream : nullptr);
  OutputFile file(request.output.empty() ? "-" : request.output);
  if (page) {
    write_page(request, inspector, web_decoder, stream, file);
  } else {
    (json ? write_json : write_png)(request, inspector, file);
  }
  file.commit();
  for (const std::string& note : inspector.take_notes()) say_note(note);
  return report_faults(inspector.take_faults());
}

View parse_view(const std::string& name) {
  const auto* const found = std::ranges::find(kViewNames, name);
  if (found == kViewNames.end()) {
    throw UsageError(fmt::format("'{}' is unknown; use decoded, prediction, residual, source or error", name));
  }
  return static_cast<View>(found - kViewNames.begin());
}

Overlays parse_overlays(const std::string& list) {
  Overlays overlays{.partitions = false, .vectors = false};
  for (const std::string_view name : split_at(list, ",")) {
    if (const auto* const shade = std::ranges::find(kShadeNames, name); shade != kShadeNames.end()) {
      if (overlays.shade) throw UsageError("modes, qp and bits all colour the blocks; choose one of them");
      overlays.shade = static_cast<Shade>(shade - kShadeNames.begin());
    } else if (name == "partitions" || name == "vectors") {
      (name == "vectors" ? overlays.vectors : overlays.partitions) = true;
    } else if (name != "none") {
      throw UsageError(fmt::format("'{}' is unknown; use partitions, vectors, modes, qp, bits or none", name));
    }
  }
  return overlays;
}

}  // namespace

Command inspect_command() {
  const auto request = std::make_shared<InspectRequest>();
  return {.name = "inspect",
          .summary = "See how a stream was coded, block by block",
          .options = {stream_argument(request->input.stream),
                      {"-o,--output", "FILE", "FILE.html steps through the frames, and FILE.png shows one.",
                       store(request->output)},
                      {"--json", "", "Write the blocks' data instead, by default to standard output.",
                       store(request->json)},
                      {"--source", "CLIP", "The original, to show the error against.", store(request->input.source)},
                      {"--source-seek", "N", "The frame of the original at which the stream begins. By default 0.",
                       store(request->input.source_seek, 0, INT32_MAX)},
                      {"--frame", "N", "Only this frame, counted from 0 in display order.",
                       store(request->frame, 0, INT32_MAX)},
                      {"--seek", "N", "Begin at this frame.", store(request->input.first_frame, 0, INT32_MAX)},
                      {"--frames", "N", "Take N frames. By default all, or as many as keep a page usable.",
                       store(request->frames, 1, INT64_MAX)},
                      {"--view", "decoded|prediction|residual|source|error", "The picture to show. By default decoded.",
                       [request](const std::string& name) { request->view = parse_view(name); }},
                      {"--overlay", "LIST",
                       "What to draw on it: partitions, vectors, and one of modes, qp and bits; or none. By default "
                       "the first two.",
                       [request](const std::string& list) { request->overlays = parse_overlays(list); }},
                      {"--zoom", "N", "Enlarge a PNG N times. By default so that it is up to 1400 pixels across.",
                       store(request->zoom, 1, kMostZoom)}},
          .examples = {{"zoe inspect clip.zoe --source clip.y4m -o clip.html", "Step through the frames in a browser."},
                       {"zoe inspect clip.zoe --frame 5 --overlay modes,vectors -o frame5.png", "Make a figure."},
                       {"zoe inspect clip.zoe --frame 5 --json", "Get that frame's blocks as data."}},
          .run = [request] { return inspect(*request); }};
}

}  // namespace zoe::cli
