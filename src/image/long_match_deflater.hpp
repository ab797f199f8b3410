#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/bytes.hpp"

namespace whorl {

/// A deflate encoder for rows that are noise apart from long repeats, as in a pattern made of a photograph.
///
/// A general encoder looks for a match at every byte, and that is most of its time. This one looks only at
/// anchors: places whose next bytes pass a test that one in 16 passes. A repeat has its anchors where its
/// original has them, and a match that is found is extended backwards. So it misses only short matches, of
/// which noise has none.
class LongMatchDeflater {
 public:
  LongMatchDeflater();
  LongMatchDeflater(const LongMatchDeflater&) = delete;
  LongMatchDeflater& operator=(const LongMatchDeflater&) = delete;
  ~LongMatchDeflater();

  /// Writes blocks that end on a byte and not the stream, and returns their end. `out` has room for twice the
  /// input and 1 KiB more.
  std::uint8_t* write_piece(ByteView plain, std::uint8_t* out);

  struct Match {
    std::uint32_t start = 0;
    std::uint32_t length = 0;
    std::uint32_t distance = 0;
  };

 private:
  struct Code;

  void find_matches(ByteView plain);
  void count_symbols(ByteView plain);
  /// More than a twelfth. Else the literals are only copied, which is several times as fast to write and to
  /// read.
  [[nodiscard]] bool gains_from_a_code() const;

  std::vector<std::uint32_t> places_;
  /// The last one is empty, and lies at the end.
  std::vector<Match> matches_;
  std::unique_ptr<Code> code_;
};

}  // namespace whorl
