// Finds the tile transforms at each block of a region by walking down the merged index tree, whose parts
// are `side` x `side` blocks.

// `tops` are the layouts DEVICE_LEVELS up, and `start` is the first block's place among their parts.
// A work-item resolves what one row has under one of them. The last step may give other names to the layouts.
INLINE void resolve_row(global ushort* layouts, int columns, global const ushort* tops, int top_columns,
                        int2 start, global const ushort* parts, global const ushort* last_parts, int side) {
  const int top = get_global_id(0);
  if (top >= top_columns) return;
  const int y = get_global_id(1) + start.y;
  global ushort* row = layouts + get_global_id(1) * columns;

  global const ushort* coarse = parts + y / (side * side) % side * side;
  global const ushort* middle = parts + y / side % side * side;
  global const ushort* fine = last_parts + y % side * side;
  const int root = tops[y / (side * side * side) * top_columns + top];
  int x = top * side * side * side - start.x;
  for (int a = 0; a < side; ++a) {
    const int grandparent = coarse[root * side * side + a];
    for (int b = 0; b < side; ++b) {
      const int parent = middle[grandparent * side * side + b];
      for (int c = 0; c < side; ++c, ++x) {
        if (x >= 0 && x < columns) row[x] = fine[parent * side * side + c];
      }
    }
  }
}

// Each call is compiled for its own side.
kernel void resolve_layouts(global ushort* layouts, int columns, global const ushort* tops, int top_columns,
                            int2 start, global const ushort* parts, global const ushort* last_parts,
                            int side) {
  if (side == 2) resolve_row(layouts, columns, tops, top_columns, start, parts, last_parts, 2);
  if (side == 3) resolve_row(layouts, columns, tops, top_columns, start, parts, last_parts, 3);
}
