#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace whorl {

/// What kind of value an option takes, and which values are allowed.
struct AnyValueType {
  enum class Kind { flag, integer, number, choice, text, path };

  Kind kind = Kind::flag;
  /// What the help shows for the value. A flag has none.
  std::string form{};
  /// The range of an integer or a number. This type holds every 64-bit integer exactly.
  long double least = 0;
  long double most = 0;
  /// The first is the default.
  std::vector<std::string> choices{};
};

/// The same for values that are read as a T.
template <typename T>
struct ValueType : AnyValueType {
  /// What each choice stands for.
  std::vector<T> meanings{};
};

ValueType<bool> flag_value();
ValueType<std::int64_t> integer_value(std::string form, std::int64_t least, std::int64_t most);
ValueType<double> number_value(std::string form, double least, double most);
/// Text with a grammar of its own, such as a colour or a formula. A range is that of the numbers in it.
ValueType<std::string> text_value(std::string form, double least = 0, double most = 0);
/// A job file gives a path relative to its own folder.
ValueType<std::string> path_value(std::string form);
/// Choices that stand for themselves. Without a `form`, the help shows "a|b|c".
ValueType<std::string> name_value(const std::vector<std::string>& names, std::string form = "");

template <typename T>
ValueType<T> choice_value(std::initializer_list<std::pair<const char*, T>> table, const char* form = "") {
  std::vector<std::string> names;
  std::vector<T> meanings;
  for (const auto& [name, meaning] : table) {
    names.emplace_back(name);
    meanings.push_back(meaning);
  }
  return {name_value(names, form), meanings};
}

/// What an option changes. The first four are part of a job's identity.
enum class Role {
  pixels,  ///< How the pattern looks.
  view,    ///< Where the image lies in the pattern. In the studio, the camera sets these.
  input,   ///< It names a file whose contents decide pixels.
  motion,  ///< How the frames of an animation differ.
  output,  ///< Which files are made of the pixels. --save-job keeps these too.
  run,     ///< Only how this run goes, such as the device.
};

/// How the studio treats an option that decides pixels.
enum class Control {
  shown,
  pinned,       ///< Its default depends on the image's size, so the studio fixes it before the view moves.
  starts_anew,  ///< Other defaults and the view depend on it, so a change works them out again.
  hidden,
};

/// What the studio offers for a text.
enum class Look { plain, colour, palette };

/// What only some declarations need to say.
struct OptionTraits {
  /// The default, as a user would write it.
  std::string usual{};
  /// In place of that, for the help: the words for a default that is worked out.
  std::string usually{};
  Role role = Role::pixels;
  /// Whether it may be given several times.
  bool is_list = false;
  /// Whether a job's identity leaves it out while it has its default. An option that joins a released family
  /// needs this, or the stores that users have begun could not be continued.
  bool omits_default = false;
  /// The option whose value this one gives in another way. The identity holds that one, and a flag for
  /// either overrides both in a job file.
  std::string stands_for{};
  /// Whether --save-job writes it as given, and not the option that it stands for.
  bool is_saved_as_given = false;
  /// What joins the parts when a job file gives one value as an array.
  char array_separator = ',';
  /// What may follow the name of a choice, as in "5-way".
  const char* choice_suffix = "";
  Control control = Control::shown;
  Look look = Look::plain;
  /// What a slider covers, if that is not the type's own range.
  std::array<double, 2> span{};
  /// Whether a job records that this flag was switched off, as it would else be assumed.
  bool keeps_false = false;
  /// Some of the names that a text may be.
  std::vector<std::string> suggestions{};
  /// Its heading in the help. See `in_group`.
  std::string group{};
};

/// The one declaration of an option. Parsing, help, job files, a job's identity, the studio's controls,
/// completion and the man pages all follow from it.
struct AnyOption : OptionTraits {
  std::string name;
  AnyValueType type;
  std::string help;

  AnyOption(std::string own_name, const AnyValueType& own_type, std::string own_help,
            OptionTraits traits = {});

  [[nodiscard]] bool is_flag() const { return type.kind == AnyValueType::Kind::flag; }
  [[nodiscard]] bool is_path() const { return type.kind == AnyValueType::Kind::path; }
  /// `usual`, or the first choice.
  [[nodiscard]] std::string default_text() const;
  /// The help with the range and the default.
  [[nodiscard]] std::string description() const;
  /// A copy with other words.
  [[nodiscard]] AnyOption described(std::string other_help, std::string other_usually = "") const;

  /// The one spelling that equal values share. Like those below, it refuses what is not allowed.
  [[nodiscard]] std::string spelled(const std::string& text) const;
  [[nodiscard]] std::size_t place_of_choice(const std::string& text) const;
  [[nodiscard]] std::int64_t integer_in(const std::string& text) const;
  [[nodiscard]] double number_in(const std::string& text) const;
};

/// An option whose value, or each of whose items, is a T.
template <typename T>
struct Option : AnyOption {
  std::vector<T> meanings;

  Option(std::string own_name, const ValueType<T>& own_type, std::string own_help, OptionTraits traits = {})
      : AnyOption(std::move(own_name), own_type, std::move(own_help), std::move(traits)),
        meanings(own_type.meanings) {}

  [[nodiscard]] T parse(const std::string& text) const {
    if constexpr (std::is_same_v<T, bool>) {
      return spelled(text) == "true";
    } else if constexpr (std::is_same_v<T, std::int64_t>) {
      return integer_in(text);
    } else if constexpr (std::is_same_v<T, double>) {
      return number_in(text);
    } else if constexpr (std::is_same_v<T, std::string>) {
      return spelled(text);
    } else {
      return meanings[place_of_choice(text)];
    }
  }

  /// The name of a choice.
  [[nodiscard]] const std::string& name_of(T meaning) const {
    std::size_t place = 0;
    while (meanings.at(place) != meaning) ++place;
    return type.choices[place];
  }

  /// Copies for a place with other limits, or with a default that the identity leaves out.
  [[nodiscard]] Option between(long double least, long double most) const {
    Option copy = *this;
    copy.type.least = least;
    copy.type.most = most;
    return copy;
  }
  [[nodiscard]] Option omitted_at(const std::string& default_value) const {
    Option copy = *this;
    copy.usual = default_value;
    copy.omits_default = true;
    return copy;
  }
};

using Options = std::vector<AnyOption>;

/// Leaves out those of `second` whose names are in `first`.
Options operator+(Options first, const Options& second);
Options in_group(const std::string& group, Options options);
Options without(Options options, const Options& unwanted);

bool has_option(const Options& options, const std::string& name);

/// The option of that name. An unknown one is refused with the nearest known name; `place` starts the
/// message.
const AnyOption& find_option(const Options& options, const std::string& name, const std::string& place = "");

}  // namespace whorl
