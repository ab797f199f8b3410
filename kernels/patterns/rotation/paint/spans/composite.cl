// Composites translucent stacks, in which a few placements may repeat up to 2^60 times.
//
// The idea. A layer can only be seen if those above it are faint, and the order of faint layers hardly
// matters. So the top layers are laid one by one, and all the rest as one layer:
//
//   depth = -duplicates * log(1 - alpha)    light = exp(-sum of depths)    colour = mean, weighted by depth
//
// A texel has a coverage beside its alpha: the share of it that a stroke fills. Only so many duplicates count
// there as it takes to reach the alpha that they truly give, so a smooth edge stays smooth.
//
// The invariant. A placement that is clear or hidden in a lane changes no bit there. So a vector may skip one
// that shows in none of its lanes, and the width of the vectors does not matter.
//
// A worked case. In the stack A B A, with alphas of 1/2, the light that reaches the layers is 1, 1/2 and 1/4.
// So A gives 5/8 of the colour and B 1/4, and 1/8 of the background shows.

typedef struct {
  global const struct Recipe* recipe;
  int x, y;
} Cell;

INLINE Cell cell_at(const Tables* tables, Line line, int column, int facet) {
  const int entry = (line.block_row * tables->window.columns + column) * tables->window.facets + facet;
  return (Cell){(global const struct Recipe*)(tables->stacks + tables->stacks[entry]), line.x, line.y};
}

// What a placement shows in a vector.
typedef struct {
  Floats red, green, blue, alpha;
  // On an edge, the alpha reaches the coverage after 1 + gap / step duplicates. Else the gap is -1.
  Floats step, gap;
  // The alphas of all duplicates that count, added up.
  Floats counted;
} Shown;

typedef global const struct CompositeConstants* Constants;

// Each lane's place along one axis, in 1/256 texel. The sums are exact, so they do not depend on where a
// vector starts.
INLINE Ints place_along(long origin, int per_x, int per_y, int x, int y, int pages) {
  const long first = (origin >> 8) + (long)per_x * x + (long)per_y * y;
  return clamped((int)(first >> 16) + ((((int)first & 0xffff) + LANES * per_x) >> 16),
                 pages * PAGE_SIDE * 256 - 1);
}

// OpenCL's min and max take care of NaN, which costs time.
INLINE Floats lesser(Floats a, Floats b) {
  return a < b ? a : b;
}

INLINE Floats greater(Floats a, Floats b) {
  return a > b ? a : b;
}

// The sum of one channel's corners, each with its weight.
INLINE Floats weighed(Corners corners, int shift, const Floats* weights) {
#define CORNER(name) to_floats(as_ints(corners.name >> shift & 0xffffu))
  return fma(CORNER(top_left), weights[0], CORNER(top_right) * weights[1]) +
         fma(CORNER(bottom_left), weights[2], CORNER(bottom_right) * weights[3]);
}

INLINE Uints coverage_in(Uints red_blue) {
  return (red_blue & 15) | (red_blue >> 12 & 240);
}

// The alpha reaches the coverage after m = log(1 - coverage) / log(1 - alpha) duplicates. The logarithms are
// Pade fits.
INLINE void find_gap(Shown* shown, Floats covered) {
#define LESS_THAN_ONE(factor, value) fma((Floats)(-factor), value, (Floats)(1))
  const Floats alpha = shown->alpha, coverage = covered * (1.0f / 255);
  shown->step = alpha * LESS_THAN_ONE(0.42f, alpha) * LESS_THAN_ONE(0.88f, coverage);
  const Floats gap =
      fma(coverage * LESS_THAN_ONE(0.42f, coverage), LESS_THAN_ONE(0.88f, alpha), -shown->step);
  shown->gap = covered < 255 ? greater(gap, (Floats)(0)) : -1;
}

// It truly nears it by degrees, as 1 + 1 / hypot(1 / (m - 1), 1 / (duplicates - 1)) does to a few percent.
INLINE Floats duplicates_that_count(Floats step, Floats gap, float duplicates) {
  const float more = min(duplicates - 1, 1e9f);
  const Floats squares = fma(step * more, step * more, fma(gap, gap, (Floats)(0x1p-60f)));
  const Floats guess = as_floats(0x5f1ffff9u - (as_uints(squares) >> 1));
  const Floats count = fma(gap * (more * 0.703952253f) * guess,
                           fma(-squares, guess * guess, (Floats)(2.38924456f)), (Floats)(1));
  return gap < 0 ? duplicates : count;
}

// False if all lanes lie on clear pages, and `shown` is then left alone.
INLINE bool read_texels(Shown* shown, Constants constants, global const uint* pages,
                        global const struct Ingredient* tile, int x, int y) {
  global const int* steps = constants->steps[tile->rotation];
  const Ints u = place_along(tile->u, steps[0], steps[2], x, y, tile->columns);
  const Ints v = place_along(tile->v, steps[1], steps[3], x, y, tile->rows);
  const Ints page =
      as_ints(gather(pages + tile->table, (v >> (8 + PAGE_BITS)) * tile->columns + (u >> (8 + PAGE_BITS))));
  if (!any_lane(page)) return false;
  Corners red_blue, green_alpha;
  gather_corners(&red_blue, &green_alpha, pages,
                 (page >> 1) + (v >> 8 & PAGE_SIDE - 1) * PAGE_STRIDE + (u >> 8 & PAGE_SIDE - 1),
                 PAGE_STRIDE);
  // These weights have 16 bits, so they add up to exactly 1.
  const Floats right = to_floats(next_weight(u, constants->is_nearest)) * (1.0f / 256);
  const Floats down = to_floats(next_weight(v, constants->is_nearest)) * (1.0f / 256);
  const Floats weights[4] = {(1 - right) * (1 - down), right * (1 - down), (1 - right) * down, right * down};
#define ALPHA(name, corner) to_floats(as_ints(green_alpha.name >> 16)) * weights[corner]
  const Floats alphas[4] = {ALPHA(top_left, 0), ALPHA(top_right, 1), ALPHA(bottom_left, 2),
                            ALPHA(bottom_right, 3)};
  const Floats sum = (alphas[0] + alphas[1]) + (alphas[2] + alphas[3]);
  const Floats straighten = reciprocal(sum) * (1.0f / 65535);
  shown->red = weighed(red_blue, 0, alphas) * straighten;
  shown->green = weighed(green_alpha, 0, alphas) * straighten;
  shown->blue = weighed(red_blue, 16, alphas) * straighten;
  shown->alpha = shown->step = shown->gap = sum > 65534.5f ? (Floats)(1) : sum * (1.0f / 65535);
  const Corners corners = {coverage_in(red_blue.top_left), coverage_in(red_blue.top_right),
                           coverage_in(red_blue.bottom_left), coverage_in(red_blue.bottom_right)};
  if (constants->has_coverage) find_gap(shown, weighed(corners, 0, weights));
  return true;
}

// Tiles that differ only by whole pixels to the right share a sprite, which holds what reading their texels
// gives. Each of its rows has six runs of `stride` floats.
kernel void draw_sprites(global float* sprites, Constants constants, global const uint* pages,
                         global const struct Ingredient* tiles, int rows) {
  const int stride = constants->sprite_stride, line = get_global_id(1);
  const int end = min(((int)get_global_id(0) + 1) * SEGMENT, stride);
  for (int x = get_global_id(0) * SEGMENT; x < end; x += WIDTH) {
    Shown shown;
    if (!read_texels(&shown, constants, pages, &tiles[line / rows], x, line % rows))
      shown.red = shown.green = shown.blue = shown.alpha = shown.step = shown.gap = 0;
#define PUT(name, run) *(global Floats*)(sprites + (6 * line + run) * stride + x) = shown.name
    PUT(red, 0), PUT(green, 1), PUT(blue, 2), PUT(alpha, 3), PUT(step, 4), PUT(gap, 5);
  }
}

INLINE void lay(Layer* sum, const Shown* tile, Floats share) {
  sum->red = fma(tile->red, share, sum->red);
  sum->green = fma(tile->green, share, sum->green);
  sum->blue = fma(tile->blue, share, sum->blue);
}

// Lays all but the top layers under `sum`. An edge may use up its
// duplicates before the others have stopped the light, and then gives less of the colour.
INLINE Layer over_rest(Layer sum, Shown* shown, uint places, global const struct Ingredient* tiles) {
  Floats depth = 0, unlimited = 0, weights = 0;
  for (uint rest = places; rest != 0; rest &= rest - 1) {
    Shown* tile = &shown[lowest_bit(rest)];
    const Floats each = -logarithm_of(1 - tile->alpha);
    const Floats left = tile->counted - tile->alpha * (float)popcount(tiles[lowest_bit(rest)].top);
    depth += tile->counted = greater(left, (Floats)(0)) * reciprocal(tile->alpha) * each;
    unlimited += tile->alpha = each * tiles[lowest_bit(rest)].rest;
  }
  unlimited = greater(unlimited, (Floats)(1));
  for (uint rest = places; rest != 0; rest &= rest - 1) {
    Shown* tile = &shown[lowest_bit(rest)];
    weights += tile->alpha = lesser(tile->alpha, tile->counted * unlimited);
  }
  const Floats passed = sum.clear * light_of(-depth);
  const Floats gain = (sum.clear - passed) * reciprocal(weights);
  for (uint rest = places; rest != 0; rest &= rest - 1)
    lay(&sum, &shown[lowest_bit(rest)], shown[lowest_bit(rest)].alpha * gain);
  sum.clear = passed;
  return sum;
}

// As `Prototile::blended`.
INLINE Layer blended(const Shown* shown, uint places, Constants constants) {
  Layer sum = clear_layer();
  Floats total = 0, squares = 0x1p-90f;
  for (; places != 0; places &= places - 1) {
    const Shown* tile = &shown[lowest_bit(places)];
    const Floats weight = tile->alpha * tile->alpha * tile->alpha;
    lay(&sum, tile, weight);
    total += weight;
    squares = fma(weight, weight, squares);
  }
  Floats root = as_floats(0x5f375a86u - (as_uints(squares) >> 1));
  for (int step = 0; step < 3; ++step) root *= fma(-0.5f * squares * root, root, (Floats)(1.5f));
#define MELTED(channel, mean) \
  greater(fma(fma(total, (Floats)(-mean), channel), root, (Floats)(mean)), (Floats)(0))
  return (Layer){MELTED(sum.red, constants->mean_red), MELTED(sum.green, constants->mean_green),
                 MELTED(sum.blue, constants->mean_blue), sum.clear - 1};
}

INLINE Layer colours_of(const Tables* tables, Cell cell, int x, Ints wanted) {
  global const struct Ingredient* tiles = (global const struct Ingredient*)(cell.recipe + 1);
  const Constants constants = (Constants)tables->constants;
  Shown shown[MAX_TILES], own;
  uint places = 0, layers = 0;
  for (int place = 0; place < cell.recipe->places && any_lane(wanted); ++place) {
    global const struct Ingredient* tile = &tiles[place];
#define GET(run) \
  as_floats(     \
      load_whole(tables->source + (tile->u + (6 * cell.y + run) * constants->sprite_stride + cell.x + x)))
    if (tile->columns == 0)
      own = (Shown){GET(0), GET(1), GET(2), GET(3), GET(4), GET(5), GET(3)};
    else if (!read_texels(&own, constants, tables->source, tile, cell.x + x, cell.y))
      continue;
    shown[place].red = own.red, shown[place].green = own.green, shown[place].blue = own.blue;
    shown[place].alpha = wanted ? own.alpha : 0;
    shown[place].counted =
        shown[place].alpha * (constants->has_coverage && tile->duplicates > 1
                                  ? duplicates_that_count(own.step, own.gap, tile->duplicates)
                                  : tile->duplicates);
    places |= 1u << place;
    layers |= tile->top;
    wanted &= own.alpha < 1;
  }
  Layer sum = clear_layer();
  if (places == 0) return sum;
  if (constants->is_blended) return blended(shown, places, constants);
  for (; layers != 0; layers &= layers - 1) {
    const int layer = lowest_bit(layers);
    const Shown* tile = &shown[cell.recipe->top[layer]];
    const Floats left = fma(tile->alpha, (Floats)(-cell.recipe->earlier[layer]), tile->counted);
    const Floats alpha = lesser(greater(left, (Floats)(0)), tile->alpha);
    lay(&sum, tile, sum.clear * alpha);
    sum.clear = fma(-alpha, sum.clear, sum.clear);
  }
  // Smaller numbers would be slow.
  sum.clear = sum.clear < 0x1p-20f ? 0 : sum.clear;
  return cell.recipe->has_rest && any_lane(sum.clear > 0) ? over_rest(sum, shown, places, tiles) : sum;
}
