#include "job/record.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "base/version.hpp"

namespace whorl {
namespace {

std::string line_of(const nlohmann::ordered_json& record) {
  std::string text = record.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
  for (const char* markup : {"<", ">", "&", "'"})
    text = replaced(text, markup, fmt::format("\\u{:04x}", int{*markup}));
  return text;
}

std::string record_of(const nlohmann::ordered_json& fields) {
  nlohmann::ordered_json record = {{"generator", "Whorl"}, {"version", program_version()}};
  if (!program_commit().empty()) record["commit"] = program_commit();
  record.update(fields);
  return line_of(record);
}

}  // namespace

std::string with_fields(const std::string& record, const Settings& fields) {
  auto changed = nlohmann::ordered_json::parse(record);
  for (const auto& [name, value] : fields) changed[name] = value;
  return line_of(changed);
}

std::string format_image_record(const ImageShape& shape, double dpi, const Settings& job,
                                const Settings& departures) {
  return record_of({{"width", shape.size.width},
                    {"height", shape.size.height},
                    {"channels", shape.channels},
                    {"bits", shape.bits},
                    {"cmyk", shape.is_cmyk},
                    {"dpi", dpi},
                    {"job", job},
                    {"output", departures}});
}

std::string format_export_record(std::string_view command, const Settings& job) {
  return record_of({{"command", command}, {"job", job}});
}

}  // namespace whorl
