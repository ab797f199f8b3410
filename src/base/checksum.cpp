#include "base/bytes.hpp"

#include <fmt/format.h>
#include <isa-l/crc.h>
#include <isa-l/crc64.h>

namespace whorl {

std::uint32_t crc32_of(ByteView bytes, std::uint32_t before) {
  return crc32_gzip_refl(before, bytes.data(), bytes.size());
}

std::string digest_of(ByteView bytes) {
  return fmt::format("{:016x}", crc64_ecma_refl(0, bytes.data(), bytes.size()));
}

}  // namespace whorl
