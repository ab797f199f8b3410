#pragma once

#include <cstdint>
#include <vector>

#include "whorl/whorl.hpp"

#pragma GCC visibility push(default)

/// What `whorl stats`, `whorl probe`, `whorl tiles` and `whorl mesh` find, as values. The settings are those
/// commands' options, and docs/overlap-depth.md explains the words.
namespace whorl {

/// A count of cells can need 123 bits.
__extension__ using Count = unsigned __int128;

std::string decimal_digits(Count count);

/// How many cells or pixels have an overlap depth from `first` to `last`.
struct DepthCount {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  Count count = 0;
};

/// Of `among` cells, `cells` repeat with a period, and `shortest` of those with no shorter one.
struct PeriodCount {
  std::int64_t period = 0;
  Count cells = 0;
  Count shortest = 0;
  Count among = 0;
};

/// How a figure was found. A counted one is exact, and the others have an error.
enum class Basis { counted, computed, sampled };

/// Of ln L, where L is a cell's layers. The error is an estimate, of the worst of the three.
struct LogLayers {
  double mean = 0;
  double variance = 0;
  double skewness = 0;
  Basis basis = Basis::counted;
  double error = 0;
};

/// The least overlap depth that `share` of the cells do not pass, give or take `error`.
struct Quantile {
  double share = 0;
  std::uint64_t depth = 0;
  double error = 0;
};

/// One point of the multifractal spectrum. The error is an estimate, of the worst of tau, alpha and the
/// dimension.
struct SpectrumPoint {
  double q = 0;
  double tau = 0;
  double alpha = 0;
  double dimension = 0;
  double error = 0;
};

/// The share of the area that lies under `first` to `last` layers of ink.
struct InkShare {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  double share = 0;
  double error = 0;
};

/// Of the pairs of covered cells that lie `dx` cells to the right and `dy` rows down from each other.
struct Correlation {
  int dx = 0;
  int dy = 0;
  /// That show the same piece in the same rotation.
  double same_share = 0;
  /// Pearson's, of the 5-way layers and of their logarithm. They are not a number where the layers do not
  /// vary.
  double layers = 0;
  double log_layers = 0;
};

struct Correlations {
  /// Row by row.
  std::vector<Correlation> offsets;
  Basis same_share_basis = Basis::counted;
  Basis layers_basis = Basis::counted;
  Basis log_layers_basis = Basis::counted;
  /// The largest standard error of a sampled figure.
  double error = 0;
};

/// So many clusters have so many cells.
struct ClusterSize {
  std::uint64_t cells = 0;
  std::uint64_t clusters = 0;
};

/// The regions of cells that are at least so deep, and are joined by their sides. They are always counted.
struct Clusters {
  std::int64_t depth = -1;
  /// The largest first.
  std::vector<ClusterSize> sizes{};
  /// Whether one reaches both the first and the last column, or row.
  bool crosses_across = false;
  bool crosses_down = false;
};

/// A square of cells, row by row, and how often it occurs.
struct PatchCount {
  std::vector<std::int8_t> pieces;
  std::vector<std::int8_t> rotations;
  bool starts_pointing_up = false;
  Count count = 0;
  double share = 0;
};

/// Blocks are of one kind if they look alike on every level.
struct BlockKind {
  /// What its own cell shows.
  int piece = 0;
  int rotation = 0;
  /// The kinds of its parts, row by row.
  std::vector<int> parts;
  /// Its exact frequency is this share of `Substitution::denominator`.
  std::uint64_t numerator = 0;
};

struct Eigenvalue {
  double real = 0;
  double imaginary = 0;
  int multiplicity = 1;
  /// Whole ones are counted, and others computed.
  Basis basis = Basis::counted;
};

/// The rule by which the inside of a pattern grows. Its matrix counts each kind among each kind's parts.
struct Substitution {
  std::vector<BlockKind> kinds;
  std::uint64_t denominator = 1;
  /// The largest first.
  std::vector<Eigenvalue> eigenvalues{};
};

/// What a census is of. A store has only the version.
struct CensusRun {
  std::string version;
  int method = 0;
  int iterations = 0;
  /// X0, Y0, X1 and Y1 in decimal, or nothing for a whole pattern.
  std::vector<std::string> window{};
  /// Only of a free rule.
  int order = 0;
  std::string pivot_x{};
  std::string pivot_y{};
};

/// What a census finds beyond its histogram. Lists and strings are empty where nothing is known.
struct Findings {
  /// The sums of L to L^6 over the cells, in decimal. They are always counted.
  std::vector<std::string> layer_power_sums;
  /// Of L. A normal law has a kurtosis of 3. Both are not a number if all depths are equal.
  double skewness = 0;
  double kurtosis = 0;
  Basis shape_basis = Basis::counted;
  LogLayers log_layers;
  std::vector<Quantile> quantiles;
  Basis quantile_basis = Basis::counted;
  /// In decimal. A window has no count of hidden ones.
  std::string visible_tiles;
  std::string hidden_tiles;
  /// How many tiles show 1, 2 and more cells.
  std::vector<Count> tiles_showing;
  /// The middles of up to 12 of the deepest cells, as "X,Y".
  std::vector<std::string> deepest;
  /// With {"multifractal", "true"}.
  std::vector<SpectrumPoint> multifractal;
  /// With {"patches", "K"}: how many different patches of 1 x 1 to K x K cells are visible.
  std::vector<std::uint64_t> patches;
  /// With {"ink", "true"} or a prototile.
  std::vector<InkShare> ink;
  Basis ink_basis = Basis::computed;
  /// With {"patches", "K"}: up to 10,000 of those of K x K cells, the most frequent first.
  std::vector<PatchCount> patch_counts;
  /// With {"correlation", "R"}, {"clusters", "DEPTH"} and {"substitution", "true"}.
  Correlations correlations;
  Clusters clusters;
  Substitution substitution;
  /// The share of the cells that may lie on the wrong side of the rim of a very large disc or polygon.
  double rim_error = 0;
};

struct Census {
  /// In decimal, as it can need 156 bits. A store has none.
  std::string tiles;
  /// The cells, or a store's pixels, that a tile covers, and a store's other pixels.
  Count covered = 0;
  Count uncovered = 0;
  double area = 0;
  std::uint64_t maximum = 0;
  bool maximum_is_exact = true;
  double mean = 0;
  double variance = 0;
  std::vector<DepthCount> histogram;
  /// Zero if the histogram is exact, and -1 if it is computed.
  std::int64_t samples = 0;
  /// The cells that show each piece in each rotation: by piece, then rotation.
  std::vector<std::vector<Count>> visible;
  /// Only with {"periods", "true"}.
  std::vector<PeriodCount> periods;
  Basis histogram_basis = Basis::counted;
  /// Unless it is counted, the error of each bar's count.
  std::vector<double> histogram_errors;
  CensusRun run;
  Findings findings;
};

/// Of a pattern or a window of one, for one count of iterations.
Census stats(const Settings& settings);
Census store_stats(const std::filesystem::path& store);

struct StackedTile {
  std::uint64_t layer = 0;
  /// In decimal.
  std::string index;
  /// Its centre, in decimal, and exactly as in `TileTable`.
  std::string x;
  std::string y;
  std::int64_t column = 0;
  std::int64_t row = 0;
  /// In steps, clockwise.
  int rotation = 0;
  /// The one that added it.
  int iteration = 0;
};

struct ProbedStack {
  std::uint64_t layers = 0;
  std::vector<StackedTile> top;
};

ProbedStack probe(const Settings& settings);

/// Consecutive tiles. A centre is x = 1 + column * column_width and y = 1 + row * row_height.
struct TileTable {
  /// The first index, in decimal.
  std::string first;
  double column_width = 1;
  double row_height = 1;
  std::vector<std::int64_t> columns;
  std::vector<std::int64_t> rows;
  std::vector<std::uint8_t> rotations;
};

/// What `tiles` would write, for up to 2^28 tiles.
TileTable tile_table(const Settings& settings);

/// The cells of a window, row by row. Where no tile lies, all three values are -1.
struct CellTable {
  std::int64_t columns = 0;
  std::int64_t rows = 0;
  std::vector<std::int64_t> depths;
  std::vector<std::int8_t> pieces;
  std::vector<std::int8_t> rotations;
  /// With {"index", "true"}, that of the top tile in decimal, or empty where none lies.
  std::vector<std::string> indices{};
  /// The middle of the first cell, in decimal, and the steps to the next ones.
  std::string x{};
  std::string y{};
  double column_width = 1;
  double row_height = 1;
  /// Triangles point up and down by turns.
  bool has_triangles = false;
  bool starts_pointing_up = false;
};

/// Takes the method, the iterations and any window of `stats`, for up to 2^28 cells.
CellTable cell_table(const Settings& settings);

/// What lies at some points. Where no tile does, there are no layers, and the piece and the rotation are -1.
struct PointTable {
  std::vector<std::uint64_t> layers;
  std::vector<std::int8_t> pieces;
  std::vector<std::int8_t> rotations;
  /// As in `CellTable`.
  std::vector<std::string> indices{};
};

/// Takes the method and the iterations. A double stands for the shortest decimal that rounds to it.
PointTable point_table(const Settings& settings, const std::vector<double>& xs,
                       const std::vector<double>& ys);
PointTable point_table(const Settings& settings, const std::vector<std::string>& xs,
                       const std::vector<std::string>& ys);

/// Writes a window as .gltf, .glb, .obj, .x3d or .svg.
void mesh(const std::filesystem::path& output, const Settings& settings = {});

}  // namespace whorl

#pragma GCC visibility pop
