#pragma once

#define POINTERHOLDER_TRANSITION 4
#include <qpdf/DLL.h>
// Clang cannot compile this version's JSON.hh as C++20, and nothing here needs it.
#if QPDF_MAJOR_VERSION == 11 && QPDF_MINOR_VERSION <= 3
#define JSON_HH
class JSON;
#endif

#include <qpdf/Buffer.hh>
#include <qpdf/QPDF.hh>
#include <qpdf/QPDFPageDocumentHelper.hh>
#include <qpdf/QPDFWriter.hh>

#include "base/bytes.hpp"

namespace whorl {

using PdfObject = QPDFObjectHandle;

/// The file must outlive the document.
inline void open_with_qpdf(QPDF& document, ByteView file) {
  document.setSuppressWarnings(true);
  document.processMemoryFile("PDF", text_of(file).data(), file.size());
}

/// Of a dictionary or a stream. It is null if there is none.
inline PdfObject pdf_entry(PdfObject object, const std::string& key) {
  if (object.isStream()) object = object.getDict();
  return object.isDictionary() ? object.getKey(key) : PdfObject::newNull();
}

/// An array's items, or a dictionary's values.
inline std::vector<PdfObject> pdf_parts(PdfObject object) {
  if (object.isStream()) object = object.getDict();
  if (object.isArray()) return object.getArrayAsVector();
  std::vector<PdfObject> parts;
  if (object.isDictionary()) {
    for (const auto& entry : object.getDictAsMap()) parts.push_back(entry.second);
  }
  return parts;
}

inline bool is_pdf_name(PdfObject object, const std::string& name) {
  return object.isNameAndEquals(name);
}

/// With all its filters undone.
inline std::string pdf_stream_data(PdfObject stream) {
  const auto data = stream.getStreamData(qpdf_dl_all);
  return std::string(text_of({data->getBuffer(), data->getSize()}));
}

inline void set_pdf_stream_data(PdfObject stream, const std::string& plain) {
  stream.replaceStreamData(plain, PdfObject::newNull(), PdfObject::newNull());
}

}  // namespace whorl
