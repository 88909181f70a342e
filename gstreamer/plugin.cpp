#include <algorithm>
#include <array>

#include "gstreamer/caps.h"
#include "gstreamer/element.h"

namespace gstzoe {
namespace {

void find_type(GstTypeFind* find, gpointer /*data*/) {
  constexpr std::array<uint8_t, 4> kMagic{0, 'Z', 'O', 'E'};
  const uint8_t* start = gst_type_find_peek(find, 0, kMagic.size());
  // A header that is damaged or too new is still ours, and the parser says what is wrong with it.
  if (start != nullptr && std::equal(kMagic.begin(), kMagic.end(), start))
    gst_type_find_suggest(find, GST_TYPE_FIND_MAXIMUM, own(gst_caps_from_string(kStreamCaps)).get());
}

gboolean register_all(GstPlugin* plugin) {
  return gst_type_find_register(plugin, kStreamCaps, GST_RANK_PRIMARY, find_type, "zoe",
                                own(gst_caps_from_string(kStreamCaps)).get(), nullptr, nullptr) &&
         gst_element_register(plugin, "zoeparse", GST_RANK_PRIMARY + 1, parser_type()) &&
         gst_element_register(plugin, "zoedec", GST_RANK_PRIMARY, decoder_type()) &&
         gst_element_register(plugin, "zoeenc", GST_RANK_PRIMARY, encoder_type());
}

}  // namespace
}  // namespace gstzoe

#define PACKAGE "zoetrope"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, zoe, "Zoetrope video", gstzoe::register_all, ZOE_VERSION, "BSD",
                  "Zoetrope", "Zoetrope")
