#pragma once

#include <cstdint>
#include <cstring>
#include <string>

namespace whorl {

/// All that passes between the coordinator and the workers. Pixels go through the file system.
struct Note {
  enum class Kind : std::int32_t {
    // To the coordinator. The first two also ask for a unit.
    ready,
    made,
    /// A unit is made, whose worker has gone on.
    settled,
    retired,
    failed,
    // From it.
    assigned,
    finished,
    // Both ways, in a roll call.
    present,
  };

  struct Head {
    Kind kind = Kind::ready;
    /// Among its rank's workers.
    std::int32_t worker = 0;
    /// A unit. With `failed` and `finished`, an exit code.
    std::int64_t number = 0;
    /// Of a unit that is made or settled: how many of its parts an earlier run had done.
    std::int64_t kept = 0;
  };

  Head head;
  std::string text;

  [[nodiscard]] std::string encoded() const {
    return std::string(reinterpret_cast<const char*>(&head), sizeof head) + text;
  }

  static Note decoded(const std::string& payload) {
    Note note{{}, payload.substr(sizeof(Head))};
    std::memcpy(&note.head, payload.data(), sizeof(Head));
    return note;
  }
};

}  // namespace whorl
