#include "gstreamer/track_reader.h"

#include <gst/app/gstappsink.h>

#include "gstreamer/caps.h"

namespace gstzoe {
namespace {

constexpr GstClockTime kPatience = 10 * GST_SECOND;

/// Empty unless the pad's data comes from a local file.
std::string source_file_of(GstPad* pad) {
  const Owned<GstQuery> query(gst_query_new_uri());
  gchar* uri = nullptr;
  if (gst_pad_peer_query(pad, query.get())) gst_query_parse_uri(query.get(), &uri);
  const Owned<gchar> path(uri != nullptr ? g_filename_from_uri(own(uri).get(), nullptr, nullptr) : nullptr);
  return path && g_file_test(path.get(), G_FILE_TEST_IS_REGULAR) ? path.get() : "";
}

bool are_equal(GstBuffer* first, GstBuffer* second) {
  const MappedBytes bytes(second);
  return time_of(first) == time_of(second) && gst_buffer_memcmp(first, 0, bytes.data(), bytes.size()) == 0;
}

}  // namespace

TrackReader::TrackReader(GstPad* pad, GstClockTime seek_time) {
  const std::string path = source_file_of(pad);
  if (path.empty()) return;
  const std::string description =
      std::string("filesrc name=file ! parsebin ! ") + kStreamCaps + " ! appsink name=packets sync=false max-buffers=8";
  GstElement* pipeline = gst_parse_launch_full(description.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, nullptr);
  if (pipeline == nullptr) return;
  pipeline_.reset(GST_ELEMENT(gst_object_ref_sink(pipeline)));
  g_object_set(child("file").get(), "location", path.c_str(), nullptr);
  // The packets that lead the first key frame are before the segment.
  gst_base_sink_set_drop_out_of_segment(GST_BASE_SINK(child("packets").get()), FALSE);
  gst_element_set_state(pipeline, GST_STATE_PAUSED);
  const auto flags =
      static_cast<GstSeekFlags>(GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_KEY_UNIT | GST_SEEK_FLAG_SNAP_BEFORE);
  if (gst_element_get_state(pipeline, nullptr, nullptr, kPatience) != GST_STATE_CHANGE_SUCCESS ||
      !gst_element_seek_simple(pipeline, GST_FORMAT_TIME, flags, static_cast<gint64>(seek_time)))
    return;
  gst_element_set_state(pipeline, GST_STATE_PLAYING);
  sink_ = child("packets");
}

TrackReader::~TrackReader() {
  if (pipeline_) gst_element_set_state(pipeline_.get(), GST_STATE_NULL);
}

Owned<GstBuffer> TrackReader::read() {
  const Owned<GstSample> sample(sink_ ? gst_app_sink_try_pull_sample(GST_APP_SINK(sink_.get()), kPatience) : nullptr);
  return own(sample ? gst_buffer_ref(gst_sample_get_buffer(sample.get())) : nullptr);
}

std::vector<Owned<GstBuffer>> TrackReader::read_through(GstBuffer* wanted) {
  std::vector<Owned<GstBuffer>> passed;
  while (Owned<GstBuffer> packet = read()) {
    if (are_equal(packet.get(), wanted)) return passed;
    // Only a key packet may come before one with an earlier time.
    if (GST_BUFFER_FLAG_IS_SET(packet.get(), GST_BUFFER_FLAG_DELTA_UNIT) && time_of(packet.get()) > time_of(wanted))
      break;
    passed.push_back(std::move(packet));
  }
  sink_.reset();
  return {};
}

Owned<GstElement> TrackReader::child(const char* name) const {
  return own(gst_bin_get_by_name(GST_BIN(pipeline_.get()), name));
}

}  // namespace gstzoe
