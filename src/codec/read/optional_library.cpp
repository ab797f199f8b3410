#include "codec/read/optional_library.hpp"

#include <dlfcn.h>

#include "base/error.hpp"
#include "base/files.hpp"

namespace whorl {

OptionalLibrary::OptionalLibrary(const Description& library, const std::string& name, std::string_view kind) {
  // Packaging shortens this text in the binary, so the compiler may neither split it nor know its length.
  const char* const volatile patched = library.path;
  const Path found_at(std::string{patched});
  if (found_at.empty()) {
    fail(Fault::data,
         "'{}' is {}, and this Whorl was built without {}; install {} (conda-forge: {}) and build again, or "
         "{}",
         name, kind, library.title, library.headers, library.conda_package, library.way_round);
  }
  for (const Path& path : {found_at, found_at.filename()}) {
    if (handle_ == nullptr) handle_ = ::dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  }
  if (handle_ == nullptr) {
    fail(Fault::data,
         "'{}' is {}, which needs {}, and that does not load ({}); install {} (conda-forge: {}), or {}", name,
         kind, library.title, ::dlerror(), library.package, library.conda_package, library.way_round);
  }
}

void* OptionalLibrary::address_of(const char* function) const {
  void* address = ::dlsym(handle_, function);
  if (address == nullptr)
    fail(Fault::data, "a library is older than Whorl's build: {}; upgrade it", ::dlerror());
  return address;
}

}  // namespace whorl
