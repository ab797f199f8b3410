#pragma once

#include "codec/colour_profile.hpp"
#include "job/option.hpp"

namespace whorl {

enum class PaneFormat { jpeg, png, webp };
enum class TiffCompression { deflate, jpeg, lzw, none };
enum class TiffLayout { tiles, strips };
enum class SheetMarks { both, cut, glue, none };

inline const Option crop_option{"crop",
                                text_value("X,Y,W,H"),
                                "Write only this rectangle, in pixels or in lengths",
                                {.role = Role::output}};
inline const Option scale_option{"scale",
                                 text_value("S"),
                                 "Write a smaller copy, such as 0.1, 1/8 or 5%",
                                 {.usual = "1", .role = Role::output}};
inline const Option icc_option{"icc",
                               path_value("PROFILE"),
                               "Convert to the colours of a press or printer, RGB or CMYK",
                               {.role = Role::output}};
inline const Option intent_option{"intent",
                                  choice_value<Intent>({{"perceptual", Intent::perceptual},
                                                        {"relative", Intent::relative},
                                                        {"saturation", Intent::saturation},
                                                        {"absolute", Intent::absolute}},
                                                       "NAME"),
                                  "For --icc",
                                  {.role = Role::output}};
inline const Option preserve_black_option{"preserve-black",
                                          flag_value(),
                                          "With a CMYK profile, print greys in black ink alone",
                                          {.role = Role::output}};
inline const Option pdf_x_option{
    "pdf-x", flag_value(), "Write PDF/X-4, for the press that --icc names", {.role = Role::output}};
/// Only `whorl render` has these two, as a store holds pixels.
inline const Option vector_option{"vector",
                                  flag_value(),
                                  "Write a PDF of placed tiles or shapes, and not of pixels",
                                  {.role = Role::output}};

inline const Option pen_option{
    "pen", flag_value(), "Write an SVG of plain lines, for a plotter or cutter", {.role = Role::output}};
inline const Option file_scale_option{
    "file-scale",
    text_value("1:N"),
    "State the size on paper N times smaller, with all pixels, such as 1:10",
    {.usual = "1:1", .role = Role::output}};

inline const Option tiff_layout_option{
    "tiff-layout",
    choice_value<TiffLayout>({{"tiles", TiffLayout::tiles}, {"strips", TiffLayout::strips}}, "KIND"),
    "For a TIFF",
    {.role = Role::output}};
inline const Option quality_option{"quality",
                                   integer_value("N", 1, 100),
                                   "The quality of JPEG, also in a TIFF or in Deep Zoom",
                                   {.usual = "92", .role = Role::output}};
inline const Option sheet_option{"sheet",
                                 text_value("PAPER"),
                                 "Cut a PDF into sheets to glue, such as A3 or letter",
                                 {.role = Role::output}};
inline const Option margin_option{
    "margin", text_value("LENGTH"), "The unprinted edge of a sheet", {.usual = "10mm", .role = Role::output}};
inline const Option marks_option{"marks",
                                 choice_value<SheetMarks>({{"both", SheetMarks::both},
                                                           {"cut", SheetMarks::cut},
                                                           {"glue", SheetMarks::glue},
                                                           {"none", SheetMarks::none}}),
                                 "The marks in a sheet's margin; none leaves panels unlabelled",
                                 {.role = Role::output}};
inline const Option panels_option{"panels",
                                  text_value("WIDTH"),
                                  "Cut a TIFF or PDF into strips as wide as a roll, such as 53cm",
                                  {.role = Role::output}};
inline const Option equal_panels_option{
    "equal-panels", flag_value(), "Narrow the panels so that all are equally wide", {.role = Role::output}};
inline const Option proof_option{
    "proof",
    text_value("PAPER"),
    "Write a PDF for an office printer: the whole piece, and swatches at true size",
    {.role = Role::output}};
inline const Option overlap_option{"overlap",
                                   text_value("LENGTH"),
                                   "What neighbouring sheets or panels share",
                                   {.usual = "10mm", .role = Role::output}};
inline const Option pyramid_option{"pyramid",
                                   flag_value(),
                                   "Add ever smaller copies to a TIFF, for viewers of huge images",
                                   {.role = Role::output}};
inline const Option tiff_compression_option{
    "tiff-compression",
    choice_value<TiffCompression>({{"deflate", TiffCompression::deflate},
                                   {"jpeg", TiffCompression::jpeg},
                                   {"lzw", TiffCompression::lzw},
                                   {"none", TiffCompression::none}},
                                  "KIND"),
    "For a TIFF",
    {.role = Role::output}};
inline const Option dzi_format_option{
    "dzi-format",
    choice_value<PaneFormat>(
        {{"jpg", PaneFormat::jpeg}, {"png", PaneFormat::png}, {"webp", PaneFormat::webp}}),
    "The format of the small images of a page or Deep Zoom",
    {.usually = "jpg, or png with alpha", .role = Role::output}};

inline const Option title_option{
    "title", text_value("TEXT"), "A page's title", {.usually = "its name", .role = Role::output}};
inline const Option caption_option{
    "caption", text_value("TEXT"), "Words beneath that title", {.role = Role::output}};
inline const Option open_at_option{
    "open-at",
    text_value("X,Y,ZOOM"),
    "The pixel in the middle of a page as it opens, and its size on the screen",
    {.usually = "the middle, at half size", .role = Role::output}};

/// Those beyond `output_options()` and the canvas's dpi, bleed and bits.
inline Options delivery_options() {
  return in_group(
      "Print and image files",
      {crop_option,           scale_option,      file_scale_option, icc_option,     intent_option,
       preserve_black_option, quality_option,    pdf_x_option,      sheet_option,   margin_option,
       marks_option,          panels_option,     overlap_option,    pyramid_option, tiff_compression_option,
       tiff_layout_option,    dzi_format_option, title_option,      caption_option, open_at_option,
       equal_panels_option,   proof_option});
}

inline Options vector_options() {
  return {vector_option, pen_option};
}

}  // namespace whorl
