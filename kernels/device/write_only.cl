// Only writes its buffer: the speed that no raster kernel can pass.

kernel void only_write(global uint* image, int words) {
  const int start = get_global_id(0) * SEGMENT;
  for (int at = start; at < start + SEGMENT && at + WIDTH <= words; at += WIDTH) {
    store_vector(as_uints(at + LANES), image + at);
  }
}
