#include "base/shared_file.hpp"

#include <sys/stat.h>

#include <utility>

#include "base/bytes.hpp"
#include "base/error.hpp"

namespace whorl {
namespace {

void require_intact(bool intact, const File& file) {
  if (!intact)
    fail(Fault::data, "'{}' is truncated or altered; check the disk and run again", file.name().string());
}

std::uint32_t read_number(File& file) {
  std::uint32_t number = 0;
  require_intact(file.read({reinterpret_cast<std::uint8_t*>(&number), sizeof number}) == sizeof number, file);
  return number;
}

}  // namespace

void write_packet(File& file, const Packet& packet) {
  // Small blocks are many, and share a write.
  constexpr std::size_t small = 4096;
  Bytes waiting;
  const auto add = [&](ByteView bytes) { waiting.insert(waiting.end(), bytes.begin(), bytes.end()); };
  add(bytes_of(std::vector{static_cast<std::uint32_t>(packet.blocks.size())}));
  for (const Bytes& block : packet.blocks) {
    add(bytes_of(std::vector{static_cast<std::uint32_t>(block.size()), crc32_of(block)}));
    if (block.size() < small) {
      add(block);
    } else {
      file.write(std::exchange(waiting, {}));
      file.write(block);
    }
  }
  file.write(waiting);
}

void read_packet(File& file, Packet& packet) {
  struct stat facts {};
  if (::fstat(file.descriptor(), &facts) != 0) throw file_error("read", file.name(), errno);
  const auto read_count = [&] {
    const std::uint32_t count = read_number(file);
    require_intact(count <= facts.st_size, file);
    return count;
  };
  packet.resize(read_count());
  for (Bytes& block : packet.blocks) {
    block.resize(read_count());
    const std::uint32_t checksum = read_number(file);
    require_intact(file.read(block) == block.size() && crc32_of(block) == checksum, file);
  }
}

}  // namespace whorl
