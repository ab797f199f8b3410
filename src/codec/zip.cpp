#include "codec/zip.hpp"

#include <zip.h>

#include <set>

#include "base/error.hpp"

namespace whorl {
namespace {

using ZipArchive = std::unique_ptr<zip_t, decltype(&zip_discard)>;

}  // namespace

void write_zip(const Context& context, const Path& folder, const Path& archive) {
  ZipArchive zip(zip_open(archive.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr), zip_discard);
  if (!zip) throw file_error("write", archive, errno);
  const auto require = [&](bool holds) {
    context.throw_if_stopped();
    if (!holds) fail(Fault::data, "cannot write '{}': {}", archive.string(), zip_strerror(zip.get()));
  };
  std::set<Path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files.insert(entry.path());
  }
  for (const Path& file : files) {
    zip_source_t* source = zip_source_file(zip.get(), file.c_str(), 0, 0);
    const zip_int64_t index = zip_file_add(zip.get(), file.lexically_relative(folder).c_str(), source, 0);
    if (index < 0) zip_source_free(source);
    require(index >= 0 && zip_set_file_compression(zip.get(), index, ZIP_CM_STORE, 0) == 0);
  }
  zip_register_cancel_callback_with_state(
      zip.get(), [](zip_t* /*zip*/, void* own) { return static_cast<Context*>(own)->is_stopped() ? 1 : 0; },
      nullptr, const_cast<Context*>(&context));
  if (zip_close(zip.get()) != 0) require(false);
  // Closing has freed it.
  std::ignore = zip.release();
}

std::optional<Bytes> read_from_zip(ByteView archive, const std::string& name, const char* member,
                                   std::size_t most) {
  zip_source_t* source = zip_source_buffer_create(archive.data(), archive.size(), 0, nullptr);
  const ZipArchive zip(zip_open_from_source(source, ZIP_RDONLY, nullptr), zip_discard);
  if (!zip) {
    zip_source_free(source);
    fail(Fault::data, "'{}' is a damaged archive: its list of files is not there; save it again", name);
  }
  zip_stat_t facts{};
  if (zip_stat(zip.get(), member, 0, &facts) != 0) return std::nullopt;
  // Deflate cannot shrink anything further than this.
  if (facts.size > std::min(most, 1032 * archive.size()))
    fail(Fault::data, "'{}' holds a {} of {} bytes, which is past the limit; scale it down", name, member,
         facts.size);
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen(zip.get(), member, 0), zip_fclose);
  Bytes contents(facts.size);
  if (!file || zip_fread(file.get(), contents.data(), contents.size()) != std::ssize(contents))
    fail(Fault::data, "'{}' is a damaged archive: its {} does not unpack; save it again", name, member);
  return contents;
}

}  // namespace whorl
