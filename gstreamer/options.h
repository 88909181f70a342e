#pragma once

#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "gstreamer/element.h"

/// An element's properties, each of which is the libzoe option of its name. One at its default is left to the library.
namespace gstzoe {

GParamSpec* number_option(const char* name, const char* help, int most);
GParamSpec* switch_option(const char* name, const char* help);
GParamSpec* text_option(const char* name, const char* help);
GParamSpec* threads_option();
/// Any options, as words such as "me=hexagon".
GParamSpec* further_options();

class OptionValues {
 public:
  void set(GParamSpec* property, const GValue* value);
  void get(GParamSpec* property, GValue* value) const;
  libzoe::Options all() const;

 private:
  mutable std::mutex mutex_;
  libzoe::Options texts_;
};

/// `Logic` keeps the values in its member `options`.
template <class Logic>
void install_options(void* element_class, const std::vector<GParamSpec*>& properties) {
  auto* type = static_cast<GObjectClass*>(element_class);
  type->set_property = [](GObject* element, guint /*number*/, const GValue* value, GParamSpec* property) {
    Element<Logic>::logic_of(element).options.set(property, value);
  };
  type->get_property = [](GObject* element, guint /*number*/, GValue* value, GParamSpec* property) {
    Element<Logic>::logic_of(element).options.get(property, value);
  };
  guint number = 0;
  for (GParamSpec* property : properties) g_object_class_install_property(type, ++number, property);
}

}  // namespace gstzoe
