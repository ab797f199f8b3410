#include "base/text_sink.hpp"

#include <fcntl.h>

namespace whorl {

void TextSink::flush() {
  if (waiting_.empty()) return;

  drain_(waiting_);
  waiting_.clear();
}

void write_draft(const Context& context, const Draft& draft, const std::function<void(TextSink&)>& write) {
  File file(draft.path(), O_WRONLY | O_CREAT | O_TRUNC, draft.target());
  TextSink sink([&](const std::string& piece) {
    context.throw_if_stopped();
    file.write(bytes_of(piece));
  });
  write(sink);
  sink.flush();
  file.close();
}

void write_text_file(const Context& context, const Path& path, IfExists if_exists,
                     const std::function<void(TextSink&)>& write) {
  Draft draft(path);
  write_draft(context, draft, write);
  draft.publish(if_exists);
}

}  // namespace whorl
