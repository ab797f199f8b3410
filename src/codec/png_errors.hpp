#pragma once

#include <png.h>

#include <csetjmp>
#include <string>

namespace whorl {

/// libpng reports errors by longjmp. Give it `record` and `ignore`, with this object as the error pointer.
struct PngErrors {
  std::string message;

  [[noreturn]] static void record(png_structp png, png_const_charp text) {
    static_cast<PngErrors*>(png_get_error_ptr(png))->message = text;
    png_longjmp(png, 1);
  }
  static void ignore(png_structp /*png*/, png_const_charp /*text*/) {}
};

/// Whether libpng's calls ended well. They may be left by a jump, so they must own nothing.
template <typename Calls>
[[gnu::noinline]] bool png_succeeds(png_structp png, const Calls& calls) {
  if (setjmp(png_jmpbuf(png)) != 0) return false;
  calls();
  return true;
}

}  // namespace whorl
