#include "job/text_encoding.hpp"

#include <iconv.h>

#include <optional>

namespace whorl {
namespace {

std::optional<std::string> converted(std::string text, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string result(text.size() * 3, '\0');
  char* from = text.data();
  char* to = result.data();
  std::size_t from_left = text.size();
  std::size_t to_left = result.size();
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  if (from_left != 0) return std::nullopt;
  result.resize(result.size() - to_left);
  return result;
}

}  // namespace

std::string as_utf8(ByteView file) {
  const std::string text(text_of(file));
  const char* encoding = "UTF-8";
  if (text.size() >= 2) {
    if (text.starts_with("\xff\xfe") || text[1] == '\0') encoding = "UTF-16LE";
    if (text.starts_with("\xfe\xff") || text[0] == '\0') encoding = "UTF-16BE";
  }
  auto result = converted(text, encoding);
  if (!result) result = converted(text, "WINDOWS-1252");
  const std::string utf8 = result.value_or(text);
  constexpr std::string_view mark = "\xef\xbb\xbf";
  return utf8.substr(utf8.starts_with(mark) ? mark.size() : 0);
}

}  // namespace whorl
