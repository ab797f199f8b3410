#pragma once

#include <map>
#include <set>
#include <string>

#include "base/bytes.hpp"
#include "image/pixel_source.hpp"
#include "image/region.hpp"
#include "job/canvas.hpp"
#include "job/groundwork.hpp"
#include "job/input_files.hpp"
#include "job/option_values.hpp"
#include "job/pane_table.hpp"

namespace whorl {

/// A file that a job reads.
struct JobInput {
  /// Its name inside a store.
  std::string file_name;
  Bytes contents;
  /// Its name among the settings.
  std::string given_name{};
  /// If the contents are an SVG's pixels, that SVG.
  std::shared_ptr<const Bytes> svg{};

  /// What a new plan of the job must read.
  [[nodiscard]] const Bytes& as_given() const {
    return svg && !file_name.ends_with(".svg") ? *svg : contents;
  }
};

/// By the option that names them.
using JobInputs = std::map<std::string, std::vector<JobInput>>;

/// Adds a digest of each input's contents, under the option that names it.
Settings with_digests(Settings settings, const JobInputs& inputs);

/// The name of a job's own profile among its files.
inline const std::string profile_file_name = "profile.icc";

/// A job's files, of whose pictures only what decides the pixels is left.
std::map<std::string, Bytes> with_public_pictures(std::map<std::string, Bytes> files, const Settings& job);

/// Each input under its given name. Pixels are shared in place of an SVG, or else the SVG itself is.
GivenInputs by_given_names(const JobInputs& inputs, bool prefers_pixels);

/// Where an image lies in its pattern's plane. Each array has x, then y.
struct Coordinates {
  /// A point as exact decimals, and its distance in pixels from the image's corner.
  std::array<std::string, 2> point{"0", "0"};
  std::array<double, 2> pixel{};
  /// From one pixel to the next.
  std::array<double, 2> step{1, 1};
};

/// All that decides an image's pixels, with every default filled in and every value in one spelling.
struct Job {
  Settings settings;
  JobInputs inputs;
  ImageShape shape;
  Canvas canvas{};
  /// A family raises this whenever the job's pixels change, so that no store is continued with other pixels.
  int renderer = 1;
  /// Whether a store keeps each pixel's overlap depth too.
  bool has_depth = false;
  std::shared_ptr<Groundwork> groundwork{};
  /// What the image's samples mean, or empty for sRGB.
  Bytes profile{};
  /// The defaults that `settings` leaves out. A job file states them, so that a new default cannot change it.
  Settings defaults{};
  /// The options among `settings` that Whorl chose from the pictures, and not the user.
  std::set<std::string> assumed{};
  /// If it is known which panes of the image are equal.
  std::shared_ptr<const SharedPanes> panes{};
  Coordinates coordinates{};

  /// The settings, with the renderer and a digest for each input. Two jobs are the same when these are equal.
  [[nodiscard]] Settings identity() const;
  /// A job file as that build writes it, public copies of the inputs that it names, and the groundwork's
  /// result, by file name.
  [[nodiscard]] std::map<std::string, Bytes> files(const Context& context, const std::string& build) const;
};

/// "size (A, B)" for each setting in which they differ, where the labels follow the values.
std::string describe_differences(const Settings& first, std::string_view first_label, const Settings& second,
                                 std::string_view second_label);

}  // namespace whorl
