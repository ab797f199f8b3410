// Computes tile transforms from indices. A work-item takes a family: the `family` tiles whose indices differ
// only in their lowest digits. It turns the family's copy of a small pattern about each later pivot, from the
// last iteration down, and then places the members from a table.

#define MAX_ITERATIONS 60

// `digits` are the first family's `levels` upper digits in base ORDER, lowest first, and `steps` has each
// such level's pivot step in every rotation. `table` gets `count` columns, then as many rows, then rotations.
// `members` has the same three for a family, in every rotation. The first `skip` members are left out.
kernel void place_tiles(int family, global long* table, int count, int skip, global const uchar* digits,
                        int levels, long2 last_pivot, global const long2* steps,
                        global const short* members) {
  const int first = (int)get_global_id(0) * family - skip;
  if (first >= count) return;

  uchar own[MAX_ITERATIONS];
  uint carry = get_global_id(0);
  for (int level = 0; level < levels; ++level) {
    carry += digits[level];
    own[level] = carry % ORDER;
    carry /= ORDER;
  }
  long2 centre = last_pivot;
  int rotation = 0;
  for (int level = levels - 1; level >= 0; --level) {
    rotation += own[level];
    if (rotation >= ORDER) rotation -= ORDER;
    centre -= steps[level * ORDER + rotation];
  }

  global uchar* rotations = (global uchar*)(table + 2 * count);
  global const short* columns = members + rotation * 3 * family;
  global const short* rows = columns + family;
  global const short* turns = rows + family;
  const int end = min(family, count - first);
  int member = max(-first, 0);
  for (; member + 8 <= end; member += 8) {
    vstore8(centre.x + convert_long8(vload8(0, columns + member)), 0, table + (first + member));
    vstore8(centre.y + convert_long8(vload8(0, rows + member)), 0, table + (count + first + member));
    vstore8(convert_uchar8(vload8(0, turns + member)), 0, rotations + (first + member));
  }
  for (; member < end; ++member) {
    table[first + member] = centre.x + columns[member];
    table[count + first + member] = centre.y + rows[member];
    rotations[first + member] = turns[member];
  }
}
