#pragma once

#include <string>
#include <string_view>

namespace whorl {

/// A library that is loaded only when a file needs it. So it slows no start, and other jobs run without it.
class OptionalLibrary {
 public:
  struct Description {
    /// Where the build found it, or "" if it did not.
    const char* path;
    std::string_view title;
    /// Debian's packages for running and for building, and conda-forge's.
    std::string_view package;
    std::string_view headers;
    std::string_view conda_package;
    std::string_view way_round = "save the picture as PNG";
  };

  /// If it is missing, the error says that the file `name`, which is `kind`, needs it.
  OptionalLibrary(const Description& library, const std::string& name, std::string_view kind);

  /// Also finds those of the libraries that it uses.
  template <typename Function>
  [[nodiscard]] Function* find(const char* function) const {
    return reinterpret_cast<Function*>(address_of(function));
  }

 private:
  [[nodiscard]] void* address_of(const char* function) const;

  /// It is never closed, as these libraries leave threads and handlers behind.
  void* handle_ = nullptr;
};

}  // namespace whorl

/// A function of an OptionalLibrary, with the type that its header gives it.
#define WHORL_FROM(library, function) (library).find<decltype(function)>(#function)
