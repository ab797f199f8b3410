#include "job/text_encoding.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

std::vector<double> x_and_y_in(std::string_view table) {
  std::vector<double> all;
  read_number_table(bytes_of(table), "a.csv", {"x", "y"},
                    [&](std::span<const double> row) { all.insert(all.end(), row.begin(), row.end()); });
  return all;
}

TEST(NumberTables, AreReadAsNumpyAndRWriteThem) {
  const std::vector<double> points = {0.5, 0.25, 3, 4};
  EXPECT_EQ(x_and_y_in("# id,x,y\n1,0.5,0.25\n2,3,4\n"), points);
  EXPECT_EQ(x_and_y_in("# id, y, x\n1 0.25 0.5\n2 4 3\n"), points);
  EXPECT_EQ(x_and_y_in("# some points\n0.5 0.25\n3 4\n"), points);
  EXPECT_EQ(x_and_y_in("\"x\" \"y\"\n\"1\" 0.5 0.25\n\"2\" 3 4\n"), points);
  EXPECT_THAT(error_of([] { x_and_y_in("x y\n1 0.5 0.25\n"); }), HasSubstr("more fields than the header"));
}

}  // namespace
}  // namespace whorl
