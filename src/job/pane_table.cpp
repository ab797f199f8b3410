#include "job/pane_table.hpp"

#include <nlohmann/json.hpp>

#include "base/error.hpp"

namespace whorl {

std::string format_pane_table(const SharedPanes& panes) {
  nlohmann::ordered_json levels;
  for (const SharedPanes::Level& level : panes.levels)
    levels.push_back({{"first", level.first}, {"kinds", level.examples.size()}, {"parts", level.parts}});
  nlohmann::ordered_json table = {{"width", panes.image.width},
                                  {"height", panes.image.height},
                                  {"pane_width", panes.pane.width},
                                  {"pane_height", panes.pane.height},
                                  {"side", panes.side},
                                  {"top_columns", panes.top_columns},
                                  {"top", panes.top},
                                  {"levels", levels}};
  if (const auto& endless = panes.endless) {
    // JavaScript would round such numbers.
    table["endless"] = {{"top_first", endless->top_first},
                        {"home", {std::to_string(endless->home[0]), std::to_string(endless->home[1])}}};
  }
  return table.dump();
}

SharedPanes parse_pane_table(std::string_view text) {
  try {
    const auto json = nlohmann::ordered_json::parse(text);
    SharedPanes panes{{json.at("width"), json.at("height")},
                      {json.at("pane_width"), json.at("pane_height")},
                      json.at("side"),
                      {},
                      json.at("top").get<std::vector<int>>(),
                      json.at("top_columns")};
    for (const auto& level : json.at("levels")) {
      panes.levels.push_back(
          {level.at("first").get<SharedPanes::Place>(), level.at("parts").get<std::vector<int>>()});
      panes.levels.back().examples.resize(level.at("kinds").get<std::size_t>());
    }
    return panes;
  } catch (const nlohmann::ordered_json::exception&) {
    fail(Fault::data, "the store's {} is no table of panes; render again with --overwrite", pane_table_name);
  }
}

}  // namespace whorl
