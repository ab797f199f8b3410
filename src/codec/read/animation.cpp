#include "codec/read/animation.hpp"

#include <utility>

namespace whorl {

std::function<Animation::Reel(std::int64_t)> Animation::winding(const std::function<Reel()>& from_the_start) {
  return [from_the_start](std::int64_t first) -> Reel {
    return [first, reel = from_the_start()](const Context& context) mutable {
      for (std::int64_t left = std::exchange(first, 0); left > 0; --left) {
        context.throw_if_stopped();
        reel(context);
      }
      return reel(context);
    };
  };
}

}  // namespace whorl
