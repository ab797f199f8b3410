#include "deliver/pdf_file.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <ctime>

#include "base/bytes.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "base/version.hpp"

namespace whorl {
namespace {

constexpr std::string_view xmp_form = R"(<?xpacket begin="{mark}" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:xmpMM="http://ns.adobe.com/xap/1.0/mm/"
 xmlns:pdfxid="http://www.npes.org/pdfx/ns/id/">
<pdfxid:GTS_PDFXVersion>PDF/X-4</pdfxid:GTS_PDFXVersion>
<dc:format>application/pdf</dc:format>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">Whorl pattern</rdf:li></rdf:Alt></dc:title>
<pdf:Producer>Whorl {version}</pdf:Producer>
<pdf:Trapped>False</pdf:Trapped>
<xmp:CreateDate>{date}</xmp:CreateDate>
<xmp:ModifyDate>{date}</xmp:ModifyDate>
<xmp:MetadataDate>{date}</xmp:MetadataDate>
<xmpMM:DocumentID>xmp.did:{id}</xmpMM:DocumentID>
<xmpMM:InstanceID>xmp.iid:{id}</xmpMM:InstanceID>
<xmpMM:VersionID>1</xmpMM:VersionID>
<xmpMM:RenditionClass>default</xmpMM:RenditionClass>
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="r"?>)";

/// The standard wants one, and the clock's would make every file differ.
std::tm stated_date() {
  constexpr std::int64_t start_of_2000 = 946684800;
  constexpr std::int64_t end_of_9999 = 253402300799;
  const std::time_t seconds = std::clamp<std::int64_t>(
      parse_integer(environment("SOURCE_DATE_EPOCH")).value_or(start_of_2000), 0, end_of_9999);
  std::tm date{};
  gmtime_r(&seconds, &date);
  return date;
}

}  // namespace

PdfXFacts pdf_x_facts(const Delivery& delivery, int profile) {
  const std::tm date = stated_date();
  const std::string id = digest_of(bytes_of(delivery.record)) + digest_of(delivery.profile());
  // As hexadecimal, the profile's words cannot end the string.
  std::string press;
  for (const unsigned char letter : profile_description(delivery.profile()))
    press += fmt::format("{:02x}", letter);
  return {
      fmt::format("/OutputIntents [<< /Type /OutputIntent /S /GTS_PDFX /OutputConditionIdentifier (Custom) "
                  "/OutputCondition <{0}> /Info <{0}> /DestOutputProfile {1} 0 R >>]",
                  press, profile),
      fmt::format("/Title (Whorl pattern) /Trapped /False /GTS_PDFXVersion (PDF/X-4) /CreationDate "
                  "(D:{0:%Y%m%d%H%M%S}Z) /ModDate (D:{0:%Y%m%d%H%M%S}Z) ",
                  date),
      fmt::format("/ID [<{0}> <{0}>] ", id),
      fmt::format(xmp_form, fmt::arg("mark", "\xef\xbb\xbf"), fmt::arg("version", program_version()),
                  fmt::arg("date", fmt::format("{:%Y-%m-%dT%H:%M:%S}Z", date)), fmt::arg("id", id))};
}

}  // namespace whorl
