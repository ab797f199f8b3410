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
};

/// Takes the method, the iterations and the window of `stats`, for up to 2^28 cells.
CellTable cell_table(const Settings& settings);

/// Writes a window as .gltf, .glb, .obj, .x3d or .svg.
void mesh(const std::filesystem::path& output, const Settings& settings = {});

}  // namespace whorl

#pragma GCC visibility pop
