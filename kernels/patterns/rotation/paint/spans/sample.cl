// The colours of one tile. Sprites are only a cache of `sample_tile`: with or without, the bytes are the
// same.

#if TEXEL_WORDS == 2

// Premultiplied, with 16 bits a channel and 65535 for full.
typedef Pixels Texels;

// 256 times the value that lies `weight` 256ths of the way from `a` to `b`.
INLINE Uints mixed(Uints a, Uints b, Uints weight) {
  return (a << 8) + (b - a) * weight;
}

INLINE Uints bilinear_channel(Corners c, int shift, Uints right, Uints down) {
  const Uints top = mixed(c.top_left >> shift & 0xffffu, c.top_right >> shift & 0xffffu, right);
  const Uints bottom = mixed(c.bottom_left >> shift & 0xffffu, c.bottom_right >> shift & 0xffffu, right);
  return (mixed(top, bottom, down) + 0x8000u) >> 16;
}

#else

typedef WIDE(ulong) Pairs;

// Two neighbouring words for each lane. One load for both is twice as fast as two.
INLINE Pairs gather_pairs(global const uint* table, Ints index) {
#define PAIR(lane) as_ulong(vload2(0, table + index.lane))
  return (Pairs)(EACH_LANE(PAIR));
#undef PAIR
}

// RGBA bytes.
typedef Uints Texels;

// Two channels at once.
INLINE Uints bilinear_channel(Corners c, int shift, Uints right, Uints down) {
  const Uints top = MIXED_PAIRS(c.top_left >> shift & LOW_BYTES, c.top_right >> shift & LOW_BYTES, right);
  const Uints bottom =
      MIXED_PAIRS(c.bottom_left >> shift & LOW_BYTES, c.bottom_right >> shift & LOW_BYTES, right);
  return MIXED_PAIRS(top, bottom, down);
}

#endif

INLINE Uints bilinear(Corners corners, Uints right, Uints down) {
  const int shift = 8 * TEXEL_WORDS;
  return bilinear_channel(corners, 0, right, down) | bilinear_channel(corners, shift, right, down) << shift;
}

// The first lane is (x, y) phases from the tile's centre.
INLINE Texels sample_tile(global const struct CopyConstants* constants, global const uint* texture,
                          int rotation, int x, int y) {
  global const struct TextureMap* map = &constants->maps[rotation];
  const Floats across = to_floats(x + LANES * PHASES);
  const int stride = constants->texture_width;
  // The texture's last row and column are there only to be neighbours.
  const Ints u = clamped(to_ints(across * map->u_per_x + ((float)y * map->u_per_y + map->u_at_centre)),
                         (stride - 2) * 256);
  const Ints v = clamped(to_ints(across * map->v_per_x + ((float)y * map->v_per_y + map->v_at_centre)),
                         (constants->texture_height - 2) * 256);
  const Ints index = (v >> 8) * stride + (u >> 8);
  const Uints right = as_uints(next_weight(u, constants->is_nearest));
  const Uints down = as_uints(next_weight(v, constants->is_nearest));
#if TEXEL_WORDS == 2
  Corners red_blue, green_alpha;
  gather_corners(&red_blue, &green_alpha, texture, index, stride);
  return (Texels){bilinear(red_blue, right, down), bilinear(green_alpha, right, down)};
#else
  const Pairs top = gather_pairs(texture, index);
  const Pairs bottom = gather_pairs(texture + stride, index);
#define WORDS_OF(pairs) WIDE(convert_uint)(pairs), WIDE(convert_uint)((pairs) >> 32)
  return bilinear((Corners){WORDS_OF(top), WORDS_OF(bottom)}, right, down);
#endif
}
