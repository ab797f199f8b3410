#pragma once

#include <fmt/format.h>

#include <functional>
#include <iterator>
#include <string>

#include "base/context.hpp"
#include "base/draft.hpp"

namespace whorl {

/// Passes formatted text on in large pieces, so that a long text is never whole in memory.
class TextSink {
 public:
  using Drain = std::function<void(const std::string& piece)>;

  explicit TextSink(Drain drain) : drain_(std::move(drain)) {}

  template <typename... Args>
  void print(fmt::format_string<Args...> format, Args&&... args) {
    fmt::format_to(std::back_inserter(waiting_), format, std::forward<Args>(args)...);
    if (waiting_.size() >= 1 << 16) flush();
  }

  void flush();

 private:
  Drain drain_;
  std::string waiting_;
};

/// Writes a draft's file, but does not publish it.
void write_draft(const Context& context, const Draft& draft, const std::function<void(TextSink&)>& write);

/// The file appears whole or not at all.
void write_text_file(const Context& context, const Path& path, IfExists if_exists,
                     const std::function<void(TextSink&)>& write);

}  // namespace whorl
