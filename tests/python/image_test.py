import concurrent.futures
import io
import multiprocessing
import os
import pickle
import signal
import threading
from fractions import Fraction

import dask.array
import distributed
import h5py
import numpy as np
import PIL.Image
import pytest
import whorl

JOB = dict(method=5, iterations=45, tile_px=120, size="700x500")
FLAGS = "--method 5 --iterations 45 --tile-px 120 --size 700x500"


def test_is_indexed_as_numpy_indexes_the_command_lines_pixels(drawn):
    pixels = drawn(FLAGS)
    for key in [np.s_[:], np.s_[17:333, 5:699], np.s_[-1], np.s_[3, -4], np.s_[3, 4, 1], np.s_[..., 0],
                np.s_[::-7, 600:20:-50], np.s_[None, 5:9, None], np.s_[9:9], np.s_[450:9000], np.s_[[499, 3, 3]],
                np.s_[[1, 400], [600, -1]], np.s_[np.ix_([1, 400], [600, 2])], np.s_[np.arange(500) % 9 == 0],
                np.s_[np.int64(4), ..., ::2], np.s_[[]], np.s_[5, :, [0, 2]]]:
        np.testing.assert_array_equal(whorl.Image(**JOB)[key], pixels[key], str(key), strict=True)


@pytest.mark.parametrize("key", [500, (0, -701), (0, 0, 3), (0, 0, 0, 0), 1.5, "a", [0, 500], (..., ...)])
def test_refuses_what_numpy_refuses(key):
    with pytest.raises(IndexError):
        whorl.Image(**JOB)[key]


def test_every_example_family_has_the_command_lines_pixels(source, drawn):
    jobs = ["tiles/wang", "scatter/confetti", "stipple/ball", "fill/hollow", "dynamics/figure-1a", "five-fold-flake",
            "stipple/hatching", "symmetry/fill-p4g", "solids/tori", "tiles/ammann", "fill/alphabet"]
    for job in (source / f"examples/{name}.toml" for name in jobs):
        image = pickle.loads(pickle.dumps(whorl.Image(job, size=(300, 200))))
        np.testing.assert_array_equal(image[33:, 71:], drawn(f"{job} --size 300x200")[33:, 71:], str(job))


def test_a_terapixel_needs_no_device_until_it_is_sliced(drawn):
    image = whorl.Image(**{**JOB, "size": (10**6, 10**6)}, device=99)
    assert (image.shape, image.dtype, image.ndim, image.nbytes) == ((10**6, 10**6, 3), np.uint8, 3, 3 * 10**12)
    with pytest.raises(whorl.Error, match="99"):
        image[0, 0]
    image = whorl.Image(**{**JOB, "size": (10**6, 10**6)})
    np.testing.assert_array_equal(image[499750:500250, 499650:500350], drawn(FLAGS))
    assert (image[::250000, ::250000][2, 2] == image[500000, 500000]).all()


def test_takes_numbers_of_any_kind(drawn):
    image = whorl.Image(**{**JOB, "tile_px": Fraction(241, 2)}, center=(1e13, Fraction(-5, 4)), mirror=np.True_,
                        opacity=None, background="none")
    flags = FLAGS.replace("120", "120.5") + " --center 10000000000000,-1.25 --mirror --background none"
    np.testing.assert_array_equal(image, drawn(flags))


def test_takes_arrays_and_pillow_images(drawn):
    pixels = np.random.default_rng(1).integers(0, 256, (40, 50, 4), np.uint8)
    for mode in ["RGBA", "RGB", "L", "LA", "P", "1", "CMYK"]:
        picture = PIL.Image.fromarray(pixels).convert(mode)
        # Pillow's TIFF would drop a palette's alpha.
        file = "picture.png" if mode == "P" else "picture.tif"
        picture.save(file)
        expected = drawn(f"{FLAGS} --prototile {file}")
        np.testing.assert_array_equal(whorl.Image(**JOB, prototile=picture), expected, mode)
        if mode not in ("P", "CMYK"):
            np.testing.assert_array_equal(whorl.Image(**JOB, prototile=np.asarray(picture)), expected, mode)
    colours = pixels[::-1, :, :3]
    expected = whorl.Image(**JOB, prototile=colours.copy())[:]
    for same in [colours, colours.astype(int), colours / 255, (colours * np.uint16(257)).astype(">u2")]:
        np.testing.assert_array_equal(whorl.Image(**JOB, prototile=same), expected, str(same.dtype))
    for wrong in [colours * 2.0, colours.astype(int) - 300, np.zeros((3, 9, 9)), np.full((4, 4), np.nan)]:
        with pytest.raises(whorl.UsageError, match="the prototile has"):
            whorl.Image(prototile=wrong)


def test_errors_have_the_command_lines_messages(command):
    for options, flags, kind in [(dict(method=4), "--method 4", ValueError), (dict(size="3"), "--size 3", ValueError),
                                 (dict(prototile="no.png"), "--prototile no.png", OSError)]:
        with pytest.raises(kind) as caught:
            whorl.Image(**options)
        assert command(f"render {flags} -o a.png").stderr == f"whorl: {pickle.loads(pickle.dumps(caught.value))}\n"
    for options, words in [(dict(metod=5), "did you mean 'method'"), (dict(icc="a.icc"), "shapes a file"),
                           (dict(size={}), "--size cannot take that")]:
        with pytest.raises(whorl.UsageError, match=words):
            whorl.Image(**options)
    with pytest.warns(UserWarning, match="dpi"):
        whorl.Image(prototile=np.zeros((9, 9), bool), size="A4", tile_size="9cm")


def test_threads_and_other_processes_draw_the_same(source, drawn):
    os.symlink(source / "examples/pictures/daisy.png", "gone.png")
    image = whorl.Image(**JOB, prototile="gone.png")
    expected = drawn(FLAGS + " --prototile gone.png")
    os.remove("gone.png")
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        np.testing.assert_array_equal(list(pool.map(image.__getitem__, range(500))), expected)
    with distributed.Client(n_workers=2, threads_per_worker=2, dashboard_address=None, host="127.0.0.1"):
        np.testing.assert_array_equal(dask.array.from_array(image, chunks=(130, 170, 3)).compute(), expected)
    with multiprocessing.get_context("fork").Pool(1) as pool, pytest.raises(whorl.DeviceError, match="spawn"):
        pool.apply(np.asarray, [image])
    assert dask.array.from_array(image).name != dask.array.from_array(whorl.Image(**JOB)).name


def test_a_slice_lets_other_threads_run_and_ctrl_c_stops_it(source):
    # It would take hours, and the timer's thread needs the GIL.
    image = whorl.Image(source / "examples/dynamics/figure-1a.toml", size="64x4000000", steps=5000)
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        image[:]


def test_shows_itself_in_a_notebook():
    def shown(image):
        return PIL.Image.open(io.BytesIO(image._repr_png_()))
    small, large, huge = (whorl.Image(**{**JOB, "size": size}) for size in ["700x500", "1400x1000", "999998x999998"])
    np.testing.assert_array_equal(shown(small), small)
    assert abs(np.asarray(shown(large), int) - PIL.Image.fromarray(large[:]).reduce(2)).max() <= 1
    np.testing.assert_array_equal(np.asarray(shown(huge))[6:506, 34:734], small)


def test_a_store_is_the_same_kind_of_array():
    image = whorl.Image(**JOB, bits=16, depth=True)
    image.save("a.whorl", shard_pixels=50000, quiet=True)
    store = pickle.loads(pickle.dumps(whorl.open("a.whorl")))
    with h5py.File("a.whorl/index.h5") as file:
        for array in image, store:
            np.testing.assert_array_equal(array[7:, 9:], file["image"][7:, 9:], strict=True)
            np.testing.assert_array_equal(array.depth[7:, 9:], file["depth"][7:, 9:], strict=True)
    assert store.stats().histogram == dict(zip(*np.unique(store.depth[:][store.depth[:] >= 0], return_counts=True)))
    assert not hasattr(whorl.Image(**JOB), "depth")

    with open("a.whorl/shards/0001.h5", "r+b") as shard:
        shard.seek(os.path.getsize(shard.name) // 2)
        shard.write(b"damage")
    with pytest.raises(whorl.DataError, match="0001.h5"):
        store[:]
    os.remove("a.whorl/shards/0001.h5")
    for call in [lambda: store[:], lambda: whorl.open("a.whorl")]:
        with pytest.raises(whorl.DataError, match="shard"):
            call()


def test_render_reports_progress_and_stops(drawn):
    shares = []
    whorl.render(**JOB, output="a.png", progress=lambda task, share: shares.append((task, share)))
    assert shares == sorted(shares) and shares[-1] == ("render", 1)
    np.testing.assert_array_equal(PIL.Image.open("a.png"), drawn(FLAGS))

    large = {**JOB, "size": "8000x8000", "tile_px": 120.3, "compression": "small", "shard_pixels": 250000}
    for name in ["b.png", "b.whorl"]:
        with pytest.raises(KeyboardInterrupt):
            whorl.render(**large, output=name, progress=lambda *_: os.kill(os.getpid(), signal.SIGINT))
    assert sorted(os.listdir()) == ["a.png", "b.whorl", "drawn.png"]
    assert 0 < len(os.listdir("b.whorl/shards")) < 200


def test_a_saved_job_keeps_an_array():
    options = dict(JOB, prototile=np.eye(9))
    whorl.render(**options, save_job="job.toml")
    np.testing.assert_array_equal(whorl.Image("job.toml"), whorl.Image(**options))


def test_no_thread_outlives_a_keyboard_interrupt():
    def threads():
        return set(os.listdir("/proc/self/task"))

    whorl.Image(**JOB)[:1]
    before = threads()
    # Each shard takes far longer than a worker is waited for on the command line.
    slow = {"pattern": "dynamics", "size": "4000x4000", "steps": 3000, "epsilon": 1e-12, "quiet": True}
    for name, more in [("a.whorl", {}), ("f.png", {"frames": 3, "sweep": "samples=3..4"})]:
        timer = threading.Timer(2, os.kill, [os.getpid(), signal.SIGINT])
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            whorl.render(**slow, **more, output=name)
        timer.join()
        assert threads() - {str(timer.native_id)} == before
    assert [name for _, _, names in os.walk(".") for name in names if "draft" in name] == []


def test_an_image_that_an_earlier_release_pickled_opens(source):
    image = pickle.loads((source / "tests/data/70ca6a2/image.pickle").read_bytes())
    np.testing.assert_array_equal(image, PIL.Image.open(source / "tests/data/70ca6a2/image.png"))
    image.save("a.png", quiet=True)
    np.testing.assert_array_equal(image, PIL.Image.open("a.png"))


def test_a_snapped_terapixel_store_is_its_image():
    image = whorl.Image(method=5, iterations=40, size=(10**6, 10**6), tile_px=250, snap=True)
    image.save("huge.whorl", quiet=True)
    store = whorl.open("huge.whorl")
    assert store.shape == image.shape
    np.testing.assert_array_equal(store[765432:766000, -700:], image[765432:766000, -700:], strict=True)


@pytest.mark.parametrize("options", [{"method": 5, "tile_px": 200}, {"tile_px": 256, "snap": True},
                                     {"pattern": "scatter", "tile_px": 900}])
def test_levels_are_the_image_reduced(tmp_path, options):
    whorl.render(size=(4096, 1024), output=tmp_path / "a.whorl", quiet=True, **options)
    store = whorl.open(tmp_path / "a.whorl")
    assert [level.shape for level in store.levels] == [(1024, 4096, 3), (512, 2048, 3), (256, 1024, 3)]
    assert store.chunks == (32, 4096, 3)
    means = store[:].reshape(256, 4, 1024, 4, 3).mean((1, 3))
    assert np.abs(pickle.loads(pickle.dumps(store.levels[2]))[:] - means).mean() < 2.5
