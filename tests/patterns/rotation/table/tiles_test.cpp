#include <fmt/format.h>

#include <random>

#include "patterns/rotation/table/tile_placer.hpp"
#include "tests/support/images.hpp"
#include "tests/support/plain_pattern.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::rotation {
namespace {

void expect_plain_transforms(const Device& device, Method method, int iterations, std::mt19937& random) {
  const std::vector<PlainTile> plain = plain_tiles(static_cast<int>(method), iterations);
  const TilePlacer placer(device, method, iterations);
  Queue queue(device);
  for (int round = 0; round < 6; ++round) {
    const std::size_t first = round == 0 ? 0 : random() % plain.size();
    const std::size_t end = round == 0 ? plain.size() : first + 1 + random() % (plain.size() - first);
    const TileBatch batch =
        placer.place(queue, parse_tile_range(method, iterations, fmt::format("{}:{}", first, end)));
    for (std::size_t index = first; index < end; ++index) {
      const ComplexPoint centre(
          1 + static_cast<double>(batch.columns[index - first]) * lattice_pitch(method).x,
          1 + static_cast<double>(batch.rows[index - first]) * lattice_pitch(method).y);
      ASSERT_LT(std::abs(centre - plain[index].centre), 1e-9) << index;
      ASSERT_EQ(batch.rotations[index - first], plain[index].rotation) << index;
    }
  }
}

TEST(TilePlacer, MatchesCopyAndRotate) {
  std::mt19937 random(3);
  for (const Method method : {Method::three_way, Method::five_way, Method::two_way}) {
    for (const int iterations : {0, 1, 6}) expect_plain_transforms(test_device(), method, iterations, random);
    expect_plain_transforms(Device(test_device().info(), {4, 1, 64, false}), method, 5, random);
  }
}

using Tiles = Workspace;

TEST_F(Tiles, CsvAndHdf5HoldTheSameTable) {
  must(
      "for out in t.csv t.h5; do whorl tiles --method 2 --iterations 11 --range 5:70001 -o $out; done\n"
      "whorl tiles --method 2 --iterations 11 --range 5:70001 --compression none -o plain.h5; h5diff t.h5 "
      "plain.h5");
  EXPECT_EQ(python(R"(
csv, h5 = np.genfromtxt('t.csv', delimiter=',', names=True), h5py.File('t.h5')
print(csv.dtype.names, np.array_equal(h5['index'], np.arange(5, 70001)),
      all(np.abs(csv[name] - h5[name][...]).max() < 6e-7 for name in csv.dtype.names),
      np.allclose(h5['x'], 1 + h5['column'][...] / 3), np.allclose(h5['y'], 1 + h5['row'][...] / 3 ** .5))
)"),
            "('index', 'x', 'y', 'rotation') True True True True\n");
}

TEST_F(Tiles, AnHdf5TableRecordsItsJob) {
  EXPECT_THAT(must("whorl tiles --iterations 3 --range 5: -o t.h5; whorl info t.h5").out,
              testing::ContainsRegex("command +tiles\niterations +3\nmethod +3\nrange +5:64\n"));
}

TEST_F(Tiles, IndicesPassSixtyFourBits) {
  // Across 2^64, across a power of ten, and to the very last tile.
  for (const char* range : {"18446744073709551000:18446744073709552000",
                            "99999999999999999999999999999990:100000000000000000000000000000010",
                            "48873677980689257489322752273774603865660850000:"}) {
    must(
        fmt::format("for out in t.csv t.h5; do whorl tiles --method 5 --iterations 60 --range {} --overwrite "
                    "-o $out; done",
                    range));
    EXPECT_EQ(python(fmt::format(R"(
first, end = (int(part or 6 ** 60) for part in '{}'.split(':'))
rows = [line.split(',') for line in open('t.csv')][1:]
indices = [sum(int(word) << 64 * i for i, word in enumerate(row)) for row in h5py.File('t.h5')['index'][...]]
print(indices == [int(row[0]) for row in rows] == list(range(first, end)),
      all(int(row[3]) == sum(int(row[0]) // 6 ** k % 6 for k in range(60)) % 6 for row in rows))
)",
                                 range)),
              "True True\n");
  }
}

TEST_F(Tiles, AnyCountOfRanksGivesTheSameFile) {
  must(
      "for format in csv h5; do\n"
      "  whorl tiles --method 5 --iterations 9 --range 77:1700000 -o alone.$format\n"
      "  for ranks in 2 5; do\n"
      "    $MPIRUN -n $ranks whorl tiles --method 5 --iterations 9 --range 77:1700000 --overwrite -o "
      "team.$format\n"
      "    cmp alone.$format team.$format\n"
      "  done\n"
      "done");
  EXPECT_EQ(must("ls -A").out, "alone.csv\nalone.h5\nteam.csv\nteam.h5\n");
}

TEST_F(Tiles, RefuseBadRanges) {
  for (const std::string range : {"5:5", "9:3", "0:65", "-1:3", "7", "1:2:3", "a:b"}) {
    expect_refusal("whorl tiles --iterations 3 -o t.csv --range=" + range, 2, "0 <= A < B <= 64");
  }
  expect_refusal("whorl tiles --iterations 60 -o t.csv", 2, "choose some with --range");
  expect_refusal("whorl tiles --iterations 22 --quiet -o t.csv", 1, "not enough space");
  expect_refusal("whorl tiles -o t.csv", 2, "add --iterations");
  expect_refusal("whorl tiles --iterations 3 -o t.txt", 2, ".csv or .h5");
}

}  // namespace
}  // namespace whorl::rotation
