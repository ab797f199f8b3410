#pragma once

#include "base/shared_file.hpp"
#include "codec/image_writers.hpp"
#include "deliver/delivery.hpp"

namespace whorl {

constexpr double points_per_mm = 72 / mm_per_inch;

struct PdfPage {
  PaperSize size;
  /// Inside the size.
  Edges bleeds{};
  /// Operators, in points from the bottom left. With a label, they may name the font /Font.
  std::string drawing;
  /// The images and forms that those name.
  std::vector<int> objects;
  /// ASCII letters and digits, or nothing.
  std::string label{};
  bool has_transparency = false;
};

/// A PDF that is written from first byte to last. The PDF libraries that Debian has hold a whole image in
/// memory. Objects are known by their numbers.
class PdfFile {
 public:
  /// The delivery's profile serves all colours, and it must outlive the file.
  PdfFile(SharedFile& file, const Delivery& delivery);

  int reserve();
  /// Under a number that was reserved, or else a new one.
  int add_object(const std::string& text, int object = 0);
  int add_stream(const std::string& entries, ByteView contents);
  int add_deflated_stream(const std::string& entries, ByteView contents);
  /// The source has 8 bits and no alpha.
  int add_image(const PixelSource& source, const ImageRequest& request, Progress& progress,
                const std::string& entries = "");
  /// For a stream that `write_deflated_rows` has made.
  [[nodiscard]] std::string image_entries(PixelSize size, int channels) const;
  void add_page(const PdfPage& page);
  void finish();

  [[nodiscard]] const std::string& colour_space() const { return colour_space_; }
  std::string srgb_space();

  /// The operator that draws an image or a form.
  static std::string use(int object);
  /// Entries for a dictionary of resources: those objects, and the file's colour space as /Own.
  [[nodiscard]] std::string resources(const std::vector<int>& objects) const;
  /// The entry that makes a page or a form a group, whose parts blend in the file's colours.
  [[nodiscard]] std::string transparency_group() const;

 private:
  void begin(int object);
  int add_stream(const std::string& entries, const std::function<void(const ByteSink&)>& write);
  int add_font();

  SharedFile& file_;
  const Delivery& delivery_;

  /// By object, from 1.
  std::vector<std::uint64_t> offsets_;
  int page_tree_;
  int record_ = 0;
  int profile_ = 0;
  int font_ = 0;
  int srgb_ = 0;
  std::string colour_space_;
  std::vector<std::string> pages_;
  std::string labels_;
};

/// What PDF/X-4 (ISO 15930-7) adds to a file: entries for three dictionaries, and the metadata.
struct PdfXFacts {
  std::string catalog;
  std::string info;
  std::string trailer;
  std::string xmp;
};

/// `profile` is the object that holds the press's.
PdfXFacts pdf_x_facts(const Delivery& delivery, int profile);

}  // namespace whorl
