#include "patterns/rotation/statistics/report_findings.hpp"

#include "patterns/rotation/statistics/report.hpp"

namespace whorl::rotation {
namespace {

using Fields = nlohmann::ordered_json;

void add_law_fields(Fields& fields, const Findings& findings) {
  if (!findings.layer_power_sums.empty()) fields["layer_power_sums"] = findings.layer_power_sums;
  fields["skewness"] = findings.skewness;
  fields["kurtosis"] = findings.kurtosis;
  fields["shape_basis"] = name_of(findings.shape_basis);
  const LogLayers& logs = findings.log_layers;
  fields["log_layers"] = {{"mean", logs.mean},
                          {"variance", logs.variance},
                          {"skewness", logs.skewness},
                          {"basis", name_of(logs.basis)},
                          {"error", logs.error}};
  for (const Quantile& each : findings.quantiles)
    fields["quantiles"].push_back(
        {{"share", each.share}, {"overlap_depth", each.depth}, {"error", each.error}});
  fields["quantile_basis"] = name_of(findings.quantile_basis);
}

void add_extra_fields(Fields& fields, const Findings& findings) {
  for (const SpectrumPoint& each : findings.multifractal)
    fields["multifractal"].push_back({{"q", each.q},
                                      {"tau", each.tau},
                                      {"alpha", each.alpha},
                                      {"f", each.dimension},
                                      {"error", each.error}});
  for (std::size_t at = 0; at < findings.patches.size(); ++at)
    fields["patches"].push_back({{"side", at + 1}, {"patches", findings.patches[at]}});
  for (const InkShare& each : findings.ink)
    fields["ink"].push_back(
        {{"layers", each.first}, {"last_layers", each.last}, {"share", each.share}, {"error", each.error}});
  if (!findings.ink.empty()) fields["ink_basis"] = name_of(findings.ink_basis);
}

}  // namespace

const char* name_of(Basis basis) {
  return basis == Basis::counted ? "counted" : basis == Basis::computed ? "computed" : "sampled";
}

Fields fields_of(const CensusRun& run, const Findings& findings) {
  Fields fields = {{"version", run.version}};
  if (!run.window.empty()) fields["window_edges"] = run.window;
  if (run.order != 0)
    fields.update({{"order", run.order}, {"pivot_x", run.pivot_x}, {"pivot_y", run.pivot_y}});
  if (!findings.quantiles.empty()) add_law_fields(fields, findings);
  if (!findings.visible_tiles.empty()) fields["visible_tiles"] = findings.visible_tiles;
  if (!findings.hidden_tiles.empty()) fields["hidden_tiles"] = findings.hidden_tiles;
  for (std::size_t at = 0; at < findings.tiles_showing.size(); ++at)
    fields["tiles_showing"].push_back(
        {{"cells", at + 1}, {"tiles", fmt::format("{}", findings.tiles_showing[at])}});
  if (!findings.deepest.empty()) fields["deepest"] = findings.deepest;
  add_extra_fields(fields, findings);
  return fields;
}

std::string findings_as_json(const CensusRun& run, const Findings& findings) {
  return fields_of(run, findings).dump();
}

}  // namespace whorl::rotation
