// The layers of a translucent stack.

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
  // Rusticl 22.3 fills a struct with zeros if it is initialised with these constants.
  Layer layer;
  layer.red = layer.green = layer.blue = 0;
  layer.clear = 1;
  return layer;
}

// Both 0 and 65535 come out exact.
INLINE Floats fraction_of(Uints value) {
  if (BITS == 16) return to_floats(as_ints(value)) * (1.0f / 65535);
  return to_floats(as_ints(value + (value >> 15))) * (1.0f / 65536);
}

// Turns of a loop side by side would take a GPU more registers, and so leave it fewer threads.
#if RUN == 1
#define ROLLED _Pragma("unroll 1")
#else
#define ROLLED
#endif

#define FOR_SAMPLE(index, statements) \
  {                                   \
    const int sample = index;         \
    statements;                       \
  }
#if SAMPLES == 1
#define FOR_EACH_SAMPLE(statements) FOR_SAMPLE(0, statements)
#elif RUN == 1 && (RECIPES == 2 || RECIPES == 3)
#define FOR_EACH_SAMPLE(statements) \
  ROLLED for (int each = 0; each < SAMPLES; ++each) FOR_SAMPLE(each, statements)
#else
#define FOR_EACH_SAMPLE(statements) \
  FOR_SAMPLE(0, statements) FOR_SAMPLE(1, statements) FOR_SAMPLE(2, statements) FOR_SAMPLE(3, statements)
#endif

INLINE void find_tile(TileRow* found, const Tables* tables, uint tile, int column, int row, int y) {
  const Pose pose = pose_of(tables, tile, column, row, y);
  find_row(found, tables->constants, pose.rotation, pose.x, pose.y);
}

INLINE Texels texels_of(const Tables* tables, const TileRow* tile, int x, int sample) {
  return row_texels(tile, tables->constants, tables->source, tables->marks, x, sample);
}

INLINE Layer layer_of(Texels texels) {
  const Layer layer = {fraction_of(texels.red_blue & 0xffffu), fraction_of(texels.green_alpha & 0xffffu),
                       fraction_of(texels.red_blue >> 16), 1 - fraction_of(texels.green_alpha >> 16)};
  return layer;
}

INLINE Layer over(Layer top, Layer bottom) {
  const Layer layer = {top.red + top.clear * bottom.red, top.green + top.clear * bottom.green,
                       top.blue + top.clear * bottom.blue, top.clear * bottom.clear};
  return layer;
}
