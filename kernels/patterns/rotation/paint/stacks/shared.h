// What the host and the kernels must agree on about stacks. It is both C++ and OpenCL C.

// NOLINTBEGIN(modernize-avoid-c-arrays,readability-identifier-naming)
enum {
  /// A tile that covers a block is centred at most this many blocks away.
  HALO = 6,
  /// The levels that the device descends. The host gives it the layouts above them.
  DEVICE_LEVELS = 3,
  /// No layout has more placements.
  MAX_TILES = 9,
  /// A packed tile has four bits each for its column and row in the block, both plus HALO, then its
  /// rotation, then a bit for each facet that it covers. Zero is no tile.
  TILE_ROW_SHIFT = 4,
  TILE_ROTATION_SHIFT = 8,
  TILE_FACETS_SHIFT = 12,
  MAX_LEVELS = 60,
  /// The levels that one of the matrices of triangles.cl spans. Their table then fits a core's nearest cache.
  TRIANGLE_LEVELS = 5,
  /// All blocks of the root level lie in a square of this side around the last pivot.
  ROOT_SIDE = 16,
  DEPTH_STEPS = 256,
  /// The precision of a sample's place in its block.
  PLACE_BITS = 30,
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
  /// The parts along a block's side, the facets in it, and whether the tree holds duplicates.
  int side, facets, has_duplicates;
  int channels;
};
// NOLINTEND(modernize-avoid-c-arrays,readability-identifier-naming)
