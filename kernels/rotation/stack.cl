// The colour of the stack of tiles on one facet of a block.

// What a work-item reads.
typedef struct {
  global const struct Scene* scene;
  global const uint* source;
  // Opaque: the top tile of each facet of each layout. Translucent: all tiles of each layout, then zero.
  global const uint* tiles;
  global const uint* words;
  global const ushort* blocks;
  // Block edges in 1/256 pixel. Entry HALO is the first block's.
  global const int* column_edges;
  global const int* row_edges;
  int columns;
  int levels;
} Tables;

// A tile's rotation, and the offset of the middle of pixel (0, y) from its centre in quarter pixels.
typedef struct {
  int rotation, x, y;
} Pose;

INLINE int nearest_phase(int edge) {
  return (edge + EDGE_STEPS / PHASES / 2) >> (EDGE_BITS - PHASE_BITS);
}

INLINE Pose pose_of(const Tables* tables, uint tile, int column, int row, int y) {
  const Pose pose = {
      (tile >> TILE_ROTATION_SHIFT) & 15,
      PHASES / 2 - nearest_phase(tables->column_edges[column + (tile & 15)]),
      y * PHASES + PHASES / 2 - nearest_phase(tables->row_edges[row + ((tile >> TILE_ROW_SHIFT) & 15)])};
  return pose;
}

#if !TRANSLUCENT

// Only the top tile shows. Equal stacks are the same tile, or both empty.
typedef struct {
  uint tile;
  int column;
} Stack;

INLINE Stack stack_at(const Tables* tables, int column, int row, int facet) {
  const Stack stack = {tables->tiles[tables->blocks[row * tables->columns + column] * FACETS + facet],
                       column};
  return stack;
}

INLINE bool same_stack(Stack a, Stack b) {
  return ((a.column - b.column + (a.tile & 15) - (b.tile & 15)) | ((a.tile ^ b.tile) & ~15u)) == 0;
}

// The sum of a pixel's stacks, each weighed by its share of the pixel.
typedef Pixels Sum;

INLINE Sum empty_sum(void) {
  return spread((Uints)(0));
}

INLINE void add_weighted(Sum* sum, Uints rgba, Uints weight) {
  const Pixels colour = spread(rgba);
  sum->red_blue += colour.red_blue * weight;
  sum->green_alpha += colour.green_alpha * weight;
}

INLINE Pixels pixels_of(Sum sum) {
  return sum;
}

#else

typedef struct {
  int column, facet;
} Stack;

INLINE Stack stack_at(const Tables* tables, int column, int row, int facet) {
  const Stack stack = {column, facet};
  return stack;
}

INLINE bool same_stack(Stack a, Stack b) {
  return a.column == b.column && a.facet == b.facet;
}

// Premultiplied colour, and the share of what lies beneath that shows through.
typedef struct {
  Floats red, green, blue, clear;
} Layer;

INLINE Layer clear_layer(void) {
  const Layer layer = {(Floats)(0), (Floats)(0), (Floats)(0), (Floats)(1)};
  return layer;
}

// Both 0 and 65535 come out exact.
INLINE Floats fraction_of(Uints value) {
  return to_floats(as_ints(value + (value >> 15))) * (1.0f / 65536);
}

INLINE Layer layer_of(const Tables* tables, Pose pose, int x, int2 nudge) {
  const Texels texels = tile_texels(tables->scene, tables->source, pose.rotation,
                                    pose.x + x * PHASES + nudge.x, pose.y + nudge.y);
  const Layer layer = {fraction_of(texels.red_blue & 0xffffu), fraction_of(texels.green_alpha & 0xffffu),
                       fraction_of(texels.red_blue >> 16), 1 - fraction_of(texels.green_alpha >> 16)};
  return layer;
}

INLINE Layer over(Layer top, Layer bottom) {
  const Layer layer = {top.red + top.clear * bottom.red, top.green + top.clear * bottom.green,
                       top.blue + top.clear * bottom.blue, top.clear * bottom.clear};
  return layer;
}

// The tiles on a facet, top first, and where each stands in the block's layout.
typedef struct {
  int count;
  Pose poses[MAX_TILES];
  int places[MAX_TILES];
  global const ushort* path;
} Pile;

INLINE void pile_up(Pile* pile, const Tables* tables, Stack stack, int row, int y) {
  pile->path = tables->blocks + (row * tables->columns + stack.column) * (REPEATS ? tables->levels + 1 : 1);
  global const uint* tiles = tables->tiles + pile->path[0] * (MAX_TILES + 1);
  pile->count = 0;
  for (int place = 0; tiles[place] != 0; ++place) {
    if ((tiles[place] >> (TILE_FACETS_SHIFT + stack.facet) & 1) == 0) continue;
    pile->poses[pile->count] = pose_of(tables, tiles[place], stack.column, row, y);
    pile->places[pile->count++] = place;
  }
}

#if !REPEATS
INLINE Layer composite(const Tables* tables, const Pile* pile, int x, int2 nudge, Ints wanted) {
  if (pile->count == 0) return clear_layer();
  Layer layer = layer_of(tables, pile->poses[0], x, nudge);
  for (int i = 1; i < pile->count; ++i) layer = over(layer, layer_of(tables, pile->poses[i], x, nudge));
  return layer;
}
#endif

typedef struct {
  Uints red, green, blue, alpha;
} Sum;

INLINE Sum empty_sum(void) {
  const Sum sum = {(Uints)(0), (Uints)(0), (Uints)(0), (Uints)(0)};
  return sum;
}

INLINE Uints on_background(Floats channel, Floats clear, uint background) {
  const Floats scaled = channel * (float)FULL + clear * (float)((background & 255) << 8);
  return min(as_uints(to_ints(scaled + 0.5f)), FULL);
}

INLINE void add_weighted(Sum* sum, Layer layer, uint background, Uints weight) {
  sum->red += on_background(layer.red, layer.clear, background) * weight;
  sum->green += on_background(layer.green, layer.clear, background >> 8) * weight;
  sum->blue += on_background(layer.blue, layer.clear, background >> 16) * weight;
  if (CHANNELS == 4) sum->alpha += on_background(1 - layer.clear, layer.clear, 0) * weight;
}

INLINE Pixels pixels_of(Sum sum) {
  const uint total = EDGE_STEPS * SAMPLES;
  const Pixels pixels = {(sum.red + total / 2) / total | (sum.blue + total / 2) / total << 16,
                         (sum.green + total / 2) / total | (sum.alpha + total / 2) / total << 16};
  return pixels;
}

#endif
