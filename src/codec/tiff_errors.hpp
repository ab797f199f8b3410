#pragma once

#include <tiffio.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>

namespace whorl {

/// Keeps the last error of a TIFF that is opened with `options()`, which libtiff would print.
class TiffErrors {
 public:
  TiffErrors() {
    TIFFOpenOptionsSetErrorHandlerExtR(options(), record, this);
    TIFFOpenOptionsSetWarningHandlerExtR(
        options(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
  }
  TiffErrors(const TiffErrors&) = delete;
  TiffErrors& operator=(const TiffErrors&) = delete;

  [[nodiscard]] TIFFOpenOptions* options() const { return options_.get(); }
  [[nodiscard]] const char* message() const { return message_.data(); }
  /// What errno held then.
  [[nodiscard]] int error_number() const { return error_number_; }

 private:
  static int record(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* format, va_list values) {
    auto& errors = *static_cast<TiffErrors*>(self);
    errors.error_number_ = errno;
    static_cast<void>(std::vsnprintf(errors.message_.data(), errors.message_.size(), format, values));
    return 1;
  }

  std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options_{TIFFOpenOptionsAlloc(),
                                                                            TIFFOpenOptionsFree};
  int error_number_ = 0;
  std::array<char, 256> message_{};
};

/// TIFFCleanup leaves the file to its owner.
using TiffHandle = std::unique_ptr<TIFF, decltype(&TIFFCleanup)>;

}  // namespace whorl
