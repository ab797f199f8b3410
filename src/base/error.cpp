#include "base/error.hpp"

#include <filesystem>
#include <new>

#include "base/files.hpp"

namespace whorl {

Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {Fault::data, "out of memory; use a smaller prototile or fewer ranks on this node"};
  } catch (const std::filesystem::filesystem_error& error) {
    return file_error("use", error.path1(), error.code().value());
  } catch (const std::exception& error) {
    return {Fault::data, fmt::format("internal error, please report it: {}", error.what())};
  }
}

}  // namespace whorl
