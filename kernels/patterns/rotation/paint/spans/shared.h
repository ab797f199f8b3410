// What the host and the kernels that paint spans must agree on. It is both C++ and OpenCL C.

// NOLINTBEGIN(modernize-avoid-c-arrays,readability-identifier-naming)
enum {
  /// Edges are placed in 1/256 pixel, and a pixel's weights sum to 256.
  EDGE_BITS = 8,
  EDGE_STEPS = 1 << EDGE_BITS,
  /// Tiles are centred on eighths of a pixel at the finest, so a sprite has at most 8 x 8 phases.
  PHASE_BITS = 3,
  PHASES = 1 << PHASE_BITS,
  MAX_STRIPS = 3,
  MAX_RUNS = 4,
  MAX_ROTATIONS = 6,
  /// The layers of a stack that are laid one by one.
  TOP_LAYERS = 32,
  /// A page has this many texels a side, and then the first row and column of its neighbours.
  PAGE_BITS = 5,
  PAGE_SIDE = 1 << PAGE_BITS,
  PAGE_STRIDE = PAGE_SIDE + 1,
  /// A texel has two words of straight colour: red and blue, then green and alpha. With duplicates, the
  /// low four bits of blue and of red hold its coverage. A table tells where each page starts; 0 is clear.
  PAGE_WORDS = 2 * PAGE_STRIDE * PAGE_STRIDE,
};

/// From an offset (x, y) to the tile's centre, in phases, to a texture position in 1/256 texel.
struct TextureMap {
  float u_per_x, u_per_y, u_at_centre;
  float v_per_x, v_per_y, v_at_centre;
};

/// What stays the same for a whole image that is copied.
struct CopyConstants {
  struct TextureMap maps[MAX_ROTATIONS];
  int texture_width, texture_height;
  /// In the sprites, from the start of a rotation to the tile's centre, by phase.
  int phase_x_offsets[PHASES], phase_y_offsets[PHASES];
  /// The stride is 0 if there are no sprites.
  int sprite_stride, rotation_stride, sprite_radius;
  /// Texels of 16 bits take two words: red and blue, then green and alpha. They lie side by side in the
  /// texture, and this far apart in the sprites.
  int sprite_half;
  /// Tile centres are rounded to this many 1/256 pixels.
  int centre_grain;
  int is_nearest;
  /// Whether the host names each facet's tile in place of a layout, and whether that is a plain colour.
  int has_answers, is_flat;
};

/// The same for one that is composited.
struct CompositeConstants {
  /// By rotation: what a pixel to the right adds to u and v, and then a pixel down, in 2^-24 texel.
  int steps[MAX_ROTATIONS][4];
  int is_nearest, has_coverage, is_blended, sprite_stride;
  float mean_red, mean_green, mean_blue;
};

/// A stack. An Ingredient for each of its placements follows it.
struct Recipe {
  int places;
  int has_rest;
  /// For each of the top layers: its place, and how often that has come before.
  unsigned char top[TOP_LAYERS];
  float earlier[TOP_LAYERS];
};

struct Ingredient {
  /// The place of the launch's first pixel among the pages, in 2^-32 texel.
  long u, v;
  /// How often it occurs in all, and below the top layers. It has a bit for each of those that it is.
  float duplicates, rest;
  unsigned top;
  int rotation;
  /// Where the table of those pages starts, and its size. With none, `u` is a place in the sprites.
  int table;
  unsigned short columns, rows;
};

/// The part of a pixel row that lies in one row of blocks.
struct Strip {
  /// Zero ends a pixel row's list.
  int weight;
  int block_row;
  /// For plain and mirrored blocks: the facets from left to right, and how far into the block each ends.
  int facets[2][MAX_RUNS];
  int ends[2][MAX_RUNS];
  int run_count;
};

/// The blocks that one launch works on.
struct BlockWindow {
  int columns;
  /// Where the lists of edges start.
  int column_edges, row_edges;
  /// 1 if the first block is a mirror image.
  int parity;
  /// An estimate of the block at each pixel, which is never too large.
  float block_at_zero, blocks_per_pixel;
  /// The pieces into which tile edges cut a block.
  int facets;
  /// The steepness of the ramp between two spans, out of 256, and how far from its edge it reaches.
  int gain, ramp_reach;
  /// The vectors that a work-item paints, at most RUN, and whether a core takes the one below it next.
  int run, goes_down;
  unsigned background;
};
// NOLINTEND(modernize-avoid-c-arrays,readability-identifier-naming)
