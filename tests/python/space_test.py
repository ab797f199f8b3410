"""Points, regions, correlations, clusters and frequencies, against plain copying and turning."""

import collections
import io
import json
from fractions import Fraction

import numpy as np
import pandas
import pytest
import whorl
from scipy.sparse.csgraph import connected_components

ROOT3 = 3 ** 0.5
SMALL = [(3, 5), (5, 4), (2, 6)]
DEEP = {3: (10**17, 10**9), 5: (10**17, 10**9), 2: (10**14, 10**9)}


def laid(method, iterations, points):
    """Each point's layers, and its top tile's index and rotation. It shares no code with Whorl."""
    order, pivot, centres, rotations = method + 1, 1 + 1j, np.array([1 + 1j]), np.array([0])
    for level in range(iterations):
        pivot += 2 * ROOT3**level / 3 * np.exp(1j * np.pi / 6 * (level % 2)) if method == 2 else 2**level
        centres = np.concatenate([pivot + (centres - pivot) * np.exp(2j * np.pi * copy / order)
                                  for copy in range(order)])
        rotations = np.concatenate([(rotations + copy) % order for copy in range(order)])
    layers, top = np.zeros(points.shape, int), np.full(points.shape, -1)
    for index in reversed(range(len(centres))):
        x, y = abs((points - centres[index]).real), abs((points - centres[index]).imag)
        covered = {3: lambda: (x < 1) & (y < 1), 5: lambda: (y < ROOT3 / 2) & (ROOT3 * x + y < ROOT3),
                   2: lambda: (y < 1 / ROOT3) & (y > ROOT3 * x - 2 / ROOT3) | (y < 2 / ROOT3 - ROOT3 * x)}[method]()
        layers += covered
        top[covered] = index
    return layers, top, np.where(top < 0, -1, rotations[top])


def window_at(method, side):
    x, y = DEEP[method]
    return x, y, x + side, y + side


def histogram(depths):
    return collections.Counter(depths[depths >= 0].tolist())


def pairs(values, covered, dx, dy):
    def moved(each):
        return np.pad(each, 16)[16 + dy:, 16 + dx:][:len(each), :len(each[0])]
    kept = covered & moved(covered)
    return values[kept], moved(values)[kept]


@pytest.mark.parametrize("method,iterations", SMALL)
def test_cells_and_points_are_those_of_copying_and_turning(method, iterations):
    pattern = whorl.Pattern(method, iterations)
    cells = pattern.cells(index=True)
    layers, top, rotations = laid(method, iterations, cells.x + 1j * cells.y)
    np.testing.assert_array_equal([cells.depth + 1, cells.tile, cells.rotation], [layers, top, rotations])
    assert layers.astype(bool).sum() == pattern.stats().cells
    np.testing.assert_array_equal(pattern.at(cells.x, cells.y).piece, cells.piece)
    random = np.random.default_rng(method)
    x, y = (random.uniform(each.min() - 2, each.max() + 2, 5000) for each in (cells.x, cells.y))
    found = pattern.at(x, y, index=True)
    np.testing.assert_array_equal([found.layers, found.tile, found.rotation], laid(method, iterations, x + 1j * y))


@pytest.mark.parametrize("method", [3, 5, 2])
def test_points_of_iteration_60_have_their_stacks(method, command):
    pattern, (x, y) = whorl.Pattern(method, 60), DEEP[method]
    xs = [f"{x + 7 * step}.37" for step in range(40)]
    found = pattern.at(xs, f"{y}.61", index=True)
    stacks = [pattern.stack(each, f"{y}.61", top=1) for each in xs]
    assert [(each.layers, each.tile) for each in found] == [(each.layers, each[0].index) for each in stacks]
    open("points.csv", "w").write("x,y\n" + "".join(f"{each},{y}.61\n" for each in xs))
    for points in ["--points points.csv", f"--line {xs[0]},{y}.61,{xs[-1]},{y}.61 --step 7"]:
        table = pandas.read_csv(io.StringIO(command(f"probe --method {method} --iterations 60 {points}").stdout))
        assert table.layers.tolist() == found.layers.tolist()


@pytest.mark.parametrize("method", [3, 5, 2])
def test_a_cell_counts_if_its_middle_is_inside(method):
    pattern = whorl.Pattern(method, {3: 7, 5: 6, 2: 8}[method])
    cells = pattern.cells()
    x, y = round(cells.x.mean()) + 0.3, round(cells.y.mean()) + 0.2
    for radius in (0.9, 17.21, 61.3):
        inside = np.hypot(cells.x - x, cells.y - y) <= radius
        assert pattern.stats(disc=(x, y, radius)).histogram == histogram(cells.depth[inside])
    corners = np.array([(-40.13, -30.07), (50.11, -21.03), (3.17, 2.01), (31.19, 44.23), (-33.29, 20.31)]) + (x, y)
    inside = np.zeros(cells.depth.shape, bool)
    for (x0, y0), (x1, y1) in zip(corners, np.roll(corners, 1, axis=0)):
        inside ^= ((y0 > cells.y) != (y1 > cells.y)) & (cells.x < x0 + (cells.y - y0) * (x1 - x0) / (y1 - y0))
    assert pattern.stats(polygon=corners).histogram == histogram(cells.depth[inside])

    deep, (x, y) = whorl.Pattern(method, 60), DEEP[method]
    cells = deep.cells((x - 60, y - 60, x + 60, y + 60))
    across, down = (float(Fraction(text) - middle) for text, middle in zip(cells._first[:2], (x, y)))
    rows, columns = np.indices(cells.depth.shape)
    inside = np.hypot(across + columns * cells._first[2], down + rows * cells._first[3]) <= 50.37
    assert deep.stats(disc=(x, y, "50.37")).histogram == histogram(cells.depth[inside])


@pytest.mark.parametrize("method", [3, 5, 2])
def test_correlations_in_a_window_are_counted(method):
    pattern, window = whorl.Pattern(method, 60), window_at(method, 90)
    cells, stats = pattern.cells(window), pattern.stats(window, correlation=5)
    assert len(stats.correlation) == 121 and stats.correlation_basis["same_share"] == "counted"
    for row in stats.correlation:
        offset = cells.depth >= 0, row["dx"], row["dy"]
        assert row["same_share"] == pytest.approx(np.equal(*pairs(cells.piece * 6 + cells.rotation, *offset)).mean())
        for name, values in [("layers", cells.depth + 1.0), ("log_layers", np.log(cells.depth + 1.0))] * (method == 5):
            assert row[name] == pytest.approx(np.corrcoef(*pairs(values, *offset))[0, 1], abs=1e-6)


@pytest.mark.parametrize("method", [3, 5, 2])
def test_the_inside_of_the_pattern_is_like_a_large_window(method):
    pattern = whorl.Pattern(method, 60)
    cells, stats = pattern.cells(window_at(method, 1100)), pattern.stats(correlation=4, patches=2, substitution=True)
    shown = cells.piece.astype(int) * 6 + cells.rotation
    for row in stats.correlation[::7]:
        same = np.equal(*pairs(shown, shown >= 0, row["dx"], row["dy"])).mean()
        assert row["same_share"] == pytest.approx(same, abs=0.01)
    shares = collections.Counter()
    for kind in stats.kinds:
        shares[kind["piece"] * 6 + kind["rotation"]] += kind["frequency"]
    assert sum(shares.values()) == 1
    for look, count in histogram(shown).items():
        assert count / shown.size == pytest.approx(float(shares[look]), abs=0.01)
    parts, frequencies = len(stats.kinds[0]["parts"]), np.array([kind["frequency"] for kind in stats.kinds])
    assert (stats.matrix.astype(object) @ frequencies == parts * frequencies).all()
    told = [complex(each["real"], each["imaginary"]) for each in stats.eigenvalues for _ in range(each["multiplicity"])]
    # The sums of their powers are the traces of the matrix's.
    for power in range(5):
        trace = np.trace(np.linalg.matrix_power(stats.matrix.astype(float), power))
        assert sum(value**power for value in told) == pytest.approx(trace)


def test_the_computed_correlation_of_layers_is_that_of_all_cells():
    pattern = whorl.Pattern(5, 10)
    depths, stats = pattern.cells().depth, pattern.stats(correlation=16)
    assert stats.correlation_basis["layers"] == "computed" and stats.correlation_basis["log_layers"] == "sampled"
    for name, values in ("layers", depths + 1.0), ("log_layers", np.log(np.maximum(depths + 1.0, 1))):
        for row in stats.correlation[::217]:
            true = np.corrcoef(*pairs(values, depths >= 0, row["dx"], row["dy"]))[0, 1]
            assert row[name] == pytest.approx(true, abs=0.01)


@pytest.mark.parametrize("method", [3, 5, 2])
def test_patches_have_their_frequencies(method):
    pattern, window = whorl.Pattern(method, 60), window_at(method, 50)
    cells = pattern.cells(window)
    squares = [np.lib.stride_tricks.sliding_window_view(each, (3, 3)).reshape(-1, 9).tolist()
               for each in (cells.piece, cells.rotation, cells.points_up)]
    counted = collections.Counter((*pieces, *rotations, up[0]) for pieces, rotations, up in zip(*squares))
    assert counted == {(*each["pieces"], *each["rotations"], each["starts_pointing_up"]): each["count"]
                       for each in pattern.stats(window, patches=3).patch_frequencies}


@pytest.mark.parametrize("method", [3, 5, 2])
def test_neighbours_and_clusters(method):
    small = whorl.Pattern(method, 2).cells()
    # A triangle's true middle lies a third of the way from its base.
    lift = 0 if method == 3 else np.where(small.points_up, 1, -1) * (small.y[1, 0] - small.y[0, 0]) / 6
    middles, covered = (small.x + 1j * (small.y + lift)).ravel(), small.depth.ravel() >= 0
    apart = abs(middles[:, None] - middles)
    touching = np.isclose(apart, apart[apart > 0].min()) & covered & covered[:, None]
    np.testing.assert_array_equal(small.neighbours.toarray(), touching)

    pattern, window = whorl.Pattern(method, 60), window_at(method, 80)
    cells = pattern.cells(window)
    depth = max(int(np.median(cells.depth)), 1)
    deep = np.flatnonzero(cells.depth >= depth)
    labels = connected_components(cells.neighbours[deep][:, deep])[1]
    stats = pattern.stats(window, clusters=depth)
    assert stats.clusters == collections.Counter(np.bincount(labels).tolist())
    for crosses, places, count in zip((stats.crosses_down, stats.crosses_across),
                                      np.unravel_index(deep, cells.depth.shape), cells.depth.shape):
        assert crosses == bool(set(labels[places == 0]) & set(labels[places == count - 1]))


def test_the_commands_tell_the_same(command):
    outcome = command("stats --method 3 --iterations 40 --correlation 16 --substitution --json --plot a.svg")
    told = json.loads(outcome.stdout)
    shares = {(row["dx"], row["dy"]): round(row["same_share"], 3) for row in told["correlation"]}
    assert [shares[at] for at in [(1, 0), (2, 0), (2, 2), (8, 0), (16, 0)]] == [0, 0, 0.526, 0.75, 0.875]
    assert "Same piece and rotation" in open("a.svg").read()
    tiling = whorl.Pattern("substitution", 5)
    assert (tiling.cells().depth == 0).sum() == tiling.tile_count
    assert [(each["real"], each["multiplicity"]) for each in tiling.stats(substitution=True).eigenvalues[:2]] == [
        (4, 1), (2, 2)]
    for flags, words in [("--disc 1,2", "--disc"), ("--polygon 0,0,1,1", "--polygon"), ("--clusters 3", "window")]:
        outcome = command(f"stats --method 5 --iterations 60 {flags}")
        assert outcome.returncode == 2 and words in outcome.stderr


def test_an_image_gives_scattered_pixels():
    image = whorl.Image(method=5, iterations=20, tile_px=40, size="900x700")
    ys, xs = np.random.default_rng(1).integers(-700, 700, (2, 30, 4))
    np.testing.assert_array_equal(image[ys, xs], image[:][ys, xs])
