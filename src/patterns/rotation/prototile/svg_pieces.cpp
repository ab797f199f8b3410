#include "patterns/rotation/prototile/svg_pieces.hpp"

#include <cmath>

#include "image/light.hpp"

namespace whorl::rotation {

SvgPieces::SvgPieces(const SvgPrototile& prototile, const Finish& finish, double scale)
    : prototile_(prototile), finish_(finish), whole_{add_adjusted_svg(art_, prototile)} {
  const Symbol& symbol = art_.symbols[whole_.symbol];
  const auto [width, height] =
      symbol.svg ? std::array{1.0 * symbol.size[0], 1.0 * symbol.size[1]} : symbol.outline[0][2];
  whole_.to = Affine::shift(std::round(width * scale) / 2, std::round(height * scale) / 2) *
              Affine::scale(scale, scale) * Affine::shift(-width / 2, -height / 2);
}

Prototile SvgPieces::piece(const Region& place) const {
  std::unique_lock lock(mutex_);
  if (idle_pens_.empty()) idle_pens_.push_back(make_svg_pen(*prototile_.svg));
  std::unique_ptr<SvgPen> pen = std::move(idle_pens_.back());
  idle_pens_.pop_back();
  lock.unlock();
  Prototile piece;
  piece.picture =
      pen->drawn(art_,
                 {whole_.symbol,
                  Affine::shift(-static_cast<double>(place.x), -static_cast<double>(place.y)) * whole_.to},
                 {place.width, place.height});
  if (prototile_.is_linear) piece.picture = LightCurve::srgb()->in_light(std::move(piece.picture));
  piece.coverage = finish_.apply(piece.picture);
  lock.lock();
  idle_pens_.push_back(std::move(pen));
  return piece;
}

}  // namespace whorl::rotation
