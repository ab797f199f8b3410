#include "store/hdf5_output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <limits>
#include <utility>

#if __has_include(<H5FDdevelop.h>)
#include <H5FDdevelop.h>
#endif

namespace whorl {
namespace {

struct OpenOutput : H5FD_t {
  std::shared_ptr<Hdf5Output> output;
  /// Of what HDF5 has allocated, and of what it has written.
  haddr_t allocated_end = 0;
  haddr_t written_end = 0;

  template <typename Call>
  herr_t attempt(const Call& call) {
    try {
      if (!output->failure) call(output->file);
    } catch (...) {
      output->failure = std::current_exception();
    }
    return 0;
  }
};

OpenOutput& open_output(H5FD_t* file) {
  return *static_cast<OpenOutput*>(file);
}

using OutputAddress = const std::shared_ptr<Hdf5Output>*;

herr_t write_to_output(H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t place, std::size_t size,
                       const void* bytes) {
  OpenOutput& open = open_output(file);
  open.written_end = std::max<haddr_t>(open.written_end, place + size);
  if (bytes != open.output->withheld)
    return open.attempt([&](File& own) {
      own.write_at(place, {static_cast<const std::uint8_t*>(bytes), size});
    });
  open.output->place_of_withheld = place;
  return 0;
}

herr_t read_from_output(H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t place,
                        std::size_t size, void* target) {
  OpenOutput& open = open_output(file);
  const std::span bytes(static_cast<std::uint8_t*>(target), size);
  std::ranges::fill(bytes, 0);
  const haddr_t written = open.written_end - std::min(place, open.written_end);
  return open.attempt(
      [&](File& own) { own.read_at(place, bytes.first(std::min<std::size_t>(size, written))); });
}

herr_t truncate_output(H5FD_t* file, hid_t /*transfer*/, hbool_t /*closing*/) {
  OpenOutput& open = open_output(file);
  if (std::exchange(open.written_end, open.allocated_end) == open.allocated_end) return 0;
  return open.attempt([&](File& own) {
    if (::ftruncate(own.descriptor(), static_cast<off_t>(open.allocated_end)) != 0)
      throw file_error("write", own.name(), errno);
  });
}

hid_t register_output_driver() {
  H5FD_class_t driver{};
#ifdef H5FD_CLASS_VERSION
  driver.version = H5FD_CLASS_VERSION;
  driver.value = H5_VFD_RESERVED;
#endif
  driver.name = "whorl";
  driver.maxaddr = std::numeric_limits<off_t>::max();
  driver.fc_degree = H5F_CLOSE_WEAK;
  driver.fapl_size = sizeof(OutputAddress);
  driver.open = [](const char* /*name*/, unsigned flags, hid_t access, haddr_t /*most*/) -> H5FD_t* {
    if ((flags & H5F_ACC_CREAT) == 0) return nullptr;
    return new OpenOutput{{}, **static_cast<const OutputAddress*>(H5Pget_driver_info(access))};
  };
  driver.close = [](H5FD_t* file) -> herr_t {
    delete &open_output(file);
    return 0;
  };
  // With these and the map of free lists, a file is laid out as by HDF5's usual driver.
  driver.query = [](const H5FD_t* /*file*/, unsigned long* features) -> herr_t {
    *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA | H5FD_FEAT_DATA_SIEVE |
                H5FD_FEAT_AGGREGATE_SMALLDATA;
    return 0;
  };
  std::ranges::copy(std::array<H5FD_mem_t, H5FD_MEM_NTYPES>{H5FD_FLMAP_DICHOTOMY}, std::begin(driver.fl_map));
  driver.get_eoa = [](const H5FD_t* file, H5FD_mem_t /*kind*/) {
    return static_cast<const OpenOutput*>(file)->allocated_end;
  };
  driver.set_eoa = [](H5FD_t* file, H5FD_mem_t /*kind*/, haddr_t end) -> herr_t {
    open_output(file).allocated_end = end;
    return 0;
  };
  driver.get_eof = [](const H5FD_t* file, H5FD_mem_t /*kind*/) {
    return static_cast<const OpenOutput*>(file)->written_end;
  };
  driver.read = read_from_output;
  driver.write = write_to_output;
  driver.truncate = truncate_output;
  return H5FDregister(&driver);
}

}  // namespace

Hdf5Output::Hdf5Output(const Path& path, Path name)
    : file(path, O_RDWR | O_CREAT | O_TRUNC, std::move(name)) {}

herr_t write_through(hid_t access, const std::shared_ptr<Hdf5Output>& output) {
  static const hid_t driver = register_output_driver();
  const OutputAddress address = &output;
  return H5Pset_driver(access, driver, static_cast<const void*>(&address));
}

}  // namespace whorl
