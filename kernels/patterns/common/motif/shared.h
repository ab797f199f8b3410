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
  /// A large polygon, as a list of the launch's own: what the edges to the left add to each line of the bin,
  /// and then the edges that reach it, from its corner.
  IMPRINT_CUT_POLYGON,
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
  /// A polygon's first edge, or first number if it is cut, and its count of edges. Or a picture's first texel
  /// and its size.
  int first, width, height;
};

#endif
