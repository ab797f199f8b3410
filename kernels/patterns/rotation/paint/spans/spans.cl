// What the ways of painting spans share.
//
// A strip of a pixel row is a list of spans, each showing the stack of tiles on one facet. From one span to
// the next the weight passes along a ramp, so a pixel's weights always sum to one and no hairline can show.
// Ramps are 256 / gain pixels wide, to match what a slanted edge covers in one row.

// What a work-item reads.
typedef struct {
  struct BlockWindow window;
  // Block edges in 1/256 pixel. Entry HALO is the first block's.
  global const int* column_edges;
  global const int* row_edges;
  // The rest are the way's own.
  global const int* constants;
  global const uint* source;
  global const ushort* layouts;
  global const uint* stacks;
} Tables;

// The place of one work-item's strip. The edges of spans are counted from its first pixel, `x`.
typedef struct {
  int x, y, block_row, weight, vectors;
  global uint* row;
} Line;

// The first pixel that may lie partly right of an edge. The second after it lies wholly so.
INLINE int first_pixel(const Tables* tables, int edge) {
  return (edge - tables->window.ramp_reach + EDGE_STEPS / 2) >> EDGE_BITS;
}

// How much of each pixel, out of 256, lies right of an edge. `Type` is the vector type of `pixels`.
#define RAMP(Type, gain, edge, pixels)                                                              \
  clamp((((pixels)*EDGE_STEPS + (EDGE_STEPS / 2 - (edge))) * (gain) >> EDGE_BITS) + EDGE_STEPS / 2, \
        (Type)(0), (Type)(EDGE_STEPS))

// The four texels around each lane's position.
typedef struct {
  Uints top_left, top_right, bottom_left, bottom_right;
} Corners;

typedef struct __attribute__((packed, aligned(4))) {
  uint4 words;
} LooseFour;

INLINE Uints every_fourth(const uint* words, int first) {
  const Uints* quarters = (const Uints*)words;
  Uints lanes;
#pragma unroll
  for (int lane = 0; lane < WIDTH; ++lane) lanes[lane] = quarters[lane * 4 / WIDTH][lane * 4 % WIDTH + first];
  return lanes;
}

// For texels of two words: red and blue, then green and alpha. A load
// takes two texels, which is many times as fast as a core's own gathers.
INLINE void gather_corners(Corners* red_blue, Corners* green_alpha, global const uint* texels, Ints index,
                           int stride) {
  int places[WIDTH] __attribute__((aligned(4 * WIDTH)));
  *(Ints*)places = 2 * index;
  uint upper[4 * WIDTH] __attribute__((aligned(64)));
  uint lower[4 * WIDTH] __attribute__((aligned(64)));
#pragma unroll
  for (int lane = 0; lane < WIDTH; ++lane) {
    ((uint4*)upper)[lane] = ((global const LooseFour*)(texels + places[lane]))->words;
    ((uint4*)lower)[lane] = ((global const LooseFour*)(texels + places[lane] + 2 * stride))->words;
  }
#define CORNERS(word)                                                                            \
  (Corners){every_fourth(upper, word), every_fourth(upper, word + 2), every_fourth(lower, word), \
            every_fourth(lower, word + 2)}
  *red_blue = CORNERS(0);
  *green_alpha = CORNERS(1);
}

// The next texel's weight, out of 256, at a place in 1/256 texel.
INLINE Ints next_weight(Ints place, bool is_nearest) {
  return is_nearest ? (place & 128) * 2 : place & 255;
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
