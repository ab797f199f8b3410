// What the opaque and the translucent way of painting share.
//
// A strip of a pixel row is a list of spans, each showing the stack of tiles on one facet. From one span to
// the next the weight passes along a ramp, so a pixel's weights always sum to one and no hairline can show.
// Ramps are 256 / GAIN pixels wide, to match what a slanted edge covers in one row.

// What tells the stacks. These are the kernel's last arguments.
#if CELLS || RECIPES
typedef struct {
  // For each facet of each block: its tile, with FLAT its colour, or where in this table its recipe starts.
  global const uint* facets;
} Stacks;
#define STACK_ARGUMENTS global const uint* facets
#define STACKS facets
#else
typedef struct {
  // By block.
  global const ushort* layouts;
  // By layout: the top tile of each facet, or for a translucent picture all tiles and then zero.
  global const uint* tiles;
} Stacks;
#define STACK_ARGUMENTS global const ushort *layouts, global const uint *tiles
#define STACKS layouts, tiles
#endif

// What a work-item reads.
typedef struct {
  global const struct Constants* constants;
  global const uint* source;
  global const uint* marks;
  Stacks stacks;
  // Block edges in 1/256 pixel. Entry HALO is the first block's.
  global const int* column_edges;
  global const int* row_edges;
  int columns;
  // How far the pass in hand moves its samples, in phases.
  int nudge_x, nudge_y;
} Tables;

INLINE uint one_tile_on(const Tables* tables, int column, int row, int facet) {
  const int block = row * tables->columns + column;
#if CELLS || RECIPES
  return tables->stacks.facets[block * FACETS + facet];
#else
  return tables->stacks.tiles[tables->stacks.layouts[block] * FACETS + facet];
#endif
}

// A tile's rotation, and the offset of the middle of pixel (0, y) from its centre in phases.
typedef struct {
  int rotation, x, y;
} Pose;

INLINE int phase_of(const Tables* tables, int edge) {
  const int grain = tables->constants->centre_grain;
  return ((edge + grain / 2) & -grain) >> (EDGE_BITS - PHASE_BITS);
}

INLINE Pose pose_of(const Tables* tables, uint tile, int column, int row, int y) {
  const Pose pose = {
      (tile >> TILE_ROTATION_SHIFT) & 15,
      PHASES / 2 + tables->nudge_x - phase_of(tables, tables->column_edges[column + (tile & 15)]),
      y * PHASES + PHASES / 2 + tables->nudge_y -
          phase_of(tables, tables->row_edges[row + ((tile >> TILE_ROW_SHIFT) & 15)])};
  return pose;
}

// The place of one work-item's strip. The edges of spans are counted from its first pixel, `x`.
typedef struct {
  int x, y, block_row, weight, vectors;
  global uint* row;
} Line;

// No ramp reaches farther than this from its edge.
#define RAMP_REACH (EDGE_STEPS * EDGE_STEPS / 2 / GAIN + 2)

// The first pixel that may lie partly right of an edge. The second after it lies wholly so.
INLINE int first_pixel(int edge) {
  return (edge - RAMP_REACH + EDGE_STEPS / 2) >> EDGE_BITS;
}

// How much of each pixel, out of 256, lies right of an edge. `Type` is the vector type of `pixels`.
#define RAMP(Type, edge, pixels)                                                                             \
  clamp((((pixels) * (EDGE_STEPS * GAIN) + (EDGE_STEPS / 2 - (edge)) * GAIN) >> EDGE_BITS) + EDGE_STEPS / 2, \
        (Type)(0), (Type)(EDGE_STEPS))
