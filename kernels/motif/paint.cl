// Sums the motifs that the host has listed for each bin. Each function gives its share of a row of pixels,
// whose middles lie at x and y from the motif's centre.

typedef global const struct MotifStamp* Stamp;

INLINE Floats saturated(Floats value) {
  return clamp(value, (Floats)(0), (Floats)(1));
}

// Below a radius of one pixel the ramp is cut short, and would make a disc too large.
INLINE float ramp_gain(float radius) {
  return radius >= 1 ? 1 : 4 * radius / ((radius + 1) * (radius + 1));
}

// A ramp in the squared distance keeps a small disc's area, which one in the distance would not.
INLINE Floats ring_coverage(Stamp stamp, Floats x, float y) {
  const Floats u = stamp->xx * x + stamp->xy * y;
  const Floats v = stamp->yx * x + stamp->yy * y;
  const Floats squared = u * u + v * v;
#if STRETCHED
  const Floats across = stamp->xx * u + stamp->yx * v;
  const Floats down = stamp->xy * u + stamp->yy * v;
  const Floats radius =
      select(sqrt(squared / (across * across + down * down)), (Floats)(stamp->radius), squared < 1e-8f);
#else
  const Floats radius = stamp->radius;
#endif
  const Floats disc = saturated(0.5f + (1 - squared) * radius * 0.5f) * ramp_gain(stamp->radius);
  if (stamp->hole == 0) return disc;
  const Floats hole = saturated(0.5f + (stamp->hole * stamp->hole - squared) * radius * (0.5f / stamp->hole));
  return saturated(disc - hole * ramp_gain(stamp->hole * stamp->radius));
}

// Exact: each edge adds the part of the pixel that lies to its right, signed by its direction.
INLINE Floats polygon_coverage(Stamp stamp, Floats x, float y, global const float* edges) {
  Floats sum = 0;
  for (int index = 0; index < stamp->width; ++index) {
    global const float* edge = edges + 4 * (stamp->first + index);
    const float y0 = stamp->yx * edge[0] + stamp->yy * edge[1] - y;
    const float y1 = stamp->yx * edge[2] + stamp->yy * edge[3] - y;
    const float from = clamp(y0, -0.5f, 0.5f);
    const float to = clamp(y1, -0.5f, 0.5f);
    if (from == to) continue;
    const float x0 = stamp->xx * edge[0] + stamp->xy * edge[1];
    const float slope = (stamp->xx * edge[2] + stamp->xy * edge[3] - x0) / (y1 - y0);
    const float width = fmax(fabs((to - from) * slope), 1.0f / 256);
    const Floats near = x - (x0 + ((from + to) * 0.5f - y0) * slope + width * 0.5f - 0.5f);
    const Floats a = saturated(near);
    const Floats b = saturated(near + width);
    const Floats share = ((b - a) * (a + b) * 0.5f + max(near + width - 1, (Floats)(0))) * (1 / width);
    sum += select(share, (Floats)(1), near >= 1) * (from - to);
  }
  return saturated(sum);
}

// A picture has a border of clear texels.
INLINE Colours picture_colours(Stamp stamp, Floats x, float y, global const uint* texels) {
  const float right = stamp->width - 1;
  const float bottom = stamp->height - 1;
  const Floats u = clamp(stamp->xx * x + (stamp->xy * y + right * 0.5f), (Floats)(0), (Floats)(right));
  const Floats v = clamp(stamp->yx * x + (stamp->yy * y + bottom * 0.5f), (Floats)(0), (Floats)(bottom));
  if (!any_lane((u > 0) & (u < right) & (v > 0) & (v < bottom))) return NO_COLOURS;
  const Ints column = clamped(to_ints(u), stamp->width - 2);
  const Ints row = clamped(to_ints(v), stamp->height - 2);
  const Ints at = stamp->first + row * stamp->width + column;
  return interpolated(texels, at, at + 1, at + stamp->width, at + stamp->width + 1, u - to_floats(column),
                      v - to_floats(row));
}

INLINE Colours stamp_colours(Stamp stamp, Floats x, float y, global const float* edges,
                             global const uint* texels) {
  Floats coverage = 1;
  if (stamp->kind == STAMP_SPECK) coverage = saturated(1 - fabs(x)) * (1 - fabs(y));
  if (stamp->kind == STAMP_RING) coverage = ring_coverage(stamp, x, y);
  if (stamp->kind == STAMP_POLYGON) coverage = polygon_coverage(stamp, x, y, edges);
  Colours own = colours(coverage, coverage, coverage, coverage);
#if PICTURES
  if (stamp->kind == STAMP_PICTURE) own = picture_colours(stamp, x, y, texels);
#endif
  return colours(own.red * stamp->red, own.green * stamp->green, own.blue * stamp->blue,
                 own.alpha * stamp->alpha);
}

// The first line is `top` below the first bins' top. Without DEPTHS, motifs that share a pixel lie side by
// side in it, so their coverages add up and no background shows between them.
kernel void paint_motifs(global uint* image, int width, int top, global const int* list_starts, Stamp stamps,
                         global const float* edges, global const uint* texels, uint background) {
  const int start = get_global_id(0) * SEGMENT;
  const int line = get_global_id(1);
  global const int* lists = list_starts + (top + line) / MOTIF_BIN_SIDE * (width / MOTIF_BIN_SIDE);
  for (int x = start; x < min(start + SEGMENT, width); x += WIDTH) {
    Colours sum = NO_COLOURS;
    for (int index = lists[x / MOTIF_BIN_SIDE]; index < lists[x / MOTIF_BIN_SIDE + 1]; ++index) {
      Stamp stamp = stamps + index;
      const float down = (top + line) % MOTIF_BIN_SIDE + 0.5f - stamp->y;
      if (fabs(down) >= stamp->reach) continue;
      const Floats across = to_floats(x % MOTIF_BIN_SIDE + LANES) + 0.5f - stamp->x;
      sum =
          added(sum, stamp_colours(stamp, across, down, edges, texels), DEPTHS ? 1 - sum.alpha : (Floats)(1));
    }
    if (any_lane(sum.alpha > 1)) sum = added(NO_COLOURS, sum, 1 / max(sum.alpha, (Floats)(1)));
    store_over(sum, background, image + line * WORDS_IN_ROW(width), x);
  }
}
