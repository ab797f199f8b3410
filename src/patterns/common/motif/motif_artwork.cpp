#include "patterns/common/motif/motif_artwork.hpp"

namespace whorl {
namespace {

/// Those whose centres lie in the image.
void write_motifs(TextSink& out, const MotifArtwork& artwork) {
  out.print("x,y,radius,degrees,aspect,motif,color\n");
  const auto width = static_cast<double>(artwork.shape.size.width);
  const auto height = static_cast<double>(artwork.shape.size.height);
  artwork.list({0, 0, width, height}, [&](const PlacedMotif& each) {
    if (each.centre.x < 0 || each.centre.y < 0 || each.centre.x >= width || each.centre.y >= height) return;
    out.print("{},{},{},{},{},{},{}\n", each.centre.x, each.centre.y, each.radius, each.degrees, each.aspect,
              each.motif, format_background(each.colour));
  });
}

/// For shapes, which pictures are not.
Rgba motifs_at(const MotifArtwork& artwork, Point point) {
  Rgba colour = premultiplied(artwork.background.data());
  std::optional<std::uint64_t> top;
  artwork.list({point.x - 1, point.y - 1, point.x + 1, point.y + 1}, [&](const PlacedMotif& each) {
    const Point local = turned(point - each.centre, direction(-each.degrees)) * (1 / each.radius);
    const Point unstretched{local.x / std::min(each.aspect, 1.0), local.y * std::max(each.aspect, 1.0)};
    if ((top && *top <= each.rank) || !artwork.motifs[each.motif].figure.value().contains(unstretched))
      return;
    top = each.rank;
    colour = premultiplied(each.colour.data());
  });
  return colour;
}

class MotifPattern final : public Pattern {
 public:
  explicit MotifPattern(MakeMotifs make) : make_(std::move(make)) {}

  [[nodiscard]] std::unique_ptr<PixelSource> painter(const Device& device) const override {
    MotifArtwork artwork = make_(device.context());
    if (artwork.filtering.is_linear) {
      artwork.shape = shape_for_light(artwork.shape);
      artwork.background = {};
      for (Motif& motif : artwork.motifs) {
        if (motif.picture)
          motif.picture = std::make_shared<Picture>(LightCurve::srgb()->in_light(*motif.picture));
      }
    }
    return make_motif_painter(std::move(artwork), device);
  }

  [[nodiscard]] Reference reference(const Context& context) const override {
    return [artwork = make_(context)](std::int64_t x, std::int64_t y) {
      return motifs_at(artwork, {static_cast<double>(x) + 0.5, static_cast<double>(y) + 0.5});
    };
  }

  [[nodiscard]] bool has_vector_form() const override { return true; }
  [[nodiscard]] VectorArt vector_art(const Context& context) const override {
    return vector_of_motifs(context, make_(context));
  }

 private:
  MakeMotifs make_;
};

}  // namespace

void offer_motifs(Plan& plan, OptionReader& options, const MakeMotifs& make) {
  plan.pattern = std::make_shared<MotifPattern>(make);
  if (options.get(linear_light_option))
    plan.pattern = encoded_from_light(plan.pattern, plan.job.shape, options.canvas().background);
  plan.picture_name = "motif";
  plan.exports.push_back({save_points_option.name, ".csv", [make](const Context& context, TextSink& out) {
                            write_motifs(out, make(context));
                          }});
}

}  // namespace whorl
