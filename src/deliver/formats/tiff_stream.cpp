#include "deliver/formats/tiff_stream.hpp"

#include <array>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {

std::uint64_t worst_tiff_size(const ImageShape& shape, TiffCompression compression) {
  // LZW and JPEG can grow noise by up to a half.
  const bool may_grow = compression == TiffCompression::lzw || compression == TiffCompression::jpeg;
  return Pieces(whole(shape.size), shape.chunk).count() *
         deflate_bound(shape.chunk_bytes() * (may_grow ? 3 : 2) / 2);
}

TiffStream::TiffStream(SharedFile& file, std::uint64_t worst_size) : file_(file) {
  // The rest is left for the tags.
  const bool is_big = worst_size >= 0xfd000000U;
  tiff_.reset(TIFFClientOpenExt(
      file.name().c_str(), is_big ? "w8" : "w", this, read, write, seek, [](thandle_t) { return 0; },
      [](thandle_t handle) -> toff_t { return static_cast<TiffStream*>(handle)->file_.size(); }, nullptr,
      nullptr, errors_.options()));
  require(tiff_ != nullptr);
}

void TiffStream::begin_page(const ImageShape& shape, const ImageRequest& request, TiffCoding coding) {
  if (std::exchange(has_page_, true)) {
    end_page();
    set(TIFFTAG_SUBFILETYPE, FILETYPE_REDUCEDIMAGE);
  }
  const bool is_ycbcr = coding.compression == TiffCompression::jpeg && !shape.is_cmyk;
  set(TIFFTAG_IMAGEWIDTH, shape.size.width);
  set(TIFFTAG_IMAGELENGTH, shape.size.height);
  if (!coding.has_strips) set(TIFFTAG_TILEWIDTH, shape.chunk.width);
  set(coding.has_strips ? TIFFTAG_ROWSPERSTRIP : TIFFTAG_TILELENGTH, shape.chunk.height);
  set(TIFFTAG_BITSPERSAMPLE, shape.bits);
  set(TIFFTAG_SAMPLESPERPIXEL, shape.channels);
  set(TIFFTAG_PHOTOMETRIC, shape.is_cmyk ? PHOTOMETRIC_SEPARATED
                           : is_ycbcr    ? PHOTOMETRIC_YCBCR
                                         : PHOTOMETRIC_RGB);
  if (shape.is_cmyk) set(TIFFTAG_INKSET, INKSET_CMYK);
  set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  constexpr std::array codes = {COMPRESSION_ADOBE_DEFLATE, COMPRESSION_JPEG, COMPRESSION_LZW,
                                COMPRESSION_NONE};
  set(TIFFTAG_COMPRESSION, codes.at(static_cast<std::size_t>(coding.compression)));
  if (coding.takes_differences) set(TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL);
  if (is_ycbcr) {
    constexpr std::array<float, 6> full_range = {0, 255, 128, 255, 128, 255};
    set_values(TIFFTAG_YCBCRSUBSAMPLING, 1, 1);
    set_values(TIFFTAG_REFERENCEBLACKWHITE, full_range.data());
  }
  const std::uint16_t alpha = EXTRASAMPLE_UNASSALPHA;
  if (shape.has_alpha()) set_values(TIFFTAG_EXTRASAMPLES, 1, &alpha);
  set(TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
  set_values(TIFFTAG_XRESOLUTION, request.dpi);
  set_values(TIFFTAG_YRESOLUTION, request.dpi);
  if (!request.profile.empty())
    set_values(TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(request.profile.size()),
               request.profile.data());
  // tifffile takes a description that holds "shape": for its own. To JSON, this spelling is the same key.
  if (!request.record.empty())
    set_values(TIFFTAG_IMAGEDESCRIPTION, replaced(request.record, R"("shape":)", R"("sh\u0061pe":)").c_str());
}

void TiffStream::add(std::int64_t pane, const Parcel& encoded) {
  // libtiff only hands the pointer on.
  std::uint8_t unread = 0;
  const auto size = static_cast<tmsize_t>(encoded.size);
  pane_ = &encoded;
  const tmsize_t written = (TIFFIsTiled(tiff_.get()) != 0 ? TIFFWriteRawTile : TIFFWriteRawStrip)(
      tiff_.get(), pane, &unread, size);
  pane_ = nullptr;
  require(written == size);
}

TiffStream::Stored TiffStream::store(ByteView encoded) {
  const Stored stored{file_.size(), encoded.size()};
  file_.write(encoded);
  return stored;
}

void TiffStream::share(std::int64_t pane, const Stored& stored) {
  if (offsets_ == nullptr) {
    require(TIFFWriteCheck(tiff_.get(), 1, "share") == 1 &&
            TIFFGetField(tiff_.get(), TIFFTAG_TILEOFFSETS, &offsets_) == 1 &&
            TIFFGetField(tiff_.get(), TIFFTAG_TILEBYTECOUNTS, &sizes_) == 1);
  }
  offsets_[pane] = stored.offset;
  sizes_[pane] = stored.size;
}

void TiffStream::end_page() {
  offsets_ = nullptr;
  require(TIFFWriteDirectory(tiff_.get()) == 1);
}

void TiffStream::require(bool succeeded) const {
  if (write_failure_) std::rethrow_exception(write_failure_);
  if (!succeeded)
    fail(Fault::data, "cannot write '{}': {}; check the disk, or try PNG", file_.name().string(),
         errors_.message());
}

tmsize_t TiffStream::read(thandle_t handle, void* bytes, tmsize_t size) {
  TiffStream& stream = *static_cast<TiffStream*>(handle);
  if (stream.position_ + size > stream.file_.size()) return 0;
  for (std::uint8_t& byte : std::span(static_cast<std::uint8_t*>(bytes), size)) {
    byte = 0;
    for (const auto& [start, written] : stream.short_writes_) {
      if (stream.position_ - start < written.size()) byte = written[stream.position_ - start];
    }
    ++stream.position_;
  }
  return size;
}

tmsize_t TiffStream::write(thandle_t handle, void* bytes, tmsize_t size) {
  constexpr tmsize_t longest_directory = 4096;
  TiffStream& stream = *static_cast<TiffStream*>(handle);
  try {
    if (stream.pane_ != nullptr) {
      stream.file_.write_at(stream.position_, *stream.pane_);
    } else {
      const ByteView tags(static_cast<const std::uint8_t*>(bytes), size);
      stream.file_.write_at(stream.position_, tags);
      if (size <= longest_directory)
        stream.short_writes_.emplace_back(stream.position_, Bytes(tags.begin(), tags.end()));
    }
  } catch (...) {
    // An exception cannot pass through the library.
    stream.write_failure_ = std::current_exception();
    return 0;
  }
  stream.position_ += size;
  return size;
}

toff_t TiffStream::seek(thandle_t handle, toff_t offset, int from) {
  TiffStream& stream = *static_cast<TiffStream*>(handle);
  return stream.position_ = offset + (from == SEEK_END   ? stream.file_.size()
                                      : from == SEEK_CUR ? stream.position_
                                                         : 0);
}

}  // namespace whorl
