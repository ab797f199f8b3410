#include "run/contact.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "base/text.hpp"
#include "cluster/preflight.hpp"
#include "codec/read/lettering.hpp"
#include "deliver/route.hpp"
#include "device/rank_devices.hpp"
#include "image/memory_source.hpp"
#include "image/shrink.hpp"
#include "job/job_file.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/planner.hpp"
#include "run/draw.hpp"

namespace whorl {
namespace {

constexpr std::int64_t cells_in_a_row = 6;
constexpr std::int64_t seeds_on_a_sheet = 12;
constexpr std::int64_t gutter = 8;
constexpr std::int64_t longest_cell_side = 2048;

constexpr std::size_t most_colourways = 48;

const Option colourways_option{"colorways",
                               path_value("FILE.toml"),
                               "Draw a labelled cell for each table of options in this file",
                               {.role = Role::run}};
const AnyOption cell_size_option = size_option.described("Of each cell", "240x160");

OptionValues varied(OptionValues values, const Variation& variation) {
  for (const auto& [name, value] : variation.changes) {
    values.set(name, value);
    if (value.empty()) values.erase(name);
  }
  return values;
}

struct Cell {
  std::string label;
  OptionValues changes;
  OptionValues values;
};

/// Where the cells lie.
struct SheetLayout {
  PixelSize cell;
  std::int64_t columns = cells_in_a_row;
  /// Beneath each cell.
  std::int64_t label_height = 0;
  std::int64_t margin = 0;

  [[nodiscard]] Region region_of(std::int64_t at) const {
    return {margin + at % columns * (cell.width + gutter + margin),
            margin + at / columns * (cell.height + label_height + gutter + margin), cell.width, cell.height};
  }
  [[nodiscard]] PixelSize size_for(std::int64_t count) const {
    return {region_of(columns - 1).right() + margin, region_of(count - 1).bottom() + label_height + margin};
  }
};

/// A pattern of other patterns, side by side.
class ContactSheet final : public Pattern {
 public:
  ContactSheet(const ImageShape& shape, SheetLayout layout, std::vector<Cell> cells,
               std::function<Plan(const Cell&, const Context&)> plan_cell)
      : shape_(shape), layout_(layout), cells_(std::move(cells)), plan_cell_(std::move(plan_cell)) {}

  [[nodiscard]] std::unique_ptr<PixelSource> painter(const Device& device) const override {
    const std::size_t stride = shape_.size.width * shape_.pixel_bytes();
    auto pixels = std::make_shared<Bytes>(stride * shape_.size.height, 255);
    run_in_parallel(device.context(), std::ssize(cells_), [&](int /*thread*/, std::int64_t at) {
      const Region region = layout_.region_of(at);
      std::uint8_t* corner = &(*pixels)[region.y * stride + region.x * shape_.pixel_bytes()];
      const Plan plan = plan_cell_(cells_[at], device.context().with_threads(1));
      const auto small = small_image(plan, device);
      const ColourConverter converter(small->shape(), shape_, {}, device.context());
      const auto converted = converter.applied_to(*small);
      copy_region(*converted->open_reader(), converted->shape(), whole(layout_.cell), corner, stride);
      if (layout_.label_height > 0)
        write_label(cells_[at].label, corner + layout_.cell.height * stride, stride);
    });
    return std::make_unique<MemorySource>(PixelView{pixels->data(), stride}, shape_, shape_.size, pixels);
  }

 private:
  [[nodiscard]] std::shared_ptr<const PixelSource> small_image(const Plan& plan, const Device& device) const {
    const PixelSize cell = layout_.cell;
    const PixelSize size = plan.job.shape.size;
    if (size == cell) return plan.pattern->painter(device);
    const double share = 2 * static_cast<double>(cell.width) / static_cast<double>(size.width);
    const std::shared_ptr<const PixelSource> fine =
        share < 1 && plan.pattern->can_shrink(share)
            ? plan.pattern->smaller_painter(device, {2 * cell.width, 2 * cell.height})
            : plan.pattern->painter(device);
    Progress silent(device.context());
    return shrink(*fine, Reduction::to_size(whole(fine->shape().size), cell),
                  std::filesystem::temp_directory_path() / "cell", silent);
  }

  void write_label(const std::string& label, std::uint8_t* corner, std::size_t stride) const {
    const auto width = static_cast<int>(layout_.cell.width);
    const auto height = static_cast<int>(layout_.label_height * 2 / 3);
    const Bytes ink = coverage_of_lettering(lettering(label, height), width, height);
    for (int at = 0; at < width * height; ++at)
      std::fill_n(corner + (at / width + height / 2) * stride +
                      static_cast<std::size_t>(at % width) * shape_.pixel_bytes(),
                  3, 255 - ink[at]);
  }

  ImageShape shape_;
  SheetLayout layout_;
  std::vector<Cell> cells_;
  std::function<Plan(const Cell&, const Context&)> plan_cell_;
};

std::vector<Cell> cells_of(const OptionValues& base, const std::optional<std::string>& colourways) {
  std::vector<Cell> cells;
  if (!colourways) {
    for (const Variation& variation : variations_of(base))
      cells.push_back({variation.label, varied({}, variation), varied(base, variation)});
    return cells;
  }
  for (const auto& [name, own] : read_named_values(
           *colourways, without(pattern_options(), {size_option, dpi_option, bleed_option, bits_option})))
    cells.push_back({name, own, own.over(base, pattern_options())});
  if (cells.empty() || cells.size() > most_colourways)
    fail(Fault::usage, "'{}' has {} colourways, and may have 1 to {}; start each with a line such as [Dusk]",
         *colourways, cells.size(), most_colourways);
  return cells;
}

/// Whole images get a sheet that is about as wide as it is high.
SheetLayout layout_of(PixelSize image, std::int64_t count, bool has_labels) {
  const double longest = has_labels ? (count > 12 ? 1000 : longest_cell_side) : 480;
  const double share = std::min(longest / static_cast<double>(std::max(image.width, image.height)), 1.0);
  const auto side = [&](std::int64_t pixels) {
    return std::max<std::int64_t>(std::llround(static_cast<double>(pixels) * share), 1);
  };
  SheetLayout layout{{side(image.width), side(image.height)}};
  if (!has_labels) return layout;
  layout.columns =
      std::clamp<std::int64_t>(std::llround(std::sqrt(1.4 * static_cast<double>(count * image.height) /
                                                      static_cast<double>(image.width))),
                               1, count);
  layout.label_height = layout.margin = std::max<std::int64_t>(layout.columns * layout.cell.width / 32, 24);
  return layout;
}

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
         in_group("The canvas", {cell_size_option, dpi_option, background_option, colourways_option}) +
         output_options("NAME.png, .tif, .jpg or .pdf") + in_group("Devices", {device_option});
}

void write_contact_sheet(const Context& context, const OptionValues& values, bool has_job, TextSink& out) {
  const Output output = read_output(values, "sheet.png");
  const auto colourways = values.given(colourways_option);
  const bool shrinks = has_job || colourways;
  OptionValues base = values.among(pattern_options());
  if (!shrinks) base = base.over({{size_option.name, cell_size_option.usually}}, {});
  if (const auto size = canvas_of(base).trim;
      !shrinks && std::max(size.value().width, size.value().height) > longest_cell_side)
    fail(Fault::usage, "a cell's side may have {} pixels; lower --size", longest_cell_side);
  for (const AnyOption& option : Options{bleed_option, bits_option}) base.erase(option.name);
  SoloTeam team;
  const auto files = std::make_shared<InputFiles>(share_standard_input(team, base, pattern_options()), true);
  std::vector<Cell> cells = cells_of(base, colourways);
  const Plan first = plan_pattern(cells[0].values, context, {}, {}, files);
  if (!first.job.profile.empty()) fail(Fault::usage, "a contact sheet is sRGB; leave out --color-space");
  for (const std::string& line : first.warnings) context.warn(line);
  // The methods' tiles differ in size, and a turned picture is resampled once more.
  if (!shrinks && first.enlargement > 0 && first.enlargement < 0.03)
    files->reduce_pictures(4 * first.enlargement);
  // Each would else work out a size of its own.
  for (Cell& cell : cells) cell.values.set(size_option.name, first.job.settings.at(size_option.name));
  const PixelSize image = first.job.shape.size;
  const SheetLayout layout =
      shrinks ? layout_of(image, std::ssize(cells), colourways.has_value()) : SheetLayout{image};
  const ImageShape shape = first.job.shape.with_size(layout.size_for(std::ssize(cells)));
  // A sheet of colourways fills the width of an A4 page.
  const double dpi = colourways ? std::ceil(static_cast<double>(shape.size.width) / 11.7) : 300;
  Route route = read_route(
      {output}, {colourways ? OptionValues{{dpi_option.name, fmt::format("{}", dpi)}} : OptionValues(),
                 {},
                 shape,
                 {},
                 {}});
  if (route.first().format.is_vector) fail(Fault::usage, "a contact sheet has pixels; end the name in .png");
  route.may_be_continued = false;
  check_targets(route, input_paths(base, pattern_options()));
  RankDevices devices = assign_devices(context, team, read_device_choice(values));
  devices.all.resize(1);
  Plan sheet;
  sheet.pattern = std::make_shared<ContactSheet>(
      shape, layout, cells,
      [&](const Cell& cell, const Context& own) { return plan_pattern(cell.values, own, {}, {}, files); });
  sheet.job.shape = shape;
  PlannedOriginal original(sheet, devices.open_first(context));
  deliver(context, team, original, route, "render", 0);
  for (std::int64_t at = 0; at < std::ssize(cells) && !route.first().is_piped(); ++at)
    out.print("{}:{}\n",
              colourways ? cells[at].label
                         : fmt::format("row {}, column {}", at / layout.columns + 1, at % layout.columns + 1),
              cells[at].changes.as_flags(pattern_options()));
}

}  // namespace whorl
