// What the host and the mosaics' kernels must agree on. It is both C++ and OpenCL C.

// NOLINTBEGIN(readability-identifier-naming)
enum {
  /// A pixel's place is known to 1/256 texel.
  TEXEL_BITS = 8,
  TEXEL_STEPS = 1 << TEXEL_BITS,
  MOST_TEXELS_PER_PIXEL = 4,
  BLEND_STEPS = 256,
};

/// The texels of one row of a block that lie on one facet.
struct TexelRun {
  int start, count;
  /// From the start of a picture to this row, and to the next picture.
  int offset, picture_size;
};

/// What one facet of a block shows.
struct FacetPicture {
  unsigned first_texel;
  /// The index of the run of its top row. Zero is a clear facet.
  unsigned short runs;
  /// How much of the next picture is mixed in.
  unsigned short blend;
};

/// A stamp's sides in entries. The last entry of each row and column is zero.
struct StampSize {
  int width, height;
  /// Entries in the side of one block.
  int steps_x, steps_y;
};
// NOLINTEND(readability-identifier-naming)
