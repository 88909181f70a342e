#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <filesystem>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "encoder/setup/settings.h"
#include "lab/clip.h"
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

  const textbook::Findings findings = findings_for(request, footage);
  const std::filesystem::path folder = request.folder;
  for (const auto& [name, content] : findings.files) {
    const std::string path = folder / name;
    check_distinct_files(std::array{request.clip_path}, std::array{path});
    OutputFile file(path);
    file.write(content);
    file.commit();
  }
  print(findings.text);
  say(fmt::format("Wrote {} and {}", (folder / "report.html").string(), (folder / "results.csv").string()));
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

Command study_command(const std::shared_ptr<StudyRequest>& request) {
  const std::string name = request->lossy ? "lossy" : "lossless";
  request->folder = "zoe-" + name;
  Command command{.name = name,
                  .summary = "",
                  .options = {{"CLIP", "", "The video, or - for standard input. Only its luma is used.",
                               store(request->clip_path), true},
                              {"-o,--output", "DIR",
                               fmt::format("Where report.html and results.csv go (default {}).", request->folder),
                               store(request->folder)},
                              {"--threads", "N", "How many coders run at once (default 0, one for each core).",
                               store(request->threads, 0, 1024)}},
                  .notes = fmt::format("Without --frames, it uses as many frames as hold {} samples, and two at least.",
                                       request->sample_budget()),
                  .run = [request] { return run_study(*request); }};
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
          .subcommands = {lossless_command(), lossy_command(), pack_command(), unpack_command(), explain_command()}};
}

}  // namespace zoe::cli
