#include "media/y4m_reader.h"

#include <fmt/format.h>

#include <utility>

#include "common/error.h"
#include "media/format_names.h"
#include "media/y4m_header.h"

namespace zoe {
namespace {

constexpr std::string_view kFrameMarker = "FRAME";
constexpr int64_t kShortestLine = kFrameMarker.size() + 1;
constexpr size_t kLongestLine = size_t{1} << 16;

class Y4mReader : public VideoReader {
 public:
  Y4mReader(InputFile file, const InputOptions& options)
      : VideoReader(file.name(), options), file_(std::move(file)), header_(read_header()), unpacker_(header_.layout) {
    const Geometry& geometry = header_.format.geometry;
    check_geometry(geometry);
    check_pixels(geometry, options.max_pixels);
    frame_bytes_ = geometry.frame_bytes();
    if (!file_.holds(kShortestLine + frame_bytes_)) {
      throw Error(fmt::format("{} ends before its first frame of {} does; check that it is complete", name(),
                              geometry_text(geometry)));
    }
    const std::optional<int64_t> size = file_.size();
    describe(header_.format,
             size ? std::optional((*size - file_.position()) / (kShortestLine + frame_bytes_)) : std::nullopt);
    if (!header_.has_frame_rate) note_missing_frame_rate();
    if (header_.layout.bits != geometry.bit_depth) {
      add_note(fmt::format("converting {} from {} to 10 bits", name(), header_.layout.bits));
    }
  }

 private:
  /// With its line feed, unless the file ends first or the line is too long.
  std::string read_line() {
    size_t length = kShortestLine;
    std::string_view line = file_.peek(length);
    while (line.size() == length && length < kLongestLine && !line.ends_with('\n')) line = file_.peek(++length);
    std::string copy(line);
    file_.read(std::span(reinterpret_cast<uint8_t*>(copy.data()), copy.size()));
    return copy;
  }

  Y4mHeader read_header() {
    const std::string line = read_line();
    if (!line.ends_with('\n')) throw Error(fmt::format("the Y4M header of {} never ends; mend its first line", name()));
    return parse_y4m_header(std::string_view(line).substr(0, line.size() - 1), name());
  }

  /// Moves to the samples of the next frame. False if there is none.
  bool start_frame(int64_t frame) {
    std::string line = read_line();
    if (line.starts_with(kY4mMagic) && line.ends_with('\n')) {  // Files joined with cat.
      line.pop_back();
      const Y4mHeader next = parse_y4m_header(line, name());
      if (next.layout.bits == header_.layout.bits && next.format.geometry == format().geometry) line = read_line();
    }
    if (line.starts_with(kFrameMarker) && line.ends_with('\n')) return true;
    if (line.empty()) return false;
    if (line.starts_with(kFrameMarker) || kFrameMarker.starts_with(line)) {
      note_cut(frame);
    } else {
      add_fault(fmt::format("frame {} of {} does not start with FRAME; it and the rest are left out", frame, name()));
    }
    return false;
  }

  void note_cut(int64_t frame) {
    add_fault(fmt::format("{} ends in the middle of frame {}, which is left out", name(), frame));
  }

  bool is_whole(int64_t bytes) {
    if (bytes != frame_bytes_) note_cut(next_frame());
    return bytes == frame_bytes_;
  }

  bool read_frame(Picture& picture) override {
    return start_frame(next_frame()) && is_whole(unpacker_.read(file_, picture, next_frame()));
  }

  bool skip_frame() override { return start_frame(next_frame()) && is_whole(file_.skip(frame_bytes_)); }

  InputFile file_;
  Y4mHeader header_;
  FrameUnpacker unpacker_;
  int64_t frame_bytes_ = 0;
};

}  // namespace

std::unique_ptr<VideoReader> open_y4m(InputFile file, const InputOptions& options) {
  return std::make_unique<Y4mReader>(std::move(file), options);
}

}  // namespace zoe
