// What the host and the rotation kernels must agree on. It is both C++ and OpenCL C.
#ifndef WHORL_KERNELS_ROTATION_SHARED_H
#define WHORL_KERNELS_ROTATION_SHARED_H

// NOLINTBEGIN(modernize-avoid-c-arrays,readability-identifier-naming)
enum {
  /// Edges are placed in 1/256 pixel, and a pixel's weights sum to 256.
  EDGE_BITS = 8,
  EDGE_STEPS = 1 << EDGE_BITS,
  /// Tiles are centred on eighths of a pixel at the finest, so a sprite has at most 8 x 8 phases.
  PHASE_BITS = 3,
  PHASES = 1 << PHASE_BITS,
  /// A tile that covers a block is centred at most this many blocks away.
  HALO = 6,
  /// The levels that the device descends. The host gives it the layouts above them.
  DEVICE_LEVELS = 3,
  /// No layout has more placements.
  MAX_TILES = 9,
  MAX_STRIPS = 3,
  MAX_RUNS = 4,
  MAX_ROTATIONS = 6,
  /// A packed tile has four bits each for its column and row in the block, both plus HALO, then its
  /// rotation, then a bit for each facet that it covers. Zero is no tile.
  TILE_ROW_SHIFT = 4,
  TILE_ROTATION_SHIFT = 8,
  TILE_FACETS_SHIFT = 12,
  /// The kinds of recipe, as values of RECIPES.
  RECIPE_WEIGHTS = 1,
  RECIPE_COUNTS = 2,
  RECIPE_STEPS = 3,
  RECIPE_INK = 4,
  /// A recipe's steps come in batches of so many, and a step has its tile's number in its lowest bits.
  RECIPE_BATCH = 32,
  RECIPE_TILE_MASK = 15,
  MAX_LEVELS = 60,
  /// The levels that one of the matrices of triangles.cl spans. Their table then fits a core's nearest cache.
  TRIANGLE_LEVELS = 5,
  /// All blocks of the root level lie in a square of this side around the last pivot.
  ROOT_SIDE = 16,
  DEPTH_STEPS = 256,
  /// The precision of a sample's place in its block.
  PLACE_BITS = 30,
};

/// From an offset (x, y) to the tile's centre, in phases, to a texture position in 1/256 texel.
struct TextureMap {
  float u_per_x, u_per_y, u_at_centre;
  float v_per_x, v_per_y, v_at_centre;
};

/// What stays the same for a whole image.
struct Constants {
  struct TextureMap maps[MAX_ROTATIONS];
  int texture_width, texture_height;
  /// In the sprites, from the start of a rotation to the tile's centre, by phase.
  int phase_x_offsets[PHASES], phase_y_offsets[PHASES];
  int sprite_stride, rotation_stride;
  /// Translucent texels take two words: red and blue, then green and alpha. They lie side by side in the
  /// texture, and this far apart in the sprites.
  int sprite_half;
  /// Translucent sprites keep only the vectors that may show something, and a table of marks says where. It
  /// has `sprite_stride` marks in a row and `rotation_stride` in a rotation. This is the tile centre's pixel
  /// in it.
  int marks_left, marks_top;
  /// Without sprites the marks are bytes, for squares of 2^`clear_shift` texels.
  int clear_shift, clear_stride;
  /// Tile centres are rounded to this many 1/256 pixels.
  int centre_grain;
  unsigned background;
  /// Of a picture that has one colour.
  float ink[3];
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
};

/// A stamp's sides in entries. The last entry of each row and column is zero.
struct StampSize {
  int width, height;
  /// Entries in the side of one block.
  int steps_x, steps_y;
};

/// What is asked of every stack.
struct StackQuery {
  unsigned long layer;
  /// From the corner of the roots' square to the last pivot, in blocks of level 0.
  unsigned long root_offset;
  /// The least depth of each colour, or the least level of a period.
  unsigned long depth_steps[DEPTH_STEPS];
  unsigned short roots[ROOT_SIDE * ROOT_SIDE];
  int levels;
  unsigned background;
};
// NOLINTEND(modernize-avoid-c-arrays,readability-identifier-naming)

#endif
