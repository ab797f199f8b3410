#include "run/contact.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "cluster/preflight.hpp"
#include "deliver/route.hpp"
#include "device/rank_devices.hpp"
#include "image/memory_source.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/planner.hpp"
#include "run/draw.hpp"

namespace whorl {
namespace {

constexpr std::int64_t cells_in_a_row = 6;
constexpr std::int64_t seeds_on_a_sheet = 12;
constexpr std::int64_t gutter = 8;
constexpr std::int64_t longest_cell_side = 2048;

const AnyOption cell_size_option = size_option.described("Of each cell", "240x160");

OptionValues varied(OptionValues values, const Variation& variation) {
  for (const auto& [name, value] : variation.changes) {
    values.set(name, value);
    if (value.empty()) values.erase(name);
  }
  return values;
}

/// A pattern of other patterns, side by side.
class ContactSheet final : public Pattern {
 public:
  ContactSheet(const ImageShape& shape, PixelSize cell, std::function<Plan(std::size_t)> plan_cell,
               std::size_t count)
      : shape_(shape), cell_(cell), plan_cell_(std::move(plan_cell)), count_(count) {}

  [[nodiscard]] std::unique_ptr<PixelSource> painter(const Device& device) const override {
    const std::size_t stride = shape_.size.width * shape_.pixel_bytes();
    auto pixels = std::make_shared<Bytes>(stride * shape_.size.height, 255);
    for (std::size_t at = 0; at < count_; ++at) {
      device.context().throw_if_stopped();
      const Plan plan = plan_cell_(at);
      const auto painter = plan.pattern->painter(device);
      const std::size_t corner = at / cells_in_a_row * (cell_.height + gutter) * stride +
                                 at % cells_in_a_row * (cell_.width + gutter) * shape_.pixel_bytes();
      copy_region(*painter->open_reader(), painter->shape(), whole(cell_), &(*pixels)[corner], stride);
    }
    return std::make_unique<MemorySource>(PixelView{pixels->data(), stride}, shape_, shape_.size, pixels);
  }

 private:
  ImageShape shape_;
  PixelSize cell_;
  std::function<Plan(std::size_t)> plan_cell_;
  std::size_t count_;
};

}  // namespace

std::vector<Variation> variations_of(const OptionValues& values) {
  const Family& family = family_of(values);
  const bool is_seeded = std::ranges::any_of(family.seeded_by, [&](const AnyOption& option) {
    return values.given(option).value_or(option.default_text()) != option.default_text();
  });
  if (!family.variations.empty() && !is_seeded) return family.variations;
  std::vector<Variation> all;
  if (!has_option(family.options, seed_option.name)) fail(Fault::usage, "this pattern has nothing to vary");
  const std::int64_t first =
      std::min(values.get(seed_option), std::numeric_limits<std::int64_t>::max() - seeds_on_a_sheet);
  for (std::int64_t seed = first; seed < first + seeds_on_a_sheet; ++seed)
    all.push_back({fmt::format("seed {}", seed), {{seed_option.name, std::to_string(seed)}}});
  return all;
}

Options contact_options() {
  return without(pattern_options(), canvas_options()) +
         in_group("The canvas", {cell_size_option, background_option}) +
         output_options("NAME.png, .tif, .jpg or .pdf") + in_group("Devices", {device_option});
}

void write_contact_sheet(const Context& context, const OptionValues& values, TextSink& out) {
  const Output output = read_output(values, "sheet.png");
  const OptionValues base = values.over({{size_option.name, cell_size_option.usually}}, {});
  const PixelSize cell = canvas_of(base).trim.value();
  if (std::max(cell.width, cell.height) > longest_cell_side)
    fail(Fault::usage, "a cell's side may have {} pixels; lower --size", longest_cell_side);
  const std::vector<Variation> variations = variations_of(base);
  SoloTeam team;
  const GivenInputs given = share_standard_input(team, base, pattern_options());
  const auto plan_cell = [&](std::size_t at) {
    return plan_pattern(varied(base, variations[at]), context, given);
  };
  const Plan first = plan_cell(0);
  if (!first.job.profile.empty()) fail(Fault::usage, "a contact sheet is sRGB; leave out --color-space");
  for (const std::string& line : first.warnings) context.warn(line);
  const PixelSize step{cell.width + gutter, cell.height + gutter};
  const ImageShape shape =
      first.job.shape.with_size({cells_in_a_row * step.width - gutter,
                                 ceil_div(std::ssize(variations), cells_in_a_row) * step.height - gutter});
  Route route = read_route({output}, {{}, {}, shape, {}, {}});
  if (route.first().format.is_vector) fail(Fault::usage, "a contact sheet has pixels; end the name in .png");
  route.may_be_continued = false;
  check_targets(route, input_paths(base, pattern_options()));
  RankDevices devices = assign_devices(context, team, read_device_choice(values));
  devices.all.resize(1);
  Plan sheet;
  sheet.pattern = std::make_shared<ContactSheet>(shape, cell, plan_cell, variations.size());
  sheet.job.shape = shape;
  PlannedOriginal original(sheet, devices.open_first(context));
  deliver(context, team, original, route, "render", 0);
  for (std::size_t at = 0; at < variations.size() && !route.first().is_piped(); ++at)
    out.print("row {}, column {}:{}\n", at / cells_in_a_row + 1, at % cells_in_a_row + 1,
              varied({}, variations[at]).as_flags(pattern_options()));
}

}  // namespace whorl
