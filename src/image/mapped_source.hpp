#pragma once

#include <functional>

#include "image/pixel_filter.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// Makes a run of pixels from the same run of each source. Many threads call it at once.
using MapPixels =
    std::function<void(std::span<const std::uint8_t* const> from, std::uint8_t* to, std::int64_t pixels)>;

/// The sources have one size and the same chunks. Only the pixels' format is taken from `format`.
std::unique_ptr<PixelSource> mapped_source(std::vector<std::shared_ptr<const PixelSource>> sources,
                                           const ImageShape& format, MapPixels map);

/// For a source that outlives the pointer.
inline std::shared_ptr<const PixelSource> borrowed(const PixelSource& source) {
  return {std::shared_ptr<void>(), &source};
}

/// `fine` has `factor` x `factor` pixels for each pixel of `shape`, and for a margin of one all round.
std::unique_ptr<PixelSource> make_reduced_source(std::shared_ptr<const PixelSource> fine,
                                                 const ImageShape& shape, int factor, PixelFilter filter);

}  // namespace whorl
