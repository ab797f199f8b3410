#include "deliver/route.hpp"

#include <fcntl.h>

#include <list>

#include "base/error.hpp"
#include "base/host.hpp"
#include "base/journal.hpp"
#include "base/text.hpp"
#include "image/shrink.hpp"
#include "job/canvas.hpp"
#include "store/heartbeat.hpp"

namespace whorl {

namespace {

/// A single file of fewer pixels is quicker to make anew than to find again.
constexpr std::int64_t least_continued_pixels = std::int64_t{1} << 28;

const std::vector<FileFormat>& file_formats() {
  static const std::vector all = {png_files(),  tiff_files(), jpeg_files(), pdf_files(),
                                  page_files(), zarr_files(), hdf5_files(), svg_files()};
  return all;
}

const FileFormat* format_of(const Path& path) {
  const auto found = std::ranges::find_if(file_formats(), [&](const FileFormat& format) {
    return std::ranges::count(format.extensions, path == "-" ? ".png" : extension_of(path)) > 0;
  });
  return found == file_formats().end() ? nullptr : &*found;
}

void refuse_unused_options(const OptionValues& all, const Options& unused) {
  const OptionValues values = all.without_optional();
  for (const AnyOption& option : unused) {
    std::vector<std::string> takers;
    for (const FileFormat& format : file_formats()) {
      if (has_option(format.options(all), option.name)) takers.push_back(format.extensions.front());
    }
    values.refuse({option},
                  "unless the name ends in " + join(takers, " or ") +
                      (option.name == quality_option.name ? ", or with --tiff-compression jpeg" : ""));
  }
  if (!all.has(sheet_option)) values.refuse({margin_option}, "without --sheet");
  if (!all.has(panels_option)) values.refuse({equal_panels_option}, "without --panels");
  if (!all.has(sheet_option) && !all.has(panels_option))
    values.refuse({overlap_option, marks_option}, "without --sheet or --panels");
  if (!all.has(icc_option)) values.refuse({intent_option}, "without --icc");
}

/// Writers that share one reading of the original.
struct Pass {
  enum class Kind { rows, levels, shared_panes, vector };
  Kind kind = Kind::rows;
  std::vector<const Writer*> writers;

  [[nodiscard]] const Delivery& first() const { return writers.front()->delivery; }
  /// Only rank 0 has stdout to itself, and shared panes take seconds however large the image is.
  [[nodiscard]] bool is_for_one_rank() const {
    return kind == Kind::shared_panes || first().format.has_one_writer || first().is_piped();
  }
};

std::vector<Pass> passes_of(const Route& route, const Original& original) {
  std::vector<Pass> passes;
  for (const auto& writer : route.writers) {
    const Delivery& delivery = writer->delivery;
    const ImageRequest request = writer->request();
    const bool shares = original.panes && delivery.crop == whole(original.panes->image) &&
                        !delivery.is_scaled() && writer->sharing_encoder(*original.panes, request);
    const Pass::Kind kind = delivery.format.is_vector    ? Pass::Kind::vector
                            : shares                     ? Pass::Kind::shared_panes
                            : delivery.format.has_levels ? Pass::Kind::levels
                                                         : Pass::Kind::rows;
    const auto joined = std::ranges::find_if(passes, [&](const Pass& pass) {
      return kind == Pass::Kind::levels && pass.kind == kind && pass.first().crop == delivery.crop;
    });
    joined == passes.end() ? passes.push_back({kind, {writer.get()}})
                           : joined->writers.push_back(writer.get());
  }
  return passes;
}

/// All that decides the pass's files, or nothing if it is not worth continuing.
std::string identity_of(const Pass& pass, const Original& original, const Route& route) {
  const Delivery& first = pass.first();
  const bool is_long = route.is_continuable || pass.kind == Pass::Kind::levels || !first.panels.empty() ||
                       first.shape.size.area() >= least_continued_pixels ||
                       is_present(WorkFolder::path_for(first.output.path));
  if (!is_long || !route.may_be_continued || pass.is_for_one_rank()) return "";
  return original.identity + route.identity();
}

/// The pixels that the pass reads.
double work_of(const Pass& pass, const Original& original) {
  const Delivery& first = pass.first();
  const bool has_depths = std::ranges::any_of(
      pass.writers, [&](const Writer* writer) { return writer->delivery.keeps(original.has_depths); });
  // A map reads all once more.
  const double readings =
      (pass.kind == Pass::Kind::levels ? 4.0 / 3 : pass.writers.front()->costs(false).overhead) +
      (first.sheets || !first.panels.empty() ? 1 : 0) + (has_depths ? 1 : 0);
  return static_cast<double>(first.shape.size.area()) * readings +
         (first.is_scaled() ? static_cast<double>(first.crop.area()) : 0);
}

/// `folders` has one for each writer.
void write_pixels(const Pass& pass, Original& original, Ranks& ranks, const std::vector<WorkFolder*>& folders,
                  bool is_durable, Progress& progress) {
  const Delivery& first = pass.first();
  progress.weigh(static_cast<double>(first.crop.area()) / work_of(pass, original));
  const auto curve = first.is_linear && (first.is_scaled() || first.format.has_levels)
                         ? light_curve_of(first.colours.from)
                         : nullptr;
  const auto coarse = original.for_a_copy(first.crop, first.shape.size);
  const PixelSource& pixels = coarse ? *coarse : *original.image();
  const auto light = curve ? decoded_to_light(pixels, *curve) : nullptr;
  const PixelSource& image = light ? *light : pixels;
  const Path neighbour =
      first.is_piped() ? std::filesystem::temp_directory_path() / "stdout" : first.output.path;
  const auto scaled =
      first.is_scaled()
          ? shrink(image,
                   Reduction::to_size(coarse ? whole(coarse->shape().size) : first.crop, first.shape.size),
                   neighbour, progress, ranks)
          : nullptr;
  std::list<ColourConverter> converters;
  std::vector<std::unique_ptr<PaneSink>> owned;
  std::vector<PaneSink*> sinks;
  for (const Writer* writer : pass.writers) {
    ColourRoute colours = writer->delivery.colours;
    colours.light = curve;
    converters.emplace_back(image.shape(), writer->delivery.shape, colours, progress.context());
    PendingImage pending{original,          scaled ? *scaled : image, converters.back(),
                         writer->request(), *folders[sinks.size()],   progress,
                         is_durable};
    pending.request.ranks = &ranks;
    if (pass.kind == Pass::Kind::rows) return writer->write(pending);
    sinks.push_back(owned.emplace_back(writer->open_levels(pending)).get());
  }
  write_levels(scaled ? *scaled : image, sinks, *folders.front(), first.output.path, progress);
}

void write_pass(const Context& context, const Pass& pass, Original& original, Ranks& ranks,
                const std::vector<WorkFolder*>& folders, bool is_durable, const std::string& task) {
  const Writer& first = *pass.writers.front();
  if (pass.kind == Pass::Kind::vector)
    return first.write_vector(context, original.vector_art(), *folders.front());
  if (pass.kind == Pass::Kind::shared_panes) {
    const ImageRequest request = first.request();
    DistinctPanes panes(context, original, first.delivery,
                        [&] { return first.sharing_encoder(*original.panes, request); });
    first.write_shared(panes, *folders.front());
    return panes.progress().finish();
  }
  Progress progress(context, task, static_cast<double>(first.delivery.crop.area()), "px");
  write_pixels(pass, original, ranks, folders, is_durable, progress);
  progress.finish();
}

}  // namespace

std::string Route::identity() const {
  std::string text;
  // The record has the version, the size and the options that were given.
  for (const auto& writer : writers) {
    const Output& output = writer->delivery.output;
    text += fmt::format("\n{} {} {}", writer->delivery.record, name_of(output.compression),
                        output.path.filename().string());
  }
  return text;
}

bool names_a_format(const Path& path) {
  return format_of(path) != nullptr;
}

Route read_route(const std::vector<Output>& outputs, const Order& order) {
  const Options all = without(delivery_options(), {crop_option}) + vector_options();
  Options unused = all;
  for (const Output& output : outputs) {
    if (!names_a_format(output.path))
      fail(Fault::usage, "cannot tell the format of '{}'; end the name in {}", output.path.string(),
           format_extensions);
    unused = without(unused, format_of(output.path)->options(order.values));
  }
  refuse_unused_options(order.values, unused);
  Route route;
  for (const Output& output : outputs) {
    Order own = order;
    own.output = output;
    for (const AnyOption& option : without(all, format_of(output.path)->options(order.values)))
      own.values.erase(option.name);
    // Beside other outputs, or from a job file, 16 bits are for the formats that hold them.
    if ((outputs.size() > 1 || !order.values.without_optional().has(bits_option)) &&
        order.values.find(bits_option) == order.image.bits)
      own.values.erase(bits_option.name);
    route.writers.push_back(format_of(output.path)->make(own));
  }
  return route;
}

void check_targets(const Route& route, const std::vector<Path>& inputs) {
  std::set<Path> pages;
  for (const auto& writer : route.writers) {
    writer->check_targets(inputs);
    const Path& path = writer->delivery.output.path;
    const bool has_companions =
        extension_of(path) == ".html" || extension_of(path) == ".dzi" || !writer->delivery.panels.empty();
    if (has_companions && !pages
                               .insert(std::filesystem::absolute(path).lexically_normal().replace_extension(
                                   writer->delivery.panels.empty() ? ".html" : ""))
                               .second)
      fail(Fault::usage,
           "'{}' and another output would both write a file beside them; give them names that differ before "
           "the dot",
           path.string());
  }
}

std::vector<Forecast> forecast_of(const Context& context, Original& original, const Route& route, Care care) {
  std::vector<Forecast> all;
  for (const Pass& pass : passes_of(route, original)) {
    const bool is_sampled = pass.kind == Pass::Kind::rows || pass.kind == Pass::Kind::levels;
    for (const Writer* writer : pass.writers) {
      for (const std::string& line : writer->delivery.warnings) context.warn(line);
      if (care == Care::quick && (!is_sampled || pass.first().is_piped())) continue;
      Forecast& forecast = all.emplace_back(
          is_sampled ? forecast_files(context, original, *writer, care, writer == pass.writers.front())
          : pass.kind == Pass::Kind::vector ? forecast_vector(context, original, *writer)
                                            : forecast_shared(context, original, *writer));
      if (pass.is_for_one_rank()) forecast.useful_ranks = 1;
      const Path folder = WorkFolder::path_for(writer->delivery.output.path);
      const std::string identity = identity_of(pass, original, route);
      if (!identity.empty() && file_holds(folder / "identity", bytes_of(identity)))
        forecast.keep(static_cast<double>(folder_bytes(folder)));
    }
  }
  return all;
}

void deliver(const Context& context, Ranks& ranks, Original& original, const Route& route,
             const std::string& task, std::int64_t copies) {
  // That mpirun holds back what follows the last newline of stdout, and joins it to the next line of stderr.
  const bool is_piped =
      std::ranges::any_of(route.writers, [](const auto& writer) { return writer->delivery.is_piped(); });
  const Context own = is_piped && is_under_prrte() ? without_notes(context) : context;
  if (ranks.leads() && copies > 0) announce(own, forecast_of(own, original, route, Care::quick), copies);
  std::list<std::pair<const Writer*, WorkFolder>> waiting;
  bool can_continue = false;
  try {
    for (const Pass& pass : passes_of(route, original)) {
      if (pass.is_for_one_rank() && !ranks.leads()) continue;
      Ranks& sharing = pass.is_for_one_rank() ? one_rank() : ranks;
      const std::string identity =
          sharing.all_gather(sharing.leads() ? identity_of(pass, original, route) : "").front();
      can_continue |= !identity.empty();
      std::vector<WorkFolder*> folders;
      std::vector<Path> watched;
      for (const Writer* writer : pass.writers) {
        folders.push_back(
            &waiting
                 .emplace_back(std::piecewise_construct, std::tuple(writer),
                               std::forward_as_tuple(sharing, writer->delivery.output.path, identity))
                 .second);
        if (!identity.empty() && ranks.leads()) watched.push_back(folders.back()->path());
        if (folders.back()->is_continued())
          own.note(fmt::format("continuing '{}'", writer->delivery.output.path.string()));
      }
      std::optional<Journal> journal;
      if (!identity.empty())
        journal.emplace(own, sharing, folders.front()->path() / "journal", pass.first().output.path);
      write_pass(with_heartbeats(own, watched, ranks.size()), pass, original, journal ? *journal : sharing,
                 folders, route.is_durable, task);
    }
    ranks.all_gather("");
  } catch (const Error& error) {
    if (error.fault() != Fault::stopped || !can_continue) throw;
    const std::string advice = "stopped by a signal; run the same command to continue";
    dynamic_cast<const SharedError*>(&error) != nullptr ? throw SharedError(Fault::stopped, advice)
                                                        : throw Error(Fault::stopped, advice);
  }
  if (!ranks.leads()) return;
  for (auto& [writer, folder] : waiting) {
    writer->publish(own, folder);
    if (route.is_durable) File(folder_of(writer->delivery.output.path), O_RDONLY).sync();
  }
  for (auto& each : waiting) each.second.remove();
}

}  // namespace whorl
