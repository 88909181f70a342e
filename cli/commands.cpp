#include "cli/commands.h"

namespace zoe::cli {

std::string_view program_version() { return ZOE_VERSION; }

Command zoe_command() {
  return {.name = "zoe",
          .summary = "Zoetrope, a video codec and an instrument for video-coding experiments",
          .examples = {{"zoe encode clip.y4m -o clip.zoe", "Compress a video."},
                       {"zoe decode clip.zoe -o decoded.y4m", "Get it back."},
                       {"zoe encode --help", "See a command's options and examples."}},
          .notes =
              "Messages go to standard error. The exit status is:\n"
              "  0  done\n"
              "  1  failed\n"
              "  2  wrong usage\n"
              "  3  output was written, but the input was cut short or damaged, or the run was interrupted",
          .subcommands = {
              encode_command(),
              decode_command(),
              play_command(),
              info_command(),
              psnr_command(),
              compare_command(),
              inspect_command(),
              lab_command(),
              help_command(),
          }};
}

}  // namespace zoe::cli
