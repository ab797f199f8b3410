// What the host and the free rules' kernel must agree on. It is both C++ and OpenCL C.
#ifndef WHORL_KERNELS_FREE_SHARED_H
#define WHORL_KERNELS_FREE_SHARED_H

// NOLINTBEGIN(modernize-avoid-c-arrays)
enum {
  /// The host lists subtrees for each square of this many pixels.
  BIN_SIDE = 32,
  /// Kernels count pixels from the one that holds the last pivot, modulo this.
  GRID_PERIOD = 1 << 20,
  PIXEL_SAMPLES = 16,
  /// A sample is finished once less than one part in this many shows through.
  OPAQUE_WITHIN = 1024,

  MAX_FREE_LEVELS = 60,
  MAX_FREE_ORDER = 36,
};

/// Lengths are in pixels, and each pair is an x and a y.
struct FreeConstants {
  /// By level less one, then rotation.
  float steps[MAX_FREE_LEVELS * MAX_FREE_ORDER * 2];
  float radii[MAX_FREE_LEVELS + 1];
  /// By rotation: its unit vector in pattern units for each pixel.
  float directions[MAX_FREE_ORDER * 2];
  /// In pattern units. Tiles grow by `slack`, so that rounding opens no crack between neighbours.
  float half_width, half_height, slack;
  /// No sample is farther from its pixel's middle.
  float sample_reach;
  /// Texels to a pattern unit.
  float texels_across, texels_down;
  int texture_width, texture_height;
  /// If it is not 0, the alphas of so many points across and down the box follow the texture.
  int points_side;
  float points_in_unit[2];
  /// Of the clear map.
  int clear_shift, clear_stride;
  int order;
  /// The walk goes down from the first to the second, where a tile or a picture of the subtree is read.
  int level, last_level;
  /// Premultiplied.
  float background[4];
};
// NOLINTEND(modernize-avoid-c-arrays)

#endif
