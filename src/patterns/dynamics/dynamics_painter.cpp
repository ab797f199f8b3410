#include "patterns/dynamics/dynamics_painter.hpp"

#include <fmt/format.h>

#include "base/context.hpp"
#include "device/painter.hpp"

namespace whorl::dynamics {
namespace {

/// What the kernels need of the host.
std::string source_of_terms(const DynamicsArtwork& artwork) {
  const DynamicalSystem& system = artwork.system;
  std::string functions;
  if (artwork.repeat)
    functions = fmt::format("#define REPEAT_X {:#.9g}f\n#define REPEAT_Y {:#.9g}f\n", artwork.repeat->x,
                            artwork.repeat->y);
  if (!artwork.start.empty())
    functions += "#define HAS_START\n" + artwork.start[0].kernel_function("start_x") +
                 artwork.start[1].kernel_function("start_y");
  std::string list = "#define EACH_TERM(DO)";
  for (std::size_t index = 0; index < system.terms.size(); ++index) {
    const Term& term = system.terms[index];
    functions += term.f.kernel_function(fmt::format("f{}", index));
    functions += term.g.kernel_function(fmt::format("g{}", index));
    list += fmt::format(" DO({}, {})", index, iteration_option.name_of(term.iteration));
  }
  return functions + list;
}

std::vector<float> parameter_table(const DynamicalSystem& system) {
  std::vector<float> table;
  for (int step = 0; step < system.steps; ++step) {
    for (const Term& term : system.terms) {
      for (const std::complex<double>& value : term.parameters[step])
        table.insert(table.end(), {static_cast<float>(value.real()), static_cast<float>(value.imag())});
      table.push_back(static_cast<float>(term.lambda));
    }
  }
  return table;
}

std::vector<float> test_table(const ConvergenceTest& test) {
  std::vector<float> table;
  for (const auto& pair : {test.epsilons, test.weights, test.powers})
    table.insert(table.end(), pair.begin(), pair.end());
  return table;
}

/// An orbit is one long chain of results, so a core is kept busier by two of its vectors than by one.
int vector_width_for(const Tuning& tuning) {
  return tuning.run % 2 == 0 ? std::min(2 * tuning.width, 16) : tuning.width;
}

/// Of a vector of orbits that never settle.
std::int64_t orbit_operations(const DynamicalSystem& system, int width) {
  std::int64_t step =
      system.test.kind == TestKind::fractional || system.test.kind == TestKind::difference ? 150 : 20;
  for (const Term& term : system.terms)
    step += (term.f.cost() + term.g.cost() + 15) * (term.iteration == Iteration::noor ? 3
                                                    : term.iteration == Iteration::s  ? 2
                                                                                      : 1);
  return step * system.steps * width;
}

/// How the work is cut so that no work-item takes long. A vector of pixels takes a turn for each sample.
struct Workload {
  Workload(const DynamicsArtwork& artwork, const Device& device)
      : width(vector_width_for(device.tuning())), orbit(orbit_operations(artwork.system, width)) {
    const std::int64_t all_turns = std::int64_t{artwork.samples} * artwork.samples;
    const std::int64_t affordable = most_item_operations * (device.info().has_watchdog() ? 1 : 16) / orbit;
    turns = static_cast<int>(std::clamp<std::int64_t>(affordable, 1, all_turns));
    run = affordable / all_turns >= device.tuning().segment() / width ? device.tuning().segment() / width : 1;
  }

  int width;
  std::int64_t orbit;
  /// The turns of one launch, and the vectors of a work-item.
  int turns = 1;
  int run = 1;
};

class DynamicsPainter final : public Painter {
 public:
  DynamicsPainter(const DynamicsArtwork& artwork, const Device& device)
      : Painter(device, artwork.view.shape),
        artwork_(artwork),
        load_(artwork, device),
        program_(
            device.build({"device/vectors.cl", "device/pixels.cl", "patterns/common/formula/functions.cl",
                          generated_file, "patterns/dynamics/iterations.cl", "patterns/dynamics/paint.cl"},
                         {{"WIDTH", load_.width},
                          {"RUN", load_.run},
                          {"IN_PARTS", is_in_parts()},
                          {"CHANNELS", shape().channels},
                          {"BITS", shape().bits},
                          {"SAMPLES", artwork.samples},
                          {"TERMS", static_cast<int>(artwork.system.terms.size())},
                          {"TEST", static_cast<int>(artwork.system.test.kind)}},
                         source_of_terms(artwork))),
        parameters_(device.upload(parameter_table(artwork.system))),
        test_(device.upload(test_table(artwork.system.test))),
        colours_(device.upload(artwork.colours)) {
    device.require_loop_turns(std::int64_t{artwork.system.steps + 2} * artwork.samples * artwork.samples,
                              "lower --steps or --samples");
  }

  /// A chunk is work enough.
  [[nodiscard]] std::int64_t chunks_per_read() const override { return 1; }

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    const PlaneView& view = artwork_.view;
    const Buffer& sums = is_in_parts() ? queue.scratch(region.area() * 2 * sizeof(std::uint32_t)) : image;
    for (int turn = 0; turn < artwork_.samples * artwork_.samples; turn += load_.turns) {
      device().context().throw_if_stopped();
      queue.run(program_, "paint_dynamics",
                {ceil_div(region.width, std::int64_t{load_.width} * load_.run), region.height,
                 load_.orbit * load_.turns * load_.run},
                {image, static_cast<int>(region.width),
                 static_cast<int>((2 * region.x - shape().size.width) * artwork_.samples),
                 static_cast<int>((2 * region.y - shape().size.height) * artwork_.samples),
                 static_cast<float>(view.x), static_cast<float>(view.y),
                 static_cast<float>(0.5 / view.scale / artwork_.samples), artwork_.system.steps, parameters_,
                 test_, colours_, turn, turn + load_.turns, sums});
    }
  }

 private:
  [[nodiscard]] bool is_in_parts() const { return load_.turns < artwork_.samples * artwork_.samples; }

  const DynamicsArtwork& artwork_;
  Workload load_;
  Program program_;
  Buffer parameters_;
  Buffer test_;
  Buffer colours_;
};

}  // namespace

std::unique_ptr<PixelSource> make_dynamics_painter(const DynamicsArtwork& artwork, const Device& device) {
  return std::make_unique<DynamicsPainter>(artwork, device);
}

}  // namespace whorl::dynamics
