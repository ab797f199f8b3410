#pragma once

#include <map>

#include "base/files.hpp"
#include "base/recent.hpp"
#include "codec/read/decode_picture.hpp"
#include "job/option_values.hpp"

namespace whorl {

inline const Option extra_channel_option{
    "extra-channel",
    choice_value<ExtraChannel>(
        {{"auto", ExtraChannel::unsaid}, {"alpha", ExtraChannel::alpha}, {"ignore", ExtraChannel::ignored}},
        "USE"),
    "A TIFF's or PSD's unnamed channel",
    {.omits_default = true, .control = Control::hidden}};

/// Contents to take in place of files, by their names.
using GivenInputs = std::map<std::string, Bytes>;

/// The files that these values name as inputs, every image of a numbered series among them.
std::vector<Path> input_paths(const OptionValues& values, const Options& options);

/// A job's way to its files, which several readings of the job share. Any thread may use it.
class InputFiles {
 public:
  /// A pipe is always remembered, as it can be read only once. For the frames of an animation, so are files
  /// and their decoded pictures.
  explicit InputFiles(GivenInputs given = {}, bool remembers_all = false)
      : contents_(std::move(given)), remembers_all_(remembers_all) {}

  /// Those of one frame, in front of those that all frames share.
  InputFiles(GivenInputs given, std::shared_ptr<InputFiles> shared)
      : contents_(std::move(given)), remembers_all_(false), shared_(std::move(shared)) {}

  /// "-" is stdin.
  Bytes read(const std::string& name, std::size_t limit);
  DecodedPicture decode(const Context& context, ByteView file, const std::string& name,
                        const ReadingRules& rules);

  /// From now on, opaque pictures of pixels come with this share of their sides. No other thread may be at
  /// work.
  void reduce_pictures(double share);

 private:
  std::mutex mutex_;
  GivenInputs contents_;
  bool remembers_all_;
  std::shared_ptr<InputFiles> shared_;
  double share_ = 1;
  std::map<std::pair<std::string, std::size_t>, Recent<ReadingRules, DecodedPicture>> pictures_;
};

/// An SVG's pixels should follow the size at which the job shows it, but that size may depend on the picture.
/// So a job is planned with a small drawing first, and again with finer ones until none is enlarged.
struct SvgSizes {
  struct Svg {
    /// The pixels that are asked for along its longer side, or 0 for the usual count.
    int asked = 0;
    int drawn = 0;
    /// Image pixels to one of its own, where the family tells that.
    double enlargement = 0;
  };

  int longest_side = 1 << 14;
  /// By their given names.
  std::map<std::string, Svg> svgs{};

  /// Notes how large the job shows a picture, which may be no SVG.
  void shows(const std::string& name, double enlargement);
  /// Asks for more pixels of each SVG that needs them, and returns whether any does.
  bool refine();
};

}  // namespace whorl
