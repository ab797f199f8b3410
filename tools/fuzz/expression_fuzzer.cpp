#include <array>

#include "patterns/common/formula/expression.hpp"
#include "tools/fuzz/fuzzing.hpp"

namespace whorl {

void fuzz(const std::string& text) {
  try {
    const Expression expression = parse_expression(text, {"x", "y"}, "f");
    static_cast<void>(expression.evaluate(std::array{0.5, -3.0}));
    // Nothing that could start a directive, a string, a comment or an access to memory.
    const std::string source = expression.kernel_function("f");
    require(source.find_first_not_of("abcdefghijklmnopqrstuvwxyzAEFILNTY_0123456789 \n(){}.,;=+-*/") ==
            std::string::npos);
    require(source.find("/*") == std::string::npos && source.find("//") == std::string::npos);
  } catch (const Error& error) {
    const std::string_view message = error.what();
    require(error.fault() == Fault::usage && message.find('\n') == std::string_view::npos);
    require(text.size() > max_expression_length || message.find(", column ") != std::string_view::npos);
  }
}

}  // namespace whorl
