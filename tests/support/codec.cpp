#include "tests/support/codec.h"

#include <cmath>
#include <sstream>

#include "encoder/surveyor.h"

namespace zoe::test {
namespace {

int sample_at(const Picture& picture, int x, int y) {
  return with_pixel_type(picture.geometry(), [&]<class Pixel>(Pixel) -> int { return picture.plane<Pixel>(0)(x, y); });
}

uint32_t scramble(uint32_t value) {
  value = (value ^ value >> 13) * 0x9e3779b1U;
  return (value ^ value >> 15) * 0x85ebca6bU >> 8;
}

/// Sends each picture to an Encoder or a Surveyor, and calls `after_each`.
template <class Receiver, class Action>
void send_all(const Clip& clip, const Playback& playback, Receiver& receiver, Action after_each) {
  for (size_t i = 0; i < clip.size(); ++i) {
    auto copy = receiver.blank_picture();
    copy->copy_from(*clip[i]);
    receiver.send(std::move(copy), playback.seconds.empty() ? std::nullopt : std::optional(playback.seconds[i]));
    after_each();
  }
}

Survey survey_of(const Clip& clip, const EncoderSettings& settings, const Playback& playback) {
  if (!settings.two_pass && !playback.is_scanned) return Survey();
  Surveyor surveyor({.geometry = clip.front()->geometry()}, settings);
  send_all(clip, playback, surveyor, [] {});
  return surveyor.finish();
}

}  // namespace

Clip clip_of(const Scene& scene, int frames) {
  Clip clip;
  for (int frame = 0; frame < frames; ++frame) clip.push_back(scene.picture(frame));
  return clip;
}

std::shared_ptr<Picture> paint(const Geometry& geometry, const std::function<int(int, int, int)>& sample) {
  auto picture = std::make_shared<Picture>(geometry);
  with_pixel_type(geometry, [&]<class Pixel>(Pixel) {
    for (int plane = 0; plane < geometry.planes(); ++plane) {
      for (int y = 0; y < geometry.plane_height(plane); ++y) {
        for (int x = 0; x < geometry.plane_width(plane); ++x) {
          picture->plane<Pixel>(plane)(x, y) =
              static_cast<Pixel>(std::clamp(sample(plane, x, y), 0, 255) * geometry.max_sample() / 255);
        }
      }
    }
  });
  picture->extend_borders();
  return picture;
}

Clip screen_clip(const Geometry& geometry, int frames) {
  constexpr int kGlyphWidth = 18;
  constexpr int kGlyphHeight = 20;
  Clip clip;
  for (int frame = 0; frame < frames; ++frame) {
    clip.push_back(paint(geometry, [frame](int plane, int x, int y) {
      if (plane > 0) return 120 + 8 * plane;
      const uint32_t letter = scramble((y / kGlyphHeight + frame) * 1000 + x / kGlyphWidth) % 5;
      const uint32_t dot = letter * 10000 + y % kGlyphHeight / 2 * 100 + x % kGlyphWidth / 3;
      return x % kGlyphWidth < 15 && y % kGlyphHeight < 16 && scramble(dot) % 2 == 0 ? 220 : 30;
    }));
  }
  return clip;
}

EncoderSettings settings_of(const std::string& words) {
  EncoderSettings settings;
  settings.threads = 1;
  std::istringstream stream(words);
  for (std::string word; stream >> word;) {
    const size_t equals = word.find('=');
    set_option(settings, word.substr(0, equals), equals == std::string::npos ? "true" : word.substr(equals + 1));
  }
  return settings;
}

std::vector<const EncodedFrame*> Encoded::displayed() const {
  std::vector<const EncodedFrame*> ordered(frames.size());
  for (const EncodedFrame& frame : frames) ordered.at(frame.info.display_index) = &frame;
  return ordered;
}

std::string Encoded::types() const {
  std::string letters;
  for (const EncodedFrame* frame : displayed()) letters += letter_of(frame->info.type);
  return letters;
}

double Encoded::luma_psnr(size_t first, size_t count) const {
  const Geometry& geometry = frames.front().source->geometry();
  double error = 0;
  const std::vector<const EncodedFrame*> ordered = displayed();
  count = std::min(count, ordered.size() - first);
  for (const EncodedFrame* frame : std::span(ordered).subspan(first, count)) {
    for (int y = 0; y < geometry.height; ++y) {
      for (int x = 0; x < geometry.width; ++x)
        error += std::pow(sample_at(*frame->source, x, y) - sample_at(*frame->reconstruction, x, y), 2);
    }
  }
  return 10 * std::log10(std::pow(geometry.max_sample(), 2) * geometry.width * geometry.height *
                         static_cast<double>(count) / error);
}

Encoded encode(const Clip& clip, const EncoderSettings& settings, const Playback& playback) {
  Encoder encoder({.geometry = clip.front()->geometry()}, settings, survey_of(clip, settings, playback));
  Encoded result;
  const auto append = [&](const Bytes& bytes) {
    result.stream.insert(result.stream.end(), bytes.begin(), bytes.end());
  };
  const auto drain = [&] {
    while (auto frame = encoder.receive()) append(result.frames.emplace_back(std::move(*frame)).packet);
  };
  send_all(clip, playback, encoder, [&] {
    if (!playback.is_sent_at_once) drain();
  });
  encoder.finish();
  drain();
  append(encoder.end_marker());
  result.warnings = encoder.warnings();
  return result;
}

Decoded decode(const Bytes& stream, const DecoderSettings& settings, size_t chunk) {
  Decoder decoder(settings);
  Decoded result;
  const auto drain = [&] {
    while (auto frame = decoder.receive()) result.frames.push_back(std::move(*frame));
  };
  for (size_t start = 0; start < stream.size(); start += chunk) {
    decoder.send(std::span(stream).subspan(start, std::min(chunk, stream.size() - start)));
    drain();
  }
  decoder.finish();
  drain();
  result.faults = decoder.take_faults();
  return result;
}

std::vector<int64_t> mismatches(const Encoded& encoded, const Decoded& decoded) {
  std::vector<int64_t> indices;
  for (const EncodedFrame* frame : encoded.displayed()) {
    const auto index = static_cast<size_t>(frame->info.display_index);
    if (index >= decoded.frames.size() ||
        raw_bytes(*decoded.frames[index].picture) != raw_bytes(*frame->reconstruction)) {
      indices.push_back(frame->info.display_index);
    }
  }
  return indices;
}

}  // namespace zoe::test
