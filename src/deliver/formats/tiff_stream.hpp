#pragma once

#include "base/shared_file.hpp"
#include "codec/tiff_errors.hpp"
#include "deliver/formats/tiff_panes.hpp"

namespace whorl {

/// Of a page whose panes are the chunks of `shape`.
std::uint64_t worst_tiff_size(const ImageShape& shape, TiffCompression compression);

/// A TIFF file whose panes come already encoded. On every rank, libtiff lays out the same file.
class TiffStream {
 public:
  TiffStream(SharedFile& file, std::uint64_t worst_size);

  /// Ends any page before it.
  void begin_page(const ImageShape& shape, const ImageRequest& request, TiffCoding coding);
  void add(std::int64_t pane, const Parcel& encoded);
  void end_page();

  /// Bytes that any number of panes may share.
  struct Stored {
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
  };
  Stored store(ByteView encoded);
  /// In place of `add`.
  void share(std::int64_t pane, const Stored& stored);

 private:
  template <typename... Values>
  void set_values(std::uint32_t tag, Values... values) {
    require(TIFFSetField(tiff_.get(), tag, values...) == 1);
  }
  void set(std::uint32_t tag, std::int64_t value) { set_values(tag, static_cast<std::uint32_t>(value)); }
  void require(bool succeeded) const;

  static tmsize_t read(thandle_t handle, void* bytes, tmsize_t size);
  static tmsize_t write(thandle_t handle, void* bytes, tmsize_t size);
  static toff_t seek(thandle_t handle, toff_t offset, int from);

  SharedFile& file_;
  std::uint64_t position_ = 0;
  /// While libtiff writes it.
  const Parcel* pane_ = nullptr;
  /// libtiff reads its directories back to link them, and only rank 0 has put them in the file.
  std::vector<std::pair<std::uint64_t, Bytes>> short_writes_;
  std::exception_ptr write_failure_;
  bool has_page_ = false;
  /// libtiff's own lists of the page's panes, once one is shared.
  std::uint64_t* offsets_ = nullptr;
  std::uint64_t* sizes_ = nullptr;
  TiffErrors errors_;
  TiffHandle tiff_{nullptr, TIFFCleanup};
};

}  // namespace whorl
