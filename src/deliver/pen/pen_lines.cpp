// Goes through the marks from the front. Each straight piece is cut wherever it crosses a rim, so that every
// part is wholly shown or wholly hidden, and its middle tells which. The test looks a little to either side
// of the line, as tiles put many lines exactly on rims.

#include "deliver/pen/marks.hpp"

#include <utility>

#include "deliver/pen/square_index.hpp"

namespace whorl {
namespace {

Bounds bounds_of(const Stretch& line) {
  Bounds bounds;
  for (const Spot& end : line) bounds.add(end);
  return bounds;
}

Spot direction_of(const Stretch& line) {
  const double length = length_of(line);
  return {(line[1][0] - line[0][0]) / length, (line[1][1] - line[0][1]) / length};
}

std::optional<Stretch> cut_to(const Stretch& line, const Bounds& box) {
  const Bounds own = bounds_of(line);
  if (const Bounds part = own.within(box); part.low == own.low && part.high == own.high) return line;
  double from = 0;
  double to = 1;
  for (int axis = 0; axis < 2; ++axis) {
    const double step = line[1][axis] - line[0][axis];
    if (step == 0 && (line[0][axis] < box.low[axis] || line[0][axis] > box.high[axis])) return std::nullopt;
    if (step == 0) continue;
    const auto [first, last] =
        std::minmax({(box.low[axis] - line[0][axis]) / step, (box.high[axis] - line[0][axis]) / step});
    from = std::max(from, first);
    to = std::min(to, last);
  }
  return from < to ? std::optional(Stretch{spot_on(line, from), spot_on(line, to)}) : std::nullopt;
}

/// An empty chain holds everything.
bool holds_spot(const PlacedArea* chain, const Spot& spot) {
  for (; chain != nullptr; chain = chain->clip.get()) {
    if (!chain->area->contains(chain->from_page.applied_to(spot))) return false;
  }
  return true;
}

void add_rim_crossings(const PlacedArea* chain, const Stretch& line, std::vector<double>& shares) {
  for (; chain != nullptr; chain = chain->clip.get())
    chain->area->add_crossings({chain->from_page.applied_to(line[0]), chain->from_page.applied_to(line[1])},
                               shares);
}

/// The shares of a line's length between which another lies on it.
std::optional<std::array<double, 2>> shared_part(const Spot& start, const Spot& unit, double length,
                                                 const Stretch& other, double within) {
  Stretch local;
  for (int end = 0; end < 2; ++end) {
    const Spot step{other[end][0] - start[0], other[end][1] - start[1]};
    local[end] = {step[0] * unit[0] + step[1] * unit[1], step[1] * unit[0] - step[0] * unit[1]};
  }
  // Most lines fail here, so one branch serves all reasons.
  const double slant = std::abs(local[1][1] - local[0][1]) - 0.5 * std::abs(local[1][0] - local[0][0]);
  const double apart = std::max(std::min(local[0][1], local[1][1]), -std::max(local[0][1], local[1][1]));
  if (std::max(slant, apart - within) >= 0) return std::nullopt;
  for (Spot& end : local) end[0] /= length;
  const auto part = cut_to(local, {{0, -HUGE_VAL}, {1, HUGE_VAL}});
  if (!part || std::max(std::abs((*part)[0][1]), std::abs((*part)[1][1])) > within) return std::nullopt;
  return std::array{std::min((*part)[0][0], (*part)[1][0]), std::max((*part)[0][0], (*part)[1][0])};
}

class LineFinder {
 public:
  LineFinder(const Marks& marks, double cover_side, double tolerance,
             std::function<void(Colour, const Polygon&)> take)
      : marks_(marks.all),
        tolerance_(tolerance),
        take_(std::move(take)),
        covers_(cover_side, 4.0 * static_cast<double>(marks.all.size())),
        drawn_index_(std::clamp(2 * marks.length / marks.segments, 20 * tolerance,
                                std::max(cover_side / 4, 20 * tolerance)),
                     marks.segments / 8) {
    drawn_.reserve(static_cast<std::size_t>(marks.segments));
  }

  void draw(const Mark& mark) {
    near_.clear();
    covers_.find(mark.bounds, near_);
    std::sort(near_.begin(), near_.end());
    near_.erase(std::unique(near_.begin(), near_.end()), near_.end());
    is_dot_ = length_of({mark.bounds.low, mark.bounds.high}) < 16 * tolerance_;
    for (const Polygon& line : mark.shape->lines) {
      for (std::size_t at = 1; at < line.size(); ++at) {
        const auto piece =
            cut_to({mark.to.applied_to(line[at - 1]), mark.to.applied_to(line[at])}, mark.bounds);
        if (piece && length_of(*piece) > 0) draw_piece(mark, *piece);
      }
      lift_pen(mark.colour);
    }
  }

  void hide_behind(std::uint32_t mark) {
    if (marks_[mark].cover.area) covers_.add(marks_[mark].bounds, mark);
  }

 private:
  /// A long slanting line would meet very many squares.
  template <typename Take>
  void in_short_parts(const Stretch& line, const Take& take) const {
    const int parts = static_cast<int>(length_of(line) / drawn_index_.side()) + 1;
    for (int part = 0; part < parts; ++part)
      take(bounds_of({spot_on(line, 1.0 * part / parts), spot_on(line, (part + 1.0) / parts)}));
  }

  void draw_piece(const Mark& mark, const Stretch& piece) {
    const Bounds bounds = bounds_of(piece);
    cuts_ = {0, 1};
    over_.clear();
    doubled_.clear();
    add_rim_crossings(mark.cover.clip.get(), piece, cuts_);
    for (const std::uint32_t other : near_) {
      if (marks_[other].bounds.within(bounds).is_empty()) continue;
      add_rim_crossings(over_.emplace_back(&marks_[other].cover), piece, cuts_);
    }
    const double length = length_of(piece);
    const Spot unit = direction_of(piece);
    near_drawn_.clear();
    in_short_parts(
        piece, [&](const Bounds& part) { drawn_index_.find(part.grown(3 * tolerance_), near_drawn_, unit); });
    for (const std::uint32_t other : near_drawn_) {
      if (const auto shared = shared_part(piece[0], unit, length, drawn_[other], 3 * tolerance_))
        doubled_.push_back(*shared);
    }
    for (const auto& shared : doubled_) cuts_.insert(cuts_.end(), shared.begin(), shared.end());
    std::sort(cuts_.begin(), cuts_.end());
    const double aside = 2 * tolerance_ / length;
    const Spot normal{(piece[0][1] - piece[1][1]) * aside, (piece[1][0] - piece[0][0]) * aside};
    for (std::size_t at = 1; at < cuts_.size(); ++at) {
      const double share = (cuts_[at - 1] + cuts_[at]) / 2;
      const Spot middle = spot_on(piece, share);
      const auto shows = [&](double side) {
        const Spot spot{middle[0] + side * normal[0], middle[1] + side * normal[1]};
        return holds_spot(mark.cover.clip.get(), spot) &&
               std::ranges::none_of(over_, [&](const PlacedArea* cover) { return holds_spot(cover, spot); });
      };
      const bool is_doubled = std::ranges::any_of(
          doubled_, [&](const auto& shared) { return shared[0] <= share && share <= shared[1]; });
      if (cuts_[at] > cuts_[at - 1] && !is_doubled && (shows(1) || shows(-1)))
        go_along({spot_on(piece, cuts_[at - 1]), spot_on(piece, cuts_[at])}, mark.colour);
    }
  }

  void go_along(const Stretch& part, Colour colour) {
    if (!line_.empty() && length_of({line_.back(), part[0]}) > tolerance_) lift_pen(colour);
    if (line_.empty()) line_.push_back(part[0]);
    line_.push_back(part[1]);
    line_length_ += length_of(part);
  }

  /// What is very short is left over from a cut, unless it is all of a dot.
  void lift_pen(Colour colour) {
    if (!line_.empty() && (line_length_ > 6 * tolerance_ || is_dot_)) {
      take_(colour, line_);
      for (std::size_t at = 1; at < line_.size(); ++at) {
        in_short_parts(drawn_.emplace_back(Stretch{line_[at - 1], line_[at]}), [&](const Bounds& part) {
          drawn_index_.add(part, drawn_.size() - 1, direction_of(drawn_.back()));
        });
      }
    }
    line_.clear();
    line_length_ = 0;
  }

  const std::vector<Mark>& marks_;
  double tolerance_;
  std::function<void(Colour, const Polygon&)> take_;
  SquareIndex covers_;
  SquareIndex drawn_index_;
  std::vector<Stretch> drawn_;
  std::vector<std::uint32_t> near_;
  std::vector<std::uint32_t> near_drawn_;
  /// For the piece in hand: where it is cut, what may hide it, and the parts that are drawn already.
  std::vector<double> cuts_;
  std::vector<const PlacedArea*> over_;
  std::vector<std::array<double, 2>> doubled_;
  /// What the pen is drawing.
  Polygon line_;
  double line_length_ = 0;
  bool is_dot_ = false;
};

}  // namespace

void find_pen_lines(const Context& context, const Marks& marks, Colour paper, double tolerance,
                    const std::function<void(Colour, const Polygon&)>& take) {
  if (marks.all.empty()) return;
  double area = 0;
  for (const Mark& mark : marks.all)
    area += (mark.bounds.high[0] - mark.bounds.low[0]) * (mark.bounds.high[1] - mark.bounds.low[1]);
  LineFinder finder(marks, std::sqrt(area / static_cast<double>(marks.all.size())) + tolerance, tolerance,
                    take);
  for (std::size_t mark = marks.all.size(); mark-- > 0;) {
    context.throw_if_stopped();
    if (marks.all[mark].colour != paper) finder.draw(marks.all[mark]);
    finder.hide_behind(mark);
  }
}

}  // namespace whorl
