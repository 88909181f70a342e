#pragma once

#include <algorithm>

#include "gstreamer/owned.h"

namespace gstzoe {

/// The fields of a seek event.
struct Seek {
  explicit Seek(GstEvent* event) : number(gst_event_get_seqnum(event)) {
    gst_event_parse_seek(event, &rate, &format, &flags, &start_type, &start, &stop_type, &stop);
  }

  bool has(GstSeekFlags flag) const { return (flags & flag) != 0; }

  /// As a time from the start, in a stream of this length that is playing this segment.
  gint64 start_within(GstClockTime duration, const GstSegment& segment) const {
    if (start_type == GST_SEEK_TYPE_NONE) return static_cast<gint64>(segment.position);
    return std::max<gint64>(start + (start_type == GST_SEEK_TYPE_END ? static_cast<gint64>(duration) : 0), 0);
  }

  void start_at(GstClockTime time) {
    start_type = GST_SEEK_TYPE_SET;
    start = static_cast<gint64>(time);
  }

  Owned<GstEvent> accurate_event() const {
    const auto accurate = static_cast<GstSeekFlags>(flags | GST_SEEK_FLAG_ACCURATE);
    Owned<GstEvent> event(gst_event_new_seek(rate, format, accurate, start_type, start, stop_type, stop));
    if (event) gst_event_set_seqnum(event.get(), number);
    return event;
  }

  guint32 number;
  gdouble rate = 1;
  GstFormat format = GST_FORMAT_UNDEFINED;
  GstSeekFlags flags = GST_SEEK_FLAG_NONE;
  GstSeekType start_type = GST_SEEK_TYPE_NONE;
  gint64 start = 0;
  GstSeekType stop_type = GST_SEEK_TYPE_NONE;
  gint64 stop = 0;
};

}  // namespace gstzoe
