#pragma once

#include "studio/shelf.hpp"

namespace whorl {

/// The scene that is open, which outlives any page, and the files on the command line that it follows.
class OpenScene {
 public:
  /// Without a job file or any flag, the last scene is opened.
  OpenScene(Context context, Uploads& uploads, Shelf& shelf, std::optional<Path> job_file,
            OptionValues flags);

  [[nodiscard]] Json scene() const;
  void set_scene(const Json& scene);

  /// Takes in what was saved to the files since the last look. One thread calls it.
  void look_at_files();
  /// A "revision" that counts the times they changed, and what the last "change" was.
  [[nodiscard]] Json news() const;

 private:
  Json scene_from_files();
  [[nodiscard]] std::string signature_of_files() const;

  Context context_;
  Uploads& uploads_;
  Shelf& shelf_;
  std::optional<Path> job_file_;
  OptionValues flags_;
  GivenInputs piped_;
  std::vector<Path> watched_;
  std::string signature_;
  Json from_files_;

  mutable std::mutex mutex_;
  Json scene_;
  std::map<std::string, Upload> held_;
  int revision_ = 0;
  Json change_;
};

}  // namespace whorl
