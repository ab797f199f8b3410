#pragma once

#include <set>

#include "job/canvas.hpp"

#include "job/job.hpp"

namespace whorl {

/// A pattern family's only way to its options. Reading one also records its value, in one spelling, and the
/// record becomes the job's identity. So no option can decide pixels and be missing from the identity, which
/// would let a resumed store mix two pictures.
class OptionReader {
 public:
  explicit OptionReader(OptionValues values, Context context = {},
                        std::shared_ptr<InputFiles> files = std::make_shared<InputFiles>(),
                        SvgSizes svg_sizes = {});

  [[nodiscard]] bool has(const AnyOption& option) const { return values_.has(option); }
  /// The text as it was given, for a message. It is not recorded.
  [[nodiscard]] std::string quote(const AnyOption& option) const {
    return values_.given(option).value_or("");
  }

  /// The given value, or else the declared default. It is nothing if there is neither.
  template <typename T>
  std::optional<T> find(const Option<T>& option) {
    const std::optional<std::string> text = read(option);
    return text ? std::optional(option.parse(*text)) : std::nullopt;
  }
  /// For an option that has a default, or is known to be given.
  template <typename T>
  T get(const Option<T>& option) {
    return option.parse(read(option).value());
  }
  /// With a default that was worked out.
  std::int64_t get(const Option<std::int64_t>& option, std::int64_t usual);
  double get(const Option<double>& option, double usual);
  std::vector<std::string> list(const AnyOption& option);
  /// A length on paper, in pixels. It makes the canvas a print.
  std::optional<double> find_printed_length(const Option<std::string>& option);

  /// Takes a value as given, unless the user gave one.
  void assume(const AnyOption& option, const std::string& value) {
    if (has(option)) return;
    values_.set(option.name, {value});
    assumed_.insert(option.name);
  }
  /// Records a value in place of what was read: its one spelling, or a value that was worked out.
  void settle(const AnyOption& option, const std::string& value);
  /// Takes an option out of the record, where its value is implied by the rest.
  void omit(const AnyOption& option) { record_.erase(option.name); }
  /// Refuses the first of `options` that is set. `reason` completes "--NAME does not work".
  void refuse(const Options& options, std::string_view reason) const { values_.refuse(options, reason); }

  /// Pass what is read from them to `keep`, once it is known to be sound.
  [[nodiscard]] InputFiles& files() const { return *files_; }
  void keep(const AnyOption& option, JobInput input) { inputs_[option.name].push_back(std::move(input)); }
  /// Keeps an SVG itself in place of its pixels.
  void keep_svg(const AnyOption& option) {
    JobInput& input = inputs_.at(option.name).front();
    input.contents = Bytes(input.as_given());
    input.file_name = option.name + ".svg";
  }

  void warn(std::string warning) { warnings_.push_back(std::move(warning)); }

  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] const JobInputs& inputs() const { return inputs_; }
  [[nodiscard]] const Canvas& canvas() const { return canvas_; }
  [[nodiscard]] SvgSizes& svg_sizes() { return svg_sizes_; }

  /// Gives a job of a known shape its settings, its inputs, and the defaults of `declared` that it took.
  void complete(Job& job, const Options& declared) &&;
  /// Those of `warn`, and one for each of `options` that was given and never read.
  [[nodiscard]] std::vector<std::string> warnings(const Options& options) const;

 private:
  std::optional<std::string> read(const AnyOption& option);

  OptionValues values_;
  Context context_;
  std::shared_ptr<InputFiles> files_;
  SvgSizes svg_sizes_;
  Canvas canvas_;
  Settings record_;
  std::set<std::string> read_;
  /// The options that a given one stood for.
  std::set<std::string> owed_;
  std::set<std::string> assumed_;
  JobInputs inputs_;
  std::vector<std::string> warnings_;
};

}  // namespace whorl
