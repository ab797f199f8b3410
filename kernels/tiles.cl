// Computes tile transforms from indices. A work-item takes a family: the FAMILY tiles whose indices differ
// only in their lowest digits. It turns the family's copy of a small pattern about each later pivot, from the
// last iteration down, and then places the members from a table.

#define MAX_ITERATIONS 60

// `digits` are the first family's `levels` upper digits in base ORDER, lowest first, and `steps` has each
// such level's pivot step in every rotation. `members` has each member's centre and rotation, in every
// rotation. The first `skip` members are left out. `table` gets `count` columns, then as many rows, then
// rotations.
kernel void place_tiles(global long* table, int count, int skip, global const uchar* digits, int levels,
                        long2 last_pivot, global const long2* steps, global const int4* members) {
  const int first = (int)get_global_id(0) * FAMILY - skip;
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
  for (int member = max(-first, 0); member < min(FAMILY, count - first); ++member) {
    const int4 place = members[rotation * FAMILY + member];
    table[first + member] = centre.x + place.x;
    table[count + first + member] = centre.y + place.y;
    rotations[first + member] = place.z;
  }
}
