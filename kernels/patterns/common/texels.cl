// Premultiplied colours from 0 to 1: reading them from the host's PackedTexels, and writing them as pixels.

typedef struct {
  Floats red, green, blue, alpha;
} Colours;

INLINE Colours colours(Floats red, Floats green, Floats blue, Floats alpha) {
  Colours all;
  all.red = red;
  all.green = green;
  all.blue = blue;
  all.alpha = alpha;
  return all;
}

INLINE Colours added(Colours sum, Colours more, Floats weight) {
  return colours(sum.red + more.red * weight, sum.green + more.green * weight, sum.blue + more.blue * weight,
                 sum.alpha + more.alpha * weight);
}

#define NO_COLOURS colours(0, 0, 0, 0)
#define HAS_DEEP_TEXELS (BITS == 16 || CHANNELS == 4)
#define TEXEL_UNIT (HAS_DEEP_TEXELS ? 1.0f / 65535 : 1.0f / 255)

INLINE Floats field(Uints words, int shift, uint mask) {
  return to_floats(as_ints(words >> shift & mask));
}

// In units of TEXEL_UNIT.
INLINE Colours texels_at(global const uint* texels, Ints index) {
#if HAS_DEEP_TEXELS
  const Uints first = gather(texels, 2 * index);
  const Uints second = gather(texels + 1, 2 * index);
  return colours(field(first, 0, 0xffff), field(second, 0, 0xffff), field(first, 16, 0xffff),
                 field(second, 16, 0xffff));
#else
  const Uints word = gather(texels, index);
  return colours(field(word, 0, 0xff), field(word, 8, 0xff), field(word, 16, 0xff), field(word, 24, 0xff));
#endif
}

// Between the texels at `a` and `b` above, and `c` and `d` below.
INLINE Colours interpolated(global const uint* texels, Ints a, Ints b, Ints c, Ints d, Floats right,
                            Floats down) {
#if NEAREST
  right = floor(right + 0.5f);
  down = floor(down + 0.5f);
#endif
  const Floats below = down * TEXEL_UNIT;
  const Floats above = TEXEL_UNIT - below;
  Colours sum = added(NO_COLOURS, texels_at(texels, a), (1 - right) * above);
  sum = added(sum, texels_at(texels, b), right * above);
  sum = added(sum, texels_at(texels, c), (1 - right) * below);
  return added(sum, texels_at(texels, d), right * below);
}

INLINE Uints fine_channel(Floats value) {
  return as_uints(clamped(to_ints(value * (float)FULL + 0.5f), FULL));
}

// `background` holds four bytes.
INLINE Pixels pixels_over(Colours top, uint background) {
  const Uints bytes = background;
  const Colours sum = added(
      top,
      colours(field(bytes, 0, 0xff), field(bytes, 8, 0xff), field(bytes, 16, 0xff), field(bytes, 24, 0xff)),
      (1 - top.alpha) * (1.0f / 255));
  Pixels pixels;
  pixels.red_blue = fine_channel(sum.red) | fine_channel(sum.blue) << 16;
  pixels.green_alpha = fine_channel(sum.green) | fine_channel(sum.alpha) << 16;
  return pixels;
}

INLINE void store_over(Colours top, uint background, global uint* row, int x) {
  store_pixels(pixels_over(top, background), row, x);
}
