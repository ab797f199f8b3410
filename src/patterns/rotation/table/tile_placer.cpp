#include "patterns/rotation/table/tile_placer.hpp"

#include "base/integer.hpp"
#include "base/profile.hpp"

namespace whorl::rotation {
namespace {

/// A core amortises the walk over many tiles. A GPU wants many work-items.
int family_levels_for(const Device& device, Method method, int iterations) {
  const int levels = device.tuning().run == 1      ? 1
                     : method == Method::two_way   ? 6
                     : method == Method::three_way ? 5
                                                   : 4;
  return std::min(levels, iterations);
}

std::vector<LatticePoint> step_table(Method method, int first_iteration, int last_iteration) {
  std::vector<LatticePoint> steps;
  for (int iteration = first_iteration; iteration <= last_iteration; ++iteration) {
    for (int rotation = 0; rotation < order_of(method); ++rotation) {
      steps.push_back(turned(method, pivot_step(method, iteration), rotation));
    }
  }
  // A buffer cannot be empty.
  steps.emplace_back();
  return steps;
}

std::vector<std::int16_t> member_table(Method method, int levels) {
  const int order = order_of(method);
  const std::int64_t family = power(order, levels);
  std::vector<std::int16_t> members(3 * family * order);
  for (int rotation = 0; rotation < order; ++rotation) {
    for (std::int64_t member = 0; member < family; ++member) {
      Placement tile{{}, rotation};
      for (int level = levels; level > 0; --level) {
        tile =
            copy_placement(method, level, tile, static_cast<int>(member / power(order, level - 1) % order));
      }
      std::int16_t* column = &members[3 * family * rotation + member];
      column[0] = static_cast<std::int16_t>(tile.centre.column);
      column[family] = static_cast<std::int16_t>(tile.centre.row);
      column[2 * family] = static_cast<std::int16_t>(tile.rotation);
    }
  }
  return members;
}

}  // namespace

TilePlacer::TilePlacer(Device device, Method method, int iterations)
    : device_(std::move(device)),
      family_levels_(family_levels_for(device_, method, iterations)),
      family_(static_cast<int>(power(order_of(method), family_levels_))),
      program_(device_.build({"patterns/rotation/table/place_tiles.cl"}, {{"ORDER", order_of(method)}})),
      steps_(device_.upload(step_table(method, family_levels_ + 1, iterations))),
      members_(device_.upload(member_table(method, family_levels_))) {}

TileBatch TilePlacer::place(Queue& queue, const TileRange& range) const {
  const StageTimer timer(Stage::transform);
  std::vector<std::uint8_t> digits = range.first.digits(order_of(range.method), range.iterations + 1);
  int skip = 0;
  for (int level = family_levels_ - 1; level >= 0; --level)
    skip = skip * order_of(range.method) + digits[level];
  digits.erase(digits.begin(), digits.begin() + family_levels_);

  const Buffer& table = queue.result_buffer(range.count * (2 * sizeof(std::int64_t) + 1));
  queue.run(program_, "place_tiles", {ceil_div(skip + range.count, family_), 1},
            {family_, table, static_cast<int>(range.count), skip, device_.upload(digits),
             range.iterations - family_levels_, pivot(range.method, range.iterations), steps_, members_});
  const auto* columns = reinterpret_cast<const std::int64_t*>(queue.result());
  return {range, columns, columns + range.count,
          reinterpret_cast<const std::uint8_t*>(columns + 2 * range.count)};
}

}  // namespace whorl::rotation
