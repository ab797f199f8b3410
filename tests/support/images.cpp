#include "tests/support/images.hpp"

#include <cmath>

#include "base/random.hpp"
#include "codec/image_writers.hpp"
#include "codec/read/decode_picture.hpp"
#include "device/selection.hpp"
#include "patterns/planner.hpp"
#include "patterns/rotation/paint/rotation_plan.hpp"
#include "run/request.hpp"

namespace whorl {
namespace {

double premultiplied_value(const Picture& picture, std::size_t at) {
  return at % 4 == 3 ? picture.rgba.at(at) : picture.rgba.at(at) * picture.rgba.at(at | 3) / 255.0;
}

}  // namespace

const Device& test_device() {
  static const auto* const device = new Device(select_devices(list_devices(), "auto").front());
  return *device;
}

Picture load_picture(const Path& path) {
  return decode_picture({}, read_file(path, 1 << 30), path.string()).picture;
}

Picture make_picture(int width, int height, const std::function<Colour(double, double)>& colour) {
  Picture picture{width, height, {}};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const Colour value = colour((x + 0.5) / width, (y + 0.5) / height);
      picture.rgba.insert(picture.rgba.end(), value.begin(), value.end());
    }
  }
  return picture;
}

Picture one_colour(Colour colour) {
  return make_picture(7, 5, [&](double /*u*/, double /*v*/) { return colour; });
}

Picture waves(int least_alpha, int most_alpha) {
  const auto between = [](double least, double most, double angle) {
    return static_cast<std::uint8_t>(std::lround(least + (most - least) * (1 + std::sin(angle)) / 2));
  };
  return make_picture(96, 96, [&](double u, double v) {
    return Colour{between(0, 255, 3 * u - 1.5), between(0, 255, 3 * v - 1.5), between(20, 230, 7 * u + 4 * v),
                  between(least_alpha, most_alpha, 5 * u - 3 * v)};
  });
}

Picture picture_of(const PixelSource& source, PixelSize piece) {
  const ImageShape& shape = source.shape();
  Bytes pixels(shape.size.area() * shape.channels);
  copy_region(*source.open_reader(), {shape.size, shape.channels, piece}, whole(shape.size), pixels.data(),
              shape.size.width * shape.channels);
  Picture picture{static_cast<int>(shape.size.width), static_cast<int>(shape.size.height),
                  Bytes(shape.size.area() * 4, 255)};
  for (std::int64_t pixel = 0; pixel < shape.size.area(); ++pixel) {
    std::copy_n(&pixels[pixel * shape.channels], shape.channels, &picture.rgba[pixel * 4]);
  }
  return picture;
}

Picture picture_of(const PixelSource& source) {
  return picture_of(source, source.shape().chunk);
}

Picture circles(const std::function<double(double)>& alpha, bool is_coloured) {
  std::array<std::pair<double, double>, 7> centres;
  for (int circle = 0; circle < 7; ++circle)
    centres[circle] = {0.25 * std::sin(2.4 * circle), 0.2 * std::cos(4.1 * circle)};
  return make_picture(1024, 1024, [&](double u, double v) {
    Colour colour{};
    for (int circle = 0; circle < 7; ++circle) {
      const double across = u - 0.5 - centres[circle].first;
      const double down = v - 0.5 - centres[circle].second;
      const double distance = std::sqrt(across * across + down * down);
      const auto opacity = static_cast<std::uint8_t>(
          std::lround(255 * alpha(1024 * std::abs(distance - 0.08 - 0.03 * circle))));
      const auto tint = [&](int step) {
        return static_cast<std::uint8_t>(is_coloured ? 40 + circle * step % 7 * 20 : 20);
      };
      if (opacity > colour[3]) colour = {tint(1), tint(2), tint(4), opacity};
    }
    return colour;
  });
}

Picture photo_like(int side) {
  // Value noise, whose strength halves with its wavelength.
  const auto noise = [side](double u, double v, std::int64_t channel) {
    double sum = 0;
    for (int cells = 3; cells < side; cells *= 2) {
      const auto x = static_cast<std::int64_t>(u * cells);
      const auto y = static_cast<std::int64_t>(v * cells);
      const auto row = [&](std::int64_t line) {
        return std::lerp(Random{channel, cells, x, line}.unit(), Random{channel, cells, x + 1, line}.unit(),
                         u * cells - static_cast<double>(x));
      };
      sum += (std::lerp(row(y), row(y + 1), v * cells - static_cast<double>(y)) - 0.5) * 3 / cells;
    }
    return sum;
  };
  return make_picture(side, side, [&](double u, double v) {
    const double light = (noise(u, v, 3) > 0 ? 150 : 90) + 90 * noise(u, v, 4);
    const auto channel = [&](int index) {
      return static_cast<std::uint8_t>(std::clamp(light + 90 * noise(u, v, index), 0.0, 255.0));
    };
    return Colour{channel(0), channel(1), channel(2), 255};
  });
}

Settings overridden(const Settings& flags, const Settings& job) {
  return OptionValues(flags).over(job, render_options()).as_text();
}

Plan plan_with(Settings settings, const Picture& prototile) {
  settings["prototile"] = "given.png";
  return plan_pattern(settings, {}, {{"given.png", encode_png(prototile, Compression::fast)}});
}

rotation::RotationArtwork artwork_of(const Settings& settings, const Picture& prototile) {
  OptionReader options(settings);
  return rotation::rotation_artwork(options, {prototile, options.canvas()});
}

Picture draw(const Settings& settings) {
  const Plan plan = plan_pattern(settings);
  return picture_of(*plan.pattern->painter(test_device()));
}

Picture draw(const Settings& settings, const Picture& prototile) {
  const Plan plan = plan_with(settings, prototile);
  return picture_of(*plan.pattern->painter(test_device()));
}

double psnr(const Picture& a, const Picture& b) {
  double sum = 0;
  for (std::size_t at = 0; at < std::max(a.rgba.size(), b.rgba.size()); ++at) {
    sum += std::pow(premultiplied_value(a, at) - premultiplied_value(b, at), 2);
  }
  // Alpha's errors count, but not its samples, so that opaque pictures get the usual figure.
  return 10 * std::log10(255.0 * 255 * 3 * a.width * a.height / sum);
}

double largest_difference(const Picture& a, const Picture& b) {
  double largest = 0;
  for (std::size_t at = 0; at < std::max(a.rgba.size(), b.rgba.size()); ++at) {
    largest = std::max(largest, std::abs(premultiplied_value(a, at) - premultiplied_value(b, at)));
  }
  return largest;
}

std::array<double, 4> mean_colour(const Picture& picture) {
  std::array<double, 4> mean{};
  for (std::size_t at = 0; at < picture.rgba.size(); ++at) {
    mean[at % 4] += premultiplied_value(picture, at) / picture.width / picture.height;
  }
  return mean;
}

}  // namespace whorl
