#include "store/index.hpp"

#include <hdf5_hl.h>

#include <cmath>

#include "base/decimal.hpp"

namespace whorl {
namespace {

/// A longer axis has no list, which xarray would load as it opens the store.
constexpr hsize_t longest_listed_axis = 1 << 21;

Hdf5Id unlisted_axis(const Hdf5File& file, const char* name, hsize_t length) {
  Hdf5Id axis = file.create_dataset(name, H5T_IEEE_F32LE, {length}, file.dataset_properties());
  file.check(H5DSset_scale(*axis, "This is a netCDF dimension but not a netCDF variable."));
  return axis;
}

Hdf5Id pixel_axis(const Hdf5File& file, const Coordinates& coordinates, int which, hsize_t length) {
  const char* name = which == 0 ? "x" : "y";
  if (length > longest_listed_axis) return unlisted_axis(file, name, length);
  const double step = coordinates.step.at(which);
  const double point = Decimal::parse(coordinates.point.at(which)).value().approximate();
  // Far out, doubles could not tell neighbouring pixels apart.
  const bool is_relative = std::abs(point) > step * 0x1p44;
  std::vector<double> middles(length);
  for (hsize_t pixel = 0; pixel < length; ++pixel)
    middles[pixel] =
        (is_relative ? 0 : point) + (static_cast<double>(pixel) + 0.5 - coordinates.pixel.at(which)) * step;
  Hdf5Id axis = file.create_chunked(name, H5T_IEEE_F64LE, {length}, {std::min<hsize_t>(length, 1 << 16)},
                                    Hdf5File::Filters::shuffle_and_deflate);
  file.check(H5Dwrite(*axis, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, middles.data()));
  file.check(H5DSset_scale(*axis, name));
  file.check(H5LTset_attribute_string(*file, name, "long_name",
                                      "pattern coordinate of the pixel's middle, less the origin"));
  file.check(H5LTset_attribute_string(*file, name, "origin",
                                      is_relative ? coordinates.point.at(which).c_str() : "0"));
  return axis;
}

Hdf5Id channel_axis(const Hdf5File& file, const ImageShape& shape) {
  const Hdf5Id letter = file.own(H5Tcopy(H5T_C_S1));
  file.check(H5Tset_size(*letter, H5T_VARIABLE));
  file.check(H5Tset_cset(*letter, H5T_CSET_UTF8));
  const std::array names = shape.is_cmyk ? std::array{"cyan", "magenta", "yellow", "black"}
                                         : std::array{"red", "green", "blue", "alpha"};
  file.add_list("channel", *letter, shape.channels, names.data());
  Hdf5Id axis = file.open_dataset("channel", {static_cast<hsize_t>(shape.channels)});
  file.check(H5DSset_scale(*axis, "channel"));
  return axis;
}

}  // namespace

void add_axes(const Hdf5File& file, const Manifest& manifest, const Coordinates& coordinates) {
  const Hdf5Lock lock;
  const auto attach = [&](const char* name, const std::vector<hid_t>& axes) {
    const Hdf5Id dataset = file.own(H5Dopen2(*file, name, H5P_DEFAULT));
    for (unsigned axis = 0; axis < axes.size(); ++axis)
      file.check(H5DSattach_scale(*dataset, axes[axis], axis));
  };
  const Hdf5Id y = pixel_axis(file, coordinates, 1, manifest.shape.size.height);
  const Hdf5Id x = pixel_axis(file, coordinates, 0, manifest.shape.size.width);
  const Hdf5Id channel = channel_axis(file, manifest.shape);
  attach("image", {*y, *x, *channel});
  if (manifest.has_depth) {
    attach("depth", {*y, *x});
    const long long no_tile = -1;
    file.check(H5LTset_attribute_long_long(*file, "depth", "_FillValue", &no_tile, 1));
  }
  if (const PixelSize atlas = manifest.stored_shape().size; manifest.pane_kinds > 0)
    attach("panes", {*unlisted_axis(file, "pane_y", atlas.height),
                     *unlisted_axis(file, "pane_x", atlas.width), *channel});
}

}  // namespace whorl
