#include "patterns/scatter/poisson_cubes.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

class Solids : public Workspace {
 protected:
  /// The program has the rows of a.csv as centres c, radii r and matrices m, and `depth(i, points)`, which is
  /// negative inside solid i.
  [[nodiscard]] std::string with_solids(const std::string& forms, const std::string& program) const {
    return python("forms = " + forms + R"(
rows = np.loadtxt('a.csv', delimiter=',', skiprows=1, usecols=range(9), comments=None)
c, r, v, w = rows[:, :3], rows[:, 3], rows[:, 4:7], rows[:, 7]
m = [np.eye(3) + 2 * np.cross(v[i], np.cross(v[i], np.eye(3)) + w[i] * np.eye(3)) for i in range(len(r))]
def depth(i, points):
    p, form = (points - c[i]) @ m[i].T / r[i], forms[int(rows[i, 8])]
    if form == 'cube': return abs(p).max(-1) - 3 ** -0.5
    if form == 'torus': return np.hypot(np.hypot(p[..., 0], p[..., 1]) - 0.8, p[..., 2]) - 0.2
    return np.linalg.norm(p, axis=-1) - 1
def slice_error(z):
    drawn = np.asarray(Image.open('a.png'))[..., 3] / 255
    plane = np.stack(np.meshgrid(np.arange(drawn.shape[1]) + 0.5, np.arange(len(drawn)) + 0.5, [z]), -1)[:, :, 0]
    inside = np.any([depth(i, plane) < 0 for i in np.flatnonzero(abs(c[:, 2] - z) < r)], 0)
    return (abs(drawn - inside) > 0.8)[30:-30, 30:-30].sum() / inside.sum()
)" + program);
  }
};

TEST_F(Solids, ScatteredSpheresKeepTheirDistanceInABoxAsDeepAsTheShorterSide) {
  must(
      "whorl render --pattern scatter --dimensions 3 --density 7000 --size 450x300 --slice 0.3 --background "
      "none --center 1e21,-7.5 "
      "-o a.png --save-points a.csv --save-tiles set.csv\n"
      "whorl render --pattern scatter --dimensions 3 --density 7000 --size 450x300 --center 1e21,-7.5 "
      "--tile-set set.csv --save-points b.csv; cmp a.csv b.csv");
  EXPECT_EQ(with_solids("['sphere']", R"(
from scipy.spatial import KDTree
near = KDTree(c).query(c, 2)[0][:, 1].min()
print(round(near / 2 * (4 * 2 ** 0.5 * 7000) ** (1 / 3) / 300, 3), round(len(c) / 10500, 1), *c.min(0).round(), *c.max(0).round(), slice_error(90) < 0.001))"),
            "0.75 1.0 0.0 0.0 0.0 450.0 300.0 300.0 True\n");
}

TEST(PoissonCubes, KeepTheirDistanceWhereverTwoCanMeet) {
  const scatter::PoissonCubes set = scatter::build_poisson_cubes({}, 128, 0.75);
  double least = HUGE_VAL;
  for (int way = 14; way < 27; ++way) {
    const std::array step = {way % 3 - 1, way / 3 % 3 - 1, way / 9 - 1};
    const Point3 shift{1.0 * step[0], 1.0 * step[1], 1.0 * step[2]};
    // By the colours of the shared corners: the points near them, in any cube on this side and on that.
    std::map<std::vector<int>, std::array<std::set<std::array<double, 3>>, 2>> rims;
    for (int index = 0; index < 2 * scatter::cube_count; ++index) {
      const int side = index / scatter::cube_count;
      const int cube = index % scatter::cube_count;
      const auto is_near = [&](Point3 point, double reach) {
        return std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) {
          return step[axis] == 0 ||
                 std::abs(point[axis] + side * step[axis] - (step[axis] + 1) / 2.0) <= reach;
        });
      };
      std::vector<int> colours;
      for (int corner = 0; corner < 8; ++corner) {
        if (is_near({1.0 * (corner & 1), 1.0 * (corner >> 1 & 1), 1.0 * (corner >> 2)}, 0))
          colours.push_back(cube >> corner & 1);
      }
      ASSERT_EQ(set.cubes[cube].size(), 128U);
      for (const Point3 point : set.cubes[cube]) {
        if (is_near(point, 2 * set.radius)) rims[colours][side].insert({point.x, point.y, point.z});
      }
    }
    for (const auto& entry : rims) {
      for (const auto& a : entry.second[0]) {
        for (const auto& b : entry.second[1])
          least = std::min(least, squared(Point3{b[0] - a[0], b[1] - a[1], b[2] - a[2]} + shift));
      }
    }
  }
  EXPECT_GE(std::sqrt(least) / 2, scatter::sphere_radius(0.75, 128));
  EXPECT_LT(std::sqrt(least) / 2, scatter::sphere_radius(0.76, 128));
}

TEST_F(Solids, AFillStaysInItsRegionAndNothingOverlaps) {
  for (const std::string region : {"box --size 300x200", "sphere --size 200x200"}) {
    must(
        "whorl render --pattern fill --dimensions 3 --shape cube,torus,sphere --c 1.07 --n 8 --count 500 "
        "--slice 0.4 --background none "
        "--overwrite -o a.png --save-points a.csv --region " +
        region);
    EXPECT_EQ(
        with_solids("['cube', 'torus', 'sphere']", fmt::format("is_box = {}", region[0] == 'b' ? 1 : 0) + R"(
faults, volume = 0, 0
for i in range(len(r)):
    points = c[i] + np.random.default_rng(i).uniform(-1, 1, (6000, 3)) * r[i]
    own = points[depth(i, points) < 0]
    volume += len(own) / 6000 * 8 * r[i] ** 3
    faults += (abs(own - (150, 100, 100)) > (150, 100, 100)).sum() if is_box else (np.linalg.norm(own - 100, axis=1) > 100).sum()
    faults += sum((depth(j, own) < 0).sum() for j in np.flatnonzero(np.linalg.norm(c - c[i], axis=1) < r + r[i]) if j != i)
print(faults, round(volume / (1.2e7 if is_box else 4.18879e6), 2), slice_error(80) < 0.002))"),
        "0 0.26 True\n")
        << region;
  }
}

TEST_F(Solids, ToriLinkAndAMeshHoldsEachFormOnce) {
  must(
      "whorl render --pattern fill --dimensions 3 --shape torus --count 800 --n 30 --c 1.06 --size 200x200 "
      "--save-points a.csv --save-mesh a.gltf\n"
      "whorl render --pattern fill --dimensions 3 --shape sphere,cube --count 50 --size 300x200 --save-mesh "
      "b.glb; assimp export b.glb b.obj -ptv");
  EXPECT_EQ(with_solids("['torus']", R"(
import json
angles, links = np.linspace(0, 2 * np.pi, 400), 0
for i in range(len(r)):
    core = c[i] + 0.8 * r[i] * np.stack([np.cos(angles), np.sin(angles), 0 * angles], -1) @ m[i]
    for j in np.flatnonzero(np.linalg.norm(c[:i] - c[i], axis=1) < r[:i] + r[i]):
        p = (core - c[j]) @ m[j].T / r[j]
        links += ((p[1:, 2] * p[:-1, 2] < 0) & (np.hypot(p[1:, 0], p[1:, 1]) < 0.8)).sum() == 1
model = json.load(open('a.gltf'))
nodes = model['nodes'][1:]
print(links > 0, len(model['accessors']), np.allclose([each['translation'] + each['scale'][:1] + each['rotation'] for each in nodes], rows[:, :8], atol=1e-4))
lines = [line.split() for line in open('b.obj')]
points = np.array([line[1:4] for line in lines if line[:1] == ['v']], float)
triangles = points[[[int(each.split('/')[0]) - 1 for each in line[1:]] for line in lines if line[:1] == ['f']]]
print((points * (1, -1, -1) >= 0).all(), (abs(points) <= (1, 2 / 3, 2 / 3)).all(), np.linalg.det(triangles).sum() / 6 > 0.05))"),
            "True 3 True\nTrue True True\n");
  expect_refusal("whorl render --pattern scatter --dimensions 3 --points 128 --density 1e7 --save-mesh c.glb",
                 2, "a mesh may have");
  expect_refusal("whorl render --pattern scatter --dimensions 3 --save-mesh c.obj", 2,
                 "end the name in .glb or .gltf");
}

}  // namespace
}  // namespace whorl
