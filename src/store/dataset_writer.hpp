#pragma once

#include <functional>

#include "image/chunk_encoder.hpp"
#include "store/dataset.hpp"

namespace whorl {

/// Writes regions of a source's `area` as datasets with checksums, keeping its threads' buffers from one to
/// the next.
class DatasetWriter {
 public:
  DatasetWriter(const PixelSource& source, const Region& area, const Dataset& dataset,
                Compression compression, const Context& context);

  struct Target {
    const Hdf5File& file;
    Region region;
  };

  /// A device takes small regions in one batch. Progress counts pixels.
  void write(const std::vector<Target>& targets, Progress& progress);

 private:
  [[nodiscard]] Hdf5Id create_values(const Hdf5File& file, PixelSize size) const;

  Dataset dataset_;
  Compression compression_;
  BatchEncoder encoder_;
  std::vector<Packet> packets_;
};

}  // namespace whorl
