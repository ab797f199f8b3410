#pragma once

#include <functional>
#include <mutex>
#include <vector>

#include "base/files.hpp"
#include "image/pixel_source.hpp"
#include "job/job.hpp"

namespace whorl {

/// An image of which any threads may read any windows. Its source is opened by the first read.
class Windows {
 public:
  using Opener = std::function<std::unique_ptr<PixelSource>(const Context&)>;

  /// A device's readers are kept for the next window. A store's are not, so that they see a changed file.
  Windows(const ImageShape& shape, Bytes profile, Opener open, bool is_drawn)
      : shape_(shape), profile_(std::move(profile)), open_(std::move(open)), is_drawn_(is_drawn) {}
  Windows(const Windows&) = delete;
  Windows& operator=(const Windows&) = delete;
  ~Windows();

  [[nodiscard]] const ImageShape& shape() const { return shape_; }
  /// Empty for sRGB.
  [[nodiscard]] const Bytes& profile() const { return profile_; }

  /// `target` takes the region's rows without gaps.
  void read(const Context& context, const Region& region, std::span<std::uint8_t> target);

  /// The same for single pixels, each an x and a y.
  void read_points(const Context& context, std::span<const std::array<std::int64_t, 2>> points,
                   std::span<std::uint8_t> target);

  /// Pixels in this image's format as a PNG in sRGB.
  [[nodiscard]] Bytes png_of(ByteView pixels, PixelSize size) const;

 private:
  const PixelSource& source(const Context& context);
  std::unique_ptr<PixelReader> take_reader();

  ImageShape shape_;
  Bytes profile_;
  Opener open_;
  bool is_drawn_;
  std::mutex mutex_;
  std::unique_ptr<PixelSource> source_;
  std::vector<std::unique_ptr<PixelReader>> idle_readers_;
};

/// What a job draws, or what a store holds.
struct Layered {
  std::shared_ptr<Windows> image;
  /// Null if it has no overlap depths.
  std::shared_ptr<Windows> depth;
  /// Equal for equal pixels.
  Settings identity;
  /// With the same settings, they give the same image where the files are absent.
  GivenInputs inputs{};
  std::vector<std::string> warnings{};
  /// Of a job: the image at ever smaller sizes.
  std::vector<std::shared_ptr<Windows>> smaller{};
};

Layered windows_of_job(const Context& context, const OptionValues& values, const GivenInputs& given);
Layered windows_of_store(const Path& folder);

/// Refuses a process that was forked after a device was opened, where the driver would hang.
void require_own_drivers();

}  // namespace whorl
