#include <fstream>

#include "base/scratch_folder.hpp"
#include "studio/shelf.hpp"
#include "tools/fuzz/fuzzing.hpp"

namespace whorl {

void fuzz(const std::string& text) {
  static const ScratchFolder home;
  const std::string id = "0000000000000001";
  const Path folder = home.path() / "whorl/bookmarks" / id;
  ::setenv("XDG_DATA_HOME", home.path().c_str(), 1);  // NOLINT(concurrency-mt-unsafe)
  std::filesystem::create_directories(folder);
  std::ofstream(folder / "scene.json", std::ios::binary) << text;

  Uploads uploads;
  Shelf shelf(uploads);
  // A damaged bookmark is still listed, so that it can be deleted.
  require(shelf.list(Rack::bookmarks).size() == 1);
  is_accepted([&] { shelf.open(Rack::bookmarks, id); });
}

}  // namespace whorl
