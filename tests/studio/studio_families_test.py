"""The families without a prototile, which the page knows only by their options."""

import json
import subprocess

import numpy as np
from browser import pixels
from PIL import Image
from selenium.webdriver.support.select import Select
from studio import StudioTest


class Families(StudioTest):
    def screen(self):
        self.rest()
        self.press("s")
        file = self.downloaded("pattern.png")
        shown = pixels(file)[..., :3]
        file.unlink()
        return shown

    def saved_job_pixels(self, shown):
        scene = self.scene()
        request = {**scene, "width": shown.shape[1], "height": shown.shape[0], "options": {}, "format": "png"}
        status, body = self.studio.request("export/job", request)
        self.assertEqual(status, 200, body)
        folder = json.loads(body)["folder"]
        subprocess.run(["whorl", "render", "--quiet", "job.toml"], cwd=folder, check=True)
        return pixels(f"{folder}/pattern.png")[..., :3]

    def test_each_is_shown_moved_changed_and_saved(self):
        self.start()
        for family, option, value in (("dynamics", "epsilon", "0.02"), ("tiles", "colors", "2"),
                                      ("scatter", "shape", "star; ring"), ("stipple", "dots", "4000"),
                                      ("fill", "seed", "7")):
            with self.subTest(family):
                Select(self.find("#family")).select_by_value(family)
                self.wait(lambda: self.scene()["settings"]["pattern"] == family)
                first = self.screen()
                self.assertGreater(first.std(), 20)
                self.drag("#pattern", (0, 0), (30, 0), (30, 0))
                moved = self.screen()
                self.assertLess(np.abs(moved[:, 60:].astype(int) - first[:, :-60]).mean(), 0.5)
                self.enter(f"[name={option}]", value)
                changed = self.screen()
                self.assertGreater(np.abs(changed.astype(int) - moved).mean(), 5)
                self.assertTrue(np.array_equal(self.saved_job_pixels(changed), changed))

    def test_a_symmetry_or_a_third_dimension_brings_its_own_defaults(self):
        self.start("--pattern", "dynamics", "--samples", "1")
        Select(self.find("[name=symmetry]")).select_by_value("p4m")
        first = self.screen()
        self.enter("[name=seed]", "2")
        second = self.screen()
        self.assertGreater(np.abs(first.astype(int) - second).mean(), 5)
        self.assertFalse({"f", "g"} & self.scene()["settings"].keys())
        self.assertTrue(np.array_equal(self.saved_job_pixels(second), second))

        Select(self.find("#family")).select_by_value("fill")
        flat = self.screen()
        self.find("label:has([name=dimensions][value='3'])").click()
        solid = self.screen()
        self.assertGreater(solid.std(), 20)
        self.assertGreater(np.abs(solid.astype(int) - flat).mean(), 5)
        self.assertFalse({"c", "region"} & self.scene()["settings"].keys())

    def test_a_picture_takes_the_place_of_the_default(self):
        noise = np.random.default_rng(1).integers(0, 256, (120, 120), np.uint8)
        Image.fromarray(np.dstack([noise, noise * 0, noise * 0])).save(self.folder / "red.png")
        for family, option in (("tiles", "photo"), ("scatter", "motif"), ("fill", "motif")):
            with self.subTest(family):
                self.start("--pattern", family)
                self.find(f"[name={option}]").send_keys(str(self.folder / "red.png"))
                self.wait(lambda: option in self.scene()["inputs"])
                shown = self.screen().astype(int)
                self.assertTrue(np.array_equal(shown[..., 1], shown[..., 2]))
                self.assertGreater((shown[..., 0] - shown[..., 1]).mean(), 20)
