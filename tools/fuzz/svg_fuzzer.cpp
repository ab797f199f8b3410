#include "codec/read/svg_text.hpp"
#include "tools/fuzz/fuzzing.hpp"

namespace whorl {

void fuzz(const std::string& text) {
  is_accepted([&] { require(checked_svg(bytes_of(text), "a.svg").doubts.size() < 200); });
}

}  // namespace whorl
