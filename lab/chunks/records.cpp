#include "lab/chunks/records.h"

#include <algorithm>
#include <bit>
#include <limits>

#include "common/error.h"
#include "common/stream/frame_header.h"
#include "lab/compare/content_hash.h"

namespace zoe {
namespace {

/// These keep sums and conversions far from overflow.
constexpr int64_t kMostCounted = int64_t{1} << 40;
constexpr double kMostSeconds = 1e11;
constexpr double kMostChunkBits = 1e18;

// One function describes each type to both of these, as with the stream's headers.

class RecordWriter {
 public:
  void word(uint64_t& value) {
    for (int shift = 0; shift < 64; shift += 8) bytes_ += static_cast<char>(value >> shift);
  }
  void bytes(auto& text, size_t /*size*/) { bytes_.append(text.begin(), text.end()); }
  void require(bool /*condition*/) {}

  std::string take() { return std::move(bytes_); }

 private:
  std::string bytes_;
};

/// Throws StreamError at the first thing that is wrong.
class RecordReader {
 public:
  explicit RecordReader(std::string_view bytes) : rest_(bytes) {}

  void word(uint64_t& value) {
    value = 0;
    int shift = 0;
    for (const unsigned char byte : take(sizeof value)) value |= uint64_t{byte} << std::exchange(shift, shift + 8);
  }
  void bytes(auto& text, size_t size) {
    const std::string_view taken = take(size);
    text.assign(taken.begin(), taken.end());
  }
  static void require(bool condition) {
    if (!condition) throw StreamError("the record is damaged");
  }

  bool is_at_end() const { return rest_.empty(); }

 private:
  std::string_view take(size_t size) {
    require(size <= rest_.size());
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }

  std::string_view rest_;
};

template <class Whole>
void record_whole(auto& coder, Whole& field, int64_t least, int64_t most) {
  auto word = static_cast<uint64_t>(field);
  coder.word(word);
  coder.require(static_cast<int64_t>(word) >= least && static_cast<int64_t>(word) <= most);
  field = static_cast<Whole>(word);
}

void record_real(auto& coder, double& field, double least, double most) {
  auto word = std::bit_cast<uint64_t>(field);
  coder.word(word);
  field = std::bit_cast<double>(word);
  coder.require(field >= least && field <= most);
}

void record_duration(auto& coder, double& seconds) {
  record_real(coder, seconds, std::numeric_limits<double>::min(), kMostSeconds);
}

void record_bytes(auto& coder, auto& field) {
  uint64_t size = field.size();
  coder.word(size);
  coder.bytes(field, size);
}

/// It grows as it is read, so a false count claims no memory.
void record_list(auto& coder, auto& list, const auto& record_item) {
  uint64_t count = list.size();
  coder.word(count);
  for (uint64_t index = 0; index < count; ++index) record_item(index < list.size() ? list[index] : list.emplace_back());
}

template <class Value>
void record_optional(auto& coder, std::optional<Value>& field, const auto& record_value) {
  bool is_present = field.has_value();
  record_whole(coder, is_present, 0, 1);
  if (is_present) record_value(field ? *field : field.emplace());
}

void record_lines(auto& coder, std::vector<std::string>& lines) {
  record_list(coder, lines, [&](std::string& line) { record_bytes(coder, line); });
}

void record_fields(auto& coder, NamedValues& values) {
  record_list(coder, values, [&](auto& named) {
    record_bytes(coder, named.first);
    record_bytes(coder, named.second);
  });
}

void record_fields(auto& coder, std::vector<FilmFrame>& frames) {
  record_list(coder, frames, [&](FilmFrame& frame) {
    auto hash = std::bit_cast<uint64_t>(frame.hash);
    coder.word(hash);
    frame.hash = std::bit_cast<PictureHash>(hash);
    record_duration(coder, frame.seconds);
    record_optional(coder, frame.bookmark, [&](int64_t& mark) { record_whole(coder, mark, INT64_MIN, INT64_MAX); });
    record_whole(coder, frame.starts_scene, 0, 1);
  });
  coder.require(!frames.empty());
}

void record_fields(auto& coder, Film& film) {
  record_bytes(coder, film.key);
  record_fields(coder, film.frames);
  record_list(coder, film.times, [&](double& time) { record_real(coder, time, -kMostSeconds, kMostSeconds); });
  record_real(coder, film.last_duration, 0, kMostSeconds);
  record_lines(coder, film.notes);
  record_lines(coder, film.faults);
  record_real(coder, film.scan_seconds, 0, kMostSeconds);
}

void record_fields(auto& coder, InputOptions& input) {
  record_optional(coder, input.size, [&](Size& size) {
    for (int* side : {&size.width, &size.height}) record_whole(coder, *side, 1, kMaxPictureSize);
  });
  record_bytes(coder, input.pixel_format);
  record_whole(coder, input.seek, 0, kMostCounted);
}

/// As the stream has it.
void record_fields(auto& coder, VideoFormat& format) {
  std::vector<uint8_t> header = serialise(SequenceHeader{.format = format, .tools = {}});
  record_bytes(coder, header);
  format = parse_sequence_header(header).format;
}

void record_fields(auto& coder, ChunkJob& job) {
  record_whole(coder, job.work, 0, static_cast<int>(ChunkWork::kCode));
  record_bytes(coder, job.program);
  record_fields(coder, job.input);
  record_fields(coder, job.format);
  record_fields(coder, job.options);
  record_whole(coder, job.place.first_frame, 0, UINT32_MAX);
  record_optional(coder, job.place.qp, [&](double& qp) { record_real(coder, qp, SizeCurve::kFirstQp, kMaxUserQp); });
  record_optional(coder, job.place.seconds_to_next, [&](double& seconds) { record_duration(coder, seconds); });
  record_fields(coder, job.frames);
}

void record_fields(auto& coder, FrameQuality& quality) {
  record_whole(coder, quality.planes, 1, kMaxPlanes);
  for (double& error : quality.error) record_real(coder, error, 0, 1);
  // SSIM lies between -1 and 1, but for rounding.
  for (double& ssim : quality.plane_ssim) record_real(coder, ssim, -2, 2);
  record_real(coder, quality.ssim, -2, 2);
}

void record_fields(auto& coder, MeasuredFrame& frame) {
  record_bytes(coder, frame.packet);
  FrameInfo& info = frame.info;
  record_whole(coder, info.bytes, 1, std::ssize(frame.packet));
  for (int64_t* count :
       {&info.display_index, &info.coding_index, &frame.me_points, &frame.search_points, &frame.search_blocks})
    record_whole(coder, *count, 0, kMostCounted);
  record_whole(coder, info.type, 0, static_cast<int>(FrameType::kB));
  record_whole(coder, info.level, 0, kLevels - 1);
  record_whole(coder, info.qp, 0, kMaxQp);
  record_list(coder, info.references, [&](int64_t& index) { record_whole(coder, index, 0, kMostCounted); });
  record_real(coder, frame.mean_qp, 0, kMaxQp);
  record_duration(coder, frame.seconds);
  record_fields(coder, frame.quality);
}

/// Whether they start with a key frame, are in coding order, show each frame once and refer only to each other.
bool stand_alone(const std::vector<MeasuredFrame>& frames) {
  std::vector<bool> is_coded(frames.size());
  const auto has_been_coded = [&](int64_t index) { return index < std::ssize(frames) && is_coded[index]; };
  for (int64_t index = 0; index < std::ssize(frames); ++index) {
    const FrameInfo& info = frames[index].info;
    if (info.coding_index != index || info.display_index >= std::ssize(frames) || has_been_coded(info.display_index) ||
        !std::ranges::all_of(info.references, has_been_coded)) {
      return false;
    }
    is_coded[info.display_index] = true;
  }
  return frames.empty() || frames.front().info.type == FrameType::kI;
}

void record_fields(auto& coder, ChunkResult& result) {
  record_bytes(coder, result.key);
  record_real(coder, result.seconds, 0, kMostSeconds);
  for (int knot = 0; knot < SizeCurve::kKnots; ++knot)
    record_real(coder, result.surveyed_bits[knot], 0, kMostChunkBits);
  record_list(coder, result.frames, [&](MeasuredFrame& frame) { record_fields(coder, frame); });
  coder.require(stand_alone(result.frames));
  record_lines(coder, result.warnings);
}

std::string signature_of(const Film& /*film*/) { return "Zoetrope scan\n"; }
std::string signature_of(const ChunkJob& /*job*/) { return "Zoetrope job\n"; }
std::string signature_of(const ChunkResult& /*result*/) { return "Zoetrope chunk\n"; }
std::string signature_of(const NamedValues& /*values*/) { return "Zoetrope settings\n"; }

}  // namespace

std::string sealed_record(std::string content) {
  content += hash_of_text(content);
  return content;
}

template <class Record>
std::string to_record(const Record& record) {
  Record fields = record;
  RecordWriter writer;
  record_fields(writer, fields);
  return sealed_record(signature_of(record) + writer.take());
}

template <class Record>
std::optional<Record> from_record(std::string_view bytes) {
  Record record;
  const std::string signature = signature_of(record);
  if (bytes.size() < signature.size() + kRecordChecksumBytes || !bytes.starts_with(signature)) return std::nullopt;
  const std::string_view content = bytes.substr(0, bytes.size() - kRecordChecksumBytes);
  if (!bytes.ends_with(hash_of_text(content))) return std::nullopt;
  RecordReader reader(content.substr(signature.size()));
  try {
    record_fields(reader, record);
  } catch (const StreamError&) {
    return std::nullopt;
  }
  if (!reader.is_at_end()) return std::nullopt;
  return record;
}

template std::string to_record(const Film&);
template std::string to_record(const ChunkJob&);
template std::string to_record(const ChunkResult&);
template std::string to_record(const NamedValues&);
template std::optional<Film> from_record(std::string_view);
template std::optional<ChunkJob> from_record(std::string_view);
template std::optional<ChunkResult> from_record(std::string_view);
template std::optional<NamedValues> from_record(std::string_view);

}  // namespace zoe
