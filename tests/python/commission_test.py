"""Repeats, textures, colourways and proofs."""

import re
import subprocess

import h5py
import numpy as np
import PIL.Image
import pytest

PRESS = "/usr/share/color/icc/ghostscript/default_cmyk.icc"
SHAPES = ("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 4 4'><style>.a{{fill:{0}}}</style>"
          "<circle class='a' cx='1.3' cy='1.6' r='1'/><path d='M1 3.4L3.4 1' stroke='{1}' stroke-width='.4'/></svg>")


def shell(line):
    return subprocess.run(line, shell=True, check=True, capture_output=True, text=True).stdout


def difference(one, other):
    return abs(one.astype(float) - other)


@pytest.fixture
def shapes():
    open("shapes.svg", "w").write(SHAPES.format("#c03020", "#204080"))
    open("other.svg", "w").write(SHAPES.format("#20a060", "#c03020"))


def beside_itself(repeat, kind):
    return np.hstack([repeat, np.roll(repeat, len(repeat) // 2 * (kind == "half-drop"), axis=0)])


@pytest.mark.parametrize("kind", ["straight", "half-drop"])
@pytest.mark.parametrize("method", [3, 5, 2])
@pytest.mark.parametrize("picture", ["sunset.jpg", "daisy.png", "sunset.jpg --opacity 0.5"])
def test_a_repeat_goes_on_in_its_bleed(kind, method, picture, drawn, source):
    """A bleed is drawn from whole tiles, so it equals the opposite edge only if none was cut."""
    flags = (f"--prototile {source}/examples/pictures/{picture} --method {method} --repeat {kind} --dpi 25.4 "
             "--size 420x360mm --tile-size 70mm")
    repeat, wider = drawn(flags), drawn(flags + " --bleed 100mm")
    assert repeat.shape == (360, 420, 3) and repeat.std() > 10
    laid = np.tile(beside_itself(repeat, kind), (3, 2, 1))
    assert difference(laid[260:820, 740:1360], wider).mean() < 0.5


@pytest.mark.parametrize("method", [3, 5, 2])
def test_a_repeat_is_the_true_pattern_but_for_the_cells_that_it_counts(method, command):
    random = np.random.default_rng(1).integers(0, 256, (6, 6, 3), np.uint8)
    PIL.Image.fromarray(random).resize((300, 300), PIL.Image.BICUBIC).save("tile.png")
    flags = f"render --prototile tile.png --method {method} --iterations 14"
    told = command(f"{flags} --size 900x800 --tile-px 100 --repeat straight -o a.whorl").stderr
    differing, cells = map(int, re.search(r"(\d+) of (\d+) cells differ", told).groups())
    assert differing < cells / 15
    with h5py.File("a.whorl/index.h5") as store:
        repeat, xs, ys = (store[name][:] for name in ("image", "x", "y"))
    step = xs[1] - xs[0]
    height = round(len(ys) * (ys[1] - ys[0]) / step)
    command(f"{flags} --size 900x{height} --tile-px {2 / step:.8f} --center {xs.mean():.8f},{ys.mean():.8f} -o b.png")
    true = np.asarray(PIL.Image.open("b.png").resize((900, 800), PIL.Image.BILINEAR))
    assert (difference(repeat, true).max(axis=2) > 40).mean() < differing / cells + 0.02


@pytest.mark.parametrize("method", [3, 5, 2])
@pytest.mark.parametrize("tile", [20, 300])
def test_a_blend_keeps_the_contrast_and_has_no_borders(method, tile, drawn):
    noise = np.random.default_rng(2).normal(128, 30, (12, 12)).clip(0, 255).astype(np.uint8)
    PIL.Image.fromarray(noise).resize((300, 300), PIL.Image.BICUBIC).save("cloud.png")
    flags = f"--prototile cloud.png --method {method} --size 700x600 --tile-px {tile}"
    plain, blended = (drawn(flags + more)[..., 0].astype(float) for more in ("", " --blend --keep-shading"))
    assert blended.std() == pytest.approx(plain.std(), rel=0.2)
    assert blended.mean() == pytest.approx(plain.mean(), abs=8)
    if tile == 300:
        steps = [max(abs(np.diff(each, axis=axis)).max() for axis in (0, 1)) for each in (plain, blended)]
        assert steps[0] > 45 and steps[1] < 25


def test_a_blend_evens_out_the_light(drawn):
    grain = np.random.default_rng(3).normal(1, 0.1, (300, 300))
    PIL.Image.fromarray((grain * np.linspace(70, 180, 300)).astype(np.uint8)).save("lit.png")
    even, shaded = (drawn(f"--prototile lit.png --size 900x900 --tile-px 300 --blend {more}")[..., 0]
                    .reshape(30, 30, 30, 30).mean(axis=(1, 3)).std() for more in ("", "--keep-shading"))
    assert even < shaded / 4


def test_recolouring_is_drawing_in_other_colours(shapes, drawn, command):
    flags = "--size 300x200 --tile-px 90 --prototile"
    changes = "--recolor '#c03020=#20a060' --recolor '#204080=#c03020'"
    np.testing.assert_array_equal(drawn(f"{flags} shapes.svg {changes}"), drawn(f"{flags} other.svg"))
    for name in "shapes", "other":
        shell(f"vips thumbnail {name}.svg a.v 200; vips flatten a.v {name}.png --background 255")
        shell(f"whorl render --prototile {name}.svg --iterations 0 --size 9x9cm --vector -o {name}.pdf")
    for kind in "png", "pdf":
        assert difference(drawn(f"{flags} shapes.{kind} {changes}"), drawn(f"{flags} other.{kind}")).max() <= 6
    assert {"#c03020", "#204080"} <= set(command("info shapes.png").stdout.split())
    assert "has no #00ff00" in command(f"render {flags} shapes.svg --recolor '#00ff00=red' -o a.png").stderr


def test_a_sheet_has_each_colourway(shapes, command):
    command("render --prototile shapes.svg --size 4x1m --dpi 100 --tile-size 50cm --save-job job.toml")
    open("ways.toml", "w").write("[Day]\n[Night]\nbackground = 'black'\nrecolor = ['#c03020=#ffee00']\n")
    assert command("contact job.toml --colorways ways.toml -o a.png").stdout.startswith("Day:\nNight: --background")
    day, night = np.array_split(np.asarray(PIL.Image.open("a.png")), 2)
    shares = [[(half == colour).all(axis=2).mean() > 0.1 for colour in [(192, 48, 32), (255, 238, 0)]]
              for half in (day, night)]
    assert shares == [[True, False], [False, True]]
    command("contact job.toml --colorways ways.toml -o a.pdf")
    assert re.search(r"Pages: +1\n", shell("pdfinfo a.pdf"))


def test_washes_stay_washes_if_laid_once(drawn, command):
    PIL.Image.new("RGBA", (8, 8), (255, 0, 0, 64)).save("wash.png")
    flags = "--prototile wash.png --method 5 --iterations 30 --center 900000000,123456789 --size 200x200 --tile-px 50"
    assert "--stack once" in command(f"render {flags} -o a.png").stderr
    assert drawn(flags)[..., 1].max() < 3
    # No cell has more than nine placements.
    assert drawn(flags + " --stack once")[..., 1].min() >= int(255 * 0.749**9)


def test_a_picture_is_sized_and_slid_in_its_tile(drawn):
    PIL.Image.new("RGB", (100, 100), "black").save("black.png")
    ink = drawn("--prototile black.png --iterations 0 --size 100x100 --picture-scale 0.5 --shift 0.8,0")[..., 0] < 128
    rows, columns = np.nonzero(ink)
    assert (rows.min(), rows.max(), columns.min(), columns.max()) == (25, 74, 65, 99)


def test_a_job_means_what_was_typed(shapes, command, drawn):
    command("render --prototile shapes.svg --size 4x1m --dpi 5 --tile-size 80cm --panels 1m -o a.tif --save-job a.toml")
    coarse, fine = drawn("a.toml"), drawn("a.toml --dpi 20")
    shrunk = np.asarray(PIL.Image.fromarray(fine).resize(coarse.shape[1::-1], PIL.Image.BOX))
    assert difference(shrunk, coarse).mean() < 6
    assert command("render a.toml --no-panels -o whole.tif").returncode == 0
    assert PIL.Image.open("whole.tif").size == coarse.shape[1::-1]
    assert "blank" in command("render a.toml --iterations 0 -o b.png").stderr


def test_a_proof_has_the_piece_its_swatches_and_what_cannot_be_printed(shapes, command):
    outcome = command("render --prototile shapes.svg --recolor '#204080=#0000ff' --size 12x3m --dpi 150 "
                      f"--tile-size 80cm --panels 1.3m --equal-panels --icc {PRESS} --proof A4 -o proof.pdf")
    assert outcome.returncode == 0, outcome.stderr
    text = shell("pdftotext proof.pdf -")
    assert "12 x 3 m in 10 panels" in text and "Swatch C" in text and "out of the press's gamut" in text
    assert "(A4)" in shell("pdfinfo proof.pdf")
    resolutions = [line.split()[12] for line in shell("pdfimages -list proof.pdf").splitlines()[4:]]
    assert set(resolutions) == {"150"}
    shell("pdfimages -png proof.pdf page")
    assert np.asarray(PIL.Image.open("page-002.png").convert("L")).std() > 20


def test_panels_are_equal_and_crops_take_lengths(shapes, command, drawn):
    flags = "--prototile shapes.svg --size 100x30cm --dpi 25.4 --tile-size 10cm"
    np.testing.assert_array_equal(drawn(f"{flags} --crop 10cm,5cm,20cm,10cm"), drawn(flags)[50:150, 100:300])
    command(f"render {flags} --panels 45cm --overlap 1cm --equal-panels -o a.tif")
    assert [PIL.Image.open(f"a-0{number}.tif").width for number in (1, 2, 3)] == [340] * 3
    command(f"render {flags} --panels 45cm --vector -o b.pdf")
    assert len(shell("pdfimages -list b-03.pdf").splitlines()) == 2
