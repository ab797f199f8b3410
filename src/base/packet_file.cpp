#include "base/shared_file.hpp"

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
  file.write(bytes_of(std::vector{static_cast<std::uint32_t>(packet.blocks.size())}));
  for (const Bytes& block : packet.blocks) {
    file.write(bytes_of(std::vector{static_cast<std::uint32_t>(block.size()), crc32_of(block)}));
    file.write(block);
  }
}

void read_packet(File& file, Packet& packet) {
  packet.resize(read_number(file));
  for (Bytes& block : packet.blocks) {
    block.resize(read_number(file));
    const std::uint32_t checksum = read_number(file);
    require_intact(file.read(block) == block.size() && crc32_of(block) == checksum, file);
  }
}

}  // namespace whorl
