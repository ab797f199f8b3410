#include "patterns/scatter/spectrum/point_statistics.hpp"

#include <nlohmann/json.hpp>

#include "base/base64.hpp"
#include "codec/chart.hpp"
#include "codec/image_writers.hpp"
#include "image/palette.hpp"

namespace whorl::scatter {
namespace {

std::vector<std::pair<double, double>> curve_of(const Spectrum& spectrum, double Annulus::*value) {
  std::vector<std::pair<double, double>> curve;
  curve.reserve(spectrum.annuli.size());
  for (const Annulus& annulus : spectrum.annuli) curve.emplace_back(annulus.frequency, annulus.*value);
  return curve;
}

const Annulus& greatest(const Spectrum& spectrum, double Annulus::*value) {
  return *std::max_element(spectrum.annuli.begin(), spectrum.annuli.end(),
                           [&](const Annulus& a, const Annulus& b) { return a.*value < b.*value; });
}

double mean_anisotropy_db(const Spectrum& spectrum) {
  double sum = 0;
  for (const Annulus& annulus : spectrum.annuli) sum += annulus.anisotropy_db;
  return sum / static_cast<double>(spectrum.annuli.size());
}

/// Logarithmic, up to seven times the power of white noise.
Picture picture_of_spectrum(const Spectrum& spectrum) {
  const Palette palette("magma", "");
  const int side = 2 * spectrum.reach + 1;
  Picture picture = Picture::blank(side, side, false);
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const double power = spectrum.power_at(x - spectrum.reach, y - spectrum.reach);
      picture.set(x, y, premultiplied(palette.at(std::log2(1 + power) / 3).data()));
    }
  }
  return picture;
}

}  // namespace

void write_text(TextSink& out, const PointStatistics& statistics) {
  const Spectrum& spectrum = statistics.spectrum;
  const Annulus& peak = greatest(spectrum, &Annulus::power);
  out.print("{} points in {:g} x {:g}\n", statistics.count, statistics.domain.width(),
            statistics.domain.height());
  out.print("least distance   {:g}\n", statistics.least_distance);
  out.print("relative radius  {:.4f}\n", statistics.relative_radius);
  out.print("peak power       {:.2f} at frequency {:.2f}\n", peak.power, peak.frequency);
  out.print("anisotropy       {:.1f} dB on average; {:.1f} dB is the noise of {} window{}\n",
            mean_anisotropy_db(spectrum), spectrum.noise_db(), spectrum.windows,
            spectrum.windows == 1 ? "" : "s");
  out.print("\nfrequency     power  anisotropy dB\n");
  for (std::size_t at = 0; at < spectrum.annuli.size(); at += spectrum.annuli.size() / 24 + 1) {
    const Annulus& annulus = spectrum.annuli[at];
    out.print("{:9.3f} {:9.3f} {:14.1f}\n", annulus.frequency, annulus.power, annulus.anisotropy_db);
  }
}

void write_csv(TextSink& out, const PointStatistics& statistics) {
  out.print("frequency,power,anisotropy_db\n");
  for (const Annulus& annulus : statistics.spectrum.annuli)
    out.print("{:g},{:g},{:g}\n", annulus.frequency, annulus.power, annulus.anisotropy_db);
}

void write_json(TextSink& out, const PointStatistics& statistics) {
  const Area& domain = statistics.domain;
  nlohmann::ordered_json report = {{"points", statistics.count},
                                   {"window", {domain.left, domain.top, domain.right, domain.bottom}},
                                   {"least_distance", statistics.least_distance},
                                   {"relative_radius", statistics.relative_radius},
                                   {"periodograms", statistics.spectrum.windows},
                                   {"mean_anisotropy_db", mean_anisotropy_db(statistics.spectrum)}};
  for (const Annulus& annulus : statistics.spectrum.annuli) {
    report["spectrum"].push_back({{"frequency", annulus.frequency},
                                  {"power", annulus.power},
                                  {"anisotropy_db", annulus.anisotropy_db}});
  }
  out.print("{}\n", report.dump(2));
}

void write_plot(TextSink& out, const PointStatistics& statistics) {
  const Spectrum& spectrum = statistics.spectrum;
  const double last = spectrum.annuli.back().frequency;
  const ChartAxis frequencies{"cycles to the mean spacing", 0, last};
  Chart::begin_sheet(out, 3);
  Chart(out, 0, fmt::format("Power spectrum; relative radius {:.3f}", statistics.relative_radius),
        {frequencies.label, -last * Chart::proportions(), last * Chart::proportions()}, {"", -last, last})
      .add_picture(-last, last, base64_of(encode_png(picture_of_spectrum(spectrum))));
  Chart power(out, 1, "Radial power", frequencies,
              {"power", 0, std::max(greatest(spectrum, &Annulus::power).power * 1.1, 2.0)});
  power.add_line("measured", curve_of(spectrum, &Annulus::power));
  power.add_line("white noise", {{0, 1}, {last, 1}});
  double lowest = -15;
  for (const Annulus& annulus : spectrum.annuli) lowest = std::min(lowest, annulus.anisotropy_db);
  Chart anisotropy(
      out, 2, "Anisotropy", frequencies,
      {"dB", lowest, std::max(greatest(spectrum, &Annulus::anisotropy_db).anisotropy_db + 3, 5.0)});
  anisotropy.add_line("measured", curve_of(spectrum, &Annulus::anisotropy_db));
  anisotropy.add_line("noise", {{0, spectrum.noise_db()}, {last, spectrum.noise_db()}});
  out.print("</svg>\n");
}

}  // namespace whorl::scatter
