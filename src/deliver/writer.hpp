#pragma once

#include "deliver/delivery.hpp"
#include "deliver/distinct_panes.hpp"
#include "deliver/numbered_files.hpp"
#include "deliver/original.hpp"
#include "deliver/pyramid.hpp"

namespace whorl {

/// An image that is ready to be written, but for its colours.
struct PendingImage {
  Original& original;
  /// Scaled, and in linear light if smaller copies are made in that.
  const PixelSource& source;
  const ColourConverter& converter;
  ImageRequest request;
  WorkFolder& work;
  Progress& progress;
  /// Whether the files must survive a power cut, because their store is removed next.
  bool is_durable = false;

  [[nodiscard]] Ranks& ranks() const { return *request.ranks; }
  [[nodiscard]] std::shared_ptr<const PixelSource> converted() const { return converter.applied_to(source); }
};

/// What a forecast must know of an output.
struct Costs {
  /// As messages call the files.
  std::string name;
  /// The widest run of pixels that is compressed together.
  PixelSize piece;
  /// Encodes one, and returns its size.
  std::function<std::size_t(const PixelSource& piece)> size_of;
  bool is_lossy = false;
  /// The pixels that are written for each of the image's through overlaps.
  double overhead = 1;
  std::int64_t files = 1;
  /// Those that only wait in the work folder.
  std::int64_t waiting_files = 0;
  /// For a format that shares panes: the bytes that each place takes, and the files that each distinct pane
  /// does.
  int bytes_per_place = 0;
  int files_per_pane = 0;
};

/// One output: its options, its checks, its forecast and its files. This one is a single file of rows.
class Writer {
 public:
  Writer(const Order& order, const Abilities& format) : delivery(read_delivery(order, format)) {}
  virtual ~Writer() = default;

  /// Checks before any work that all files can be published.
  virtual void check_targets(const std::vector<Path>& inputs) const;
  /// The result refers to the writer.
  [[nodiscard]] virtual Costs costs(bool has_depths) const;

  // All ranks call one of these. The files wait in the work folder.

  virtual void write(const PendingImage& /*pending*/) const {}
  /// For a format that has levels.
  [[nodiscard]] virtual std::unique_ptr<PaneSink> open_levels(const PendingImage& /*pending*/) const {
    return nullptr;
  }

  /// Null unless it can hold each distinct pane of a whole image once. The request must outlive it.
  [[nodiscard]] virtual PaneEncoder sharing_encoder(const SharedPanes& /*panes*/,
                                                    const ImageRequest& /*request*/) const {
    return nullptr;
  }
  /// For rank 0 alone, in place of the two above.
  virtual void write_shared(DistinctPanes& /*panes*/, WorkFolder& /*work*/) const {}
  /// For rank 0 alone, if the format is a vector one.
  virtual void write_vector(const Context& /*context*/, const VectorArt& /*art*/,
                            WorkFolder& /*work*/) const {}
  /// For rank 0 alone. Gives the files their names.
  virtual void publish(const Context& context, WorkFolder& work) const;

  /// For all of it, on one rank.
  [[nodiscard]] ImageRequest request() const;

  Delivery delivery;

 protected:
  using WriteFile = std::function<void(const PendingImage& part, std::size_t panel, SharedFile& file)>;
  /// Writes the one file, or one for each panel and their hanging plan.
  void write_files(const PendingImage& pending, const WriteFile& write_file) const;

  [[nodiscard]] NumberedFiles panel_names() const;
  [[nodiscard]] Path plan_path() const {
    return Path(delivery.output.path).replace_extension() += "-plan.pdf";
  }
};

/// The size of a piece under PNG's filter, or as a JPEG.
std::function<std::size_t(const PixelSource&)> size_under(ImageWriter write, const ImageRequest& request);
/// The same for a pane's encoder, and for a chunk.
std::function<std::size_t(const PixelSource&)> size_under(
    std::function<PaneEncoder(const ImageRequest&)> encoder, const ImageRequest& request);
std::function<std::size_t(const PixelSource&)> size_as_chunk(PixelSize chunk, Compression compression);

/// One page that shows where the panels go.
void write_hanging_plan(const PendingImage& pending, Delivery delivery, SharedFile& file);

/// An SVG, or a PDF with --vector.
std::unique_ptr<Writer> make_vector_writer(const Order& order);

struct FileFormat {
  std::vector<std::string> extensions;
  /// Those of `delivery_options` and `vector_options` that it takes beside these values, but for --crop.
  Options (*options)(const OptionValues& values);
  std::unique_ptr<Writer> (*make)(const Order& order);
};

FileFormat png_files(), tiff_files(), jpeg_files(), pdf_files(), page_files(), zarr_files(), hdf5_files(),
    svg_files();

template <typename Kind>
std::unique_ptr<Writer> make_writer(const Order& order) {
  return std::make_unique<Kind>(order);
}

/// For the formats that have pixels, and those that may go to a press.
inline Options pixel_options() {
  return {scale_option, file_scale_option};
}
inline Options press_options() {
  return pixel_options() + Options{icc_option, intent_option, preserve_black_option};
}

}  // namespace whorl
