#pragma once

#include "codec/film/footage.hpp"
#include "patterns/common/sweep.hpp"
#include "patterns/planner.hpp"

namespace whorl {

/// Plans the frames of an animation, which read and decode their pictures only once.
class FramePlanner {
 public:
  FramePlanner(const OptionValues& values, const Context& context, const GivenInputs& given,
               SvgSizes svg_sizes = {}, Pace pace = Pace::frame_by_frame);

  [[nodiscard]] std::int64_t count() const { return count_; }
  /// Null unless the family's picture moves.
  [[nodiscard]] const Footage* footage() const { return footage_.get(); }
  /// A picture that moves in small tiles is then reduced once, and not in each frame. The frames differ a
  /// little from stills, which only a film can afford.
  void drop_unseen_detail(const Context& context);
  /// Several threads may call it at once.
  [[nodiscard]] Plan plan(const Context& context, std::int64_t frame) const;

 private:
  Plan plan(const Context& context, std::int64_t frame, SvgSizes& svg_sizes) const;

  /// Gives all frames what would otherwise follow from each one's view.
  void pin_view(const Context& context);

  OptionValues values_;
  std::int64_t count_ = 0;
  std::string footage_name_;
  std::shared_ptr<Footage> footage_;
  std::shared_ptr<InputFiles> files_;
  /// Without a sweep, those of the first frame serve all.
  SvgSizes svg_sizes_;
};

}  // namespace whorl
