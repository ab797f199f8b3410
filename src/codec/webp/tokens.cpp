#include "codec/webp/tokens.hpp"

#include <algorithm>
#include <cstring>
#include <string_view>

#include "codec/webp/vp8_tables.hpp"

namespace whorl::vp8 {
namespace {

constexpr int nodes_in_a_tree = 11;
constexpr int most_level = 2047;

/// A token stands for the magnitudes from `least` on.
struct Token {
  int least = 0;
  /// From the tree's second node on: each node's number as a hexadecimal digit, and then its bit.
  std::string_view way;
  /// Of the bits that tell its magnitudes apart.
  std::array<std::uint8_t, 11> odds{};
};
constexpr std::array<Token, 11> token_list = {
    {{0, "10"},
     {1, "1120"},
     {2, "11213040"},
     {3, "1121304150"},
     {4, "1121304151"},
     {5, "1121316070", {159}},
     {7, "1121316071", {165, 145}},
     {11, "112131618090", {173, 148, 140}},
     {19, "112131618091", {176, 155, 140, 135}},
     {35, "1121316181a0", {180, 157, 141, 134, 130}},
     {67, "1121316181a1", {254, 254, 243, 230, 196, 177, 153, 140, 133, 130, 129}}}};

/// Ways are numbered by their token. Those that first say that the block goes on come after all others.
constexpr int going_on = 16;
constexpr int ending = 15;

/// So many decisions are copied at once, of which `count` are meant.
template <std::size_t most>
struct Run {
  std::array<Decision, most> decisions{};
  std::uint16_t count = 0;

  void add(int decision) { decisions[count++] = decision; }
};

struct Spellings {
  struct Level {
    /// What follows the token: more bits, and the sign.
    Run<12> rest;
    std::uint16_t token = 0;
    /// The next level's context is 0, 1 or 2.
    std::uint16_t context = 0;
    /// What is added to the next one's token.
    std::uint16_t opening = 0;
  };
  std::array<Run<8>, 32> ways;
  std::array<Level, 2 * most_level + 1> levels;

  Spellings() {
    ways[ending].add(0);
    for (int token = 0; token < std::ssize(token_list); ++token) {
      const auto& [least, way, odds] = token_list[token];
      ways[going_on + token].add(1);
      for (std::size_t at = 0; at < way.size(); at += 2) {
        const int decision = 2 * (way[at] == 'a' ? 10 : way[at] - '0') + way[at + 1] - '0';
        for (const int each : {token, going_on + token}) ways[each].add(decision);
      }
      const auto bits = std::ssize(odds) - std::ranges::count(odds, 0);
      for (int size = least; size < least + (1 << bits) && size <= most_level; ++size) {
        for (const int level : {-size, size}) {
          Level& own = levels[most_level + level] = {};
          own.token = token;
          own.context = std::min(size, 2);
          own.opening = size > 0 ? going_on : 0;
          for (int bit = 0; bit < bits; ++bit)
            own.rest.add(decided(((size - least) >> (bits - 1 - bit) & 1) != 0, odds[bit]));
          if (size > 0) own.rest.add(decided(level < 0));
        }
      }
    }
  }
};

const Spellings& spellings() {
  static const Spellings all;
  return all;
}

inline Decision* spell_block(const Macroblock& macroblock, int block, int neighbours, Tokens::Uses* uses,
                             Decision* out) {
  const Spellings& all = spellings();
  const int kind = block < luma_blocks ? 0 : block == block_of_means ? 1 : 2;
  int place = block < luma_blocks ? 1 : 0;
  int context = 24 * kind + 3 * bands[place] + neighbours;
  const auto put = [&](int way) {
    using Eight = Decision __attribute__((vector_size(16)));
    Eight decisions;
    std::memcpy(&decisions, all.ways[way].decisions.data(), sizeof decisions);
    decisions += static_cast<Decision>(2 * nodes_in_a_tree * context);
    std::memcpy(out, &decisions, sizeof decisions);
    out += all.ways[way].count;
    ++uses[context][way];
  };
  for (int opening = going_on, end = macroblock.ends[block]; place < end;) {
    const Spellings::Level& level = all.levels[most_level + macroblock.levels[place][block]];
    put(opening + level.token);
    std::memcpy(out, level.rest.decisions.data(), sizeof level.rest.decisions);
    out += level.rest.count;
    opening = level.opening;
    context = 24 * kind + 3 * bands[++place] + level.context;
  }
  if (place < 16) put(ending);
  return out;
}

}  // namespace

void Tokens::start(std::int64_t columns) {
  count_ = 0;
  above_.assign(columns, {});
  uses_.assign(tree_nodes / nodes_in_a_tree, {});
}

void Tokens::add(const Macroblock& macroblock, std::int64_t column) {
  constexpr std::size_t most_decisions = std::size_t{32} * 16 * (blocks + 1);
  if (decisions_.size() < count_ + most_decisions) decisions_.resize(2 * count_ + most_decisions);
  if (column == 0) left_ = {};
  Rim& above = above_[column];
  Decision* out = &decisions_[count_];
  const auto put = [&](int block, int across, int down) {
    out = spell_block(macroblock, block, above[across] + left_[down], uses_.data(), out);
    above[across] = left_[down] = macroblock.ends[block] > 0 ? 1 : 0;
  };
  put(block_of_means, 8, 8);
  for (int block = 0; block < luma_blocks; ++block) put(block, block % 4, block / 4);
  for (int at = 0; at < 8; ++at) put(luma_blocks + at, 4 + at / 4 * 2 + at % 2, 4 + at / 2);
  count_ = out - decisions_.data();
}

Odds Tokens::odds() const {
  Odds odds{};
  for (std::size_t context = 0; context < uses_.size(); ++context) {
    std::array<std::uint64_t, std::size_t{2} * nodes_in_a_tree> counts{};
    for (std::size_t way = 0; way < uses_[context].size(); ++way) {
      const Run<8>& run = spellings().ways[way];
      for (int at = 0; at < run.count; ++at) counts[run.decisions[at]] += uses_[context][way];
    }
    for (std::size_t node = 0; node < nodes_in_a_tree; ++node) {
      if (const std::uint64_t all = counts[2 * node] + counts[2 * node + 1]; all > 0)
        odds[context * nodes_in_a_tree + node] =
            std::clamp<std::uint64_t>((256 * counts[2 * node] + all / 2) / all, 1, 255);
    }
  }
  return odds;
}

}  // namespace whorl::vp8
