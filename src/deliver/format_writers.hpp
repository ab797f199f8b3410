#pragma once

#include <map>
#include "base/draft.hpp"
#include "base/shared_file.hpp"
#include "codec/image_writers.hpp"
#include "deliver/delivery.hpp"
#include "deliver/pyramid.hpp"
#include "deliver/tiff_panes.hpp"
#include "image/batch_encoder.hpp"

// Both are tiled, and BigTIFF if they could pass 4 GiB.

namespace whorl {

constexpr std::int64_t pyramid_pane_side = 256;

/// One thread's way to the panes of `write_tiff`, whose size is the chunk of `shape`.
std::unique_ptr<PieceEncoder> wide_pane_encoder(const PixelSource& source, const ImageShape& shape,
                                                const ImageRequest& request, TiffCompression compression);

/// The same for a pyramid's. The request must outlive it.
PaneEncoder tiff_pane_encoder(const ImageShape& shape, TiffCoding coding, const ImageRequest& request);

/// A store's chunks are copied as they are where they fit.
void write_tiff(const PixelSource& source, const ImageRequest& request, TiffCompression compression,
                SharedFile& file, Progress& progress);

/// A page for each level. `format` is that of the converted pixels.
void write_pyramid_tiff(const PendingImage& pending, const ImageShape& format, TiffCompression compression,
                        SharedFile& file, Progress& progress);

// The page NAME.html, its panes in NAME_files/, and for Deep Zoom their description NAME.dzi.

/// With its overlap, a pane is 512 pixels wide.
constexpr PaneGrid deep_zoom_grid{510, 1};

/// Where they wait in the work folder.
constexpr const char* waiting_panes = "panes";

std::string_view pane_extension(const Delivery& delivery);
PaneEncoder web_pane_encoder(const ImageRequest& request, const Delivery& delivery);

/// Moves the waiting panes into place, with their page. `shared` is the JSON of shared panes, or "null".
void publish_page(const Context& context, const Delivery& delivery, WorkFolder& work,
                  const std::string& shared);

/// Refuses companions that must not be replaced.
void check_deep_zoom_targets(const Output& output);

void write_deep_zoom(const PendingImage& pending, const Delivery& delivery, Progress& progress);

/// One file with all that a store has. Chunks are copied as they are where they fit. `depth` may be null.
void write_hdf5(const PixelSource& image, const PixelSource* depth, const std::map<std::string, Bytes>& files,
                const ImageRequest& request, const Draft& draft, Progress& progress);

/// Refuses a name that holds anything but an array of Whorl's which may be replaced.
void check_zarr_target(const Output& output);

/// OME-Zarr 0.5. `depth` may be null.
void write_zarr(const PendingImage& pending, const PixelSource* depth, const Delivery& delivery,
                Progress& progress);

/// One page at true size, or a map and the sheets to glue.
void write_pdf(const PendingImage& pending, const Delivery& delivery, SharedFile& file, Progress& progress);

/// One page that shows where the panels go.
void write_hanging_plan(const PendingImage& pending, const Delivery& delivery, SharedFile& file,
                        Progress& progress);

/// For the readers that know no tiles. It is a BigTIFF if it could pass 4 GiB.
void write_tiff_in_strips(const PixelSource& source, const ImageRequest& request, TiffCompression compression,
                          SharedFile& file, Progress& progress);

}  // namespace whorl
