// Follows the order of the duplicates, which shows where soft strokes of several colours cross.

// One tile at one sample, while a recipe is followed.
typedef struct {
  Texels texels;
  // Of the tile's current group of duplicates: the share of light that it stops, and the weight that it earns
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
