#include <deque>

#include "base/version.hpp"
#include "patterns/common/sweep.hpp"
#include "run/request.hpp"

namespace whorl {

std::vector<SideFile> saved_job_files(const Path& path, IfExists if_exists, const Job& job,
                                      const OptionValues& values) {
  const auto from_job_file = [&](const Path& file) {
    // A link in the name itself is the user's own, and stays.
    return (std::filesystem::proximate(std::filesystem::absolute(folder_of(file)), folder_of(path)) /
            file.filename())
        .lexically_normal()
        .string();
  };
  std::vector<SideFile> files;
  OptionValues saved = OptionValues(job.settings).over(job.defaults, {});
  // A zoom works these out from its ends, and not from the still that the job is.
  for (const AnyOption& option : family_of(values).held_by_zoom + Options{size_option}) {
    if (values.has(zoom_option) && !values.all().contains(option.name)) saved.erase(option.name);
  }
  for (const AnyOption& option : render_options()) {
    const bool is_as_given =
        option.role == Role::output || option.role == Role::motion || option.is_saved_as_given;
    const bool is_input = job.inputs.contains(option.name);
    std::vector<std::string> items = (is_as_given || is_input ? values : saved).items(option);
    for (std::size_t at = 0; at < items.size() && option.is_path(); ++at) {
      Path file = without_final_slash(items[at]);
      const bool is_numbered = numbered_name(file) && !std::filesystem::exists(file);
      if (is_input && !is_numbered &&
          (file == "-" || items[at].starts_with("/dev/") || !std::filesystem::is_regular_file(file))) {
        const JobInput& input = job.inputs.at(option.name)[at];
        file = Path(path).replace_extension(input.file_name);
        if (input.svg) file.replace_extension(".svg");
        files.push_back({file, if_exists, nullptr, std::string(text_of(input.as_given()))});
      }
      if (file != "-") items[at] = from_job_file(file);
    }
    if (items.empty()) continue;
    saved.erase(option.stands_for);
    const bool is_array =
        option.is_list && (items.size() > 1 || items.front().find('\n') != std::string::npos);
    saved.set(option.name, is_array ? OptionValues::Value(items) : items.front());
  }
  files.push_back({path, if_exists,
                   [text = format_job_file(saved, build_name())](const Context& /*context*/, TextSink& out) {
                     out.print("{}", text);
                   }});
  return files;
}

void write_side_files(const Context& context, const std::vector<SideFile>& files) {
  std::deque<Draft> drafts;
  for (const SideFile& file : files) {
    write_draft(context, drafts.emplace_back(file.path), [&](TextSink& out) {
      file.contents ? out.print("{}", *file.contents) : file.write(context, out);
    });
  }
  for (std::size_t at = 0; at < files.size(); ++at) {
    const SideFile& file = files[at];
    if (!file.contents || !file_holds(file.path, bytes_of(*file.contents)))
      drafts[at].publish(file.contents ? IfExists::replace : file.if_exists);
  }
}

}  // namespace whorl
