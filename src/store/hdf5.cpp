#include "store/hdf5.hpp"

#include <fcntl.h>

#include <cerrno>
#include <cstdlib>

#include "base/error.hpp"
#include "base/profile.hpp"

namespace whorl {
namespace {

std::recursive_mutex& hdf5_mutex() {
  static auto* const mutex = [] {
    // HDF5's own clean-up at exit crashes on a file whose last write failed.
    H5dont_atexit();
    return new std::recursive_mutex;
  }();
  return *mutex;
}

/// The innermost entry of the error stack.
std::string hdf5_cause() {
  std::string cause = "unknown HDF5 error";
  H5Ewalk2(
      H5E_DEFAULT, H5E_WALK_UPWARD,
      [](unsigned depth, const H5E_error2_t* entry, void* target) -> herr_t {
        if (depth == 0 && entry->desc != nullptr) *static_cast<std::string*>(target) = entry->desc;
        return 0;
      },
      &cause);
  return cause;
}

}  // namespace

Hdf5Lock::Hdf5Lock() : guard_(hdf5_mutex()) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Hdf5Id::~Hdf5Id() {
  if (id_ < 0) return;
  const Hdf5Lock lock;
  H5Idec_ref(id_);
}

Hdf5File::Hdf5File(const Path& path, Mode mode, Path name) : name_(std::move(name)) {
  if (mode == Mode::create) output_ = std::make_shared<Hdf5Output>(path, name_);
  const Hdf5Lock lock;
  const Hdf5Id access = own(H5Pcreate(H5P_FILE_ACCESS));
  check(output_ ? write_through(*access, output_) : H5Pset_fapl_sec2(*access));
  check(H5Pset_file_locking(*access, false, true));
  if (mode == Mode::read) {
    file_ = own(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access));
    return;
  }
  const Hdf5Id creation = own(H5Pcreate(H5P_FILE_CREATE));
  check(H5Pset_obj_track_times(*creation, false));
  check(H5Pset_libver_bounds(*access, H5F_LIBVER_V110, H5F_LIBVER_V110));
  file_ = own(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, *creation, *access));
}

void Hdf5File::check(std::int64_t status) const {
  if (output_ && output_->failure) std::rethrow_exception(output_->failure);
  if (status >= 0) return;
  const std::string cause = hdf5_cause();
  if (output_) fail(Fault::data, "cannot write '{}': {}; check the disk", name_.string(), cause);
  // The file driver puts the system's error number into its text.
  constexpr std::string_view label = "errno = ";
  if (const auto at = cause.find(label); at != std::string::npos) {
    throw file_error("read", name_, static_cast<int>(std::strtol(&cause[at + label.size()], nullptr, 10)));
  }
  if (cause.starts_with("truncated")) fail(Fault::data, "'{}' is truncated", name_.string());
  fail(Fault::data, "'{}' is damaged ({})", name_.string(), cause);
}

Hdf5Id Hdf5File::own(hid_t id) const {
  Hdf5Id owned(id);
  check(id);
  return owned;
}

void Hdf5File::set_text(const char* attribute, const std::string& value) const {
  const Hdf5Lock lock;
  const Hdf5Id type = own(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(*type, value.size() + 1));
  const Hdf5Id made =
      own(H5Acreate2(*file_, attribute, *type, *own(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(*made, *type, value.c_str()));
}

std::string Hdf5File::text(const char* attribute) const {
  const Hdf5Lock lock;
  const Hdf5Id found = own(H5Aopen(*file_, attribute, H5P_DEFAULT));
  const Hdf5Id type = own(H5Tcopy(H5T_C_S1));
  std::string value(H5Aget_storage_size(*found) + 1, '\0');
  check(H5Tset_size(*type, value.size()));
  if (H5Sget_simple_extent_npoints(*own(H5Aget_space(*found))) != 1) return "";
  check(H5Aread(*found, *type, value.data()));
  return value.substr(0, value.find('\0'));
}

void Hdf5File::add_group(const char* name) const {
  const Hdf5Lock lock;
  const Hdf5Id properties = own(H5Pcreate(H5P_GROUP_CREATE));
  check(H5Pset_obj_track_times(*properties, false));
  const Hdf5Id group = own(H5Gcreate2(*file_, name, H5P_DEFAULT, *properties, H5P_DEFAULT));
}

Hdf5Id Hdf5File::space(const Extent& extent) const {
  const Hdf5Lock lock;
  return own(H5Screate_simple(static_cast<int>(extent.size()), extent.data(), nullptr));
}

Hdf5Id Hdf5File::dataset_properties() const {
  const Hdf5Lock lock;
  Hdf5Id properties = own(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_obj_track_times(*properties, false));
  return properties;
}

Hdf5Id Hdf5File::create_dataset(const char* name, hid_t type, const Extent& extent,
                                const Hdf5Id& properties) const {
  const Hdf5Lock lock;
  return own(H5Dcreate2(*file_, name, type, *space(extent), H5P_DEFAULT, *properties, H5P_DEFAULT));
}

Hdf5Id Hdf5File::create_chunked(const char* name, hid_t type, const Extent& extent, const Extent& chunk,
                                Filters filters) const {
  const Hdf5Lock lock;
  const Hdf5Id properties = dataset_properties();
  check(H5Pset_chunk(*properties, static_cast<int>(chunk.size()), chunk.data()));
  if (filters == Filters::shuffle_and_deflate) check(H5Pset_shuffle(*properties));
  if (filters != Filters::none) check(H5Pset_deflate(*properties, 1));
  // HDF5 refuses a chunk that is larger than the dataset may ever become.
  Extent limit = extent;
  for (std::size_t axis = 0; axis < limit.size(); ++axis) limit[axis] = std::max(limit[axis], chunk[axis]);
  const Hdf5Id shape = own(H5Screate_simple(static_cast<int>(extent.size()), extent.data(), limit.data()));
  return own(H5Dcreate2(*file_, name, type, *shape, H5P_DEFAULT, *properties, H5P_DEFAULT));
}

void Hdf5File::add_list(const std::string& name, hid_t type, hsize_t count, const void* values) const {
  const Hdf5Lock lock;
  const Hdf5Id list = create_dataset(name.c_str(), type, {count}, dataset_properties());
  check(H5Dwrite(*list, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
  check(H5Dflush(*list));
}

void Hdf5File::write_chunk(const Hdf5Id& dataset, const Extent& corner, ByteView encoded) const {
  const StageTimer timer(Stage::write);
  {
    const Hdf5Lock lock;
    output_->withheld = encoded.data();
    output_->place_of_withheld.reset();
    const herr_t status =
        H5Dwrite_chunk(*dataset, H5P_DEFAULT, 0, corner.data(), encoded.size(), encoded.data());
    output_->withheld = nullptr;
    check(status);
  }
  if (output_->place_of_withheld) output_->file.write_at(*output_->place_of_withheld, encoded);
}

Hdf5Id Hdf5File::open_dataset(const char* name, const Extent& extent) const {
  const Hdf5Lock lock;
  Hdf5Id dataset = own(H5Dopen2(*file_, name, H5P_DEFAULT));
  Extent found(H5S_MAX_RANK);
  const int rank = H5Sget_simple_extent_dims(*own(H5Dget_space(*dataset)), found.data(), nullptr);
  check(rank);
  found.resize(rank);
  if (found != extent) fail(Fault::data, "'{}' is altered: /{} has the wrong size", name_.string(), name);
  return dataset;
}

void Hdf5File::start_write_back() const {
  const StageTimer timer(Stage::write);
  ::sync_file_range(output_->file.descriptor(), 0, 0, SYNC_FILE_RANGE_WRITE);
}

void Hdf5File::close() {
  const StageTimer timer(Stage::write);
  {
    const Hdf5Lock lock;
    check(H5Fflush(*file_, H5F_SCOPE_LOCAL));
    check(H5Fclose(file_.release()));
  }
  output_->file.close();
}

}  // namespace whorl
