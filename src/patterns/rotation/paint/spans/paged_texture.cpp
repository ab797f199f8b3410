#include "patterns/rotation/paint/spans/paged_texture.hpp"

#include <cmath>

#include "base/pipeline.hpp"

namespace whorl::rotation {
namespace {

/// For each alpha of 16 bits. Squares are exact on every machine, where a library's powers are not.
std::vector<float> hardened_alphas(const RotationArtwork& artwork) {
  // A cell has 1.5^n layers on average, which about four placements share.
  double duplicates = artwork.prototile.faintness / 4;
  for (int iteration = 0; iteration < artwork.view.iterations; ++iteration) duplicates *= 1.5;
  std::vector<float> alphas(65536);
  for (std::size_t entry = 0; entry < alphas.size(); ++entry) {
    double light = 1 - static_cast<double>(entry) / 65535;
    for (double done = 1.5; done < duplicates && light > 1e-9 && light < 1; done *= 2) light *= light;
    alphas[entry] = static_cast<float>(1 - light);
  }
  return alphas;
}

bool has_one_colour(const Picture& picture, const Region& part) {
  const std::size_t first = picture.index_of(static_cast<int>(part.x), static_cast<int>(part.y));
  const auto is_even = [&](const auto& samples) {
    for (std::int64_t y = 0; y < part.height; ++y) {
      const auto* row = &samples[first + 4 * y * picture.width];
      if (!std::equal(row, row + 4, &samples[first]) || !std::equal(row + 4, row + 4 * part.width, row))
        return false;
    }
    return true;
  };
  return picture.deep.empty() ? is_even(picture.rgba) : is_even(picture.deep);
}

/// How so many points along a side interpolate the pixels of a picture that is `zoom` times as coarse.
std::vector<Taps> enlarging(std::int64_t first, std::int64_t count, int zoom, std::int64_t pixels) {
  std::vector<Taps> all;
  for (std::int64_t point = first; point < first + count; ++point) {
    const double middle =
        std::clamp((static_cast<double>(point) + 0.5) / zoom, 0.5, static_cast<double>(pixels) - 0.5);
    all.push_back(Taps::under({middle - 0.5, middle + 0.5}, pixels));
  }
  return all;
}

}  // namespace

PagedTexture::PagedTexture(const RotationArtwork& artwork) : artwork_(artwork) {
  const Prototile& prototile = artwork.prototile;
  const double enlargement = prototile.enlargement(artwork.pixels_per_unit());
  if (artwork.shows_duplicates() && prototile.opacity == Opacity::uneven)
    hardened_ = hardened_alphas(artwork);
  if (artwork.is_drawn_from_svg()) {
    svg_.emplace(artwork.drawing, prototile.finish, enlargement);
  } else if (!hardened_.empty() && prototile.coverage.empty() && !prototile.is_crisp) {
    // Duplicates make an edge where alpha ends, which lies between the picture's pixels.
    zoom_ = std::max(
        static_cast<int>(std::min(2 * enlargement + 1,
                                  4096.0 / std::max(prototile.picture.width, prototile.picture.height))),
        1);
  }
  const double scale = svg_ ? enlargement : zoom_;
  size_ = {std::llround(prototile.picture.width * scale), std::llround(prototile.picture.height * scale)};
  // An SVG's points are texels as they are.
  const double samples_per_unit = svg_ ? HUGE_VAL : artwork.pixels_per_unit();
  axes_ = {
      TexelAxis::along(size_.width, prototile.density.x * scale, prototile.half_box.x, samples_per_unit),
      TexelAxis::along(size_.height, prototile.density.y * scale, prototile.half_box.y, samples_per_unit)};
}

std::vector<std::uint32_t> PagedTexture::all_pages(const Context& context) const {
  Squares squares;
  while (std::ssize(squares) < Pieces(whole(pages()), {square_side, square_side}).count())
    squares[std::ssize(squares)];
  run_in_parallel(context, std::ssize(squares), [&](int /*thread*/, std::int64_t index) {
    squares.at(index) = std::make_shared<Square>(square(context, index));
  });
  std::vector<std::uint32_t> words(kernel::PAGE_WORDS);
  words.reserve((pages().area() + 1) * (kernel::PAGE_WORDS + 2));
  append_pages(context, whole(pages()), {whole(pages())}, words, std::move(squares));
  return words;
}

void PagedTexture::append_pages(const Context& context, const Region& window,
                                const std::vector<Region>& needed, std::vector<std::uint32_t>& words,
                                Squares held) const {
  const std::size_t table = words.size();
  words.resize(table + round_up(window.area(), 2));
  std::unordered_map<const Page*, std::uint32_t> entries = {{nullptr, 0}};
  for (const Region& part : needed) {
    for (std::int64_t at = 0; at < part.area(); ++at) {
      const std::int64_t x = part.x + at % part.width;
      const std::int64_t y = part.y + at / part.width;
      const std::int64_t index = y / square_side * ceil_div(pages().width, square_side) + x / square_side;
      if (!held[index]) held[index] = recent_.get(index, [&] { return square(context, index); });
      const Page* page = (*held[index])[y % square_side * square_side + x % square_side].get();
      const auto [entry, is_new] = entries.try_emplace(page, words.size());
      if (is_new) words.insert(words.end(), page->begin(), page->end());
      words[table + (y - window.y) * window.width + x - window.x] = entry->second;
    }
  }
}

PagedTexture::Square PagedTexture::square(const Context& context, std::int64_t index) const {
  const Region own = Pieces(whole(pages()), {square_side, square_side})[index];
  const std::vector columns = axes_[0].taps(own.x * kernel::PAGE_SIDE, own.width * kernel::PAGE_SIDE + 1);
  const std::vector rows = axes_[1].taps(own.y * kernel::PAGE_SIDE, own.height * kernel::PAGE_SIDE + 1);
  Square made;
  if (window_under(columns, rows).area() == 0) return made;
  const Region place =
      svg_ ? svg_->place_for(window_under(columns, rows))
           : Region{0, 0, artwork_.prototile.picture.width, artwork_.prototile.picture.height};
  const std::optional<Prototile> drawn = svg_ ? std::optional(svg_->piece(place)) : std::nullopt;
  const Prototile& part = drawn ? *drawn : artwork_.prototile;
  std::map<std::array<std::uint32_t, 2>, std::shared_ptr<const Page>> of_one_colour = {{{}, nullptr}};
  for (std::int64_t at = 0; at < own.area(); ++at) {
    context.throw_if_stopped();
    const auto across = std::span(columns).subspan(at % own.width * kernel::PAGE_SIDE, kernel::PAGE_STRIDE);
    const auto down = std::span(rows).subspan(at / own.width * kernel::PAGE_SIDE, kernel::PAGE_STRIDE);
    const Region points = window_under(across, down);
    if (points.area() == 0) continue;
    // With those that points between the pixels, and the search for edges, can reach.
    const Region pixels = intersection(place, {points.x / zoom_ - 2, points.y / zoom_ - 2,
                                               points.width / zoom_ + 6, points.height / zoom_ + 6});
    const Region inside{pixels.x - place.x, pixels.y - place.y, pixels.width, pixels.height};
    const std::array colour =
        deep_words(part.picture.colour_at(static_cast<int>(inside.x), static_cast<int>(inside.y)));
    const bool has_margin =
        points.x == 0 || points.y == 0 || points.right() == size_.width || points.bottom() == size_.height;
    const bool is_even = (!has_margin || colour[1] == 0) && has_one_colour(part.picture, inside);
    std::shared_ptr<const Page>& target = made[at / own.width * square_side + at % own.width];
    target = is_even && of_one_colour.contains(colour)
                 ? of_one_colour[colour]
                 : std::make_shared<Page>(page(part, place, across, down));
    if (is_even) of_one_colour[colour] = target;
  }
  return made;
}

PagedTexture::Page PagedTexture::page(const Prototile& part, const Region& place,
                                      std::span<const Taps> columns, std::span<const Taps> rows) const {
  const Region window = window_under(columns, rows);
  const std::vector across = enlarging(window.x, zoom_ > 1 ? window.width : 0, zoom_, place.width);
  const std::vector down = enlarging(window.y, zoom_ > 1 ? window.height : 0, zoom_, place.height);
  const Region pixels = zoom_ > 1 ? window_under(across, down) : window;
  const auto in_part = [&](std::int64_t row) {
    return std::array{static_cast<int>(pixels.x - place.x), static_cast<int>(pixels.y - place.y + row)};
  };
  std::vector<Rgba> points(pixels.area());
  for (std::int64_t row = 0; row < pixels.height; ++row) {
    const auto [left, y] = in_part(row);
    for (int x = 0; x < pixels.width; ++x)
      points[row * pixels.width + x] = part.picture.colour_at(left + x, y);
  }
  if (zoom_ > 1) points = filtered_window(points, pixels, across, down);

  Page words(kernel::PAGE_WORDS);
  auto target = words.begin();
  for (const Rgba& texel : filtered_window(points, window, columns, rows)) {
    Rgba colour = texel * (1 / std::max(texel.alpha, 1e-9F));
    colour.alpha = texel.alpha;
    target = std::ranges::copy(deep_words(colour), target).out;
  }
  if (hardened_.empty()) return words;

  for (std::int64_t row = 0; row < window.height; ++row) {
    const auto [left, y] = in_part(row);
    for (int x = 0; x < window.width; ++x) {
      Rgba& point = points[row * window.width + x];
      const float covered = part.coverage_at(left + x, y);
      const float alpha =
          covered > 0 ? hardened_[quantised(std::min(point.alpha / covered, 1.0F), 65535)] : 0;
      point = {covered * alpha, covered * alpha * alpha};
    }
  }
  target = words.begin();
  for (const Rgba& means : filtered_window(points, window, columns, rows)) {
    // Every slope falls a little short of 1.
    const float share = means.green > 0 ? means.red * means.red / means.green : 0;
    const std::uint32_t coverage = share > 0.98F ? 255 : quantised(share, 255);
    *target = (*target & ~0xf000fU) | (coverage & 15) | coverage >> 4 << 16;
    target += 2;
  }
  return words;
}

}  // namespace whorl::rotation
