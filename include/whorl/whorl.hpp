#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "whorl/error.hpp"

#pragma GCC visibility push(default)

/// Whorl in one process. Each call does what the command of its name does, and throws whorl::Error where
/// the command would fail.
namespace whorl {

/// Values by option name, without the dashes: {{"method", "5"}, {"size", "800x600"}, {"quiet", "true"}}.
using Settings = std::map<std::string, std::string>;

/// Draws a pattern into a store (.whorl) or an image (.png, .tif, .jpg, .pdf, .dzi, .h5).
void render(const std::filesystem::path& output, const Settings& settings = {});

/// Writes a finished store as an image.
void stitch(const std::filesystem::path& store, const std::filesystem::path& output,
            const Settings& settings = {});

/// Writes tile transforms as .csv or .h5.
void tiles(const std::filesystem::path& output, const Settings& settings);

/// Such as "0.3.0".
std::string version();

}  // namespace whorl

#pragma GCC visibility pop
