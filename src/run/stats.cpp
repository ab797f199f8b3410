#include "run/stats.hpp"

#include <filesystem>

#include "base/error.hpp"
#include "base/users_files.hpp"
#include "cluster/preflight.hpp"
#include "device/rank_devices.hpp"
#include "job/output.hpp"
#include "patterns/planner.hpp"
#include "run/request.hpp"

namespace whorl {
namespace {

const Option csv_option{
    "csv", flag_value(), "Print the histogram, the growth or the spectrum as CSV", {.role = Role::run}};
const Option plot_option{"plot", path_value("FILE.svg"), "Draw them too", {.role = Role::output}};

Survey::Subject subject_named_by(const std::optional<std::string>& operand) {
  if (!operand) return Survey::Subject::pattern;
  const bool is_store =
      extension_of(without_final_slash(*operand)) == ".whorl" || std::filesystem::is_directory(*operand);
  return is_store ? Survey::Subject::store : Survey::Subject::points;
}

const Survey& survey_of(Survey::Subject subject) {
  for (const Family& family : families()) {
    for (const Survey& survey : family.surveys) {
      if (survey.subject == subject) return survey;
    }
  }
  fail_as_bug("no family measures this subject");
}

Options survey_options() {
  Options all;
  for (const Family& family : families()) {
    for (const Survey& survey : family.surveys) all = all + survey.options;
  }
  return all;
}

/// A store whose equal panes are shared has no depths, and stands for its job.
std::optional<Path> job_named_by(const std::optional<std::string>& operand) {
  if (operand && extension_of(*operand) == ".toml") return *operand;
  if (subject_named_by(operand) != Survey::Subject::store) return std::nullopt;
  const Path job = Path(operand.value()) / "job.toml";
  if (!std::filesystem::exists(job)) return std::nullopt;
  const Settings settings = read_job_file(job, render_options()).as_text();
  const auto is_on = [&](const char* name) { return settings.contains(name) && settings.at(name) == "true"; };
  return is_on("snap") && !is_on("depth") ? std::optional(job) : std::nullopt;
}

/// The options that name the job's pattern and what it shows of it, under the flags.
OptionValues over_job(const Context& context, const OptionValues& flags, const Path& path) {
  const OptionValues job = read_job_file(path, render_options());
  const Family& family = family_of(job);
  if (family.surveyed == nullptr)
    fail(Fault::usage, "'{}' is a job of the {} pattern, whose overlap depths are not counted", path.string(),
         family.name);
  return family.surveyed(plan_pattern(job, context), job, flags);
}

StatsRequest read_stats_request(const std::string& file, const OptionValues& values) {
  StatsRequest request{file,
                       values,

                       values.get(csv_option),
                       values.get(json_option),
                       values.given(plot_option),
                       if_exists_of(values)};
  if (request.as_csv && request.as_json) fail(Fault::usage, "--csv and --json both fill stdout; choose one");
  if (request.plot && extension_of(*request.plot) != ".svg")
    fail(Fault::usage, "--plot is '{}'; name an SVG file, such as depth.svg", request.plot->string());
  return request;
}

}  // namespace

Options stats_options() {
  return survey_options() +
         in_group("The report", {csv_option, json_option, plot_option,
                                 overwrite_option.described("Replace an existing plot"),
                                 quiet_option.described("Print no progress and no notes")});
}

void report_statistics(const Context& context, Team& team, std::optional<std::string> operand,
                       OptionValues values, TextSink& out) {
  require_same_settings(team, values.as_text());
  agree(team, [&] {
    if (const auto job = job_named_by(operand)) {
      values = over_job(context, values, *job);
      operand.reset();
    }
  });
  const Survey& survey = survey_of(subject_named_by(operand));
  StatsRequest request;
  agree(team, [&] {
    request = read_stats_request(operand.value_or(""), values);
    if (request.plot && team.leads()) {
      require_no_input_among({*request.plot}, input_paths(values, survey_options()));
      require_writable_target(*request.plot, request.if_exists);
    }
    for (const AnyOption& option : without(survey_options(), survey.options)) {
      if (!values.has(option)) continue;
      fail(Fault::usage, "--{} describes a pattern, and '{}' is taken for {}; leave one out", option.name,
           request.file, survey.subject == Survey::Subject::points ? "points" : "a store");
    }
  });
  survey.report(context, team, request, out);
}

}  // namespace whorl
