// A model of an NFS client, as nfs(5) describes it: under the working folder, a name that a process has found
// missing stays so for it, until it opens the folder that holds the name, or makes the name itself. With
// <fcntl.h> left out, the optional argument of open can be declared as a plain one.

#include <dlfcn.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <filesystem>
#include <mutex>
#include <set>

namespace {

namespace fs = std::filesystem;

std::mutex mutex;
auto& missing = *new std::set<fs::path>;

template <typename Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(::dlsym(RTLD_NEXT, name));
}

/// Empty outside the working folder.
fs::path on_the_mount(const char* name) {
  static const auto& mount = *new fs::path(fs::current_path());
  if (*name == '\0') return {};
  fs::path path = (mount / name).lexically_normal();
  if (!path.has_filename()) path = path.parent_path();
  return path.string().starts_with(mount.string()) ? path : fs::path();
}

enum class Use { look, make, open };

template <typename Call>
auto through_the_cache(const char* name, Use use, decltype(std::declval<Call>()()) failure,
                       const Call& call) {
  const fs::path path = on_the_mount(name);
  if (path.empty()) return call();
  const std::lock_guard lock(mutex);
  if (use == Use::make) missing.erase(path);
  for (fs::path part = path; part != part.root_path(); part = part.parent_path()) {
    if (!missing.contains(part)) continue;
    errno = ENOENT;
    return failure;
  }
  const auto result = call();
  const int error = errno;
  if (result == failure && error == ENOENT) {
    fs::path first = path;
    while (real<int(const char*, int)>("access")(first.parent_path().c_str(), F_OK) != 0)
      first = first.parent_path();
    missing.insert(first);
  }
  if (result != failure && use == Use::open)
    std::erase_if(missing, [&](const fs::path& each) { return each.parent_path() == path; });
  errno = error;
  return result;
}

template <typename Result = int, typename... Rest>
Result with_name(const char* function, Use use, Result failure, const char* name, Rest... rest) {
  return through_the_cache(name, use, failure,
                           [&] { return real<Result(const char*, Rest...)>(function)(name, rest...); });
}

}  // namespace

#define REPLACES(function) extern "C" [[gnu::visibility("default")]] int modelled_##function
// NOLINTBEGIN(bugprone-macro-parentheses)
#define LOOKS(function, Second)                                       \
  REPLACES(function)(const char* name, Second second) asm(#function); \
  int modelled_##function(const char* name, Second second) {          \
    return with_name(#function, Use::look, -1, name, second);         \
  }
#define OPENS(function)                                                                                 \
  REPLACES(function)(const char* name, int flags, unsigned mode) asm(#function);                        \
  int modelled_##function(const char* name, int flags, unsigned mode) {                                 \
    constexpr int creates = 0100;                                                                       \
    return with_name(#function, (flags & creates) != 0 ? Use::make : Use::open, -1, name, flags, mode); \
  }
// Programs that were built for a glibc before 2.33, as conda-forge's are, look through these.
#define LOOKS_AS(function)                                                                     \
  REPLACES(old_##function)(int version, const char* name, void* status) asm("__" #function);   \
  int modelled_old_##function(int /*version*/, const char* name, void* status) {               \
    return with_name(#function[0] == 'l' ? "lstat64" : "stat64", Use::look, -1, name, status); \
  }
// NOLINTEND(bugprone-macro-parentheses)

LOOKS(stat, void*)
LOOKS(stat64, void*)
LOOKS(lstat, void*)
LOOKS(lstat64, void*)
LOOKS_AS(xstat)
LOOKS_AS(xstat64)
LOOKS_AS(lxstat)
LOOKS_AS(lxstat64)
LOOKS(access, int)
OPENS(open)
OPENS(open64)

REPLACES(mkdir)(const char* name, unsigned mode) asm("mkdir");
int modelled_mkdir(const char* name, unsigned mode) {
  return with_name("mkdir", Use::make, -1, name, mode);
}

REPLACES(rename)(const char* from, const char* to) asm("rename");
int modelled_rename(const char* from, const char* to) {
  return through_the_cache(to, Use::make, -1,
                           [&] { return real<int(const char*, const char*)>("rename")(from, to); });
}

REPLACES(renameat2)
(int from_folder, const char* from, int to_folder, const char* to, unsigned flags) asm("renameat2");
int modelled_renameat2(int from_folder, const char* from, int to_folder, const char* to, unsigned flags) {
  return through_the_cache(to, Use::make, -1, [&] {
    return real<int(int, const char*, int, const char*, unsigned)>("renameat2")(from_folder, from, to_folder,
                                                                                to, flags);
  });
}

// The C++ library lists folders through this.
REPLACES(openat)(int folder, const char* name, int flags, unsigned mode) asm("openat");
int modelled_openat(int folder, const char* name, int flags, unsigned mode) {
  constexpr int working_folder = -100;
  if (folder == working_folder) return modelled_open(name, flags, mode);
  return real<int(int, const char*, int, unsigned)>("openat")(folder, name, flags, mode);
}
