#include "codec/read/pdf_mending.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "codec/qpdf.hpp"

namespace whorl {
namespace {

/// Each object that can be reached from the page's resources, once.
std::vector<PdfObject> objects_under(const PdfObject& root) {
  std::vector<PdfObject> all = {root};
  std::set<QPDFObjGen> seen;
  for (std::size_t at = 0; at < all.size(); ++at) {
    for (PdfObject& part : pdf_parts(all[at])) {
      const bool has_parts = part.isStream() || part.isDictionary() || part.isArray();
      if (has_parts && (!part.isIndirect() || seen.insert(part.getObjGen()).second)) all.push_back(part);
    }
  }
  return all;
}

void drop_unprinted_comments(PdfObject page) {
  constexpr int print_flag = 4;
  std::vector<PdfObject> comments = pdf_parts(pdf_entry(page, "/Annots"));
  std::erase_if(comments, [](const PdfObject& comment) {
    PdfObject flags = pdf_entry(comment, "/F");
    return !flags.isInteger() || (flags.getIntValue() & print_flag) == 0;
  });
  page.replaceKey("/Annots", PdfObject::newArray(comments));
}

/// Poppler knows only the lists of layers that are on and off, and not what each says of printing.
void switch_layers_for_print(PdfObject layers) {
  for (const PdfObject& rule : pdf_parts(pdf_entry(layers, "/AS"))) {
    if (!is_pdf_name(pdf_entry(rule, "/Event"), "/Print")) continue;
    for (const PdfObject& layer : pdf_parts(pdf_entry(rule, "/OCGs"))) {
      const PdfObject state = pdf_entry(pdf_entry(pdf_entry(layer, "/Usage"), "/Print"), "/PrintState");
      if (!is_pdf_name(state, "/ON") && !is_pdf_name(state, "/OFF")) continue;
      for (const char* list : {"/ON", "/OFF"}) {
        std::vector<PdfObject> listed = pdf_parts(pdf_entry(layers, list));
        std::erase_if(listed, [&](const PdfObject& each) { return each.getObjGen() == layer.getObjGen(); });
        if (is_pdf_name(state, list)) listed.push_back(layer);
        layers.replaceKey(list, PdfObject::newArray(listed));
      }
    }
  }
}

bool has_blend_mode(const PdfObject& state) {
  PdfObject mode = pdf_entry(state, "/BM");
  return !mode.isNull() && !is_pdf_name(mode, "/Normal") && !is_pdf_name(mode, "/Compatible");
}

/// Cairo draws every group on a clear ground. What blends in one that is not isolated must see the page.
void open_up_blending_groups(const PdfObject& resources) {
  for (PdfObject& form : pdf_parts(pdf_entry(resources, "/XObject"))) {
    const PdfObject group = pdf_entry(form, "/Group");
    const auto is_set = [&](const char* key) { return pdf_entry(group, key).unparse() == "true"; };
    const PdfObject own = pdf_entry(form, "/Resources");
    if (form.isStream() && !is_set("/I") && !is_set("/K") &&
        std::ranges::any_of(objects_under(own), has_blend_mode))
      form.getDict().removeKey("/Group");
  }
}

/// The image's colours have been mixed with the matte's, by the share that the mask leaves.
void undo_matte(const PdfObject& image) {
  PdfObject mask = pdf_entry(image, "/SMask");
  std::vector<PdfObject> matte = pdf_parts(pdf_entry(mask, "/Matte"));
  if (matte.empty() || pdf_entry(mask, "/BitsPerComponent").unparse() != "8") return;
  const std::string alphas = pdf_stream_data(mask);
  std::string samples = pdf_stream_data(image);
  if (samples.size() != alphas.size() * matte.size()) return;
  std::vector<double> grounds;
  grounds.reserve(matte.size());
  for (PdfObject& share : matte) grounds.push_back(255 * share.getNumericValue());
  for (std::size_t at = 0; at < samples.size(); ++at) {
    const double ground = grounds[at % grounds.size()];
    const int alpha = std::max<int>(static_cast<std::uint8_t>(alphas[at / grounds.size()]), 1);
    const double own = ground + (static_cast<std::uint8_t>(samples[at]) - ground) * 255 / alpha;
    samples[at] = static_cast<char>(static_cast<std::uint8_t>(std::clamp(own + 0.5, 0.0, 255.0)));
  }
  set_pdf_stream_data(image, samples);
  mask.getDict().removeKey("/Matte");
}

int channels_of_profile(const PdfObject& profile) {
  PdfObject count = pdf_entry(profile, "/N");
  return count.isInteger() ? count.getIntValueAsInt() : 0;
}

/// A colour space of so many channels whose colours a program in PostScript turns into RGB.
PdfObject computed_space(QPDF& document, int channels, const char* program) {
  std::string names;
  std::string domain;
  for (int channel = 0; channel < channels; ++channel) {
    names += fmt::format("/Channel{} ", channel);
    domain += "0 1 ";
  }
  PdfObject function = PdfObject::newStream(&document);
  function.replaceDict(
      PdfObject::parse(fmt::format("<< /FunctionType 4 /Domain [{}] /Range [0 1 0 1 0 1] >>", domain)));
  set_pdf_stream_data(function, fmt::format("{{ {} }}", program));
  // /DeviceRGB would stand for /DefaultRGB. An empty profile leaves the colours as they are.
  PdfObject no_profile = PdfObject::newStream(&document, "");
  no_profile.getDict().replaceKey("/N", PdfObject::newInteger(3));
  PdfObject space = PdfObject::parse(fmt::format("[/DeviceN [{}]]", names));
  space.appendItem(PdfObject::newArray({PdfObject::newName("/ICCBased"), no_profile}));
  space.appendItem(function);
  return space;
}

/// By their count of channels. Grey prints in black ink.
std::map<int, PdfObject> spaces_of_plate(QPDF& document, InkPlate plate) {
  const bool is_black = plate == InkPlate::black;
  const char* inks = plate == InkPlate::census ? "pop pop pop pop 1 0 1"
                     : is_black                ? "4 1 roll pop pop pop 1 exch sub dup dup"
                                : "pop 1 exch sub 3 1 roll 1 exch sub 3 1 roll 1 exch sub 3 1 roll";
  return {{1, computed_space(document, 1, is_black ? "dup dup" : "pop 1 1 1")},
          {3, computed_space(document, 3, "pop pop pop 0 1 1")},
          {4, computed_space(document, 4, inks)}};
}

/// Gives the profile of the first inks that name one, and puts the plate's spaces in the place of all such.
PdfObject replace_named_spaces(const std::vector<PdfObject>& objects,
                               const std::map<int, PdfObject>& spaces) {
  PdfObject profile = PdfObject::newNull();
  for (PdfObject space : objects) {
    if (!space.isArray() || space.getArrayNItems() != 2) continue;
    const std::string kind = space.getArrayItem(0).unparse();
    const int channels = kind == "/ICCBased"                   ? channels_of_profile(space.getArrayItem(1))
                         : kind == "/CalRGB" || kind == "/Lab" ? 3
                         : kind == "/CalGray"                  ? 1
                                                               : 0;
    if (channels == 4 && profile.isNull()) profile = space.getArrayItem(1);
    if (spaces.contains(channels)) space.setArrayFromVector(pdf_parts(spaces.at(channels)));
  }
  return profile;
}

/// Returns the press's profile, or null.
PdfObject choose_colour_spaces(QPDF& document, PdfObject resources, const std::vector<PdfObject>& objects,
                               InkPlate plate) {
  std::map<int, PdfObject> defaults =
      plate == InkPlate::none ? std::map<int, PdfObject>() : spaces_of_plate(document, plate);
  PdfObject press = replace_named_spaces(objects, defaults);
  for (const PdfObject& intent : pdf_parts(pdf_entry(document.getRoot(), "/OutputIntents"))) {
    if (const PdfObject profile = pdf_entry(intent, "/DestOutputProfile");
        channels_of_profile(profile) == 4) {
      press = profile;
      defaults.emplace(4, PdfObject::newArray({PdfObject::newName("/ICCBased"), profile}));
    }
  }
  // Poppler would send RGB through the press, and then show the inks without it.
  document.getRoot().removeKey("/OutputIntents");
  if (!pdf_entry(resources, "/ColorSpace").isDictionary())
    resources.replaceKey("/ColorSpace", PdfObject::newDictionary());
  for (const auto& [channels, space] : defaults)
    pdf_entry(resources, "/ColorSpace")
        .replaceKey(channels == 1   ? "/DefaultGray"
                    : channels == 3 ? "/DefaultRGB"
                                    : "/DefaultCMYK",
                    space);
  return press;
}

MendedPdf mended_document(QPDF& document, const DrawingRules& rules) {
  QPDFPageObjectHelper first = QPDFPageDocumentHelper(document).getAllPages().at(0);
  PdfObject page = first.getObjectHandle();
  if (pdf_entry(page, "/TrimBox").isRectangle()) page.replaceKey("/CropBox", pdf_entry(page, "/TrimBox"));
  drop_unprinted_comments(page);
  switch_layers_for_print(pdf_entry(pdf_entry(document.getRoot(), "/OCProperties"), "/D"));
  if (!first.getAttribute("/Resources", true).isDictionary())
    page.replaceKey("/Resources", PdfObject::newDictionary());
  const PdfObject resources = pdf_entry(page, "/Resources");
  const std::vector<PdfObject> objects = objects_under(resources);
  for (PdfObject object : objects) {
    if (rules.is_for_pen && object.isDictionary()) object.removeKey("/BM");
    open_up_blending_groups(object);
    if (object.isStream()) undo_matte(object);
  }
  PdfObject press = choose_colour_spaces(document, resources, objects, rules.plate);
  const std::string profile = press.isStream() ? pdf_stream_data(press) : "";

  QPDFWriter writer(document);
  writer.setOutputMemory();
  writer.setStreamDataMode(qpdf_s_preserve);
  writer.setPreserveEncryption(false);
  writer.setStaticID(true);
  writer.write();
  const auto written = writer.getBufferSharedPointer();
  return {std::string(text_of({written->getBuffer(), written->getSize()})), {profile.begin(), profile.end()}};
}

}  // namespace

MendedPdf mended_pdf(ByteView file, const DrawingRules& rules) {
  try {
    QPDF document;
    open_with_qpdf(document, file);
    return mended_document(document, rules);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception&) {
    return {std::string(text_of(file))};
  }
}

}  // namespace whorl
