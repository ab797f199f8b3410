#pragma once

#include "codec/colour_converter.hpp"
#include "deliver/delivery_options.hpp"
#include "deliver/numbered_files.hpp"
#include "deliver/paper_cuts.hpp"
#include "deliver/tiff_panes.hpp"
#include "image/pixel_source.hpp"
#include "job/job.hpp"
#include "job/output.hpp"

namespace whorl {

/// The extensions that name those of pixels, for messages.
constexpr std::string_view format_extensions = ".png, .tif, .jpg, .pdf, .html, .dzi, .zarr or .h5";

std::optional<Format> format_named_by(const Path& path);

/// All that decides which files are made of an image.
struct Delivery {
  Output output;
  Format format = Format::png;
  Region crop;
  /// As it is written: cropped, scaled and in the file's colours.
  ImageShape shape;
  double dpi = 0;
  /// On paper, in millimetres. The bleed lies inside that size.
  PaperSize paper;
  Edges bleeds{};
  /// The print is so many times as large as the three above say.
  double enlargement = 1;
  /// Whether any setting speaks of paper.
  bool is_print = false;
  /// From the image's colours to the file's.
  ColourRoute colours;
  /// Whether smaller copies are averaged in linear light.
  bool is_linear = false;
  /// Whether it holds placed symbols, and not pixels.
  bool is_vector = false;
  bool is_for_pen = false;
  bool is_pdf_x = false;
  TiffLayout tiff_layout = TiffLayout::tiles;
  int quality = 0;
  bool is_pyramid = false;
  TiffCompression tiff_compression = TiffCompression::deflate;
  /// Of a Deep Zoom image's panes.
  Format pane_format = Format::jpeg;
  /// Whether only the page is wanted, and no description for other viewers.
  bool is_page = false;
  struct Page {
    std::string title;
    std::string caption;
    /// Nothing, or x, y and the zoom.
    std::vector<double> opening;
  } page;
  std::optional<SheetCuts> sheets;
  std::vector<Span> panels;
  std::vector<std::string> warnings;
  /// See record.hpp.
  std::string record;
  /// Whether the files must survive a power cut, because their store is removed next.
  bool is_durable = false;

  [[nodiscard]] bool is_scaled() const { return shape.size != crop.size(); }
  [[nodiscard]] bool has_levels() const {
    return is_pyramid || format == Format::deep_zoom || format == Format::zarr;
  }
  [[nodiscard]] bool holds_depths() const { return format == Format::hdf5 || format == Format::zarr; }
  [[nodiscard]] bool is_piped() const { return output.path == "-"; }
  /// The one that the file embeds.
  [[nodiscard]] const Bytes& profile() const { return colours.to.empty() ? srgb_profile() : colours.to; }
  [[nodiscard]] NumberedFiles panel_names() const;
  /// Of the panels' hanging plan.
  [[nodiscard]] Path plan_path() const { return Path(output.path).replace_extension() += "-plan.pdf"; }
  [[nodiscard]] Path panel_path(std::size_t panel) const {
    return panel_names().path_of(static_cast<std::int64_t>(panel) + 1);
  }
};

/// A text that is the same only for deliveries which make the same files of an image.
std::string identity_of(const Delivery& delivery);

/// Refuses what the format cannot hold. `job` is the identity of the job that made the image, and `profile`
/// is the image's own, if it has one.
Delivery read_delivery(const OptionValues& values, const Output& output, const ImageShape& image,
                       const Settings& job, const Bytes& profile);

inline Delivery read_delivery(const OptionValues& values, const Output& output, const Job& job) {
  return read_delivery(values, output, job.shape, job.identity(), job.profile);
}

/// Sets the bits, the channels and the colours of a delivery that has its format and the image's shape.
void choose_colours(Delivery& delivery, const OptionValues& values, const Bytes& own_profile);

}  // namespace whorl
