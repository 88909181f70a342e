#include "gstreamer/element.h"

#include "gstreamer/owned.h"

namespace gstzoe {
namespace {

void post(void* element, GstMessageType type, GQuark domain, int code, const char* text) {
  gst_element_message_full(static_cast<GstElement*>(element), type, domain, code, g_strdup(text), nullptr, "libgstzoe",
                           "libzoe", 0);
}

}  // namespace

void add_pad_template(void* element_class, GstPadDirection direction, const std::string& caps) {
  gst_element_class_add_pad_template(
      static_cast<GstElementClass*>(element_class),
      gst_pad_template_new(direction == GST_PAD_SRC ? "src" : "sink", direction, GST_PAD_ALWAYS,
                           own(gst_caps_from_string(caps.c_str())).get()));
}

void post_warning(void* element, const std::string& text) {
  post(element, GST_MESSAGE_WARNING, GST_STREAM_ERROR, GST_STREAM_ERROR_FAILED, text.c_str());
}

void post_error(void* element, const std::exception& error) {
  const auto* refusal = dynamic_cast<const libzoe::Error*>(&error);
  if (refusal != nullptr && refusal->status() == ZOE_ERROR_STREAM) {
    post(element, GST_MESSAGE_ERROR, GST_STREAM_ERROR, GST_STREAM_ERROR_DECODE, error.what());
  } else {
    const bool is_usage = refusal != nullptr && refusal->status() == ZOE_ERROR_USAGE;
    post(element, GST_MESSAGE_ERROR, GST_LIBRARY_ERROR,
         is_usage ? GST_LIBRARY_ERROR_SETTINGS : GST_LIBRARY_ERROR_FAILED, error.what());
  }
}

}  // namespace gstzoe
