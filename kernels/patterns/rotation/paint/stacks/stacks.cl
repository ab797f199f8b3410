// Finds any layer of any stack, or counts its layers, as lattice/stack.cpp does on the host.

#if ANSWER == ANSWER_DEPTH
typedef long Answer;
#else
typedef uint Answer;
#endif

// These are those of the tree in hand.
#define FACETS (tree->query->facets)
#define PARTS (tree->query->side * tree->query->side)
#define COUNTS_ALL ((ANSWER == ANSWER_DEPTH) | (ANSWER == ANSWER_DEPTH_COLOUR))
#define NEEDS_INDEX (ANSWER == ANSWER_ITERATION_COLOUR)

typedef struct {
  global const struct StackQuery* query;
  global const ushort* parts;
  // With TRIANGLES, the matrices of triangles.cl instead, and for periods their automaton.
  global const ulong* words;
  global const uint* tiles;
  global const uint* palette;
} Tree;

#define TREE_ARGUMENTS                                                                          \
  global const struct StackQuery *query, global const ushort *parts, global const ulong *words, \
      global const uint *tiles, global const uint *palette
#define TREE \
  { query, parts, words, tiles, palette }

// By level: the entry of `parts` that leads down to it, and how many of the stack's tiles a copy in each
// place has.
typedef struct {
  ushort entries[MAX_LEVELS];
  ulong counts[MAX_LEVELS + 1][MAX_TILES];
} Path;

// Goes up a level, and returns the part that the block was. Only constants divide quickly.
INLINE int ascend(const Tree* tree, ulong* x, ulong* y) {
  const int side = tree->query->side;
  const ulong column = side == 2 ? *x / 2 : *x / 3;
  const ulong row = side == 2 ? *y / 2 : *y / 3;
  const int part = (*y - row * side) * side + *x - column * side;
  *x = column;
  *y = row;
  return part;
}

// Returns the block's layout.
INLINE int descend(const Tree* tree, Path* path, long column, long row) {
  ulong x = (ulong)column + tree->query->root_offset;
  ulong y = (ulong)row + tree->query->root_offset;
  for (int level = 0; level < tree->query->levels; ++level) path->entries[level] = ascend(tree, &x, &y);
  int layout = x < ROOT_SIDE && y < ROOT_SIDE ? tree->query->roots[y * ROOT_SIDE + x] : 0;
  for (int level = tree->query->levels - 1; level >= 0 && layout != 0; --level) {
    path->entries[level] += layout * PARTS;
    layout = tree->parts[path->entries[level]];
  }
  return layout;
}

// Returns the first level whose counts tell which tile is wanted.
INLINE int count_upwards(const Tree* tree, Path* path) {
  // Without duplicates, a layout is the whole stack.
  if (!(tree->query->has_duplicates | NEEDS_INDEX)) return 0;
  int level = 0;
  for (; level < tree->query->levels; ++level) {
    const ulong* below = path->counts[level];
    if (!(COUNTS_ALL | NEEDS_INDEX)) {
      int first = 0;
      while (below[first] == 0) ++first;
      if (below[first] > tree->query->layer) break;
    }
    for (int place = 0; place < MAX_TILES; ++place) {
      ulong sum = 0;
      for (ulong word = tree->words[path->entries[level] * MAX_TILES + place]; word != 0; word >>= 8) {
        sum += below[(word & 15) - 1];
      }
      path->counts[level + 1][place] = sum;
    }
  }
  return level;
}

INLINE uint depth_colour(const Tree* tree, ulong depth) {
  int step = 0;
  // By the sign, as a branch would be a coin toss.
#pragma unroll
  for (int leap = DEPTH_STEPS / 2; leap > 0; leap /= 2)
    step += leap * (int)((tree->query->depth_steps[step + leap] - depth - 1) >> 63);
  return tree->palette[step];
}

// See lattice/period_automaton.hpp.
INLINE uint period_colour(const Tree* tree, long column, long row, int facet) {
  // A block's other facet is half of the next block's cell.
  if (FACETS == 2 && facet != ((column ^ row) & 1)) ++column;
  const int own_facet = FACETS == 2 ? (column ^ row) & 1 : 0;
  Path path;
  global const uint* tile = tree->tiles + descend(tree, &path, column, row) * (MAX_TILES + 1);
  while (*tile != 0 && (*tile >> (TILE_FACETS_SHIFT + own_facet) & 1) == 0) ++tile;
  if (*tile == 0) return tree->query->background;
  ulong x = (ulong)column + tree->query->root_offset;
  ulong y = (ulong)row + tree->query->root_offset;
  global const ulong* state = tree->words;
  for (int level = 0; level <= tree->query->levels; ++level) {
    if (state[PARTS + (FACETS == 2 ? (x ^ y) & 1 : 0)] == (*tile & ((1 << TILE_FACETS_SHIFT) - 1)))
      return depth_colour(tree, level);
    state = tree->words + state[ascend(tree, &x, &y)] * (PARTS + 2);
  }
  return depth_colour(tree, MAX_LEVELS + 1);
}

INLINE Answer answer_for(const Tree* tree, long column, long row, int facet) {
  const Answer nothing = ANSWER == ANSWER_DEPTH  ? -1
                         : ANSWER == ANSWER_TILE ? 0
                                                 : (Answer)tree->query->background;
  if (ANSWER == ANSWER_PERIOD_COLOUR) return period_colour(tree, column, row, facet);
  if (TRIANGLES) {
    const ulong layers =
        layers_of_cell((global const uchar*)tree->words, tree->query->levels, column, row, facet);
    return layers == 0 ? nothing : ANSWER == ANSWER_DEPTH ? layers - 1 : depth_colour(tree, layers - 1);
  }
  Path path;
  global const uint* tiles = tree->tiles + descend(tree, &path, column, row) * (MAX_TILES + 1);
  ulong covering = 0;
  for (int place = 0; place < MAX_TILES; ++place) {
    covering += path.counts[0][place] = tiles[place] >> (TILE_FACETS_SHIFT + facet) & 1;
  }
  if (covering == 0) return nothing;
  int level = count_upwards(tree, &path);
  if (COUNTS_ALL) {
    ulong layers = 0;
    for (int place = 0; place < MAX_TILES; ++place) layers += path.counts[level][place];
    return ANSWER == ANSWER_DEPTH ? layers - 1 : depth_colour(tree, layers - 1);
  }

  ulong layer = tree->query->layer;
  int place = 0;
  for (; place < MAX_TILES && layer >= path.counts[level][place]; ++place) layer -= path.counts[level][place];
  if (place == MAX_TILES) return nothing;
  int iteration = 0;
  if (NEEDS_INDEX) {
    // Only the copies of an odd last 2-way iteration are turned at the root.
    const uint root =
        level == 0 ? tiles[place] : tree->tiles[path.entries[level - 1] / PARTS * (MAX_TILES + 1) + place];
    if ((root >> TILE_ROTATION_SHIFT & 15) != 0) iteration = 2 * level + 1;
  }
  while (level-- > 0) {
    ulong word = tree->words[path.entries[level] * MAX_TILES + place];
    for (; layer >= path.counts[level][(word & 15) - 1]; word >>= 8)
      layer -= path.counts[level][(word & 15) - 1];
    place = (word & 15) - 1;
    const int copy = word >> 4 & 15;
    if (iteration == 0 && copy != 0)
      iteration = tree->query->side == 2 ? level + 1 : 2 * level + (copy < 3 ? 1 : 2);
  }
  if (NEEDS_INDEX) return tree->palette[iteration];
  const uint tile = tiles[place] & ((1 << TILE_FACETS_SHIFT) - 1);
  return ANSWER == ANSWER_TILE ? tile : tree->palette[tile * FACETS + facet];
}

// The answers for each facet of `columns` blocks a row.
kernel void answer_cells(global Answer* answers, int columns, long first_column, long first_row,
                         TREE_ARGUMENTS) {
  const Tree tree = TREE;
  const int column = get_global_id(0);
  if (column >= columns) return;
  for (int facet = 0; facet < query->facets; ++facet)
    answers[(get_global_id(1) * columns + column) * query->facets + facet] =
        answer_for(&tree, first_column + column, first_row + (long)get_global_id(1), facet);
}
