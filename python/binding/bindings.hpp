#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "base/bytes.hpp"
#include "job/option_values.hpp"

// The module whorl._native, which python/whorl/_native.pyi describes. Settings arrive as bytes, since a
// file's name need not be UTF-8.

namespace whorl {

void bind_images(pybind11::module_& module);
void bind_analysis(pybind11::module_& module);

inline pybind11::bytes python_bytes(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

}  // namespace whorl

/// A dict whose values are bytes, or lists of bytes.
template <>
struct pybind11::detail::type_caster<whorl::OptionValues> {
  PYBIND11_TYPE_CASTER(whorl::OptionValues, const_name("dict"));  // NOLINT

  bool load(handle source, bool /*convert*/) {
    for (auto& [name, each] : source.cast<std::map<std::string, whorl::OptionValues::Value>>())
      value.set(name, std::move(each));
    return true;
  }

  static handle cast(const whorl::OptionValues& values, return_value_policy /*policy*/, handle /*parent*/) {
    dict all;
    for (const auto& [name, each] : values.all()) {
      if (const auto* items = std::get_if<whorl::OptionValues::Items>(&each)) {
        all[name.c_str()] = std::vector<bytes>(items->begin(), items->end());
      } else {
        all[name.c_str()] = bytes(std::get<std::string>(each));
      }
    }
    return all.release();
  }
};
