// Finds the tile transforms at each block of a region by walking down the merged index tree, whose parts
// are SIDE x SIDE blocks.

// `tops` are the layouts DEVICE_LEVELS up, and `start` is the first block's place among their parts.
// A work-item resolves what one row has under one of them. The last step may give other names to the layouts.
kernel void resolve_layouts(global ushort* layouts, int columns, global const ushort* tops, int top_columns,
                            int2 start, global const ushort* parts, global const ushort* last_parts) {
  const int top = get_global_id(0);
  if (top >= top_columns) return;
  const int y = get_global_id(1) + start.y;
  global ushort* row = layouts + get_global_id(1) * columns;

  global const ushort* coarse = parts + y / (SIDE * SIDE) % SIDE * SIDE;
  global const ushort* middle = parts + y / SIDE % SIDE * SIDE;
  global const ushort* fine = last_parts + y % SIDE * SIDE;
  const int root = tops[y / (SIDE * SIDE * SIDE) * top_columns + top];
  int x = top * SIDE * SIDE * SIDE - start.x;
  for (int a = 0; a < SIDE; ++a) {
    const int grandparent = coarse[root * SIDE * SIDE + a];
    for (int b = 0; b < SIDE; ++b) {
      const int parent = middle[grandparent * SIDE * SIDE + b];
      for (int c = 0; c < SIDE; ++c, ++x) {
        if (x >= 0 && x < columns) row[x] = fine[parent * SIDE * SIDE + c];
      }
    }
  }
}
