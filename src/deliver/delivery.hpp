#pragma once

#include "codec/colour_converter.hpp"
#include "deliver/delivery_options.hpp"
#include "deliver/paper_cuts.hpp"
#include "image/pixel_source.hpp"
#include "job/job.hpp"
#include "job/output.hpp"

namespace whorl {

/// What is asked of one writer.
struct Order {
  /// Of the options for outputs, only those that its format takes.
  OptionValues values;
  Output output;
  ImageShape image;
  /// The identity of the job that made the image, and its profile if it has one.
  Settings job;
  Bytes profile;
  /// Adds to the record of a file that is one of a series.
  std::function<std::string(const std::string& record)> numbered{};
};

/// What a format can hold, and how it is made.
struct Abilities {
  bool has_16_bits = false;
  bool has_alpha = false;
  bool has_inks = false;
  bool has_profile = true;
  bool has_depths = false;
  bool has_levels = false;
  /// Whether it holds placed symbols, and not pixels.
  bool is_vector = false;
  bool has_one_writer = false;
};

/// The part of an image that goes into an output, with its colours and its size on paper.
struct Delivery {
  Output output;
  Abilities format;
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
  bool is_for_pen = false;
  bool is_pdf_x = false;
  int quality = 0;
  std::optional<SheetCuts> sheets;
  std::vector<Span> panels;
  bool labels_panels = false;
  std::vector<std::string> warnings;
  /// See record.hpp.
  std::string record;

  [[nodiscard]] bool is_scaled() const { return shape.size != crop.size(); }
  /// An average of depths would be no depth.
  [[nodiscard]] bool keeps(bool has_depths) const { return has_depths && format.has_depths && !is_scaled(); }
  [[nodiscard]] bool is_piped() const { return output.path == "-"; }
  /// A panel has the print's bleed only where it has the print's edge.
  [[nodiscard]] Delivery of_panel(std::size_t panel, std::string_view own_record) const;
  /// The one that the file embeds.
  [[nodiscard]] const Bytes& profile() const { return colours.to.empty() ? srgb_profile() : colours.to; }
};

/// Refuses what the format cannot hold.
Delivery read_delivery(const Order& order, const Abilities& format);

/// Sets the bits, the channels and the colours of a delivery that has its format and the image's shape.
void choose_colours(Delivery& delivery, const OptionValues& values, const Bytes& own_profile);

}  // namespace whorl
