#pragma once

#include "image/shared_panes.hpp"

namespace whorl {

/// The name of a job's table of equal panes among its files.
inline const std::string pane_table_name = "panes.json";

/// As JSON, without the examples but with their count.
std::string format_pane_table(const SharedPanes& panes);
/// Of a text whose digest was found right.
SharedPanes parse_pane_table(std::string_view text);

}  // namespace whorl
