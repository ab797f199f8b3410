#include "store/store.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <regex>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "base/users_files.hpp"
#include "base/version.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

namespace fs = std::filesystem;

constexpr const char* manifest_name = "store.json";

int renderer_of(const Store& store) {
  return static_cast<int>(parse_integer(Settings(store.manifest.job)["renderer"]).value_or(0));
}

/// What the job assumes, where the store was begun by a Whorl that assumed otherwise.
Settings later_assumptions(const Store& store, const Job& job) {
  Settings later;
  Settings there = store.manifest.job;
  Settings here = job.settings;
  for (const std::string& name : job.assumed) {
    if ((store.manifest.version == unrecorded_release || renderer_of(store) < job.renderer) &&
        there[name] != here[name])
      later[name] = here[name];
  }
  return later;
}

/// How an earlier Whorl read the pictures and drew the job is no part of it.
std::string differences_from(const Store& store, const Job& job) {
  Settings there = store.manifest.job;
  there.erase("reader");
  for (const auto& [name, value] : later_assumptions(store, job)) {
    there.erase(name);
    if (!value.empty()) there[name] = value;
  }
  if (renderer_of(store) < job.renderer || is_earlier_release(store.manifest.version, program_version()))
    there["renderer"] = std::to_string(job.renderer);
  return describe_differences(there, "there", job.identity(), "here");
}

void require_same_job(const Store& store, const Job& job) {
  const std::string differences = differences_from(store, job);
  if (differences.empty()) return;
  fail(Fault::usage, "'{}' holds a different job: {}; choose another name, or add --overwrite to replace it",
       store.folder.string(), differences);
}

/// The shards that exist were drawn from the stored result, so the others must be too.
void recall_groundwork(const Context& context, const Store& store, Groundwork& groundwork) {
  const Path path = store.folder / groundwork.file_name();
  const std::string digest = store.manifest.digest_of_file(groundwork.file_name());
  if (Bytes stored = fs::is_regular_file(path) ? read_file(path, std::size_t{3} << 30) : Bytes();
      digest == digest_of(stored)) {
    groundwork.adopt(std::move(stored));
  } else if (digest != digest_of(*groundwork.result(context))) {
    fail(Fault::data, "'{}' is damaged, and cannot be made again as it was; add --overwrite to start afresh",
         path.string());
  }
}

void make_shard_folders(const Store& store, const Path& name) {
  make_folder(store.folder / "shards", name);
  for (const Path& folder : store.shard_folders()) make_folder(folder, name);
}

bool holds_store(const Path& folder, const Manifest& manifest) {
  try {
    return open_store(folder).manifest.fingerprint() == manifest.fingerprint();
  } catch (const Error&) {
    // The folder may have gone while it was read.
    if (is_store(folder)) throw;
    return false;
  }
}

void keep_users_files(const Context& context, const Path& folder, const Path& replacement) {
  std::map<std::string, std::string> listed = {{"job.toml", ""}};
  // A store whose manifest is damaged must still be replaced.
  problem_in([&] { listed = open_store(folder).manifest.files; });
  const std::regex own(R"(store\.json|index\.h5|shards/(\d{3}/)?((\d{4}|\d{6}|index)\.h5)?)");
  keep_foreign_files(context, folder, replacement, [&](const std::string& name) {
    return listed.contains(name) || std::regex_match(name, own);
  });
}

void mend_file(const Store& store, const std::string& name, ByteView contents) {
  const Path path = store.folder / name;
  change_store(store, [&] {
    if (file_holds(path, contents)) return;
    Draft draft(path);
    File file(draft.path(), O_WRONLY | O_CREAT | O_TRUNC, path);
    require_unreplaced(store);
    file.write(contents);
    file.close();
    draft.publish_durably();
  });
}

}  // namespace

Path Store::shard_path(std::int64_t shard) const {
  if (!manifest.has_numbered_folders()) return folder / fmt::format("shards/{:04}.h5", shard);
  return folder / fmt::format("shards/{:03}/{:06}.h5", shard / shards_in_a_numbered_folder, shard);
}

std::vector<Path> Store::shard_folders() const {
  std::vector<Path> folders;
  for (std::int64_t shard = 0; shard < manifest.shards().count(); shard += shards_in_a_numbered_folder)
    folders.push_back(shard_path(shard).parent_path());
  return folders;
}

std::vector<bool> Store::presence_of_shards() const {
  std::vector<bool> present(manifest.shards().count());
  std::error_code missing;
  for (const Path& shards : shard_folders()) {
    for (const auto& entry : fs::directory_iterator(shards, missing)) {
      const std::int64_t shard = parse_integer(entry.path().stem().string()).value_or(-1);
      if (shard >= 0 && shard < std::ssize(present) && entry.path() == shard_path(shard))
        present[shard] = true;
    }
  }
  return present;
}

std::int64_t Store::shards_present() const {
  return std::ranges::count(presence_of_shards(), true);
}

bool is_store(const Path& folder) {
  return fs::is_regular_file(folder / manifest_name);
}

Store open_store(const Path& folder) {
  if (!is_present(folder)) throw file_error("read", folder, ENOENT);
  if (::access(folder.c_str(), R_OK) != 0) throw file_error("read", folder, errno);
  if (!is_store(folder)) {
    fail(Fault::data,
         "'{}' is not a store: it has no {}; name the folder that `whorl render -o NAME.whorl` made",
         folder.string(), manifest_name);
  }
  const Path path = folder / manifest_name;
  return {folder, parse_manifest(text_of(read_file(path, std::size_t{1} << 24)), path)};
}

void require_unreplaced(const Store& store) {
  if (holds_store(store.folder, store.manifest)) return;
  fail(Fault::data, "'{}' was removed, or replaced by another job, while this one ran; choose another name",
       store.folder.string());
}

void change_store(const Store& store, const std::function<void()>& change) {
  try {
    change();
  } catch (const Error& error) {
    if (error.fault() == Fault::data) require_unreplaced(store);
    throw;
  }
}

bool holds_job(const Path& folder, const Job& job) {
  bool holds = false;
  problem_in([&] { holds = differences_from(open_store(folder), job).empty(); });
  return holds;
}

bool has_earlier_renderer(const Store& store, const Job& job) {
  return renderer_of(store) < job.renderer || !later_assumptions(store, job).empty();
}

bool can_continue(const Path& folder, const Job& job, IfExists if_exists) {
  if (is_store(folder)) {
    if (if_exists == IfExists::replace) return false;
    require_same_job(open_store(folder), job);
    return true;
  }
  if (fs::exists(folder) && !(fs::is_directory(folder) && fs::is_empty(folder))) {
    fail(Fault::usage, "'{}' exists and is not a store, so Whorl will not replace it; choose another name",
         folder.string());
  }
  if (::access(folder_of(folder).c_str(), W_OK | X_OK) != 0) throw file_error("write", folder, errno);
  return false;
}

Manifest manifest_for(const Job& job, const StoreOptions& options) {
  Manifest manifest{build_name(),        job.shape,      shard_size(job.shape, options.shard_pixels),
                    options.compression, job.identity(), {},
                    job.has_depth};
  if (job.panes) {
    manifest.pane = job.panes->pane;
    manifest.pane_kinds = std::ssize(job.panes->levels.front().examples);
    // So few shards need neither folders nor a guard.
    const ImageShape atlas = manifest.stored_shape();
    manifest.shard = shard_size(atlas, std::max(options.shard_pixels, atlas.size.area() / 100));
  }
  return manifest;
}

Store create_store(const Context& context, const Path& folder, const Job& job, const StoreOptions& options,
                   IfExists if_exists) {
  Manifest manifest = manifest_for(job, options);
  std::map<std::string, Bytes> files = job.files(context, manifest.version);
  for (const auto& [name, contents] : files) manifest.files[name] = digest_of(contents);
  const std::string text = format_manifest(manifest);
  files[manifest_name] = {text.begin(), text.end()};

  remove_abandoned_drafts(folder_of(folder));
  Draft draft(folder);
  make_folder(draft.path(), folder);
  make_shard_folders({draft.path(), manifest}, folder);
  for (const auto& [name, contents] : files) {
    File file(draft.path() / name, O_WRONLY | O_CREAT, folder / name);
    file.write(contents);
    file.sync();
    file.close();
  }
  if (if_exists == IfExists::replace && is_store(folder)) {
    keep_users_files(context, folder, draft.path());
    File(draft.path(), O_RDONLY, folder).sync();
    replace_folder(folder, draft.path());
    File(folder_of(folder), O_RDONLY).sync();
    return {folder, manifest};
  }
  try {
    // A rename never replaces a folder that has anything in it.
    draft.publish_durably();
  } catch (const Error&) {
    if (!is_store(folder)) throw;
    return continue_store(context, folder, job);
  }
  return {folder, manifest};
}

Store continue_store(const Context& context, const Path& folder, const Job& job) {
  Store store = open_store(folder);
  require_same_job(store, job);
  make_shard_folders(store, folder);
  for (const Path& shards : store.shard_folders()) remove_abandoned_drafts(shards);
  if (job.groundwork) recall_groundwork(context, store, *job.groundwork);
  for (const auto& [name, contents] : job.files(context, store.manifest.version)) {
    if (store.manifest.digest_of_file(name) == digest_of(contents)) mend_file(store, name, contents);
  }
  return store;
}

void sweep_store(const Store& store) {
  std::vector<Path> folders = store.shard_folders();
  folders.push_back(store.folder);
  for (const Path& folder : folders) {
    // Names that were listed before the check cannot be a replacement's.
    const std::vector<Path> drafts = drafts_in(folder);
    require_unreplaced(store);
    std::error_code ignored;
    for (const Path& draft : drafts) fs::remove_all(draft, ignored);
  }
}

void replace_store(const Context& context, const Path& folder, const Store& replacement) {
  keep_users_files(context, folder, replacement.folder);
  replace_folder(folder, replacement.folder);
}

void remove_store(const Store& store) {
  if (!holds_store(store.folder, store.manifest)) return;
  Draft bin(store.folder);
  if (::rename(store.folder.c_str(), bin.path().c_str()) != 0) {
    if (errno != ENOENT) throw file_error("remove", store.folder, errno);
  } else if (!holds_store(bin.path(), store.manifest)) {
    // A replacement came between the check and the rename.
    bin.publish(IfExists::replace);
  }
}

}  // namespace whorl
