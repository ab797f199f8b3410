// Composites translucent 5-way stacks, in which a few placements repeat up to 2^60 times.
//
// The idea. A stack's colour is the sum of its placements' colours, each times a weight: the light that
// reaches each of its duplicates, added up. So colours need to be touched only once, and the host sums up the
// order of the duplicates in a short recipe. src/patterns/rotation/paint/recipes.hpp describes those.
//
// The invariant. A tile that is clear at a sample changes no bit of it. So a vector may skip any tile that is
// clear in all its lanes, and the width of the vectors does not matter.
//
// A worked case. In the stack A B A, with alphas of 1/2, the light that reaches the layers is 1, 1/2 and 1/4.
// So A has the weight 5/4 and B 1/2, and 1/8 of the background shows.

typedef struct {
  int count;
  TileRow rows[MAX_TILES];
  // What follows the list of tiles.
  global const uint* recipe;
} Pile;

INLINE void pile_up(Pile* pile, const Tables* tables, Stack stack, int row, int y) {
  global const uint* recipe =
      tables->stacks.facets +
      tables->stacks.facets[(row * tables->columns + stack.column) * FACETS + stack.facet];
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
