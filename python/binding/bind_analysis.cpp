#include "api/call.hpp"
#include "patterns/rotation/statistics/report.hpp"
#include "python/binding/bindings.hpp"
#include "python/binding/interruptible.hpp"
#include "python/binding/windows.hpp"
#include "whorl/analysis.hpp"

namespace whorl {
namespace {

namespace py = pybind11;
using namespace py::literals;

py::int_ python_count(Count count) {
  if (count >> 64 == 0) return static_cast<std::uint64_t>(count);
  return {py::str(decimal_digits(count))};
}

template <typename Value>
py::bytearray python_array(const std::vector<Value>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

template <typename Coordinate>
py::tuple points_at(const OptionValues& values, const std::vector<Coordinate>& xs,
                    const std::vector<Coordinate>& ys) {
  const PointTable table =
      interruptible([&](const Context& context) { return point_table(context, values, xs, ys); });
  return py::make_tuple(python_array(table.layers), python_array(table.pieces), python_array(table.rotations),
                        table.indices);
}

py::dict python_census(const Census& census) {
  py::list histogram;
  for (const DepthCount& bar : census.histogram)
    histogram.append(py::make_tuple(bar.first, bar.last, python_count(bar.count)));
  py::list visible;
  for (const std::vector<Count>& piece : census.visible) {
    py::list rotations;
    for (const Count count : piece) rotations.append(python_count(count));
    visible.append(rotations);
  }
  py::list periods;
  for (const PeriodCount& row : census.periods)
    periods.append(py::make_tuple(row.period, python_count(row.cells), python_count(row.among)));
  return py::dict(
      "tiles"_a = census.tiles, "covered"_a = python_count(census.covered),
      "uncovered"_a = python_count(census.uncovered), "area"_a = census.area, "maximum"_a = census.maximum,
      "maximum_is_exact"_a = census.maximum_is_exact, "mean"_a = census.mean, "variance"_a = census.variance,
      "samples"_a = census.samples, "histogram"_a = histogram, "visible"_a = visible, "periods"_a = periods,
      "histogram_basis"_a = rotation::name_of(census.histogram_basis), "errors"_a = census.histogram_errors,
      "method"_a = census.run.method, "iterations"_a = census.run.iterations,
      "findings"_a = rotation::findings_as_json(census.run, census.findings));
}

}  // namespace

void bind_analysis(py::module_& module) {
  module.def("stats", [](const OptionValues& values) {
    return python_census(interruptible([&](const Context& context) { return stats(context, values); },
                                       values.get(quiet_option)));
  });
  module.def("store_stats", [](const std::string& store) {
    return python_census(interruptible([&](const Context& context) { return store_stats(context, store); }));
  });
  module.def("probe", [](const OptionValues& values) {
    const ProbedStack stack =
        interruptible([&](const Context& /*context*/) { return probe(values.as_text()); });
    py::list top;
    for (const StackedTile& tile : stack.top)
      top.append(
          py::make_tuple(tile.index, tile.layer, tile.column, tile.row, tile.rotation, tile.iteration));
    return py::make_tuple(stack.layers, top);
  });
  module.def("tiles", [](const OptionValues& values) {
    const TileTable table = interruptible([&](const Context& context) {
      require_own_drivers();
      return tile_table(context, values);
    });
    return py::make_tuple(table.first, table.column_width, table.row_height, python_array(table.columns),
                          python_array(table.rows), python_array(table.rotations));
  });
  module.def("cells", [](const OptionValues& values) {
    const CellTable table =
        interruptible([&](const Context& context) { return cell_table(context, values); });
    return py::make_tuple(
        py::make_tuple(table.rows, table.columns), python_array(table.depths), python_array(table.pieces),
        python_array(table.rotations), table.indices,
        py::make_tuple(table.x, table.y, table.column_width, table.row_height, table.starts_pointing_up));
  });
  module.def("points", points_at<double>);
  module.def("exact_points", points_at<std::string>);
  module.def("mesh", [](const std::string& output, const OptionValues& values) {
    interruptible(
        [&](const Context& context) {
          mesh(context, output, values);
          return true;
        },
        values.get(quiet_option));
  });
}

}  // namespace whorl
