#pragma once

#include <optional>

#include "base/draft.hpp"
#include "base/files.hpp"
#include "base/pipeline.hpp"
#include "base/ranks.hpp"

namespace whorl {

/// A large draft that rank 0 owns, and whose name all ranks know. Making it is collective.
class SharedDraft {
 public:
  SharedDraft(Ranks& ranks, const Path& target, Draft::Large kind);

  [[nodiscard]] const Path& path() const { return path_; }
  /// Only rank 0 acts.
  void publish(IfExists if_exists);

 private:
  std::optional<Draft> draft_;
  Path path_;
};

/// A file that ranks write together. All make the same calls, and each writes its own parcels.
///
/// NFS clients cache whole pages, and nfs(5) promises that they keep each other's bytes only under locks. So
/// with several ranks, every write holds a lock on its bytes. Lustre keeps writes coherent by itself, and may
/// refuse the locks.
class SharedFile {
 public:
  /// A rank opens the file only when it has something to write. Errors call it `name`.
  SharedFile(Ranks& ranks, Path path, Path name);

  [[nodiscard]] const Path& name() const { return name_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }

  void write_at(std::uint64_t offset, const Parcel& parcel);
  void write(const Parcel& parcel) { write_at(size_, parcel); }
  /// Ends this rank's part.
  void finish(bool syncs);
  /// Collective. Every rank that opens the file afterwards sees all of it.
  void close(bool syncs);

 private:
  File& file();
  void flush();

  Ranks& ranks_;
  Path path_;
  Path name_;
  std::optional<File> file_;
  std::uint64_t size_ = 0;
  /// Neighbouring parcels share a lock.
  Bytes waiting_;
  std::uint64_t waiting_at_ = 0;
};

// Packets in a file, for one rank to make and another to consume.

void write_packet(File& file, const Packet& packet);

/// Refuses a packet that is cut short or altered.
void read_packet(File& file, Packet& packet);

}  // namespace whorl
