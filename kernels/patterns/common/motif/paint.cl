// Sums the motifs that the host has listed for each bin. Each function gives its share of a row of pixels,
// whose middles lie at x and y from the motif's centre.

typedef global const struct MotifImprint* Imprint;

INLINE Floats saturated(Floats value) {
  return clamp(value, (Floats)(0), (Floats)(1));
}

// Below a radius of one pixel the ramp is cut short, and would make a disc too large.
INLINE float ramp_gain(float radius) {
  return radius >= 1 ? 1 : 4 * radius / ((radius + 1) * (radius + 1));
}

// A ramp in the squared distance keeps a small disc's area, which one in the distance would not.
INLINE Floats ring_coverage(Imprint imprint, Floats x, float y) {
  const Floats u = imprint->xx * x + imprint->xy * y;
  const Floats v = imprint->yx * x + imprint->yy * y;
  const Floats squared = u * u + v * v;
#if STRETCHED
  const Floats across = imprint->xx * u + imprint->yx * v;
  const Floats down = imprint->xy * u + imprint->yy * v;
  const Floats radius =
      select(sqrt(squared / (across * across + down * down)), (Floats)(imprint->radius), squared < 1e-8f);
#else
  const Floats radius = imprint->radius;
#endif
  const Floats disc = saturated(0.5f + (1 - squared) * radius * 0.5f) * ramp_gain(imprint->radius);
  if (imprint->hole == 0) return disc;
  const Floats hole =
      saturated(0.5f + (imprint->hole * imprint->hole - squared) * radius * (0.5f / imprint->hole));
  return saturated(disc - hole * ramp_gain(imprint->hole * imprint->radius));
}

// Exact: an edge adds the part of the pixel that lies to its right, signed by its direction. Its y counts
// from the line's middle.
INLINE Floats with_edge(Floats sum, Floats x, float x0, float y0, float x1, float y1) {
  const float from = clamp(y0, -0.5f, 0.5f);
  const float to = clamp(y1, -0.5f, 0.5f);
  if (from == to) return sum;
  const float slope = (x1 - x0) / (y1 - y0);
  const float width = fmax(fabs((to - from) * slope), 1.0f / 256);
  const Floats near = x - (x0 + ((from + to) * 0.5f - y0) * slope + width * 0.5f - 0.5f);
  const Floats a = saturated(near);
  const Floats b = saturated(near + width);
  const Floats share = ((b - a) * (a + b) * 0.5f + max(near + width - 1, (Floats)(0))) * (1 / width);
  return sum + select(share, (Floats)(1), near >= 1) * (from - to);
}

INLINE Floats polygon_coverage(Imprint imprint, Floats x, float y, global const float* edges) {
  Floats sum = 0;
  for (int index = 0; index < imprint->width; ++index) {
    global const float* edge = edges + 4 * (imprint->first + index);
    sum = with_edge(sum, x, imprint->xx * edge[0] + imprint->xy * edge[1],
                    imprint->yx * edge[0] + imprint->yy * edge[1] - y,
                    imprint->xx * edge[2] + imprint->xy * edge[3],
                    imprint->yx * edge[2] + imprint->yy * edge[3] - y);
  }
  return saturated(sum);
}

INLINE Floats cut_polygon_coverage(Imprint imprint, Floats x, float y, global const float* near_edges) {
  Floats sum = near_edges[imprint->first + (int)y];
  for (int index = 0; index < imprint->width; ++index) {
    global const float* edge = near_edges + imprint->first + MOTIF_BIN_SIDE + 4 * index;
    sum = with_edge(sum, x, edge[0], edge[1] - y, edge[2], edge[3] - y);
  }
  return saturated(sum);
}

// A picture has a border of clear texels.
INLINE Colours picture_colours(Imprint imprint, Floats x, float y, global const uint* texels) {
  const float right = imprint->width - 1;
  const float bottom = imprint->height - 1;
  const Floats u = clamp(imprint->xx * x + (imprint->xy * y + right * 0.5f), (Floats)(0), (Floats)(right));
  const Floats v = clamp(imprint->yx * x + (imprint->yy * y + bottom * 0.5f), (Floats)(0), (Floats)(bottom));
  if (!any_lane((u > 0) & (u < right) & (v > 0) & (v < bottom))) return NO_COLOURS;
  const Ints column = clamped(to_ints(u), imprint->width - 2);
  const Ints row = clamped(to_ints(v), imprint->height - 2);
  const Ints at = imprint->first + row * imprint->width + column;
  return interpolated(texels, at, at + 1, at + imprint->width, at + imprint->width + 1, u - to_floats(column),
                      v - to_floats(row));
}

INLINE Colours imprint_colours(Imprint imprint, Floats x, float y, global const float* edges,
                               global const float* near_edges, global const uint* texels) {
  Floats coverage = 1;
  if (imprint->kind == IMPRINT_SPECK) coverage = saturated(1 - fabs(x)) * (1 - fabs(y));
  if (imprint->kind == IMPRINT_RING) coverage = ring_coverage(imprint, x, y);
  if (imprint->kind == IMPRINT_POLYGON) coverage = polygon_coverage(imprint, x, y, edges);
  if (imprint->kind == IMPRINT_CUT_POLYGON) coverage = cut_polygon_coverage(imprint, x, y, near_edges);
  Colours own = colours(coverage, coverage, coverage, coverage);
#if PICTURES
  if (imprint->kind == IMPRINT_PICTURE) own = picture_colours(imprint, x, y, texels);
#endif
  return colours(own.red * imprint->red, own.green * imprint->green, own.blue * imprint->blue,
                 own.alpha * imprint->alpha);
}

// The first line is `top` below the first bins' top. Without OVERLAPS, motifs that share a pixel lie side by
// side in it, so their coverages add up and no background shows between them.
kernel void paint_motifs(global uint* image, int width, int top, global const int* list_starts,
                         Imprint imprints, global const float* edges, global const float* near_edges,
                         global const uint* texels, uint background) {
  const int start = get_global_id(0) * SEGMENT;
  const int line = get_global_id(1);
  global const int* lists = list_starts + (top + line) / MOTIF_BIN_SIDE * (width / MOTIF_BIN_SIDE);
  global uint* row = image + line * WORDS_IN_ROW(width);
  const Pixels bare = pixels_over(NO_COLOURS, background);
  for (int x = start; x < min(start + SEGMENT, width); x += WIDTH) {
    if (lists[x / MOTIF_BIN_SIDE] == lists[x / MOTIF_BIN_SIDE + 1]) {
      store_pixels(bare, row, x);
      continue;
    }
    Colours sum = NO_COLOURS;
    for (int index = lists[x / MOTIF_BIN_SIDE]; index < lists[x / MOTIF_BIN_SIDE + 1]; ++index) {
      Imprint imprint = imprints + index;
      const float down = (top + line) % MOTIF_BIN_SIDE + 0.5f - imprint->y;
      if (fabs(down) >= imprint->reach) continue;
      const Floats across = to_floats(x % MOTIF_BIN_SIDE + LANES) + 0.5f - imprint->x;
      sum = added(sum, imprint_colours(imprint, across, down, edges, near_edges, texels),
                  OVERLAPS ? 1 - sum.alpha : (Floats)(1));
    }
    if (any_lane(sum.alpha > 1)) sum = added(NO_COLOURS, sum, 1 / max(sum.alpha, (Floats)(1)));
    store_over(sum, background, row, x);
  }
}
