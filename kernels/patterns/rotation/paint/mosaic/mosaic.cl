// Paints cells whose stacks were composited in advance. src/patterns/rotation/paint/mosaic/mosaic.hpp has the
// idea.
//
// The pictures of all cells, side by side, make one grid of texels that is finer than the pixels. A work-item
// adds the rows of texels under its pixels into one line, and then filters that line across.
//
//   DEEP    1 if a texel's channels have 16 bits, and 0 for 8. They are red, blue, green and alpha.
//   GROUP   The texels that are added at once: 4, or 1 for narrow blocks. Runs are padded to whole groups.
//   TAPS    The texels across that a pixel's filter can reach.

#if DEEP
typedef ushort Channel;
#else
typedef uchar Channel;
#endif

#if GROUP == 4
typedef float16 Group;
#define load_texels(channels) convert_float16(vload16(0, channels))
#else
typedef float4 Group;
#define load_texels(channels) convert_float4(vload4(0, channels))
#endif

typedef struct __attribute__((packed, aligned(16))) {
  Group sum;
} LooseGroup;

// `line` holds `length` texels, and has room for a group before and after them. `left` is the block's edge in
// it.
INLINE void add_run(float4* line, int length, int left, struct TexelRun run, global const Channel* picture,
                    float weight, float next_weight) {
  const int start = left + run.start;
  const int end = min(run.count, length - start);
  global const Channel* texels = picture + 4 * run.offset;
  if (GROUP == 1 || next_weight != 0) {
    global const Channel* next = texels + 4 * run.picture_size;
    for (int at = max(-start, 0) & -GROUP; at < end; at += GROUP)
      ((LooseGroup*)(line + start + at))->sum +=
          load_texels(texels + 4 * at) * weight + load_texels(next + 4 * at) * next_weight;
  } else {
    for (int at = max(-start, 0) & -GROUP; at < end; at += GROUP)
      ((LooseGroup*)(line + start + at))->sum += load_texels(texels + 4 * at) * weight;
  }
}

// Filters the line across, lays it on the background, and stores `pixels` of them from `x` on.
INLINE void store_line(const float4* line, global const int* across, global const float* weights,
                       uint background, global uint* row, int x, int pixels) {
  const float4 ground = convert_float4(as_uchar4(background)).xzyw * (1.0f / 255);
  float4 sums[SEGMENT] __attribute__((aligned(64)));
  for (int pixel = 0; pixel < pixels; ++pixel) {
    const uint place = across[x + pixel];
    global const float* weight = weights + (place & (TEXEL_STEPS - 1)) * TAPS;
    const float4* texel = line + (place >> TEXEL_BITS);
    float4 sum = texel[0] * weight[0];
#pragma unroll
    for (int tap = 1; tap < TAPS; ++tap) sum += texel[tap] * weight[tap];
    sums[pixel] = sum + ((float)FULL - sum.wwww) * ground;
  }
  for (int start = 0; start < pixels; start += WIDTH) {
    ushort channels[4 * WIDTH] __attribute__((aligned(128)));
#pragma unroll
    for (int quarter = 0; quarter < 4; ++quarter)
      ((WIDE(ushort)*)channels)[quarter] =
          WIDE(convert_ushort)(clamped(to_ints(((Floats*)(sums + start))[quarter] + 0.5f), FULL));
    const WIDE(ulong) each = *(WIDE(ulong)*)channels;
    const Pixels result = {WIDE(convert_uint)(each), WIDE(convert_uint)(each >> 32)};
    store_pixels(result, row, x + start);
  }
}

// `across` and `down` give where each pixel's filter starts, in 1/256 texel from the first block. `weights`
// has TAPS for each such fraction across, and after them `taps_down` for each one down. `grid` is a block's
// size in texels.
kernel void paint_mosaic(global uint* image, int width, global const struct FacetPicture* facets, int columns,
                         int facets_in_block, global const int* across, global const int* down,
                         global const float* weights, int taps_down, int2 grid,
                         global const struct TexelRun* runs, global const Channel* texels, uint background) {
  // A core takes its work-items one after another. Going down first, it reads each picture in order.
  const uint item = get_global_id(1) * get_global_size(0) + get_global_id(0);
  const int x = (RUN > 1 ? item / (uint)get_global_size(1) : get_global_id(0)) * SEGMENT;
  const int y = RUN > 1 ? item % (uint)get_global_size(1) : get_global_id(1);
  if (x >= width) return;
  const int pixels = min(width - x, SEGMENT);
  const int first = across[x] >> TEXEL_BITS;
  const int length = (across[x + pixels - 1] >> TEXEL_BITS) + TAPS - first;
  float4 padded_line[SEGMENT * MOST_TEXELS_PER_PIXEL + TAPS + 3 * GROUP] __attribute__((aligned(64)));
  for (int at = 0; at < length + 2 * GROUP; at += GROUP) *(Group*)(padded_line + at) = 0;
  float4* line = padded_line + GROUP;

  const int top = down[y];
  const int first_block = first / grid.x;
  for (int tap = 0; tap < taps_down; ++tap) {
    const float weight = weights[TEXEL_STEPS * TAPS + (top & (TEXEL_STEPS - 1)) * taps_down + tap] *
                         ((float)FULL / (DEEP ? 65535 : 255));
    if (weight == 0) continue;
    const int row = (top >> TEXEL_BITS) + tap;
    global const struct TexelRun* row_runs = runs + row % grid.y;
    global const struct FacetPicture* facet =
        facets + (row / grid.y * columns + first_block) * facets_in_block;
    for (int left = first_block * grid.x - first; left < length; left += grid.x) {
      for (int each = 0; each < facets_in_block; ++each, ++facet) {
        if (facet->runs == 0) continue;
        const float next_weight = weight * ((float)facet->blend * (1.0f / BLEND_STEPS));
        add_run(line, length, left, row_runs[facet->runs], texels + 4 * (size_t)facet->first_texel,
                weight - next_weight, next_weight);
      }
    }
  }

  store_line(line - first, across, weights, background, image + y * WORDS_IN_ROW(width), x, pixels);
}
