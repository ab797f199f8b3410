#pragma once

#include "base/text_sink.hpp"
#include "device/plan.hpp"
#include "image/picture.hpp"

// The only place that knows the pattern families by name.

namespace whorl {

struct Family {
  std::string name;
  /// Beyond the canvas's.
  Options options;
  Plan (*plan)(const Settings&, const GivenInputs&);
  /// The settings that point an image of that size as the camera says.
  Settings (*aim)(const Camera&, PixelSize);
  /// The option that names its main picture, if it has one.
  std::string picture_option{};
  /// Prints what lies at the point "at", if it can tell.
  void (*probe)(const Settings&, TextSink&) = nullptr;
};

const std::vector<Family>& families();
const Family& family_of(const Settings& settings);

/// All options that decide an image's pixels.
const Options& pattern_options();

/// Whether an option says where an image lies, in any family.
bool is_view_option(const std::string& name);

Plan plan_pattern(const Settings& settings, const GivenInputs& given = {});

/// With a picture in place of the prototile's file.
Plan plan_pattern(const Settings& settings, Picture prototile);

}  // namespace whorl
