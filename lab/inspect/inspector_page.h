#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "lab/inspect/inspected_frame.h"
#include "lab/inspect/overlay.h"
#include "lab/inspect/stream_excerpt.h"

namespace zoe {

/// How many frames of this size make a page of ready-made pictures that still opens quickly.
int64_t comfortable_frame_count(const Geometry& geometry);

/// How many frames of a source a page that decodes can carry, and stay as small.
int64_t comfortable_source_count(const Geometry& geometry);

/// The page that steps through frames. Either each frame brings its pictures, or the page carries a decoder and
/// streams.
class InspectorPage {
 public:
  /// It opens with `view` and `overlays`.
  InspectorPage(const Geometry& geometry, View view, const Overlays& overlays);
  InspectorPage(const InspectorPage&) = delete;
  InspectorPage& operator=(const InspectorPage&) = delete;
  ~InspectorPage();

  /// Frames come in display order, without gaps.
  void add_summary(const InspectedFrame& frame);
  void add_with_pictures(const InspectedFrame& frame);

  int64_t frames() const;
  int64_t last_frame() const { return last_frame_; }

  /// After the last frame.
  void carry_stream(const StreamExcerpt& stream, const std::string& decoder_script);
  /// It holds the originals of the page's first `frames`.
  void carry_source(const StreamExcerpt& source, int64_t frames);

  std::string html(std::string_view stream_name);

 private:
  std::unique_ptr<nlohmann::ordered_json> data_;
  std::vector<InspectedBlock> qp_extremes_;
  int64_t last_frame_ = 0;
};

}  // namespace zoe
