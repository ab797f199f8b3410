#include "run/exports.hpp"

#include "base/error.hpp"

namespace whorl {
namespace {

IfExists if_export_exists(const Settings& settings) {
  return switch_setting(settings, "overwrite") ? IfExists::replace : IfExists::refuse;
}

}  // namespace

const Options& export_options() {
  static const Options options = {
      {"save-tiles", "FILE", "Write the tile set too, or only that without -o", true},
      {"save-points", "FILE.csv", "The same for the image's motifs or dots", true}};
  return options;
}

bool asks_for_exports(const Settings& settings) {
  return std::any_of(export_options().begin(), export_options().end(),
                     [&](const Option& option) { return settings.contains(option.name); });
}

void check_exports(const Plan& plan, const Settings& settings) {
  std::vector<Path> targets = {Path(setting(settings, "output").value_or("")).lexically_normal()};
  for (const Option& option : export_options()) {
    const auto path = setting(settings, option.name);
    if (!path) continue;
    const auto offered = plan.exports.find(option.name);
    if (offered == plan.exports.end())
      fail(Fault::usage, "--{} does not work with this pattern; leave it out", option.name);
    if (extension_of(*path) != offered->second.extension)
      fail(Fault::usage, "--{} is '{}'; end the name in {}", option.name, *path, offered->second.extension);
    if (std::count(targets.begin(), targets.end(), Path(*path).lexically_normal()) > 0)
      fail(Fault::usage, "--{} is '{}', as is another output; give each its own name", option.name, *path);
    targets.push_back(Path(*path).lexically_normal());
    require_writable_target(*path, if_export_exists(settings));
  }
}

void write_exports(const Plan& plan, const Settings& settings) {
  for (const auto& [option, offered] : plan.exports) {
    if (const auto path = setting(settings, option))
      write_text_file(*path, if_export_exists(settings), offered.write);
  }
}

}  // namespace whorl
