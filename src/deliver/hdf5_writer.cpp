#include "deliver/format_writers.hpp"

#include "store/dataset_writer.hpp"

namespace whorl {

void write_hdf5(const PixelSource& image, const PixelSource* depth, const std::map<std::string, Bytes>& files,
                const ImageRequest& request, const Draft& draft, Progress& progress) {
  Hdf5File file(draft.path(), Hdf5File::Mode::create, draft.target());
  file.set_text("record", std::string(request.record));
  if (depth != nullptr) progress.weigh(0.5);
  for (const auto& [source, content] :
       {std::pair(&image, Content::image), std::pair(depth, Content::depth)}) {
    if (source == nullptr) continue;
    const Dataset dataset(source->shape().with_size(request.crop.size()), content);
    DatasetWriter(*source, request.crop, dataset, request.compression, progress.context())
        .write({{file, request.crop}}, progress);
  }
  const Hdf5Lock lock;
  for (const auto& [name, contents] : files)
    file.add_list(name, H5T_STD_U8LE, contents.size(), contents.data());
  file.close();
}

}  // namespace whorl
