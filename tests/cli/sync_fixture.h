#pragma once

#include <fmt/format.h>

#include <sstream>
#include <string>
#include <vector>

#include "tests/cli/program_test.h"

namespace zoe::test {

/// Makes clips in which a flash and a beep start together, and finds both again as a player would present them.
class SyncTest : public ProgramTest {
 protected:
  struct Marks {
    std::vector<double> flashes;
    std::vector<double> beeps;
  };

  /// FFmpeg's options for an input: black, but for one frame.
  static std::string flash(double seconds, int frame, const std::string& rate = "25") {
    return fmt::format(
        R"( -f lavfi -i "color=black:s=64x48:r={}:d={},drawbox=c=white:t=fill:enable='eq(n,{})',format=yuv420p" )",
        rate, seconds, frame);
  }

  /// Likewise: silent, but for a tenth of a second.
  static std::string beep(double seconds, double time) {
    return fmt::format(
        R"( -f lavfi -i "aevalsrc='between(t,{1},{1}+0.1)*cos(6000*(t-{1}))/2':s=48000:c=stereo:d={0}" )", seconds,
        time);
  }

  Marks marks_of(const std::string& name) const {
    const std::string log = output_of(fmt::format(
        "ffmpeg -nostats -copyts -i {0} -vf 'signalstats,metadata=select:{1}:value=200:function=greater,"
        "metadata=print:{1}:file=flashes' -af silencedetect=n=0.2:d=0.02 -f null - 2>beeps && cat flashes beeps",
        name, "key=lavfi.signalstats.YAVG"));
    Marks marks;
    bool is_sounding = false;
    std::istringstream lines(log);
    for (std::string line; std::getline(lines, line);) {
      const auto note = [&](const std::string& label, std::vector<double>& times) {
        const size_t at = line.find(label);
        if (at != std::string::npos) times.push_back(std::stod(line.substr(at + label.size())));
        return at != std::string::npos;
      };
      note("pts_time:", marks.flashes);
      is_sounding =
          note("silence_end:", marks.beeps) || (is_sounding && line.find("silence_start") == std::string::npos);
    }
    if (is_sounding) marks.beeps.pop_back();  // The end of the track also ends a silence.
    return marks;
  }

  /// Decodes a container of ours, and expects flashes at these times, each with its beep.
  void expect_in_step(const std::string& name, const std::vector<double>& times, double tolerance = 0.025) const {
    run(fmt::format("zoe decode {} -o back.mkv", name));
    const Marks marks = marks_of("back.mkv");
    EXPECT_THAT(marks.flashes, testing::Pointwise(testing::DoubleNear(tolerance), times)) << name;
    EXPECT_THAT(marks.beeps, testing::Pointwise(testing::DoubleNear(0.015), marks.flashes)) << name;
  }

  /// Returns what the program says.
  std::string encode(const std::string& arguments) const {
    return output_of("zoe encode --preset veryfast " + arguments + " 2>&1");
  }

  /// Without the line ends.
  std::vector<std::string> probe(const std::string& name, const std::string& entries,
                                 const std::string& options = "") const {
    std::istringstream lines(output_of(
        fmt::format("ffprobe -v error {} -show_entries {} -of default=nw=1:nk=1 {}", options, entries, name)));
    std::vector<std::string> values;
    for (std::string line; std::getline(lines, line);) values.push_back(line);
    return values;
  }

  std::vector<double> packet_times(const std::string& name, const std::string& track) const {
    std::vector<double> times;
    for (const std::string& time : probe(name, "packet=pts_time", "-select_streams " + track)) {
      times.push_back(std::stod(time));
    }
    return times;
  }

  double duration_of(const std::string& name) const { return std::stod(probe(name, "format=duration").at(0)); }
};

}  // namespace zoe::test
