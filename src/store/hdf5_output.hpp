#pragma once

#include <hdf5.h>

#include <exception>
#include <memory>
#include <optional>

#include "base/files.hpp"

namespace whorl {

/// A new file that HDF5 writes through a file driver of Whorl's. HDF5 serves one thread at a time. With this
/// driver it only decides where a chunk goes, and the chunk's own thread moves the bytes, as it also opens
/// and closes the file. So many files grow side by side.
struct Hdf5Output {
  Hdf5Output(const Path& path, Path name);

  File file;
  /// The driver does not write the bytes at this address, but notes their place.
  const void* withheld = nullptr;
  std::optional<std::uint64_t> place_of_withheld{};
  /// The first one. HDF5 does not hear of failures, as it cannot close a file after one.
  std::exception_ptr failure{};
};

/// Makes the file access properties lead to the output, which must exist when the file is created. Hold an
/// Hdf5Lock.
herr_t write_through(hid_t access, const std::shared_ptr<Hdf5Output>& output);

}  // namespace whorl
