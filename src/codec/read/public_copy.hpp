#pragma once

#include <string>

#include "base/bytes.hpp"
#include "codec/read/reading_rules.hpp"

// A picture's file may tell where it was taken, by whom, and where it lay. Files that go to others get a copy
// with only what decides the pixels.

namespace whorl {

/// It is the file itself if that has nothing else, or is no PNG, JPEG, WebP, TIFF or SVG.
Bytes public_copy(ByteView file, ExtraChannel extra_channel);

/// The digest of a file, or for a public copy that of its original. So both make the same job.
std::string digest_of_original(ByteView file);

/// Without any metadata, not even its orientation, as a PDF takes it.
Bytes bare_jpeg(ByteView file);

/// The same text, with public copies of the pictures that it embeds. `copy` makes one.
std::string with_pictures_copied(std::string_view svg, Bytes (*copy)(ByteView));

}  // namespace whorl
