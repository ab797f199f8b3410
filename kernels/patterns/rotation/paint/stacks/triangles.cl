// Counts the layers of a 5-way cell, many levels at a step.
//
// The idea. A copy of any level is centred on a point of that level's triangular lattice, and consists of six
// copies on the middles of the edges that meet there. So from one level to the next, the middle of each edge
// gets the sum of the counts at its ends. That is linear, so the counts on a triangle's corners follow from
// those of the triangle that holds it some levels up, by a 3 x 3 matrix that depends only on where it lies in
// that one.
//
// A point is (i, j), along the x axis and 60 degrees below it. The rhombus (i, j) has the lower triangle with
// the corners (i, j), (i + 1, j), (i, j + 1), and the upper one, which has (i + 1, j + 1) in place of the
// first.
//
// The invariant. The cell's layers are `form` times the counts on the corners of the triangle in hand. At the
// top, only the last pivot has a count, which is 1.
//
// A worked case. After one iteration the lower cell at (0, 0) has the counts 0, 1 and 1, so it has two
// layers.

// Takes the form up by so many levels.
INLINE void raise_form(ulong* form, global const uchar* matrices, int levels, long* i, long* j, int* upper) {
  const int last = (1 << levels) - 1;
  const int across = *i & last;
  const int down = *j & last;
  global const uchar* matrix = matrices + 9 * ((*upper << levels | down) << levels | across);
  const ulong first = form[0] * matrix[0] + form[1] * matrix[1] + form[2] * matrix[2];
  const ulong second = form[0] * matrix[3] + form[1] * matrix[4] + form[2] * matrix[5];
  form[2] = form[0] * matrix[6] + form[1] * matrix[7] + form[2] * matrix[8];
  form[0] = first;
  form[1] = second;
  *upper = (across + down + *upper) >> levels;
  *i >>= levels;
  *j >>= levels;
}

// Which corner of a top triangle is the last pivot, or -1.
INLINE int pivot_corner(long i, long j, int upper) {
  return i == -upper && j == -upper ? 0 : i == -1 && j == 0 ? 1 : i == 0 && j == -1 ? 2 : -1;
}

INLINE ulong layers_of_cell(global const uchar* matrices, int levels, long column, long row, int facet) {
  int upper = facet == 0;
  long i = (column >> 1) - (row >> 1) - (row & ~column & 1) - (upper & ~(column ^ row));
  long j = row;
  const long below_top = (1L << levels) - 1;
  if (pivot_corner(i >> levels, j >> levels, ((i & below_top) + (j & below_top) + upper) >> levels) < 0)
    return 0;

  ulong form[3] = {1, 1, 1};
  for (; levels >= TRIANGLE_LEVELS; levels -= TRIANGLE_LEVELS)
    raise_form(form, matrices, TRIANGLE_LEVELS, &i, &j, &upper);
  raise_form(form, matrices + (9 * 2 << 2 * TRIANGLE_LEVELS), levels, &i, &j, &upper);
  const int corner = pivot_corner(i, j, upper);
  return corner == 0 ? form[0] : corner == 1 ? form[1] : form[2];
}
