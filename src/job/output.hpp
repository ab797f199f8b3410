#pragma once

#include "base/draft.hpp"
#include "image/deflate.hpp"
#include "job/settings.hpp"

namespace whorl {

/// The settings that every command which writes a file shares. None of them changes a pixel.
struct Output {
  Path path;
  IfExists if_exists = IfExists::refuse;
  Compression compression = Compression::fast;
  bool quiet = false;
};

/// `formats` completes the help for -o.
Options output_options(const std::string& formats);

/// `example` is a name that the command could write.
Output read_output(const Settings& settings, std::string_view example);

/// A path without the slash that a shell's completion puts after a folder.
Path without_final_slash(const std::string& text);

/// A line on stderr, unless quiet.
void tell(const Output& output, const std::string& line);

}  // namespace whorl
