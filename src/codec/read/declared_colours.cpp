#include "codec/read/declared_colours.hpp"

#include <cmath>
#include <functional>
#include <map>

#include "codec/profile_handle.hpp"

namespace whorl {
namespace {

using CurveHandle = std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)>;
using Transfer = std::function<double(double)>;

CurveHandle tabulated(const Transfer& light_of) {
  std::vector<cmsUInt16Number> table(4096);
  for (std::size_t at = 0; at < table.size(); ++at)
    table[at] = std::lround(65535 * std::clamp(light_of(static_cast<double>(at) / 4095), 0.0, 1.0));
  return {cmsBuildTabulatedToneCurve16(nullptr, table.size(), table.data()), cmsFreeToneCurve};
}

Bytes profile_with(ColourModel model, const Chromaticities& at, const CurveHandle& curve) {
  if (!curve || at[1] <= 0) return {};
  const cmsCIExyY white{at[0], at[1], 1};
  const cmsCIExyYTRIPLE primaries{{at[2], at[3], 1}, {at[4], at[5], 1}, {at[6], at[7], 1}};
  const std::array curves = {curve.get(), curve.get(), curve.get()};
  cmsHPROFILE made = model == ColourModel::grey ? cmsCreateGrayProfile(cmsD50_xyY(), curve.get())
                                                : cmsCreateRGBProfile(&white, &primaries, curves.data());
  return made == nullptr ? Bytes() : saved_profile(made);
}

/// Both curves of high range give 1 at the reference white of ITU-R BT.2408.
double perceptual_quantiser(double value) {
  const double root = std::pow(value, 32.0 / 2523);
  return 10000.0 / 203 *
         std::pow(std::max(root - 107.0 / 128, 0.0) / (2413.0 / 128 - 2392.0 / 128 * root), 8192.0 / 1305);
}

double light_of_scene(double value) {
  return value <= 0.5 ? value * value / 3 : (std::exp((value - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

/// A display of 1000 nits brightens all channels of HLG by one factor, which follows the luminance.
double gain_of_display(double luminance) {
  return 1000.0 / 203 * std::pow(luminance, 0.2);
}

/// For greys.
double hybrid_log_gamma(double value) {
  return light_of_scene(value) * gain_of_display(light_of_scene(value));
}

Transfer transfer_of(int code) {
  const std::map<int, double> powers = {{4, 2.2}, {5, 2.8}, {8, 1}, {17, 2.6}};
  if (powers.contains(code))
    return [power = powers.at(code)](double value) { return std::pow(value, power); };
  if (code == 1 || code == 6 || code == 7 || code == 14 || code == 15)
    return [](double value) {
      return value < 0.081 ? value / 4.5 : std::pow((value + 0.099) / 1.099, 1 / 0.45);
    };
  if (code == 2 || code == 13) return srgb_light;
  if (code == 16) return perceptual_quantiser;
  return code == 18 ? hybrid_log_gamma : Transfer();
}

/// Neugebauer's model: the paper is a mosaic of the eight ways in which three inks overlap, under the black.
/// Their colours are sRGB, but a cyan ink lies outside that, and so has less than no red.
std::array<double, 3> printed_colour(const cmsUInt16Number* inks) {
  using Rgb = std::array<double, 3>;
  constexpr std::array<Rgb, 8> overprints = {{{255, 255, 255},
                                              {-30, 174, 239},
                                              {236, 0, 140},
                                              {46, 49, 146},
                                              {255, 242, 0},
                                              {-30, 166, 81},
                                              {237, 28, 36},
                                              {54, 54, 57}}};
  constexpr Rgb black = {35, 31, 32};
  // Mixing sRGB values and not light makes middle tones too dark by about this much.
  constexpr std::array<double, 4> sag = {0.1, 0.15, 0.15, 0.25};
  std::array<double, 4> covered{};
  for (int ink = 0; ink < 4; ++ink)
    covered[ink] = inks[ink] / 65535.0 * (1 - sag[ink] * (1 - inks[ink] / 65535.0));
  Rgb sum{};
  for (int overprint = 0; overprint < 8; ++overprint) {
    double share = 1;
    for (int ink = 0; ink < 3; ++ink) share *= (overprint >> ink & 1) != 0 ? covered[ink] : 1 - covered[ink];
    for (int channel = 0; channel < 3; ++channel) sum[channel] += share * overprints[overprint][channel];
  }
  for (int channel = 0; channel < 3; ++channel)
    sum[channel] = std::max(sum[channel], 0.0) / 255 * (1 - covered[3] * (1 - black[channel] / 255));
  return sum;
}

using ColourOf = std::function<std::array<double, 3>(const cmsUInt16Number*)>;

/// Makes a profile read its colours from a table with so many points a side. `colour_of` gives them in the
/// space of `known`.
void add_colour_table(cmsHPROFILE profile, int points, const ProfileHandle& known,
                      const ColourOf& colour_of) {
  const bool is_lab = cmsGetPCS(profile) == cmsSigLabData;
  const cmsUInt32Number channels = cmsChannelsOf(cmsGetColorSpace(profile));
  const ProfileHandle joint(is_lab ? cmsCreateLab4Profile(nullptr) : cmsCreateXYZProfile(), cmsCloseProfile);
  const std::unique_ptr<void, decltype(&cmsDeleteTransform)> to_joint(
      cmsCreateTransform(known.get(), TYPE_RGB_DBL, joint.get(), is_lab ? TYPE_Lab_16 : TYPE_XYZ_16,
                         INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE),
      cmsDeleteTransform);
  const std::unique_ptr<cmsPipeline, decltype(&cmsPipelineFree)> steps(cmsPipelineAlloc(nullptr, channels, 3),
                                                                       cmsPipelineFree);
  cmsStage* table = cmsStageAllocCLut16bit(nullptr, points, channels, 3, nullptr);
  if (!to_joint || !steps || table == nullptr) throw std::bad_alloc();
  auto fill = [&](const cmsUInt16Number* values, cmsUInt16Number* result) {
    cmsDoTransform(to_joint.get(), colour_of(values).data(), result, 1);
    return cmsInt32Number{1};
  };
  cmsStageSampleCLut16bit(
      table,
      [](const cmsUInt16Number* values, cmsUInt16Number* result, void* filler) {
        return (*static_cast<decltype(fill)*>(filler))(values, result);
      },
      &fill, 0);
  for (cmsStage* stage : {cmsStageAllocToneCurves(nullptr, channels, nullptr), table,
                          cmsStageAllocToneCurves(nullptr, 3, nullptr)})
    cmsPipelineInsertStage(steps.get(), cmsAT_END, stage);
  cmsWriteTag(profile, cmsSigAToB0Tag, steps.get());
}

/// A curve for each channel would make HLG's colours too strong. Those curves still serve the way back.
Bytes with_gain_of_display(const Bytes& curved, const Transfer& in_full_range) {
  ProfileHandle profile(cmsOpenProfileFromMem(curved.data(), curved.size()), cmsCloseProfile);
  const Bytes linear = linear_profile(curved);
  add_colour_table(profile.get(), 33, {cmsOpenProfileFromMem(linear.data(), linear.size()), cmsCloseProfile},
                   [&](const cmsUInt16Number* values) {
                     std::array<double, 3> light{};
                     for (int at = 0; at < 3; ++at)
                       light[at] = light_of_scene(in_full_range(values[at] / 65535.0));
                     const double gain =
                         gain_of_display(0.2627 * light[0] + 0.678 * light[1] + 0.0593 * light[2]);
                     for (double& each : light) each = rolled_off(gain * each);
                     return light;
                   });
  return saved_profile(profile.release());
}

Bytes make_press_profile() {
  const std::unique_ptr<cmsMLU, decltype(&cmsMLUfree)> title(cmsMLUalloc(nullptr, 1), cmsMLUfree);
  cmsHPROFILE profile = cmsCreateProfilePlaceholder(nullptr);
  if (!title || profile == nullptr) throw std::bad_alloc();
  cmsSetProfileVersion(profile, 4.2);
  cmsSetDeviceClass(profile, cmsSigInputClass);
  cmsSetColorSpace(profile, cmsSigCmykData);
  cmsSetPCS(profile, cmsSigLabData);
  cmsMLUsetASCII(title.get(), "en", "US", "Whorl's model of a press on coated paper");
  for (const cmsTagSignature tag : {cmsSigProfileDescriptionTag, cmsSigCopyrightTag})
    cmsWriteTag(profile, tag, title.get());
  cmsWriteTag(profile, cmsSigMediaWhitePointTag, cmsD50_XYZ());
  add_colour_table(profile, 9, {cmsCreate_sRGBProfile(), cmsCloseProfile}, printed_colour);
  return saved_profile(profile);
}

}  // namespace

double rolled_off(double light) {
  constexpr double knee = 0.7;
  const double excess = (light - knee) / (1 - knee);
  return light <= knee ? light : 1 - (1 - knee) / (1 + excess);
}

Bytes gamma_profile(ColourModel model, const Chromaticities& chromaticities, std::optional<double> gamma) {
  if (gamma && !(*gamma >= 0.1 && *gamma <= 10)) return {};
  return profile_with(
      model, chromaticities,
      gamma ? CurveHandle(cmsBuildGamma(nullptr, *gamma), cmsFreeToneCurve) : tabulated(srgb_light));
}

Bytes linear_profile(ByteView profile) {
  ProfileHandle opened(profile.empty() ? nullptr : cmsOpenProfileFromMem(profile.data(), profile.size()),
                       cmsCloseProfile);
  if (!opened || cmsIsMatrixShaper(opened.get()) == 0) return {};
  const CurveHandle line(cmsBuildGamma(nullptr, 1), cmsFreeToneCurve);
  for (const cmsTagSignature curve :
       {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag, cmsSigGrayTRCTag}) {
    if (cmsIsTag(opened.get(), curve) != 0) cmsWriteTag(opened.get(), curve, line.get());
  }
  return saved_profile(opened.release());
}

Bytes adobe_rgb_profile() {
  return gamma_profile(ColourModel::rgb, {0.3127, 0.329, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06}, 563.0 / 256);
}

Bytes code_point_profile(ColourModel model, const CodePoints& codes) {
  constexpr Chromaticities smpte_c = {0.3127, 0.329, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07};
  const std::map<int, Chromaticities> primaries = {
      {1, srgb_chromaticities},
      {2, srgb_chromaticities},
      {4, {0.31, 0.316, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08}},
      {5, {0.3127, 0.329, 0.64, 0.33, 0.29, 0.6, 0.15, 0.06}},
      {6, smpte_c},
      {7, smpte_c},
      {8, {0.31, 0.316, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049}},
      {9, {0.3127, 0.329, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046}},
      {11, {0.314, 0.351, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06}},
      {12, {0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06}},
      {22, {0.3127, 0.329, 0.63, 0.34, 0.295, 0.605, 0.155, 0.077}}};
  const Transfer transfer = transfer_of(codes.transfer);
  if (!transfer || !primaries.contains(codes.primaries)) return {};
  const auto in_full_range = [&](double value) {
    return codes.is_full_range ? value : std::clamp((255 * value - 16) / 219, 0.0, 1.0);
  };
  const Bytes curved = profile_with(model, primaries.at(codes.primaries), tabulated([&](double value) {
                                      const double light = transfer(in_full_range(value));
                                      return codes.is_high_range() ? rolled_off(light) : light;
                                    }));
  return codes.transfer == 18 && model == ColourModel::rgb ? with_gain_of_display(curved, in_full_range)
                                                           : curved;
}

const Bytes& assumed_press_profile() {
  static const Bytes profile = make_press_profile();
  return profile;
}

}  // namespace whorl
