#pragma once

#include <gst/gst.h>

#include <exception>
#include <string>
#include <type_traits>
#include <zoe/zoe.hpp>

/// Joins a C++ class to one of GStreamer's base classes. The class names the base's structures as `Base` and
/// `BaseClass`, is constructed from a `Base*`, and fills in the virtual functions in `static void
/// describe(BaseClass*)`.
namespace gstzoe {

inline constexpr const char* kAuthors = "The Zoetrope authors";

GType parser_type();
GType decoder_type();
GType encoder_type();

template <class Logic>
class Element {
 public:
  using Base = typename Logic::Base;
  using BaseClass = typename Logic::BaseClass;

  static GType define(GType base, const char* name) {
    return g_type_register_static_simple(base, name, sizeof(BaseClass), init_class, sizeof(Instance), init_instance,
                                         GTypeFlags{});
  }

  static Logic& logic_of(void* element) { return *static_cast<Instance*>(element)->logic; }

  /// For calling the base's own version of a virtual function.
  static inline BaseClass* inherited = nullptr;

 private:
  struct Instance {
    Base base;
    Logic* logic;
  };

  static void init_class(gpointer type, gpointer /*data*/) {
    inherited = static_cast<BaseClass*>(g_type_class_peek_parent(type));
    static_cast<GObjectClass*>(type)->finalize = [](GObject* element) {
      delete &logic_of(element);
      reinterpret_cast<GObjectClass*>(inherited)->finalize(element);
    };
    Logic::describe(static_cast<BaseClass*>(type));
  }

  static void init_instance(GTypeInstance* element, gpointer /*type*/) {
    auto* instance = reinterpret_cast<Instance*>(element);
    instance->logic = new Logic(&instance->base);
  }
};

void add_pad_template(void* element_class, GstPadDirection direction, const std::string& caps);

/// These put a message on the pipeline's bus.
void post_warning(void* element, const std::string& text);
void post_error(void* element, const std::exception& error);

template <auto method>
struct Bridge;

template <class Logic, class Result, class... Arguments, Result (Logic::*method)(Arguments...)>
struct Bridge<method> {
  static constexpr bool kIsFlow = std::is_same_v<Result, GstFlowReturn>;
  using Status = std::conditional_t<kIsFlow, GstFlowReturn, gboolean>;

  static Status call(typename Logic::Base* element, Arguments... arguments) {
    try {
      return (Element<Logic>::logic_of(element).*method)(arguments...);
    } catch (const std::exception& error) {
      post_error(element, error);
      return static_cast<Status>(kIsFlow ? GST_FLOW_ERROR : 0);
    }
  }
};

/// A method that returns bool or GstFlowReturn, as a virtual function. An exception becomes an error on the bus.
template <auto method>
constexpr auto kVirtual = &Bridge<method>::call;

}  // namespace gstzoe
