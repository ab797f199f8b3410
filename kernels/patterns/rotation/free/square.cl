// The square of SQUARE x SQUARE pixels that walks the index tree together. Its positions count from its
// middle.
//
// The idea. Neighbouring pixels meet nearly the same circles, so one walk serves them all unless tiles are as
// small as pixels. At a tile, groups of 4 x 4 pixels are sorted at once into those that it misses, covers or
// cuts, and only the last need their samples tested. For the rest, a vector's lanes are the group's pixels.
//
// The invariant. Squares lie on a grid that starts at the last pivot, and no pixel's result depends on which
// others are open. So every region, and every canvas, gives the same bytes.

typedef struct {
  global const struct FreeConstants* constants;
  global const ushort4* texture;
  global const uchar* clear_map;
} Prototile;

typedef struct {
  float16 red, green, blue, alpha;
} Colours;

INLINE Colours colours_at(global const ulong* texels, int16 index) {
  const ulong16 words = (ulong16)(texels[index.s0], texels[index.s1], texels[index.s2], texels[index.s3],
                                  texels[index.s4], texels[index.s5], texels[index.s6], texels[index.s7],
                                  texels[index.s8], texels[index.s9], texels[index.sa], texels[index.sb],
                                  texels[index.sc], texels[index.sd], texels[index.se], texels[index.sf]);
  const int16 low = convert_int16(words);
  const int16 high = convert_int16(words >> 32);
  const Colours colours = {convert_float16(low & 0xffff), convert_float16(low >> 16 & 0xffff),
                           convert_float16(high & 0xffff), convert_float16(high >> 16 & 0xffff)};
  return colours;
}

#if SQUARE == 1

typedef struct {
  Pixel pixel;
  int turns;
} Square;

// Its first pixel is (x, y). `region` is the first and the last pixel that are wanted.
INLINE void start_square(Square* square, int x, int y, int4 region) {
  start_pixel(&square->pixel, x, y);
}

INLINE bool reaches(const Square* square, float2 centre, float radius) {
  if (centre.x * centre.x + centre.y * centre.y > (radius + 0.71f) * (radius + 0.71f)) return false;
  const float16 x = square->pixel.x - centre.x;
  const float16 y = square->pixel.y - centre.y;
  return any_sample((x * x + y * y <= radius * radius) & is_open(&square->pixel));
}

#if PICTURED

// The tile is a whole subtree, and the texture its picture. Each sample takes its nearest texel.
INLINE bool add_tile(Square* square, const Prototile* tile, float2 centre, float2 unit) {
  Pixel* pixel = &square->pixel;
  const int side = tile->constants->texture_width;
  const float2 axis = unit * tile->constants->texels_across;
  const float16 x = pixel->x - centre.x;
  const float16 y = pixel->y - centre.y;
  const int16 column =
      clamp(convert_int16(x * axis.x + y * axis.y + side * 0.5f), (int16)(0), (int16)(side - 1));
  const int16 row =
      clamp(convert_int16(y * axis.x - x * axis.y + side * 0.5f), (int16)(0), (int16)(side - 1));
  const Colours colours = colours_at((global const ulong*)tile->texture, row * side + column);
  const float16 seen = as_float16(as_int16(pixel->clear) & is_open(pixel)) * (1.0f / 65535);
  pixel->colour += (float4)(mean_of(colours.red * seen), mean_of(colours.green * seen),
                            mean_of(colours.blue * seen), mean_of(colours.alpha * seen));
  pixel->clear = max(pixel->clear - colours.alpha * seen, (float16)(0));
  return any_sample(is_open(pixel));
}

#else

// Returns whether anything beneath can still show.
INLINE bool add_tile(Square* square, const Prototile* tile, float2 centre, float2 unit) {
  const int16 covered =
      covered_samples(&square->pixel, tile->constants, centre, unit) & is_open(&square->pixel);
  if (!any_sample(covered)) return true;
  const float4 colour = texture_at(tile->constants, tile->texture, -centre.x * unit.x - centre.y * unit.y,
                                   centre.x * unit.y - centre.y * unit.x);
  const float16 seen = as_float16(as_int16(square->pixel.clear) & covered);
  const float16 alphas =
      sampled_alphas(&square->pixel, tile->constants, tile->texture, centre, unit, colour.w);
  square->pixel.colour += colour * weight_of(tile->constants, seen, alphas, colour.w);
  square->pixel.clear -= seen * alphas;
  return any_sample(is_open(&square->pixel));
}

#endif

INLINE float4 colour_in(const Square* square, int x, int y, float4 background) {
  return square->pixel.colour + background * mean_of(square->pixel.clear);
}

#else

#define GROUPS_ACROSS (SQUARE / 4)
// A work-item takes the groups of a whole square. On a GPU, whose stacks must be small, it takes just one.
#define GROUPS (ITEM_SIDE * ITEM_SIDE / 16)
#define PIXEL_LANES (int16)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)

// The light that reaches a sample is its `clear` times its pixel's `dimming`, so a tile that covers a whole
// pixel need not touch its samples.
typedef struct {
  float16 red, green, blue, alpha;
  float16 dimming;
  float16 mean_clear;
  // The pixels through which something can still show.
  int16 is_open;
  Pixel pixels[16];
} Group;

typedef struct {
  Group groups[GROUPS];
  // The first one's number in the square.
  int first;
  // A bit for each group that has an open pixel.
  int open;
  int turns;
} Square;

INLINE float2 middle_of_group(uint group) {
  return (float2)(group % GROUPS_ACROSS * 4, group / GROUPS_ACROSS * 4) + (2 - SQUARE / 2);
}

INLINE void start_square(Square* square, int x, int y, int4 region) {
  square->first = y % SQUARE / 4 * GROUPS_ACROSS + x % SQUARE / 4;
  square->open = 0;
  for (int index = 0; index < GROUPS; ++index) {
    Group* group = &square->groups[index];
    const int left = x + index % GROUPS_ACROSS * 4;
    const int top = y + index / GROUPS_ACROSS * 4;
    const int16 across = left + (PIXEL_LANES & 3);
    const int16 down = top + (PIXEL_LANES >> 2);
    group->red = group->green = group->blue = group->alpha = 0;
    group->dimming = group->mean_clear = 1;
    group->is_open = (across >= region.x) & (down >= region.y) & (across <= region.z) & (down <= region.w);
    square->open |= any_sample(group->is_open) << index;
    for (int lane = 0; lane < 16; ++lane) start_pixel(&group->pixels[lane], left + lane % 4, top + lane / 4);
  }
}

// A pixel of margin makes the test certain, whatever the rounding.
INLINE bool reaches(const Square* square, float2 centre, float radius) {
  const float2 beyond = max(fabs(centre) - (SQUARE / 2 + 1), (float2)(0));
  return beyond.x * beyond.x + beyond.y * beyond.y <= radius * radius;
}

INLINE bool may_show(const Prototile* tile, float x, float y) {
  global const struct FreeConstants* constants = tile->constants;
  const float right = constants->texture_width - 1;
  const float bottom = constants->texture_height - 1;
  const int u = (int)clamp(right * 0.5f + x * constants->texels_across, 0.0f, right);
  const int v = (int)clamp(bottom * 0.5f + y * constants->texels_down, 0.0f, bottom);
  return tile->clear_map[(v >> constants->clear_shift) * constants->clear_stride +
                         (u >> constants->clear_shift)] != 0;
}

INLINE int joined_bits(int16 bits) {
  const long4 four = as_long8(bits).lo | as_long8(bits).hi;
  const long one = four.x | four.y | four.z | four.w;
  return (int)(one | one >> 32);
}

INLINE Colours between(Colours a, Colours b, float16 share) {
  const Colours colours = {a.red + (b.red - a.red) * share, a.green + (b.green - a.green) * share,
                           a.blue + (b.blue - a.blue) * share, a.alpha + (b.alpha - a.alpha) * share};
  return colours;
}

// As `texture_at`, but with 65535 for full.
INLINE Colours textures_at(const Prototile* tile, float16 x, float16 y) {
  global const struct FreeConstants* constants = tile->constants;
  const int width = constants->texture_width;
  const float16 right = width - 1;
  const float16 bottom = constants->texture_height - 1;
  const float16 u = clamp(right * 0.5f + x * constants->texels_across, (float16)(0), right);
  const float16 v = clamp(bottom * 0.5f + y * constants->texels_down, (float16)(0), bottom);
  const int16 column = min(convert_int16(u), (int16)(width - 2));
  const int16 row = min(convert_int16(v), (int16)(constants->texture_height - 2));
  const int16 index = row * width + column;
  const float16 across = SHARE_OF_NEXT(u - convert_float16(column));
  global const ulong* texels = (global const ulong*)tile->texture;
  return between(between(colours_at(texels, index), colours_at(texels + 1, index), across),
                 between(colours_at(texels + width, index), colours_at(texels + width + 1, index), across),
                 SHARE_OF_NEXT(v - convert_float16(row)));
}

INLINE float16 only(float16 values, int16 mask) {
  return as_float16(as_int16(values) & mask);
}

// `centre` counts from the group's middle.
INLINE void add_to_group(Square* square, int index, const Prototile* tile, float2 centre, float2 unit) {
  global const struct FreeConstants* constants = tile->constants;
  Group* group = &square->groups[index];
  const float middle_x = -centre.x * unit.x - centre.y * unit.y;
  const float middle_y = centre.x * unit.y - centre.y * unit.x;
  const float reach = 4 * constants->sample_reach + constants->slack;
  if (fabs(middle_x) > constants->half_width + reach || fabs(middle_y) > constants->half_height + reach ||
      !may_show(tile, middle_x, middle_y))
    return;
  const float16 x = convert_float16(PIXEL_LANES & 3) - 1.5f - centre.x;
  const float16 y = convert_float16(PIXEL_LANES >> 2) - 1.5f - centre.y;
  const float16 across = x * unit.x + y * unit.y;
  const float16 down = y * unit.x - x * unit.y;
  const int16 near =
      covers(constants, across, down, constants->slack + constants->sample_reach) & group->is_open;
  if (!any_sample(near)) return;
  const Colours colours = textures_at(tile, across, down);
  const float16 alpha = colours.alpha * (1.0f / 65535);

  int16 inside = covers(constants, across, down, -constants->sample_reach) & near;
  if (constants->points_side != 0) inside &= (alpha == 0) | (alpha >= 1);
  float16 seen = only(group->mean_clear, inside);
  int cut = joined_bits(near & ~inside & (alpha > 0) & (int16)(1) << PIXEL_LANES);
  if (cut != 0) {
    float alphas[16];
    vstore16(alpha, 0, alphas);
    float16 seen_in_cut = 0;
    for (; cut != 0; cut &= cut - 1, ++square->turns) {
      const int lane = lowest_bit(cut);
      Pixel* pixel = &group->pixels[lane];
      const float2 from_pixel = centre - (float2)((lane & 3) - 1.5f, (lane >> 2) - 1.5f);
      const float16 samples = only(pixel->clear, covered_samples(pixel, constants, from_pixel, unit));
      const float16 own = sampled_alphas(pixel, constants, tile->texture, from_pixel, unit, alphas[lane]);
      pixel->clear -= samples * own;
      seen_in_cut += only((float16)(weight_of(constants, samples, own, alphas[lane])), PIXEL_LANES == lane);
    }
    group->mean_clear -= seen_in_cut * alpha;
    seen += seen_in_cut;
  }
  const float16 weight = seen * group->dimming * (1.0f / 65535);
  group->red += colours.red * weight;
  group->green += colours.green * weight;
  group->blue += colours.blue * weight;
  group->alpha += colours.alpha * weight;
  group->dimming *= 1 - only(alpha, inside);
  group->is_open &= group->dimming * group->mean_clear > 1.0f / OPAQUE_WITHIN;
  square->open &= ~(!any_sample(group->is_open) << index);
}

INLINE bool add_tile(Square* square, const Prototile* tile, float2 centre, float2 unit) {
  for (int rest = square->open; rest != 0; rest &= rest - 1, ++square->turns)
    add_to_group(square, lowest_bit(rest), tile, centre - middle_of_group(square->first + lowest_bit(rest)),
                 unit);
  return square->open != 0;
}

INLINE float4 colour_in(const Square* square, int x, int y, float4 background) {
  const Group* group = &square->groups[y / 4 * GROUPS_ACROSS + x / 4];
#define OF_PIXEL(values) ((const float*)&group->values)[y % 4 * 4 + x % 4]
  return (float4)(OF_PIXEL(red), OF_PIXEL(green), OF_PIXEL(blue), OF_PIXEL(alpha)) +
         background * max(OF_PIXEL(dimming) * OF_PIXEL(mean_clear), 0.0f);
#undef OF_PIXEL
}

#endif
