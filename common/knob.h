#pragma once
#include <cstdlib>
namespace zoe {
inline double read_knob(const char* name, double value) {
  const char* text = std::getenv(name);
  return text ? std::atof(text) : value;
}
template <int N>
struct KnobName {
  char text[N];
  constexpr KnobName(const char (&s)[N]) { for (int i = 0; i < N; ++i) text[i] = s[i]; }
};
template <KnobName Name, long Value>
inline const float kKnob = read_knob(Name.text, Value / 1e6);
}  // namespace zoe
#define KNOB(name, value) (::zoe::kKnob<#name, long((value)*1e6)>)
