// Composites translucent 5-way stacks, in which a few placements repeat up to 2^60 times.
//
// The idea. A stack's colour is the sum of its placements' colours, each times a weight: the light that
// reaches each of its repeats, added up. So colours need to be touched only once, and the host sums up the
// order of the repeats in a short recipe. src/patterns/rotation/paint/recipes.hpp describes those.
//
// The invariant. A tile that is clear at a sample changes no bit of it. So a vector may skip any tile that is
// clear in all its lanes, and the width of the vectors does not matter.
//
// A worked case. In the stack A B A, with alphas of 1/2, the light that reaches the layers is 1, 1/2 and 1/4.
// So A has the weight 5/4 and B 1/2, and 1/8 of the background shows.

#if RECIPES

typedef struct {
  int count;
  TileRow rows[MAX_TILES];
  // What follows the list of tiles.
  global const uint* recipe;
} Pile;

INLINE void pile_up(Pile* pile, const Tables* tables, Stack stack, int row, int y) {
  global const uint* recipe =
      tables->tiles + tables->tiles[(row * tables->columns + stack.column) * FACETS + stack.facet];
  pile->count = recipe[0];
  ROLLED for (int i = 0; i < pile->count; ++i)
      find_tile(&pile->rows[i], tables, recipe[1 + i], stack.column, row, y);
  pile->recipe = recipe + 1 + pile->count;
}

INLINE void add_colour(Layer* sum, Texels texels, Floats weight) {
  sum->red += to_floats(as_ints(texels.red_blue & 0xffffu)) * weight;
  sum->green += to_floats(as_ints(texels.green_alpha & 0xffffu)) * weight;
  sum->blue += to_floats(as_ints(texels.red_blue >> 16)) * weight;
}

INLINE Layer mean_of(Layer sum) {
  Layer result;
  result.red = sum.red * (1.0f / 65535 / SAMPLES);
  result.green = sum.green * (1.0f / 65535 / SAMPLES);
  result.blue = sum.blue * (1.0f / 65535 / SAMPLES);
  result.clear = sum.clear * (1.0f / SAMPLES);
  return result;
}

// A bit for each tile that may show in the vector.
INLINE uint tiles_near(const Tables* tables, const Pile* pile, int x) {
  uint near = 0;
  ROLLED for (int i = 0; i < pile->count; ++i) near |=
      (uint)may_show(&pile->rows[i], tables->constants, tables->source, tables->marks, x) << i;
  return near;
}

INLINE Floats sum_of_samples(const Floats* values) {
#if SAMPLES == 1
  return values[0];
#else
  return (values[0] + values[1]) + (values[2] + values[3]);
#endif
}

INLINE Floats alpha_of(Texels texels) {
  return to_floats(as_ints(texels.green_alpha >> 16)) * (1.0f / 65535);
}

// The preprocessor cannot see the names of shared.h.
#if RECIPES == 1  // RECIPE_WEIGHTS

// The alpha is the same everywhere, so the recipe is the weights themselves.
INLINE Layer composite(const Tables* tables, const Pile* pile, int x, Ints wanted) {
  Layer sum = clear_layer();
  sum.clear = as_float(pile->recipe[0]);
  ROLLED for (int i = 0; i < pile->count; ++i)
      add_colour(&sum, texels_of(tables, &pile->rows[i], x, 0), (Floats)(as_float(pile->recipe[1 + i])));
  return mean_of(sum);
}

#elif RECIPES == 2  // RECIPE_COUNTS

// Each tile's repeats are taken together, where the first lies. The bits of their count are read from the
// top, and each doubles the repeats so far and may add one.
INLINE Layer composite(const Tables* tables, const Pile* pile, int x, Ints wanted) {
  const uint near = tiles_near(tables, pile, x);
  if (near == 0) return clear_layer();
  Layer sum = clear_layer();
  Floats light[SAMPLES];
  FOR_EACH_SAMPLE(light[sample] = 1);
  for (uint rest = near; rest != 0; rest &= rest - 1) {
    const int i = lowest_bit(rest);
    const uint repeats = pile->recipe[i];
    Texels texels[SAMPLES];
    Floats alpha[SAMPLES], passed[SAMPLES], weight[SAMPLES];
    FOR_EACH_SAMPLE(texels[sample] = texels_of(tables, &pile->rows[i], x, sample);
                    alpha[sample] = alpha_of(texels[sample]); passed[sample] = 1 - alpha[sample];
                    weight[sample] = 1);
    for (int bit = 30 - clz(repeats); bit >= 0; --bit) {
      const float more = (float)(repeats >> bit & 1);
      FOR_EACH_SAMPLE(const Floats twice = passed[sample] * passed[sample];
                      weight[sample] = weight[sample] * (1 + passed[sample]) + twice * more;
                      passed[sample] = twice * (1 - alpha[sample] * more));
    }
    FOR_EACH_SAMPLE(add_colour(&sum, texels[sample], weight[sample] * light[sample]);
                    light[sample] *= passed[sample]);
  }
  sum.clear = sum_of_samples(light);
  return mean_of(sum);
}

#elif RECIPES == 3  // RECIPE_STEPS

// One tile at one sample, while a recipe is followed.
typedef struct {
  Texels texels;
  // Of the tile's current group of repeats: the share of light that it stops, and the weight that it earns
  // for each unit of light.
  Floats alpha, gain;
  Floats weight;
} Ingredient;

INLINE void start(Ingredient* tile) {
  tile->alpha = alpha_of(tile->texels);
  tile->gain = 1;
  tile->weight = 0;
}

// To a group that is `growth` times as large. This is the binomial series of (1 - alpha)^growth up to the
// square, so it is exact for a doubling. Only a tile's last group grows otherwise.
INLINE void regroup(Ingredient* tile, float growth) {
  const Floats factor = growth - growth * (growth - 1) * 0.5f * tile->alpha;
  tile->alpha *= factor;
  tile->gain *= factor;
}

INLINE void lay_under(Floats* light, Ingredient* tile) {
  tile->weight += *light * tile->gain;
  *light *= 1 - tile->alpha;
}

// Returns a bit for each tile that shows in the vector.
INLINE uint gather_ingredients(Ingredient tiles[][SAMPLES], const Tables* tables, const Pile* pile, int x,
                               Ints wanted) {
  uint shown = tiles_near(tables, pile, x);
  for (uint rest = shown; rest != 0; rest &= rest - 1) {
    const int i = lowest_bit(rest);
    Uints seen = 0;
    FOR_EACH_SAMPLE(tiles[i][sample].texels = texels_of(tables, &pile->rows[i], x, sample);
                    seen |= tiles[i][sample].texels.green_alpha; start(&tiles[i][sample]));
    shown ^= (uint)!any_lane(as_ints(seen >> 16) & wanted) << i;
  }
  return shown;
}

INLINE Layer composite(const Tables* tables, const Pile* pile, int x, Ints wanted) {
  Ingredient tiles[MAX_TILES][SAMPLES];
  const uint shown = gather_ingredients(tiles, tables, pile, x, wanted);
  if (shown == 0) return clear_layer();

  Floats light[SAMPLES];
  FOR_EACH_SAMPLE(light[sample] = 1);
  global const uint* batch = pile->recipe + 1;
  for (int batches = pile->recipe[0]; batches > 0; --batches, batch += pile->count + RECIPE_BATCH) {
    uint steps = 0;
    ROLLED for (int i = 0; i < pile->count; ++i) steps |= batch[i] & -(shown >> i & 1);
    for (; steps != 0; steps &= steps - 1) {
      const uint step = batch[pile->count + lowest_bit(steps)];
      Ingredient* tile = tiles[step & RECIPE_TILE_MASK];
      const float growth = as_float(step & ~(uint)RECIPE_TILE_MASK);
      if (growth != 1) {
        FOR_EACH_SAMPLE(regroup(&tile[sample], growth));
      }
      FOR_EACH_SAMPLE(lay_under(&light[sample], &tile[sample]));
    }
  }

  Layer sum = clear_layer();
  sum.clear = sum_of_samples(light);
  for (uint rest = shown; rest != 0; rest &= rest - 1) {
    const Ingredient* tile = tiles[lowest_bit(rest)];
    FOR_EACH_SAMPLE(add_colour(&sum, tile[sample].texels, tile[sample].weight));
  }
  return mean_of(sum);
}

#endif
#endif
