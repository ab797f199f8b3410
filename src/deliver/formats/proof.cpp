#include "deliver/formats/piece_map.hpp"

#include <cmath>

#include "base/error.hpp"
#include "image/memory_source.hpp"

namespace whorl {
namespace {

constexpr double proof_margin_mm = 15;
constexpr std::int64_t overview_side = 2400;
/// In CIE's Lab of 1976. A press's own tables stray by a few.
constexpr double largest_printable_error = 7;

/// Pixels of sRGB as a press would print them, and those that it cannot print.
struct SoftProof {
  Bytes printed;
  /// In pale grey, with those in magenta.
  Bytes marked;
  double share_out_of_gamut = 0;
};

/// `pixels` have 8 bits and no alpha, and are what `press.colours.from` says.
SoftProof soft_proof(const Bytes& pixels, const ColourSpace& own, const Delivery& press) {
  const auto count = static_cast<std::int64_t>(pixels.size() / colour_channels(own.model));
  const ColourSpace inks{press.profile(), press.shape.is_cmyk ? ColourModel::cmyk : ColourModel::rgb};
  const ColourSpace screen{srgb_profile()};
  const ColourSpace lab{lab_profile(), ColourModel::lab};
  const auto converted = [&](const Bytes& from, const ColourSpace& space, const ColourSpace& to,
                             Intent intent) {
    const auto transform = ColourTransform::between(space, to, intent);
    if (!transform)
      fail(Fault::data,
           "the profile of --icc does not say how its colours look; ask the print shop for another");
    Bytes result(count * colour_channels(to.model));
    transform->apply(from.data(), result.data(), count);
    return result;
  };
  SoftProof proof{
      converted(converted(pixels, own, inks, press.colours.intent), inks, screen, Intent::relative),
      Bytes(3 * count)};
  const Bytes wanted = converted(pixels, own, lab, Intent::relative);
  const Bytes nearest =
      converted(converted(pixels, own, inks, Intent::relative), inks, lab, Intent::relative);
  for (std::int64_t at = 0; at < 3 * count; at += 3) {
    const bool is_out = std::hypot((wanted[at] - nearest[at]) / 2.55, wanted[at + 1] - nearest[at + 1],
                                   wanted[at + 2] - nearest[at + 2]) > largest_printable_error;
    const auto grey = static_cast<std::uint8_t>(128 + wanted[at] / 2);
    std::ranges::copy(is_out ? std::array<std::uint8_t, 3>{230, 0, 160} : std::array{grey, grey, grey},
                      &proof.marked[at]);
    proof.share_out_of_gamut += is_out ? 1.0 / static_cast<double>(count) : 0;
  }
  return proof;
}

/// The whole piece on one page, and then swatches at true size.
class ProofWriter final : public Writer {
 public:
  explicit ProofWriter(const Order& order)
      : Writer(for_the_office(order), {.has_profile = false}),
        press_(read_delivery(for_the_press(order), {.has_inks = true})),
        has_press_(order.values.has(icc_option)) {
    const std::string text = order.values.get(proof_option);
    const auto paper = parse_paper_size(text, proof_option.name);
    if (!paper || std::min(paper->width, paper->height) < 100 || std::max(paper->width, paper->height) > 600)
      fail(Fault::usage, "--proof is '{}'; use a paper from A6 to A2, or letter", text);
    paper_ = *paper;
    const std::string plain = plain_spelling(text);
    if (!plain.ends_with("portrait") && !plain.ends_with("landscape") &&
        (delivery.paper.width > delivery.paper.height) != (paper_.width > paper_.height))
      std::swap(paper_.width, paper_.height);
    const PixelSize all = delivery.shape.size;
    const auto pixels = [&](double mm, std::int64_t most) {
      return std::clamp<std::int64_t>(std::llround(mm / mm_per_inch * delivery.dpi), 1, most);
    };
    const PixelSize size{pixels(paper_.width - 2 * proof_margin_mm, all.width),
                         pixels(paper_.height - 3 * proof_margin_mm, all.height)};
    if (size.area() > 100'000'000)
      fail(Fault::usage, "a swatch would have {} pixels; use smaller paper for --proof", size.area());
    swatch_ = size;
    swatch_count_ = all.width > 3 * size.width || all.height > 3 * size.height ? 3 : 1;
  }

  [[nodiscard]] Costs costs(bool has_depths) const override {
    Costs costs = Writer::costs(has_depths);
    const PixelSize all = delivery.shape.size;
    const double shrunk = std::min(
        static_cast<double>(overview_side) / static_cast<double>(std::max(all.width, all.height)), 1.0);
    costs.overhead = shrunk * shrunk +
                     static_cast<double>(swatch_count_ * swatch_.area()) / static_cast<double>(all.area());
    return costs;
  }

  void write(const PendingImage& pending) const override {
    write_files(pending, [&](const PendingImage& /*all*/, std::size_t /*panel*/, SharedFile& file) {
      PdfFile pdf(file, delivery);
      const auto small = small_copy(pending, delivery, overview_side);
      const std::vector<Region> swatches = swatches_by(*small);
      add_pages(pdf, pending, *small, whole(small->shape().size), "Whole",
                [&](const PdfImage& image, const std::string& remark) {
                  return map_drawing(overview(remark, swatches), press_, &image);
                });
      for (std::size_t at = 0; at < swatches.size(); ++at) {
        add_pages(pdf, pending, pending.source, swatches[at].inside(pending.request.crop),
                  {static_cast<char>('A' + at)}, [&](const PdfImage& image, const std::string& remark) {
                    return swatch_drawing(at, swatches[at], image, remark);
                  });
      }
      pdf.finish();
    });
  }

 private:
  using Draw = std::function<std::string(const PdfImage&, const std::string& remark)>;

  /// A proof shows the print at its true size, whatever its files are to state.
  static Order for_the_press(Order order) {
    order.values.without_optional().refuse({scale_option, sheet_option, vector_option}, "with --proof");
    for (const AnyOption& option :
         Options{scale_option, file_scale_option, sheet_option, vector_option, pdf_x_option, bits_option})
      order.values.erase(option.name);
    return order;
  }
  static Order for_the_office(const Order& asked) {
    Order order = for_the_press(asked);
    for (const AnyOption& option : Options{icc_option, preserve_black_option, panels_option})
      order.values.erase(option.name);
    return order;
  }

  /// Each lies where its stretch of the piece has most detail, as much of a line drawing is bare ground.
  [[nodiscard]] std::vector<Region> swatches_by(const PixelSource& small) const {
    constexpr std::int64_t tries = 9;
    const PixelSize all = delivery.shape.size;
    const ImageShape& shape = small.shape();
    const std::int64_t step = shape.pixel_bytes();
    const std::int64_t stride = step * shape.size.width;
    Bytes pixels;
    copy_region(*small.open_reader(), shape, whole(shape.size), pixels);
    const auto detail = [&](const Region& place) {
      std::int64_t sum = 0;
      for (std::int64_t y = place.y * shape.size.height / all.height + 1;
           y < place.bottom() * shape.size.height / all.height; ++y) {
        for (std::int64_t at = y * stride + (place.x * shape.size.width / all.width + 1) * step;
             at < y * stride + place.right() * shape.size.width / all.width * step; ++at)
          sum += std::abs(pixels[at] - pixels[at - step]) + std::abs(pixels[at] - pixels[at - stride]);
      }
      return sum;
    };
    const PixelSize parts = all.width * swatch_.height > all.height * swatch_.width
                                ? PixelSize{swatch_count_, 1}
                                : PixelSize{1, swatch_count_};
    const PixelSize part{all.width / parts.width, all.height / parts.height};
    std::vector<Region> swatches;
    for (std::int64_t number = 0; number < swatch_count_; ++number) {
      std::vector<Region> places;
      for (std::int64_t at = 0; at < tries * tries; ++at)
        places.push_back({number % parts.width * part.width +
                              (part.width - swatch_.width) * (at % tries + 1) / (tries + 1),
                          number / parts.width * part.height +
                              (part.height - swatch_.height) * (at / tries + 1) / (tries + 1),
                          swatch_.width, swatch_.height});
      swatches.push_back(std::ranges::max(places, {}, detail));
    }
    return swatches;
  }

  /// One, and another if the press cannot print some of its colours.
  void add_pages(PdfFile& pdf, const PendingImage& pending, const PixelSource& source, const Region& region,
                 const std::string& label, const Draw& draw) const {
    const Context& context = pending.progress.context();
    const auto add = [&](const Bytes& pixels, const std::string& name, const std::string& remark) {
      ImageRequest request = pending.request;
      request.crop = whole(region.size());
      Progress silent(context);
      const PdfImage image(pdf,
                           MemorySource({pixels.data(), 3 * static_cast<std::size_t>(region.width)},
                                        delivery.shape, region.size()),
                           request, silent);
      pdf.add_page({paper_, {}, draw(image, remark), image.objects(), name});
    };
    // For a press they keep the image's own colours.
    const bool has_inks = has_press_ && source.shape().is_cmyk;
    const Bytes& own = delivery.colours.from;
    const ColourConverter plain(source.shape(), {{1, 1}, has_inks ? 4 : 3, {}, 8, has_inks},
                                {own, has_press_ ? own : Bytes()}, context);
    const auto converted = plain.applied_to(source);
    Bytes pixels;
    copy_region(*converted->open_reader(), converted->shape(), region, pixels);
    if (!has_press_) return add(pixels, label, "The colours are those of a screen.");
    const SoftProof proof = soft_proof(
        pixels, {own.empty() ? srgb_profile() : own, has_inks ? ColourModel::cmyk : ColourModel::rgb},
        press_);
    add(proof.printed, label, "The colours are those of the press.");
    if (proof.share_out_of_gamut >= 0.001)
      add(proof.marked, label + "Gamut",
          fmt::format("Magenta marks the {:.1f}% that are out of the press's gamut.",
                      100 * proof.share_out_of_gamut));
  }

  [[nodiscard]] PieceMap overview(const std::string& remark, const std::vector<Region>& swatches) const {
    const PixelSize size = delivery.shape.size;
    PieceMap map = press_.panels.empty()
                       ? PieceMap{{.paper = paper_, .columns = {{0, size.width}}, .rows = {{0, size.height}}},
                                  {format_paper_size(delivery.paper),
                                   fmt::format("It has {}x{} pixels, at {:g} dpi.", size.width, size.height,
                                               delivery.dpi)},
                                  nullptr}
                       : map_of_panels(press_);
    map.cuts.paper = paper_;
    map.lines[0] = "Proof: " + map.lines[0];
    map.lines[2] = remark;
    map.swatches = swatches;
    return map;
  }

  [[nodiscard]] std::string swatch_drawing(std::size_t number, const Region& swatch, const PdfImage& image,
                                           const std::string& remark) const {
    const auto points = [&](std::int64_t pixels) { return static_cast<double>(pixels) * 72 / delivery.dpi; };
    const double margin = proof_margin_mm * points_per_mm;
    const double type = std::min(paper_.width * points_per_mm / 64, 10.0);
    PageDrawing drawing(paper_);
    drawing.write(margin, margin, type,
                  fmt::format("Swatch {} at true size, {} from the left and {} from the top.",
                              static_cast<char>('A' + number), length_in(swatch.x, press_),
                              length_in(swatch.y, press_)));
    drawing.write(margin, margin + 1.5 * type, type, remark);
    drawing.image(image, margin, 1.6 * margin, points(swatch.width), points(swatch.height));
    const double ruler = 1.6 * margin + points(swatch.height) + 2 * type;
    drawing.pen(0.5, 0);
    drawing.line(margin, ruler, margin + 50 * points_per_mm, ruler);
    for (int mm = 0; mm <= 50; mm += 10)
      drawing.line(margin + mm * points_per_mm, ruler, margin + mm * points_per_mm, ruler - type / 2);
    drawing.write(margin + 53 * points_per_mm, ruler, type, "5 cm at actual size");
    return drawing.text();
  }

  Delivery press_;
  bool has_press_;
  PaperSize paper_;
  PixelSize swatch_;
  std::int64_t swatch_count_ = 1;
};

}  // namespace

std::unique_ptr<Writer> make_proof_writer(const Order& order) {
  return std::make_unique<ProofWriter>(order);
}

}  // namespace whorl
