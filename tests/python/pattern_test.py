import collections
import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas
import pytest
import whorl


def test_a_stack_is_the_commands(command):
    x, y = 30000000000000, "-1234567890123.25"
    told = json.loads(command(f"probe --method 5 --iterations 45 --at {x},{y} --top 3 --json").stdout)
    for same in [y, Decimal(y), Fraction(y)]:
        stack = whorl.Pattern(5, 45).stack(x, same, top=3)
        assert stack.layers == int(told["layers"]) > 3
        assert [(str(tile.index), f"{tile.x:.6f}", f"{tile.y:.6f}", tile.rotation) for tile in stack] == [
            (tile["index"], tile["x"], tile["y"], tile["rotation"]) for tile in told["top"]]
    tile = stack[0]
    listed = whorl.Pattern(5, 45).tiles(tile.index, tile.index + 1)[0]
    assert (listed.index, listed.column, listed.row) == (tile.index, tile.column, tile.row) and tile.index > 2**64


def test_fractions_fall_on_the_right_side_of_an_edge():
    pattern, hair = whorl.Pattern(3, 6), Fraction(1, 3 * 10**30)
    left, right = (pattern.stack(x, 0.5) for x in (61.5, 62.5))
    assert left != right
    assert (pattern.stack(62 - hair, 0.5), pattern.stack(62 + hair, 0.5)) == (left, right)
    # The middles of 2-way cells lie at thirds.
    assert whorl.Pattern(2, 4).depth((Fraction(2, 3), 0, Fraction(5, 3), 1)).shape[1] == 3
    assert whorl.Pattern(2, 4).depth((Fraction(2, 3), 0, 1, 1)).shape[1] == 1


def test_a_transform_takes_the_first_pivot_to_itself():
    for tile in whorl.Pattern(3, 1).stack(2.5, 1.5):
        np.testing.assert_allclose(tile.matrix @ [2, 1, 1], [2, 1, 1], atol=1e-12)
        np.testing.assert_allclose(tile.matrix @ [1, 1, 1], [float(tile.x), float(tile.y), 1], atol=1e-12)
    assert tile.rotation == 3


@pytest.mark.parametrize("method", [3, 5, 2])
def test_arrays_agree_with_statistics_and_files(method, command):
    pattern = whorl.Pattern(method, 5)
    cells, stats = pattern.cells((-99, -99, 99, 99)), pattern.stats()
    covered = cells.depth >= 0
    assert collections.Counter(cells.depth[covered].tolist()) == stats.histogram
    shown = zip(cells.piece[covered], cells.rotation[covered])
    assert collections.Counter(shown) == +collections.Counter(stats.visible)
    command(f"tiles --method {method} --iterations 5 -o tiles.csv")
    tiles = pattern.tiles()
    np.testing.assert_allclose(np.loadtxt("tiles.csv", delimiter=",", skiprows=1).T,
                               [tiles.index, tiles.x, tiles.y, tiles.rotation], atol=1e-6)
    assert len(tiles) == stats.tiles == pattern.tile_count


def test_counts_are_exact_and_limits_are_refused(command):
    assert whorl.Pattern(3, 60).stats().histogram == {0: 2**62, 1: 2**121 - 2**61}
    for call, words in [(lambda: whorl.Pattern(4, 3), "method"), (lambda: whorl.Pattern(5, 61), "0 to 60"),
                        (lambda: whorl.Pattern(5, 12).tiles(), "in parts"),
                        (lambda: whorl.Pattern(5, 40).depth((0, 0, 10**20, 10**20)), "in parts")]:
        with pytest.raises(whorl.UsageError, match=words):
            call()
    whorl.Pattern(2, 3).mesh("a.glb")
    command("mesh --method 2 --iterations 3 -o b.glb")
    assert open("a.glb", "rb").read() == open("b.glb", "rb").read()


def repeating(shown, period, is_triangular):
    """By brute force: whether all of an array's cells at multiples of the period from a cell show the same."""
    rows, columns = np.indices(shown.shape, sparse=True)
    slant = rows // period % 2 * period if is_triangular else 0
    classes = rows % period * 2 * period + (columns - slant) % (period * (2 if is_triangular else 1))
    counts = np.bincount((classes * 72 + shown).ravel(), minlength=(classes.max() + 1) * 72).reshape(-1, 72)
    return ((counts > 0).sum(axis=1) == 1)[classes]


# A window far from the rim, with so many cells that a class which can differ does.
@pytest.mark.parametrize("method,window,side", [(3, (10**12, 10**7, 10**12 + 1152, 10**7 + 1152), 2),
                                                (5, (10**12, 10**7, 10**12 + 1536, 10**7 + 1330), 2),
                                                (2, (4 * 10**9, 10**7, 4 * 10**9 + 720, 10**7 + 624), 3)])
def test_periods_agree_with_brute_force(method, window, side):
    pattern = whorl.Pattern(method, 40)
    cells = pattern.cells(window)
    assert cells.depth.min() >= 0
    shown = cells.piece.astype(int) * 6 + cells.rotation
    counted, inside = pattern.stats(window, periods=True).periods, pattern.stats(periods=True, quiet=True).periods
    for period in [1, 2, 3, 4, 5, 6, 8, 9, 12, 16, 18, 24, 27, 32]:
        power = max(side**level for level in range(6) if period % side**level == 0)
        repeats = repeating(shown, period, method != 3)
        assert Fraction(int(repeats.sum()), shown.size) == counted[power], period
        assert repeats[:power, :2 * power].mean() == float(inside[power]), period
    assert counted[32 if side == 2 else 27] > 0


@pytest.mark.parametrize("method", [3, 5, 2])
def test_show_period_colours_the_cells_that_stats_counts(method, command, drawn):
    for view in ["--iterations 30 --size 960x960 --tile-px 24", "--iterations 6 --size 1600x1600 --tile-px 24"]:
        view += f" --method {method}"
        pixels = drawn(view + " --show period").astype(int)
        periods = json.loads(command(f"stats {view} --periods --json").stdout)["periods"]
        colours = [[int(text[at:at + 2], 16) for at in (0, 2, 4)]
                   for text in open("drawn.legend.svg").read().split('fill="#')[1:]]
        # Pixels on the edges between colours are left out, which costs lone cells the most.
        areas = np.array([(pixels == colour).all(axis=2).sum() for colour in colours])
        shares = [row["shortest_share"] for row in periods if row["share"] > 0][:3]
        np.testing.assert_allclose(areas[:len(shares)] / areas.sum(), shares, rtol=0.35, atol=0.01)
        assert shares


def test_show_period_marks_exactly_the_cells_that_repeat():
    window = (10**6, 1000, 10**6 + 256, 1256)
    cells = whorl.Pattern(3, 20).cells(window)
    image = whorl.Image(iterations=20, show="period", size="1024x1024", tile_px=8, center=(10**6 + 128, 1128))
    colours = image[2::4, 2::4, 1]
    for period in (4, 8, 16):
        repeats = repeating(cells.piece * 6 + cells.rotation, period, False)
        assert colours[repeats].min() > colours[~repeats].max()


@pytest.mark.parametrize("method", [3, 5, 2])
def test_patches_and_top_tiles_are_those_of_the_cells(method):
    pattern = whorl.Pattern(method, 5)
    cells, stats = pattern.cells((-3, -35, 69, 35), index=True), pattern.stats(patches=4)
    _, piece, rotation = cells
    for side, count in stats.patches.items():
        squares = np.lib.stride_tricks.sliding_window_view(piece * 6 + rotation, (side, side)).reshape(-1, side * side)
        assert len(np.unique(squares[(squares >= 0).all(1)], axis=0)) == count
    shown = collections.Counter(cells.tile[cells.tile >= 0].tolist())
    assert collections.Counter(shown.values()) == +collections.Counter(stats.tiles_showing)
    assert (pattern.tiles().rotation[cells.tile[piece >= 0].astype(int)] == rotation[piece >= 0]).all()
    assert pattern.stack(*stats.deepest[0]).overlap_depth == stats.maximum


def test_results_are_rows_of_a_data_frame():
    table = pandas.DataFrame([whorl.Pattern(5, iterations).stats() for iterations in range(1, 4)])
    assert table[["iterations", "visible_tiles", "hidden_tiles"]].values.tolist() == [
        [1, 6, 0], [2, 29, 7], [3, 119, 97]]
