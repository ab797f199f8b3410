#include "base/journal.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "base/error.hpp"
#include "base/shared_file.hpp"

// An entry is a packet: for each parcel a block with its PlacedParcel and its file's name, and then the
// entry's text.

namespace whorl {
namespace {

struct PlacedParcel {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  std::uint64_t crc = 0;
};

}  // namespace

Journal::Journal(const Context& context, Ranks& ranks, const Path& path, const Path& output)
    : ranks_(ranks), folder_(folder_of(path)) {
  if (leads()) file_.emplace(path, O_RDWR | O_CREAT | O_APPEND, output);
  const std::string all = all_gather(leads() ? sound_entries(context) : "").front();
  for (std::size_t at = 0; at < all.size(); at += ahead_.back().size()) {
    std::size_t digits = 0;
    const std::size_t size = std::stoull(all.substr(at, 20), &digits);
    ahead_.push_back(all.substr(at += digits + 1, size));
  }
  is_continued_ = !ahead_.empty();
}

/// Each after its size and a space.
std::string Journal::sound_entries(const Context& context) {
  std::string all;
  std::optional<File> open;
  Bytes contents;
  const auto holds = [&](const Bytes& block) {
    PlacedParcel extent;
    std::memcpy(&extent, block.data(), sizeof extent);
    const Path path = folder_ / text_of(block).substr(sizeof extent);
    if (!open || open->name() != path) open.emplace(path, O_RDONLY);
    contents.resize(extent.size);
    open->read_at(extent.offset, contents);
    return crc32_of(contents) == extent.crc;
  };
  try {
    for (Packet entry;; context.throw_if_stopped()) {
      read_packet(file_.value(), entry);
      if (entry.blocks.empty() || !std::all_of(entry.blocks.begin(), entry.blocks.end() - 1, holds)) break;
      all += fmt::format("{} {}", entry.blocks.back().size(), text_of(entry.blocks.back()));
      ends_.push_back(::lseek(file_.value().descriptor(), 0, SEEK_CUR));
    }
  } catch (const Error& error) {
    // The journal or a file ends here.
    if (error.fault() != Fault::data) throw;
  }
  return all;
}

std::optional<std::string> Journal::recall() {
  if (!ahead_.empty()) {
    ++recalled_;
    std::string entry = std::move(ahead_.front());
    ahead_.pop_front();
    return entry;
  }
  if (std::exchange(is_recalling_, false) && file_ &&
      ::ftruncate(file_->descriptor(), static_cast<off_t>(ends_.at(recalled_))) != 0)
    throw file_error("write", file_->name(), errno);
  return std::nullopt;
}

void Journal::add(const std::string& entry) {
  if (!file_) return;
  placed_.blocks.emplace_back(entry.begin(), entry.end());
  write_packet(*file_, placed_);
  placed_.blocks.clear();
}

void Journal::place(const Path& file, std::uint64_t offset, const Parcel& parcel) {
  if (!file_ || is_recalling_) return;
  const std::string block =
      std::string(text_of(bytes_of(std::vector{PlacedParcel{offset, parcel.size, parcel.crc}}))) +
      std::filesystem::absolute(file).lexically_relative(std::filesystem::absolute(folder_)).string();
  placed_.blocks.emplace_back(block.begin(), block.end());
}

std::int64_t agree_on_least(Ranks& ranks, std::int64_t wish) {
  Journal* journal = ranks.journal();
  if (const auto earlier = journal != nullptr ? journal->recall() : std::nullopt) return std::stoll(*earlier);
  for (const std::string& other : ranks.all_gather(std::to_string(wish)))
    wish = std::min<std::int64_t>(wish, std::stoll(other));
  if (journal != nullptr) journal->add(std::to_string(wish));
  return wish;
}

}  // namespace whorl
