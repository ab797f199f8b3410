#include "api/call.hpp"
#include "codec/image_writers.hpp"
#include "deliver/stitch.hpp"
#include "image/memory_source.hpp"
#include "patterns/rotation/mesh/formats.hpp"
#include "python/binding/bindings.hpp"
#include "python/binding/interruptible.hpp"
#include "python/binding/windows.hpp"
#include "run/render.hpp"
#include "run/request.hpp"
#include "whorl/whorl.hpp"

namespace whorl {
namespace {

namespace py = pybind11;

/// Inputs by name, as Python has them.
using Contents = std::map<std::string, std::string>;

GivenInputs given_from(const Contents& contents) {
  GivenInputs given;
  for (const auto& [name, bytes] : contents) given[name].assign(bytes.begin(), bytes.end());
  return given;
}

py::dict python_settings(const Settings& values) {
  py::dict all;
  for (const auto& [name, value] : values) all[name.c_str()] = py::bytes(value);
  return all;
}

/// The array is contiguous.
std::span<std::uint8_t> memory_of(const py::buffer_info& array) {
  return {static_cast<std::uint8_t*>(array.ptr), static_cast<std::size_t>(array.size * array.itemsize)};
}

void bind_options(py::module_& module) {
  py::class_<AnyOption>(module, "Option")
      .def_readonly("name", &AnyOption::name)
      .def_readonly("is_list", &AnyOption::is_list)
      .def_readonly("separator", &AnyOption::array_separator)
      .def_property_readonly("is_flag", &AnyOption::is_flag)
      .def_property_readonly("is_input", [](const AnyOption& option) { return option.role == Role::input; })
      .def_property_readonly(
          "shapes_files",
          [](const AnyOption& option) { return option.role == Role::output || option.role == Role::motion; })
      .def_property_readonly("description", &AnyOption::description);
  module.def("options", [](const std::string& command) {
    return command == "mesh"     ? rotation::mesh_command().command.options
           : command == "stitch" ? stitch_options()
                                 : render_options();
  });
  module.def("find_option",
             [](const Options& options, const std::string& name) { return find_option(options, name); });
  module.def("with_job_file", [](const OptionValues& flags, const std::string& file) {
    return interruptible([&](const Context& context) { return with_job_file(context, flags, file); });
  });
}

void bind_windows(py::module_& module) {
  py::class_<Windows, std::shared_ptr<Windows>>(module, "Windows")
      .def_property_readonly("format",
                             [](const Windows& self) {
                               const ImageShape& shape = self.shape();
                               return py::make_tuple(shape.size.height, shape.size.width, shape.channels,
                                                     shape.bits);
                             })
      .def_property_readonly("chunk",
                             [](const Windows& self) {
                               return py::make_tuple(self.shape().chunk.height, self.shape().chunk.width);
                             })
      .def_property_readonly("profile", [](const Windows& self) { return python_bytes(self.profile()); })
      .def("read",
           [](Windows& self, std::int64_t x, std::int64_t y, const py::buffer& target) {
             const py::buffer_info array = target.request(true);
             interruptible([&](const Context& context) {
               self.read(context, {x, y, array.shape.at(1), array.shape.at(0)}, memory_of(array));
               return true;
             });
           })
      .def("read_points",
           [](Windows& self, const std::vector<std::array<std::int64_t, 2>>& points,
              const py::buffer& target) {
             const py::buffer_info array = target.request(true);
             interruptible([&](const Context& context) {
               self.read_points(context, points, memory_of(array));
               return true;
             });
           })
      .def("png_of", [](const Windows& self, const py::buffer& pixels) {
        const py::buffer_info array = pixels.request();
        return python_bytes(self.png_of(memory_of(array), {array.shape.at(1), array.shape.at(0)}));
      });
  py::class_<Layered>(module, "Layered")
      .def_readonly("image", &Layered::image)
      .def_readonly("depth", &Layered::depth)
      .def_readonly("smaller", &Layered::smaller)
      .def_property_readonly("identity", [](const Layered& self) { return python_settings(self.identity); })
      .def_property_readonly("warnings",
                             [](const Layered& self) {
                               return std::vector<py::bytes>(self.warnings.begin(), self.warnings.end());
                             })
      .def_property_readonly("inputs", [](const Layered& self) {
        py::dict all;
        for (const auto& [name, contents] : self.inputs) all[py::bytes(name)] = python_bytes(contents);
        return all;
      });
  module.def("plan", [](const OptionValues& values, const Contents& contents) {
    return interruptible(
        [&](const Context& context) { return windows_of_job(context, values, given_from(contents)); });
  });
  module.def("open_store", [](const std::string& folder) {
    return interruptible(
        [&](const Context& /*context*/) { return windows_of_store(without_final_slash(folder)); });
  });
}

}  // namespace

void bind_images(py::module_& module) {
  bind_options(module);
  bind_windows(module);
  module.def("encode_png", [](const py::buffer& pixels) {
    const py::buffer_info array = pixels.request();
    const PixelSize size{array.shape.at(1), array.shape.at(0)};
    const MemorySource memory(
        {memory_of(array).data(), memory_of(array).size() / size.height},
        {{}, static_cast<int>(array.shape.at(2)), {}, static_cast<int>(8 * array.itemsize)}, size);
    return python_bytes(interruptible(
        [&](const Context& context) { return encoded(context, write_png, memory, {.crop = whole(size)}); }));
  });
  module.def("render", [](const OptionValues& values, const Contents& contents, const py::object& progress) {
    interruptible(
        [&](const Context& context) {
          require_own_drivers();
          SoloTeam team;
          render_job(context, team, values, given_from(contents));
          return true;
        },
        values.get(quiet_option), progress);
  });
  module.def("stitch", [](const std::string& store, const std::string& output, const OptionValues& values,
                          const py::object& progress) {
    interruptible(
        [&](const Context& context) {
          stitch(context, store, output, values);
          return true;
        },
        values.get(quiet_option), progress);
  });
}

}  // namespace whorl
