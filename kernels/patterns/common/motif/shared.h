// What the host and the motifs' kernel must agree on. It is both C++ and OpenCL C.
#ifndef WHORL_KERNELS_MOTIF_SHARED_H
#define WHORL_KERNELS_MOTIF_SHARED_H

/// The host lists imprints for each square of this many pixels.
enum { MOTIF_BIN_SIDE = 16 };

enum {
  /// It covers the whole bin.
  IMPRINT_SOLID,
  /// It is smaller than a pixel, and its colour holds its area.
  IMPRINT_SPECK,
  IMPRINT_RING,
  IMPRINT_POLYGON,
  IMPRINT_PICTURE,
};

/// One motif in one bin.
struct MotifImprint {
  int kind;
  /// In pixels from the bin's corner, and how far from there it may show.
  float x, y, reach;
  float red, green, blue, alpha;
  /// A matrix by rows: from a polygon's corners to pixels, or from pixels to a ring's radii or to texels.
  float xx, xy, yx, yy;
  /// A ring's radius in pixels, and its hole's share of that.
  float radius, hole;
  /// A polygon's first edge and its count of them, or a picture's first texel and its size. A polygon with a
  /// height of 1 has only the edges that reach its row of bins, in a list of the launch's own.
  int first, width, height;
};

#endif
