#include "deliver/panel_label.hpp"

#include <fmt/format.h>

#include <cmath>

#include "codec/read/lettering.hpp"

namespace whorl {
namespace {

class LabelledSource final : public PixelSource {
 public:
  LabelledSource(const PixelSource& source, const Region& box, Bytes ink)
      : source_(source), box_(box), ink_(std::move(ink)) {}

  [[nodiscard]] const ImageShape& shape() const override { return source_.shape(); }
  [[nodiscard]] std::int64_t chunks_per_read() const override { return source_.chunks_per_read(); }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override {
    return std::make_unique<Reader>(*this);
  }

 private:
  struct Reader final : PixelReader {
    explicit Reader(const LabelledSource& labelled)
        : owner(labelled), inner(labelled.source_.open_reader()) {}

    PixelView read(const Region& region) override {
      const Region part = intersection(region, owner.box_);
      if (part.width <= 0 || part.height <= 0) return inner->read(region);
      const ImageShape& shape = owner.shape();
      const PixelView view = copy_region(*inner, shape, region, pixels);
      for (std::int64_t at = 0; at < part.area(); ++at) {
        const std::int64_t x = part.x + at % part.width;
        const std::int64_t y = part.y + at / part.width;
        const std::uint8_t ink = owner.ink_[(y - owner.box_.y) * owner.box_.width + x - owner.box_.x];
        std::uint8_t* pixel = &pixels[(y - region.y) * view.stride + (x - region.x) * shape.pixel_bytes()];
        // Both bytes of a deep sample are the same. The fourth channel is black ink, or alpha.
        std::fill_n(pixel, shape.pixel_bytes(), shape.is_cmyk ? ink : 255);
        std::fill_n(pixel, 3 * shape.bits / 8, shape.is_cmyk ? 0 : 255 - ink);
      }
      return view;
    }

    const LabelledSource& owner;
    std::unique_ptr<PixelReader> inner;
    Bytes pixels;
  };

  const PixelSource& source_;
  Region box_;
  Bytes ink_;
};

}  // namespace

std::optional<PanelLabel> label_of(const Delivery& delivery, std::size_t panel) {
  const double bleed = std::max(delivery.bleeds[0], delivery.bleeds[2]) * delivery.enlargement;
  if (!delivery.labels_panels || bleed < 3) return std::nullopt;
  // The inner half stays pattern, for a cut that strays.
  const auto height = static_cast<std::int64_t>(std::min(bleed / 2, 15.0) / delivery.enlargement /
                                                mm_per_inch * delivery.dpi);
  const std::string text = fmt::format("{:02}/{:02}", panel + 1, delivery.panels.size());
  const std::int64_t width =
      std::llround(static_cast<double>(height) * (0.6 * static_cast<double>(text.size()) + 0.2));
  const std::int64_t room = delivery.panels[panel].length - width;
  if (height < 5 || room < 0) return std::nullopt;
  return PanelLabel{
      {room / 2, delivery.bleeds[0] >= delivery.bleeds[2] ? 0 : delivery.shape.size.height - height, width,
       height},
      lettering(text, static_cast<double>(height))};
}

std::unique_ptr<PixelSource> with_label(const PixelSource& source, const PanelLabel& label,
                                        const Region& panel) {
  return std::make_unique<LabelledSource>(
      source, label.box.inside(panel),
      coverage_of_lettering(label.letters, static_cast<int>(label.box.width),
                            static_cast<int>(label.box.height)));
}

VectorArt with_label(VectorArt art, const PanelLabel& label, const Region& panel) {
  const Region box = label.box.inside(panel);
  const Affine place = Affine::shift(static_cast<double>(box.x), static_cast<double>(box.y));
  art.placings.push_back({art.add({.outline = {rectangle_polygon(static_cast<double>(box.width),
                                                                 static_cast<double>(box.height))}}),
                          place,
                          {255, 255, 255, 255}});
  art.placings.push_back({art.add({.outline = label.letters}), place, {0, 0, 0, 255}});
  return art;
}

}  // namespace whorl
