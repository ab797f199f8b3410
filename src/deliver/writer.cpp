#include "deliver/writer.hpp"

#include <fmt/format.h>

#include "base/users_files.hpp"
#include "deliver/panel_label.hpp"
#include "image/chunk_encoder.hpp"

namespace whorl {

NumberedFiles Writer::panel_names() const {
  const Path& path = delivery.output.path;
  return {{Path(path).replace_extension() += "-", path.extension(),
           std::max(static_cast<int>(std::to_string(delivery.panels.size()).size()), 2)},
          1,
          std::ssize(delivery.panels)};
}

void Writer::check_targets(const std::vector<Path>& inputs) const {
  const Output& output = delivery.output;
  const Path last = delivery.panels.empty() ? output.path : plan_path();
  require_no_input_among({last}, inputs);
  if (delivery.panels.empty()) return require_writable_target(last, output.if_exists);
  require_no_input_among(panel_names().replaced(), inputs);
  check_numbered_files(panel_names(), output.if_exists);
  require_free_name(last, output.if_exists);
}

Costs Writer::costs(bool /*has_depths*/) const {
  const std::vector<Span>& panels = delivery.panels;
  const PixelSize size{panels.empty() ? delivery.crop.width : panels.front().length, delivery.crop.height};
  Costs costs{fmt::format("'{}'", delivery.output.path.string()), delivery.shape.with_size(size).chunk,
              size_under(write_deflated_rows, request())};
  if (panels.empty()) return costs;
  costs.name = fmt::format("'{}' to '{}'", panel_names().path_of(1).string(),
                           panel_names().path_of(std::ssize(panels)).string());
  costs.overhead = overhead_of(panels);
  costs.files += std::ssize(panels);
  return costs;
}

ImageRequest Writer::request() const {
  return {delivery.is_scaled() ? whole(delivery.shape.size) : delivery.crop,
          delivery.output.compression,
          delivery.quality,
          delivery.dpi,
          delivery.profile(),
          delivery.record};
}

void Writer::write_files(const PendingImage& pending, const WriteFile& write_file) const {
  const auto write_one = [&](const Path& target, const std::function<void(SharedFile&)>& fill) {
    SharedFile file(pending.ranks(), pending.work.stand_in_for(target), target);
    fill(file);
    file.close(pending.is_durable);
  };
  if (delivery.panels.empty())
    return write_one(delivery.output.path, [&](SharedFile& file) { write_file(pending, 0, file); });
  for (std::int64_t panel = 0; panel < std::ssize(delivery.panels); ++panel) {
    const std::string record = panel_names().record_for(panel + 1, delivery.record);
    const Region crop =
        Region{delivery.panels[panel].start, 0, delivery.panels[panel].length, pending.request.crop.height}
            .inside(pending.request.crop);
    const auto label = label_of(delivery, panel);
    const auto labelled = label ? with_label(pending.source, *label, crop) : nullptr;
    PendingImage part{pending.original,  labelled ? *labelled : pending.source,
                      pending.converter, pending.request,
                      pending.work,      pending.progress};
    part.request.crop = crop;
    part.request.record = record;
    write_one(panel_names().path_of(panel + 1), [&](SharedFile& file) { write_file(part, panel, file); });
  }
  write_one(plan_path(), [&](SharedFile& file) { write_hanging_plan(pending, delivery, file); });
}

void Writer::publish(const Context& context, WorkFolder& work) const {
  work.publish(delivery.output.if_exists);
  if (!delivery.panels.empty()) remove_surplus_files(context, panel_names());
}

std::function<std::size_t(const PixelSource&)> size_under(ImageWriter write, const ImageRequest& request) {
  return [=](const PixelSource& piece) {
    return encoded({}, write, piece, {whole(piece.shape().size), request.compression, request.quality})
        .size();
  };
}

std::function<std::size_t(const PixelSource&)> size_under(
    std::function<PaneEncoder(const ImageRequest&)> encoder, const ImageRequest& request) {
  return [request, encoder = std::move(encoder)](const PixelSource& piece) {
    Bytes pixels;
    Bytes pane;
    encoder(request)(copy_region(*piece.open_reader(), piece.shape(), whole(piece.shape().size), pixels),
                     piece.shape().size, pane);
    return pane.size();
  };
}

std::function<std::size_t(const PixelSource&)> size_as_chunk(PixelSize chunk, Compression compression) {
  return [=, encoded = Bytes()](const PixelSource& piece) mutable {
    ChunkEncoder(piece, chunk, compression).encode(whole(piece.shape().size), encoded);
    return encoded.size();
  };
}

}  // namespace whorl
