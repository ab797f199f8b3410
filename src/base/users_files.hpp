#pragma once

#include <functional>
#include <vector>

#include "base/context.hpp"
#include "base/files.hpp"

// --overwrite replaces what Whorl made. These spare the rest.

namespace whorl {

/// Refuses outputs that are among a job's inputs, under any name.
void require_no_input_among(const std::vector<Path>& outputs, const std::vector<Path>& inputs);

/// Whether Whorl makes a file or folder of that name, which is relative to an output's folder. A folder's
/// ends in a slash.
using IsOwnName = std::function<bool(const std::string& name)>;

/// All else in the folder, but not what lies in a folder that is itself listed.
std::vector<Path> foreign_files_in(const Path& folder, const IsOwnName& is_own);

/// Gives the replacement of a folder the foreign files too, and says so. The folder keeps them until it goes.
void keep_foreign_files(const Context& context, const Path& folder, const Path& replacement,
                        const IsOwnName& is_own);

}  // namespace whorl
