#pragma once

#include "base/files.hpp"
#include "base/pipeline.hpp"

// Packets in a file, for one rank to make and another to consume.

namespace whorl {

void write_packet(File& file, const Packet& packet);

/// Refuses a packet that is cut short or altered.
void read_packet(File& file, Packet& packet);

}  // namespace whorl
