#include "run/render.hpp"

#include <fcntl.h>

#include "base/text.hpp"
#include "cluster/preflight.hpp"
#include "codec/read/picture_formats.hpp"
#include "deliver/delivery_options.hpp"
#include "job/output.hpp"
#include "patterns/planner.hpp"
#include "run/request.hpp"

namespace whorl {
namespace {

/// MPI counts bytes in an int.
constexpr std::size_t longest_message = 1 << 28;

bool needs_optional_library(const std::string& name, const GivenInputs& given) {
  Bytes head;
  std::error_code unknown;
  if (!given.contains(name) && std::filesystem::is_regular_file(name, unknown)) {
    head.resize(telling_bytes);
    head.resize(File(name, O_RDONLY).read(head));
  }
  const auto format = find_picture_format(given.contains(name) ? given.at(name) : head);
  return format && format->is_optional;
}

GivenInputs portable_inputs(const Context& context, const OptionValues& values, const GivenInputs& given) {
  std::vector<std::string> names;
  for (const AnyOption& option : family_of(values).options) {
    for (const std::string& name : values.items(option)) {
      const bool moves = values.has(frames_option) && is_animated(name);
      if (option.role == Role::input && !moves && needs_optional_library(name, given)) names.push_back(name);
    }
  }
  if (names.empty()) return {};
  // The press decides whether a PDF is drawn in inks.
  const bool is_for_press = values.has(icc_option) && !values.has(frames_option);
  const Plan plan =
      is_for_press ? read_request(context, values, given).plan : plan_pattern(values, context, given);
  GivenInputs all = by_given_names(plan.job.inputs, true);
  std::erase_if(all,
                [&](const auto& input) { return std::count(names.begin(), names.end(), input.first) == 0; });
  return all;
}

}  // namespace

GivenInputs share_inputs(const Context& context, Team& team, const OptionValues& values) {
  GivenInputs given = share_standard_input(team, values, pattern_options());
  if (team.size() == 1) return given;
  GivenInputs copies;
  const std::string names = broadcast(team, [&] {
    copies = portable_inputs(context, values, given);
    std::string all;
    for (const auto& copy : copies) all += copy.first + '\0';
    return all;
  });
  for (std::size_t at = 0; at < names.size(); at = names.find('\0', at) + 1) {
    const std::string name = &names[at];
    Bytes copy;
    for (bool has_more = true; has_more;) {
      const std::string part = broadcast(
          team, [&] { return std::string(text_of(copies.at(name)).substr(copy.size(), longest_message)); });
      copy.insert(copy.end(), part.begin(), part.end());
      has_more = part.size() == longest_message;
    }
    if (!team.leads()) given[name] = std::move(copy);
  }
  return given;
}

}  // namespace whorl
