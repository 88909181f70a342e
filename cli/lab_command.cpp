#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <filesystem>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "encoder/setup/settings.h"
#include "lab/clip.h"
#include "lab/motion/findings.h"
#include "lab/textbook/explain.h"
#include "lab/textbook/packed_file.h"
#include "lab/textbook/study/studies.h"
#include "media/output_file.h"

namespace zoe::cli {
namespace {

struct StudyRequest {
  std::string clip_path;
  std::string folder;
  InputOptions input;
  int threads = 0;
  bool coefficients = false;
  std::optional<int> qp;
  bool lossy = false;

  /// The default amount of video: 20 or 8 frames of 352x288.
  size_t sample_budget() const { return lossy ? 2'050'000 : 820'000; }
};

struct MotionRequest {
  std::string clip_path;
  std::string folder = "zoe-motion";
  InputOptions input;
  motion::Plan plan;
};

struct CoderRequest {
  const textbook::Coder* coder = nullptr;
  std::string input;
  std::string output;
};

void prepare_folder(const std::string& folder) {
  if (folder == "-") throw UsageError("the results are several files, which cannot go to '-'; name a folder");
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error)
    throw Error(fmt::format("cannot write in '{}': {}; choose another folder with -o", folder, error.message()));
}

void hand_over(const textbook::Findings& findings, const std::string& clip_path, const std::filesystem::path& folder) {
  for (const auto& [name, content] : findings.files) {
    const std::string path = folder / name;
    check_distinct_files(std::array{clip_path}, std::array{path});
    OutputFile file(path);
    file.write(content);
    file.commit();
  }
  print(findings.text);
  say(fmt::format("Wrote {} and {}", (folder / "report.html").string(), (folder / "results.csv").string()));
}

textbook::Findings findings_for(const StudyRequest& request, const textbook::Footage& footage) {
  Progress progress;
  const textbook::StudySettings settings{request.threads,
                                         [&](std::string_view name, double done) { progress.show(name, done); }};
  if (request.lossy) return textbook::study_lossy_methods(footage, settings);
  if (request.coefficients)
    return textbook::study_coefficients(footage, request.qp.value_or(EncoderSettings{}.qp), settings);
  return textbook::study_predictors(footage, settings);
}

ExitStatus run_study(const StudyRequest& request) {
  if (request.qp && !request.coefficients)
    throw UsageError("--qp only applies to --coefficients; add that or drop --qp");
  const auto reader = open_clip(request.clip_path, request.input);
  say_notes(*reader);
  const textbook::Footage footage =
      textbook::read_footage(*reader, request.clip_path, request.input.frames, request.sample_budget());
  const ExitStatus status = report_input(*reader);
  prepare_folder(request.folder);

  hand_over(findings_for(request, footage), request.clip_path, request.folder);
  return status;
}

ExitStatus run_motion(const MotionRequest& request) {
  const auto reader = open_clip(request.clip_path, request.input);
  say_notes(*reader);
  motion::Experiment experiment(request.plan, reader->format().geometry);
  prepare_folder(request.folder);
  Progress progress;
  for (Picture picture(reader->format().geometry); reader->read(picture);) {
    experiment.add(picture);
    progress.update_out_of(experiment.frames(), reader->expected_frames());
  }
  const ExitStatus status = report_input(*reader);
  hand_over(motion::findings_of(experiment, textbook::clip_name(request.clip_path), reader->format()),
            request.clip_path, request.folder);
  return status;
}

/// Packs if the request names a coder, and otherwise unpacks.
ExitStatus convert_file(const CoderRequest& request) {
  check_distinct_files(std::array{request.input}, std::array{request.output});
  InputFile input(request.input);
  OutputFile output(request.output);
  const auto source = [&](std::span<uint8_t> bytes) { return input.read(bytes); };
  const auto sink = [&](std::span<const uint8_t> bytes) { output.write(bytes); };
  textbook::PackSummary summary;
  try {
    summary = request.coder != nullptr ? textbook::pack(*request.coder, source, sink) : textbook::unpack(source, sink);
  } catch (const StreamError& error) {
    throw Error(fmt::format("cannot unpack {}: {}; use an intact packed file", input.name(), error.what()));
  }
  output.commit();
  const double rate = 8 * static_cast<double>(summary.packed_bytes) / static_cast<double>(summary.plain_bytes);
  say(fmt::format("{}: {} bytes plain, {} packed{}", summary.coder->name, summary.plain_bytes, summary.packed_bytes,
                  summary.plain_bytes > 0 ? fmt::format(", {:.3f} bits a byte", rate) : ""));
  return ExitStatus::kDone;
}

std::vector<Option> clip_and_folder_options(std::string& clip_path, std::string& folder) {
  return {
      {"CLIP", "", "The video, or - for standard input. Only its luma is used.", store(clip_path), true},
      {"-o,--output", "DIR", fmt::format("Where report.html and results.csv go (default {}).", folder), store(folder)}};
}

Command study_command(const std::shared_ptr<StudyRequest>& request) {
  const std::string name = request->lossy ? "lossy" : "lossless";
  request->folder = "zoe-" + name;
  Command command{.name = name,
                  .summary = "",
                  .options = clip_and_folder_options(request->clip_path, request->folder),
                  .notes = fmt::format("Without --frames, it uses as many frames as hold {} samples, and two at least.",
                                       request->sample_budget()),
                  .run = [request] { return run_study(*request); }};
  command.add({{"--threads", "N", "How many coders run at once (default 0, one for each core).",
                store(request->threads, 0, 1024)}});
  command.add(input_options(request->input));
  return command;
}

Command lossless_command() {
  const auto request = std::make_shared<StudyRequest>();
  Command command = study_command(request);
  command.summary = "Measure every predictor with every lossless coder, beside the entropy";
  command.add({{"--coefficients", "", "Code Zoetrope's quantised coefficients instead of prediction errors.",
                store(request->coefficients)},
               {"--qp", "0..51", fmt::format("The quantiser for --coefficients (default {}).", EncoderSettings{}.qp),
                store(request->qp, 0, 51)}});
  command.examples = {{"zoe lab lossless clip.y4m -o lossless", "Print the table and write the report."},
                      {"zoe lab lossless clip.y4m --coefficients", "Set the coders against the codec's own."}};
  return command;
}

Command lossy_command() {
  const auto request = std::make_shared<StudyRequest>();
  request->lossy = true;
  Command command = study_command(request);
  command.summary = "Plot rate against PSNR for the classic lossy methods and for Zoetrope";
  command.examples = {{"zoe lab lossy clip.y4m -o lossy", "Print the table and write the report."}};
  return command;
}

/// A setter for a list with commas. The first use replaces the default, and further ones add to the list.
template <class Value>
auto store_list(std::vector<Value>& target, Value (*parse)(std::string_view)) {
  return [&target, parse, is_default = true](const std::string& list) mutable {
    if (std::exchange(is_default, false)) target.clear();
    for (const std::string& item : items_of(list)) {
      if (const Value value = parse(item); std::ranges::count(target, value) == 0) target.push_back(value);
    }
  };
}

std::vector<Option> motion_options(motion::Plan& plan) {
  const auto set_pixel = [&plan](const std::string& text) {
    const std::vector<std::string> parts = items_of(text);
    if (parts.size() != 2) throw UsageError(fmt::format("'{}' is not a position; give X,Y in pixels", text));
    plan.shown_pixel = {static_cast<int>(parse_integer(parts[0], 0, INT_MAX)),
                        static_cast<int>(parse_integer(parts[1], 0, INT_MAX))};
  };
  return {{"--me", "LIST", "The searches, of full, three-step, diamond, hexagon and hierarchical (default all).",
           store_list(plan.methods, motion::parse_method)},
          {"--range", "LIST",
           fmt::format("The most pixels in a vector's component, up to {} (default 7,15).", motion::kLargestRange),
           store_list(plan.ranges, motion::parse_range)},
          {"--block", "LIST", "The sides of the blocks, of 4, 8, 16, 32 and 64 (default 16).",
           store_list(plan.blocks, motion::parse_block)},
          {"--show-frame", "N", "The frame that the report draws (default 1, the first that is predicted).",
           store(plan.shown_frame, 1, INT64_MAX)},
          {"--show-block", "X,Y",
           "Draw the cost surface of the block at this pixel (default: where the searches miss most).", set_pixel}};
}

Command motion_command() {
  const auto request = std::make_shared<MotionRequest>();
  Command command{
      .name = "motion",
      .summary = "Compare block-matching motion searches, with no codec around them",
      .options = clip_and_folder_options(request->clip_path, request->folder),
      .examples = {{"zoe lab motion clip.y4m --me full,three-step,diamond --range 2,8,16 --block 8,16 -o motion",
                    "Print a row for each of the 18 combinations, and write the report."}},
      .notes = "Each frame is predicted from the original before it, by the whole-pixel vectors with the least SAD.",
      .run = [request] { return run_motion(*request); }};
  command.add(motion_options(request->plan));
  command.add(input_options(request->input));
  return command;
}

Option method_option(CoderRequest& request) {
  return {"--method", "NAME", "The coder, from the list below.",
          [&request](const std::string& name) { request.coder = &textbook::coder_named(name); }, true};
}

std::vector<Option> file_options(CoderRequest& request) {
  return {{"IN", "", "The file to read, or - for standard input.", store(request.input), true},
          {"-o,--output", "FILE", "The file to write, or - for standard output.", store(request.output), true}};
}

std::string method_list() {
  std::string list = "The methods are:";
  for (const textbook::Coder* coder : textbook::all_coders())
    list += fmt::format("\n  {:21}{}", coder->name, coder->summary);
  return list;
}

Command pack_command() {
  const auto request = std::make_shared<CoderRequest>();
  Command command{.name = "pack",
                  .summary = "Compress any file with one lossless coder",
                  .options = file_options(*request),
                  .examples = {{"zoe lab pack --method lzw book.txt -o book.lzw", "See what LZW makes of a text."}},
                  .notes = method_list(),
                  .run = [request] { return convert_file(*request); }};
  command.add({method_option(*request)});
  return command;
}

Command unpack_command() {
  const auto request = std::make_shared<CoderRequest>();
  return {.name = "unpack",
          .summary = "Restore a packed file, or refuse it if it is damaged",
          .options = file_options(*request),
          .examples = {{"zoe lab unpack book.lzw -o book.txt", "The method is read from the file."}},
          .run = [request] { return convert_file(*request); }};
}

Command explain_command() {
  const auto request = std::make_shared<CoderRequest>();
  return {.name = "explain",
          .summary = "Show a coder's code table, intervals or dictionary steps for a short text",
          .options = {{"TEXT", "", "Its own letters are the alphabet.", store(request->input), true},
                      method_option(*request)},
          .examples = {{"zoe lab explain --method huffman ABRACADABRA", "Print the code table."},
                       {"zoe lab explain --method lzw ABABBABCABABBA", "Follow the dictionary as it grows."}},
          .notes = method_list(),
          .run = [request] {
            print(textbook::explain(*request->coder, request->input));
            return ExitStatus::kDone;
          }};
}

}  // namespace

Command lab_command() {
  return {.name = "lab",
          .summary = "Try the textbook methods of compression on your own clip, file or text",
          .subcommands = {lossless_command(), lossy_command(), motion_command(), pack_command(), unpack_command(),
                          explain_command()}};
}

}  // namespace zoe::cli
