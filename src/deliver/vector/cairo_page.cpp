#include "deliver/vector/vector_writers.hpp"

#include <map>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

constexpr const char* decimal_digits = "0123456789";

/// Just enough of a reader for what Cairo writes as PDF 1.4.
class CairoPdf {
 public:
  explicit CairoPdf(std::string_view text) {
    const std::size_t table = number_after(text.substr(require(text.rfind("startxref"))), "startxref");
    // The table has two lines of heading, and then 20 bytes for each object from 0.
    const std::size_t first_entry = require(text.find('\n', require(text.find('\n', table)) + 1)) + 1;
    std::map<std::size_t, int> by_offset = {{table, 0}};
    for (std::size_t at = first_entry; text.substr(at, 7) != "trailer"; at += 20) {
      if (text.at(at + 17) == 'n')
        by_offset[number_after(text.substr(at), "")] = static_cast<int>((at - first_entry) / 20);
    }
    for (auto each = by_offset.begin(); each->first < table; ++each) {
      const std::string_view all = text.substr(each->first, std::next(each)->first - each->first);
      const std::size_t start = require(all.find("obj")) + 3;
      objects_[each->second] = trimmed(all.substr(start, require(all.rfind("endobj")) - start));
    }
    const std::string_view root = object(number_after(text.substr(table), "/Root"));
    page_ = object(number_after(object(number_after(root, "/Pages")), "/Kids"));
  }

  [[nodiscard]] int page_entry(std::string_view key) const {
    return static_cast<int>(number_after(page_, key));
  }
  [[nodiscard]] std::string_view object(std::size_t number) const {
    return objects_.at(static_cast<int>(number));
  }

 private:
  static std::size_t require(std::size_t found) {
    if (found == std::string::npos) fail_as_bug("Cairo's PDF has a layout that Whorl does not know");
    return found;
  }

  static std::size_t number_after(std::string_view text, std::string_view key) {
    const std::size_t start = require(text.find_first_of(decimal_digits, require(text.find(key))));
    return parse_integer(text.substr(start, text.find_first_not_of(decimal_digits, start) - start)).value();
  }

  std::map<int, std::string_view> objects_;
  std::string_view page_;
};

/// Gives objects new numbers as they are referred to.
class ObjectCopier {
 public:
  ObjectCopier(const CairoPdf& source, PdfFile& pdf, const FileColours* colours)
      : source_(source), pdf_(pdf), colours_(colours) {}

  [[nodiscard]] std::string renumbered(std::string_view object) {
    std::string_view head = object.substr(0, object.find("stream"));
    const std::string_view data = object.substr(head.size());
    std::string text;
    for (std::size_t end = head.find(" 0 R"); end != std::string::npos; end = head.find(" 0 R")) {
      const std::size_t start = head.find_last_not_of(decimal_digits, end - 1) + 1;
      const auto [copy, is_new] =
          numbers_.try_emplace(parse_integer(head.substr(start, end - start)).value());
      if (is_new) {
        copy->second = pdf_.reserve();
        waiting_.insert(copy->first);
      }
      text += fmt::format("{}{} 0 R", head.substr(0, start), copy->second);
      head.remove_prefix(end + 4);
    }
    text.append(head).append(data);
    return colours_ != nullptr ? in_file_colours(text, pdf_, *colours_) : text;
  }

  void copy_waiting() {
    while (!waiting_.empty()) {
      const std::int64_t number = waiting_.extract(waiting_.begin()).value();
      pdf_.add_object(renumbered(source_.object(number)), numbers_[number]);
    }
  }

 private:
  const CairoPdf& source_;
  PdfFile& pdf_;
  const FileColours* colours_;
  std::map<std::int64_t, int> numbers_;
  std::set<std::int64_t> waiting_;
};

}  // namespace

int add_cairo_page(PdfFile& pdf, std::string_view source, const std::string& entries,
                   const FileColours* colours) {
  const CairoPdf cairo(source);
  ObjectCopier copier(cairo, pdf, colours);
  // The dictionary of the page's stream starts with "<<".
  const std::string resources = copier.renumbered(fmt::format(" {} 0 R", cairo.page_entry("/Resources")));
  const std::string stream = copier.renumbered(cairo.object(cairo.page_entry("/Contents")).substr(2));
  const int form = pdf.add_object(
      fmt::format("<< /Type /XObject /Subtype /Form {} /Resources{}{}", entries, resources, stream));
  copier.copy_waiting();
  return form;
}

}  // namespace whorl
