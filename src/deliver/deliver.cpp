#include "deliver/deliver.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "base/error.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "base/users_files.hpp"
#include "deliver/format_writers.hpp"
#include "image/shrink.hpp"

namespace whorl {
namespace {

void write_plain_tiff(const PixelSource& source, const ImageRequest& request, const Delivery& delivery,
                      SharedFile& file, Progress& progress) {
  (delivery.tiff_layout == TiffLayout::strips ? write_tiff_in_strips : write_tiff)(
      source, request, delivery.tiff_compression, file, progress);
}

void write_to_stdout(const PendingImage& pending, Progress& progress) {
  File out(File::StandardOutput{});
  write_png(
      *pending.converter.applied_to(pending.source), pending.request,
      [&](const Parcel& parcel) {
        out.write({parcel.data, parcel.size});
      },
      progress);
  out.close();
}

/// A panel's page has the print's bleed only where it has the print's edge.
void write_pdf_panel(const PendingImage& pending, Delivery delivery, std::size_t panel, SharedFile& file,
                     Progress& progress) {
  delivery.paper.width *=
      static_cast<double>(delivery.panels[panel].length) / static_cast<double>(delivery.shape.size.width);
  delivery.record = pending.request.record;
  delivery.bleeds[3] = panel == 0 ? delivery.bleeds[3] : 0;
  delivery.bleeds[1] =
      panel + 1 == delivery.panels.size() ? std::min(delivery.bleeds[1], 0.99 * delivery.paper.width) : 0;
  write_pdf(pending, delivery, file, progress);
}

void write_panels(const PendingImage& pending, const Delivery& delivery, Progress& progress) {
  const ImageRequest& request = pending.request;
  Ranks& ranks = *request.ranks;
  const auto source = pending.converter.applied_to(pending.source);
  WorkFolder work(ranks, delivery.output.path, pending.identity);
  if (work.is_continued())
    progress.context().note(fmt::format("continuing '{}'", delivery.output.path.string()));
  const auto finished = [&](std::size_t panel) { return work.path() / std::to_string(panel); };
  for (std::size_t panel = 0; panel < delivery.panels.size(); ++panel) {
    const Span& span = delivery.panels[panel];
    ImageRequest part = request;
    part.crop = Region{span.start, 0, span.length, request.crop.height}.inside(request.crop);
    const std::string record =
        delivery.panel_names().record_for(static_cast<std::int64_t>(panel) + 1, delivery.record);
    part.record = record;
    const Path draft = finished(panel) += ".draft";
    const bool is_new = ranks.leads() && !std::filesystem::exists(finished(panel));
    if (is_new) File(draft, O_WRONLY | O_CREAT | O_TRUNC, delivery.panel_path(panel)).close();
    if (ranks.all_gather(is_new ? "new" : "").front().empty()) {
      progress.advance(static_cast<double>(part.crop.area()));
      continue;
    }
    SharedFile file(ranks, draft, delivery.panel_path(panel));
    delivery.format == Format::pdf
        ? write_pdf_panel({pending.source, pending.converter, part, ""}, delivery, panel, file, progress)
        : write_plain_tiff(*source, part, delivery, file, progress);
    // A panel that a later run may trust must be on the disk.
    file.close(!pending.identity.empty());
    if (ranks.leads()) move_into_place(draft, finished(panel), IfExists::replace);
  }
  SharedDraft plan(ranks, delivery.plan_path(), Draft::Large::file);
  SharedFile file(ranks, plan.path(), delivery.plan_path());
  write_hanging_plan(pending, delivery, file, progress);
  file.close(delivery.is_durable);
  plan.publish(delivery.output.if_exists);
  for (std::size_t panel = 0; ranks.leads() && panel < delivery.panels.size(); ++panel)
    move_into_place(finished(panel), delivery.panel_path(panel), delivery.output.if_exists);
  if (ranks.leads()) remove_surplus_files(progress.context(), delivery.panel_names());
  work.remove();
}

/// The HDF5 library allows a file one writer.
void write_hdf5_file(const Original& original, const PendingImage& pending, const Delivery& delivery,
                     Progress& progress) {
  if (!pending.request.ranks->leads()) return;
  Draft draft(delivery.output.path, Draft::Large::file);
  // An average of depths would be no depth.
  write_hdf5(*pending.converter.applied_to(pending.source), delivery.is_scaled() ? nullptr : original.depth,
             original.job_files ? original.job_files() : std::map<std::string, Bytes>(), pending.request,
             draft, progress);
  if (delivery.is_durable) File(draft.path(), O_RDONLY, draft.target()).sync();
  draft.publish(delivery.output.if_exists);
}

void write_image(const PendingImage& pending, const Delivery& delivery, SharedFile& file,
                 Progress& progress) {
  if (delivery.format == Format::pdf) return write_pdf(pending, delivery, file, progress);
  if (delivery.is_pyramid)
    return write_pyramid_tiff(pending, delivery.shape, delivery.tiff_compression, file, progress);
  const auto source = pending.converter.applied_to(pending.source);
  if (delivery.format == Format::tiff)
    return write_plain_tiff(*source, pending.request, delivery, file, progress);
  (delivery.format == Format::png ? write_png : write_jpeg)(
      *source, pending.request, [&](const Parcel& parcel) { file.write(parcel); }, progress);
}

void write_files(const Original& original, const PendingImage& pending, const Delivery& delivery,
                 Progress& progress) {
  if (delivery.is_piped()) return write_to_stdout(pending, progress);
  if (delivery.format == Format::deep_zoom) return write_deep_zoom(pending, delivery, progress);
  if (delivery.format == Format::zarr)
    return write_zarr(pending, delivery.is_scaled() ? nullptr : original.depth, delivery, progress);
  if (delivery.format == Format::hdf5) return write_hdf5_file(original, pending, delivery, progress);
  if (!delivery.panels.empty()) return write_panels(pending, delivery, progress);
  SharedDraft draft(*pending.request.ranks, delivery.output.path, Draft::Large::file);
  SharedFile file(*pending.request.ranks, draft.path(), delivery.output.path);
  write_image(pending, delivery, file, progress);
  file.close(delivery.is_durable);
  draft.publish(delivery.output.if_exists);
}

/// The pixels that all passes read.
double work_of(const Delivery& delivery) {
  const auto area = static_cast<double>(delivery.shape.size.area());
  // A map reads all once more.
  const double passes = overhead_of(delivery) + (delivery.sheets || !delivery.panels.empty() ? 1 : 0);
  return area * passes + (delivery.is_scaled() ? static_cast<double>(delivery.crop.area()) : 0);
}

}  // namespace

Context for_piping(const Context& context) {
  // That mpirun holds back what follows the last newline of stdout, and joins it to the next line of stderr.
  return is_under_prrte() ? without_notes(context) : context;
}

void check_targets(const Delivery& delivery, const std::vector<Path>& inputs) {
  const Output& output = delivery.output;
  // Open MPI gives every rank a terminal, wherever the output goes.
  if (delivery.is_piped() && ::isatty(STDOUT_FILENO) != 0 && environment("OMPI_COMM_WORLD_SIZE").empty())
    fail(Fault::usage, "-o - writes a PNG, and stdout is a terminal; send it to a pipe or a file");
  if (delivery.is_piped()) return;
  require_no_input_among(
      delivery.panels.empty() ? std::vector{output.path} : delivery.panel_names().replaced(), inputs);
  if (!delivery.panels.empty()) {
    require_no_input_among({delivery.plan_path()}, inputs);
    check_numbered_files(delivery.panel_names(), output.if_exists);
    return require_free_name(delivery.plan_path(), output.if_exists);
  }
  if (delivery.format == Format::zarr) return check_zarr_target(output);
  require_writable_target(output.path, output.if_exists);
  if (delivery.format == Format::deep_zoom) check_deep_zoom_targets(output);
}

Forecast forecast_of(const Context& context, const Original& original, const Delivery& delivery, Care care) {
  for (const std::string& line : delivery.warnings) context.warn(line);
  if (delivery.is_piped() && care == Care::quick) return {};
  return forecast_files(context, {original.image.shape(), &original.image},
                        original.depth != nullptr
                            ? std::optional(Sampled{original.depth->shape(), original.depth})
                            : std::nullopt,
                        delivery, care);
}

void deliver(const Original& original, const Delivery& delivery, Progress& progress, Ranks& ranks) {
  progress.weigh(static_cast<double>(delivery.crop.area()) / work_of(delivery));
  ColourRoute colours = delivery.colours;
  std::unique_ptr<PixelSource> light;
  if (delivery.is_linear && (delivery.is_scaled() || delivery.has_levels())) {
    colours.light = light_curve_of(colours.from);
    light = decoded_to_light(original.image, *colours.light);
  }
  const PixelSource& image = light ? *light : original.image;
  const ColourConverter converter(image.shape(), delivery.shape, colours, progress.context());
  std::unique_ptr<PixelSource> scaled;
  if (delivery.is_scaled()) {
    scaled =
        shrink(image, Reduction::to_size(delivery.crop, delivery.shape.size),
               delivery.is_piped() ? std::filesystem::temp_directory_path() / "stdout" : delivery.output.path,
               progress, ranks);
  }
  const ImageRequest request{scaled ? whole(delivery.shape.size) : delivery.crop,
                             delivery.output.compression,
                             delivery.quality,
                             delivery.dpi,
                             delivery.profile(),
                             delivery.record,
                             false,
                             &ranks};
  const std::string identity =
      original.identity.empty() ? "" : original.identity + "\n" + identity_of(delivery);
  write_files(original, {scaled ? *scaled : image, converter, request, identity}, delivery, progress);
  if (delivery.is_durable && ranks.leads()) File(folder_of(delivery.output.path), O_RDONLY).sync();
}

}  // namespace whorl
