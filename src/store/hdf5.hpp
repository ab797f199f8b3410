#pragma once

#include <hdf5.h>

#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "store/hdf5_output.hpp"

namespace whorl {

/// Hold one around every call into HDF5, which need not be thread-safe and would print its errors.
class Hdf5Lock {
 public:
  Hdf5Lock();

 private:
  std::lock_guard<std::recursive_mutex> guard_;
};

/// Owns any HDF5 identifier.
class Hdf5Id {
 public:
  explicit Hdf5Id(hid_t id = H5I_INVALID_HID) : id_(id) {}
  Hdf5Id(Hdf5Id&& other) noexcept : id_(other.release()) {}
  Hdf5Id& operator=(Hdf5Id&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Hdf5Id();

  hid_t operator*() const { return id_; }
  hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

 private:
  hid_t id_;
};

using Extent = std::vector<hsize_t>;

/// An HDF5 file that is either being made or being read. It takes no file locks, its metadata carries
/// checksums, and it records no times, so the same calls give the same bytes.
class Hdf5File {
 public:
  enum class Mode { create, read };
  enum class Filters { none, deflate, shuffle_and_deflate };

  /// Errors call the file `name`.
  Hdf5File(const Path& path, Mode mode, Path name);

  hid_t operator*() const { return *file_; }

  /// Throws if an HDF5 call failed.
  void check(std::int64_t status) const;
  [[nodiscard]] Hdf5Id own(hid_t id) const;

  void set_text(const char* attribute, const std::string& value) const;
  [[nodiscard]] std::string text(const char* attribute) const;

  void add_group(const char* name) const;

  [[nodiscard]] Hdf5Id space(const Extent& extent) const;
  [[nodiscard]] Hdf5Id dataset_properties() const;
  [[nodiscard]] Hdf5Id create_dataset(const char* name, hid_t type, const Extent& extent,
                                      const Hdf5Id& properties) const;
  [[nodiscard]] Hdf5Id create_chunked(const char* name, hid_t type, const Extent& extent, const Extent& chunk,
                                      Filters filters) const;
  /// A plain dataset of one dimension. The values lie in memory as `type` says.
  void add_list(const std::string& name, hid_t type, hsize_t count, const void* values) const;
  /// The bytes have been through the dataset's filters already. Hold no Hdf5Lock, so that other files can
  /// grow.
  void write_chunk(const Hdf5Id& dataset, const Extent& corner, ByteView encoded) const;

  /// Refuses a dataset of another extent.
  [[nodiscard]] Hdf5Id open_dataset(const char* name, const Extent& extent) const;

  /// Lets the disk catch up while more is made, so that the final sync is short.
  void start_write_back() const;

  /// Reports what the last writes met. Let go of all datasets first.
  void close();

 private:
  Path name_;
  /// Null for a file that is read.
  std::shared_ptr<Hdf5Output> output_;
  Hdf5Id file_;
};

}  // namespace whorl
