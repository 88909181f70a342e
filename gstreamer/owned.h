#pragma once

#include <gst/video/video.h>

#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>

/// GStreamer's counted references and mappings, as objects that release themselves.
namespace gstzoe {

struct Unref {
  void operator()(GstBuffer* buffer) const { gst_buffer_unref(buffer); }
  void operator()(GstCaps* caps) const { gst_caps_unref(caps); }
  void operator()(GstElement* element) const { gst_object_unref(element); }
  void operator()(GstEvent* event) const { gst_event_unref(event); }
  void operator()(GstQuery* query) const { gst_query_unref(query); }
  void operator()(GstSample* sample) const { gst_sample_unref(sample); }
  void operator()(GstVideoCodecFrame* frame) const { gst_video_codec_frame_unref(frame); }
  void operator()(GstVideoCodecState* state) const { gst_video_codec_state_unref(state); }
  void operator()(gchar* text) const { g_free(text); }
};

template <class T>
using Owned = std::unique_ptr<T, Unref>;

/// Takes over a reference.
template <class T>
Owned<T> own(T* object) {
  return Owned<T>(object);
}

/// A buffer's bytes, for reading. The buffer must outlive this.
class MappedBytes {
 public:
  explicit MappedBytes(GstBuffer* buffer) : buffer_(buffer) {
    if (!gst_buffer_map(buffer, &map_, GST_MAP_READ)) throw std::runtime_error("a buffer cannot be read");
  }
  MappedBytes(const MappedBytes&) = delete;
  MappedBytes& operator=(const MappedBytes&) = delete;
  ~MappedBytes() { gst_buffer_unmap(buffer_, &map_); }

  const uint8_t* data() const { return map_.data; }
  size_t size() const { return map_.size; }

 private:
  GstBuffer* buffer_;
  GstMapInfo map_{};
};

/// A buffer's planes.
class MappedPicture {
 public:
  MappedPicture(GstVideoInfo& info, GstBuffer* buffer, GstMapFlags access) {
    if (!gst_video_frame_map(&frame_, &info, buffer, access)) throw std::runtime_error("a picture cannot be mapped");
  }
  MappedPicture(const MappedPicture&) = delete;
  MappedPicture& operator=(const MappedPicture&) = delete;
  ~MappedPicture() { gst_video_frame_unmap(&frame_); }

  int planes() const { return static_cast<int>(GST_VIDEO_FRAME_N_PLANES(&frame_)); }
  int rows(int plane) const { return GST_VIDEO_FRAME_COMP_HEIGHT(&frame_, plane); }
  int stride(int plane) const { return GST_VIDEO_FRAME_PLANE_STRIDE(&frame_, plane); }

  std::span<uint8_t> row(int plane, int y) const {
    const size_t bytes = GST_VIDEO_FRAME_COMP_WIDTH(&frame_, plane) * GST_VIDEO_FRAME_COMP_PSTRIDE(&frame_, plane);
    return {static_cast<uint8_t*>(frame_.data[plane]) + ptrdiff_t{y} * stride(plane), bytes};
  }

 private:
  GstVideoFrame frame_{};
};

}  // namespace gstzoe
