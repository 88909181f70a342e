#include "gstreamer/options.h"

#include <sstream>

#include "gstreamer/owned.h"

namespace gstzoe {
namespace {

constexpr auto kOptionFlags =
    static_cast<GParamFlags>(int{G_PARAM_READWRITE} | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_READY);
constexpr const char* kFurtherOptions = "options";

}  // namespace

GParamSpec* number_option(const char* name, const char* help, int most) {
  return g_param_spec_int(name, name, help, -1, most, -1, kOptionFlags);
}

GParamSpec* switch_option(const char* name, const char* help) {
  return g_param_spec_boolean(name, name, help, FALSE, kOptionFlags);
}

GParamSpec* text_option(const char* name, const char* help) {
  return g_param_spec_string(name, name, help, nullptr, kOptionFlags);
}

GParamSpec* threads_option() { return number_option("threads", "Worker threads (-1: one for each core)", G_MAXINT); }

GParamSpec* further_options() {
  return text_option(kFurtherOptions, "Any other options of zoe encode, as in \"me=hexagon closed-gop\"");
}

void OptionValues::set(GParamSpec* property, const GValue* value) {
  const std::lock_guard lock(mutex_);
  if (g_param_value_defaults(property, value)) {
    texts_.erase(property->name);
  } else {
    texts_[property->name] =
        G_VALUE_HOLDS_STRING(value) ? g_value_get_string(value) : own(gst_value_serialize(value)).get();
  }
}

void OptionValues::get(GParamSpec* property, GValue* value) const {
  const std::lock_guard lock(mutex_);
  const auto text = texts_.find(property->name);
  if (text == texts_.end()) {
    g_param_value_set_default(property, value);
  } else if (G_VALUE_HOLDS_STRING(value)) {
    g_value_set_string(value, text->second.c_str());
  } else {
    gst_value_deserialize(value, text->second.c_str());
  }
}

libzoe::Options OptionValues::all() const {
  const std::lock_guard lock(mutex_);
  libzoe::Options options = texts_;
  const auto further = options.extract(kFurtherOptions);
  std::istringstream words(further ? further.mapped() : "");
  for (std::string word; words >> word;) {
    const size_t equals = word.find('=');
    options[word.substr(0, equals)] = equals == std::string::npos ? "true" : word.substr(equals + 1);
  }
  return options;
}

}  // namespace gstzoe
