#include "patterns/rotation/statistics/report_findings.hpp"

#include <numeric>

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

void add_structure_fields(Fields& fields, const Findings& findings, bool has_layers) {
  if (findings.rim_error > 0) fields["rim_error"] = findings.rim_error;
  for (const PatchCount& each : findings.patch_counts)
    fields["patch_frequencies"].push_back({{"share", each.share},
                                           {"count", fmt::format("{}", each.count)},
                                           {"starts_pointing_up", each.starts_pointing_up},
                                           {"pieces", each.pieces},
                                           {"rotations", each.rotations}});
  const Correlations& correlations = findings.correlations;
  for (const Correlation& each : correlations.offsets) {
    fields["correlation"].push_back({{"dx", each.dx}, {"dy", each.dy}, {"same_share", each.same_share}});
    if (has_layers)
      fields["correlation"].back().update({{"layers", each.layers}, {"log_layers", each.log_layers}});
  }
  if (!correlations.offsets.empty())
    fields["correlation_basis"]["same_share"] = name_of(correlations.same_share_basis);
  if (!correlations.offsets.empty() && has_layers)
    fields["correlation_basis"].update({{"layers", name_of(correlations.layers_basis)},
                                        {"log_layers", name_of(correlations.log_layers_basis)},
                                        {"error", correlations.error}});
  if (const Clusters& clusters = findings.clusters; clusters.depth >= 0) {
    fields.update({{"clusters", Fields::array()},
                   {"crosses_across", clusters.crosses_across},
                   {"crosses_down", clusters.crosses_down}});
    for (const ClusterSize& each : clusters.sizes)
      fields["clusters"].push_back({{"cells", each.cells}, {"clusters", each.clusters}});
  }
  const Substitution& rule = findings.substitution;
  for (const BlockKind& each : rule.kinds)
    fields["kinds"].push_back({{"kind", &each - rule.kinds.data()},
                               {"piece", each.piece},
                               {"rotation", each.rotation},
                               {"parts", each.parts},
                               {"frequency", frequency_text(each, rule)}});
  for (const Eigenvalue& each : rule.eigenvalues)
    fields["eigenvalues"].push_back({{"real", each.real},
                                     {"imaginary", each.imaginary},
                                     {"multiplicity", each.multiplicity},
                                     {"basis", name_of(each.basis)}});
}

}  // namespace

std::string frequency_text(const BlockKind& kind, const Substitution& rule) {
  const std::uint64_t common = std::gcd(kind.numerator, rule.denominator);
  return fmt::format("{}/{}", kind.numerator / common, rule.denominator / common);
}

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
  add_structure_fields(fields, findings, run.method == 5);
  return fields;
}

std::string findings_as_json(const CensusRun& run, const Findings& findings) {
  return fields_of(run, findings).dump();
}

}  // namespace whorl::rotation
