// One pixel of a free rule. A vector's lanes are its sixteen samples: they decide what a tile covers, and the
// colour comes from a texture that is filtered for the whole pixel.

#define SQRT3 1.7320508f
#define SHARE_OF_NEXT(distance) (NEAREST ? floor((distance) + 0.5f) : (distance))

typedef struct {
  // From the pixel's middle.
  float16 x, y;
  // The share of what lies beneath that shows through.
  float16 clear;
  float4 colour;

} Pixel;

INLINE bool any_sample(int16 mask) {
  const long4 four = as_long8(mask).lo | as_long8(mask).hi;
  return (four.x | four.y | four.z | four.w) != 0;
}

INLINE float mean_of(float16 values) {
  const float8 eight = as_float8(as_long8(values).lo) + as_float8(as_long8(values).hi);
  const float4 four = eight.lo + eight.hi;
  return (four.x + four.y + (four.z + four.w)) * (1.0f / PIXEL_SAMPLES);
}

INLINE int16 is_open(const Pixel* pixel) {
  return pixel->clear > 1.0f / OPAQUE_WITHIN;
}

// No two samples share a row or a column. Tiles smaller than a few pixels would beat with a fixed pattern.
INLINE void start_pixel(Pixel* pixel, int x, int y) {
  const int16 lanes = (int16)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const ulong random = scrambled((ulong)(y % GRID_PERIOD) << 32 | x % GRID_PERIOD);
  const int across = JITTERS ? random & 0xffff : 2048;
  const int down = JITTERS ? random >> 48 : 2048;
  pixel->x = convert_float16((lanes * 4096 + across & 0xffff) - 0x8000) * (1.0f / 65536);
  pixel->y = convert_float16((lanes * (5 * 4096) + down & 0xffff) - 0x8000) * (1.0f / 65536);
  pixel->clear = 1;
  pixel->colour = 0;
}

// Of a tile that is grown by `slack`.
INLINE int16 covers(global const struct FreeConstants* constants, float16 signed_x, float16 y, float slack) {
  const float16 x = fabs(signed_x) - slack;
  const float16 up = y - slack;
  const float16 down = -y - slack;
  const int16 in_box =
      (x <= constants->half_width) & (up <= constants->half_height) & (down <= constants->half_height);
  if (SHAPE == 3) return in_box;
  if (SHAPE == 5) return in_box & (SQRT3 * x + fmax(up, down) <= SQRT3);
  return in_box & (((up <= SQRT3 * (1.0f / 3)) & (SQRT3 * x + down <= SQRT3 * (2.0f / 3))) |
                   ((down <= SQRT3 * (1.0f / 3)) & (SQRT3 * x + up <= SQRT3 * (2.0f / 3))));
}

INLINE float4 texture_at(global const struct FreeConstants* constants, global const ushort4* texture, float x,
                         float y) {
  const float right = constants->texture_width - 1;
  const float bottom = constants->texture_height - 1;
  const float u = clamp(right * 0.5f + x * constants->texels_across, 0.0f, right);
  const float v = clamp(bottom * 0.5f + y * constants->texels_down, 0.0f, bottom);
  const int column = min((int)u, constants->texture_width - 2);
  const int row = min((int)v, constants->texture_height - 2);
  global const ushort4* upper = texture + row * constants->texture_width + column;
  global const ushort4* lower = upper + constants->texture_width;
  const float4 top_left = convert_float4(upper[0]);
  const float4 bottom_left = convert_float4(lower[0]);
  const float4 top = top_left + (convert_float4(upper[1]) - top_left) * SHARE_OF_NEXT(u - column);
  const float4 low = bottom_left + (convert_float4(lower[1]) - bottom_left) * SHARE_OF_NEXT(u - column);
  return (top + (low - top) * SHARE_OF_NEXT(v - row)) * (1.0f / 65535);
}

// The tile's centre is counted from the pixel's middle, and `unit` is its direction.
INLINE int16 covered_samples(const Pixel* pixel, global const struct FreeConstants* constants, float2 centre,
                             float2 unit) {
  const float16 x = pixel->x - centre.x;
  const float16 y = pixel->y - centre.y;
  return covers(constants, x * unit.x + y * unit.y, y * unit.x - x * unit.y, constants->slack);
}

// The alpha at each sample, from the points after the texture. `mean` is that of the whole pixel.
INLINE float16 sampled_alphas(const Pixel* pixel, global const struct FreeConstants* constants,
                              global const ushort4* texture, float2 centre, float2 unit, float mean) {
  const int side = constants->points_side;
  if (side == 0 || mean >= 1) return mean;
  const float16 x = pixel->x - centre.x;
  const float16 y = pixel->y - centre.y;
  const float2 scale = vload2(0, constants->points_in_unit);
  const int16 column =
      clamp(convert_int16((x * unit.x + y * unit.y) * scale.x + side * 0.5f), (int16)(0), (int16)(side - 1));
  const int16 row =
      clamp(convert_int16((y * unit.x - x * unit.y) * scale.y + side * 0.5f), (int16)(0), (int16)(side - 1));
  global const ushort* points =
      (global const ushort*)(texture + constants->texture_width * constants->texture_height);
  int indices[PIXEL_SAMPLES];
  vstore16(row * side + column, 0, indices);
  for (int sample = 0; sample < PIXEL_SAMPLES; ++sample) indices[sample] = points[indices[sample]];
  return convert_float16(vload16(0, indices)) * (1.0f / 65535);
}

// What the filtered colour weighs, where its alpha is `mean` and the samples have `alphas`.
INLINE float weight_of(global const struct FreeConstants* constants, float16 seen, float16 alphas,
                       float mean) {
  if (constants->points_side == 0) return mean_of(seen);
  // Newton's steps, as OpenCL's division differs between devices.
  float reciprocal = as_float(0x7ef311c7 - as_int(mean));
  for (int step = 0; step < 3; ++step) reciprocal *= 2 - mean * reciprocal;
  return mean > 0 ? mean_of(seen * alphas) * reciprocal : 0;
}
