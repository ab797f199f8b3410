#pragma once

#include "base/files.hpp"
#include "studio/scene.hpp"

namespace whorl {

/// What the studio keeps across restarts: bookmarks, and the scene that was open last. Each is a folder, so
/// studios may share the shelf. See docs/studio.md.
class Shelf {
 public:
  /// In the user's data folder.
  explicit Shelf(Uploads& uploads);

  /// The id and name of each, the newest first.
  [[nodiscard]] Json bookmarks() const;
  /// `bookmark` is a scene with a "name", and maybe the id of a "thumbnail".
  void add(const Json& bookmark);
  void remove(const std::string& id);
  /// The scene, whose inputs become uploads.
  Json open(const std::string& id);
  [[nodiscard]] Bytes thumbnail(const std::string& id) const;

  void keep_last(const Json& scene);
  /// Null if there is none.
  Json last();

 private:
  [[nodiscard]] Path bookmark_folder(const std::string& id) const;
  void write_scene(const Path& folder, const Json& scene) const;
  Json read_scene_with_inputs(const Path& folder);

  Uploads& uploads_;
  Path folder_;
};

}  // namespace whorl
