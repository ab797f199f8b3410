"""Exploring a pattern or a store, and sending the view on."""

import json
from decimal import Decimal, getcontext

import numpy as np
from browser import pixels
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from studio import StudioTest

getcontext().prec = 60


class View(StudioTest):
    def screen(self):
        self.rest()
        self.press("s")
        file = self.downloaded("pattern.png")
        shown = pixels(file)
        file.unlink()
        return shown

    def place_under(self, right, down):
        camera = self.scene()["camera"]
        return [Decimal(camera[axis]) + Decimal(step / camera["scale"]) for axis, step in (("x", right), ("y", down))]

    def test_zooms_from_all_of_iteration_60_to_one_tile(self):
        self.start("--method", "5", "--iterations", "60")
        self.assertLess(self.scene()["camera"]["scale"], 1e-15)
        aim = self.place_under(40, -30)
        chain = ActionChains(self.page)
        for _ in range(30):
            chain.scroll_from_origin(ScrollOrigin.from_viewport(590, 320), 0, -600)
        chain.perform()
        self.assertGreater(self.scene()["camera"]["scale"], 100)
        deep = self.place_under(40, -30)
        # Only the first offset was rounded, by a share of what was then a pixel.
        self.assertLess(abs(deep[0] - aim[0]), 1000)
        ActionChains(self.page).scroll_from_origin(ScrollOrigin.from_viewport(590, 320), 0, 450).perform()
        self.assertLess(abs(self.place_under(40, -30)[0] - deep[0]), 1e-12)
        left = self.place_under(-80, 0)
        self.press(Keys.LEFT)
        self.assertLess(abs(self.place_under(0, 0)[0] - left[0]), 1e-12)

        camera = self.scene()["camera"]
        middle = f"{camera['x']},{camera['y']}"
        self.shell(f"whorl render --method 5 --iterations 60 --size 1100x700 --center {middle}"
                   f" --tile-px {2 * camera['scale']:.8g} -o a.png")
        np.testing.assert_array_equal(self.screen(), pixels(self.folder / "a.png"))
        self.drag("#pattern", (0, 0))
        stack = json.loads(self.shell(f"whorl probe --method 5 --iterations 60 --at {middle} --json"))
        self.wait(lambda: f"{int(stack['layers']):,} layer" in self.find("#stack").text)
        self.assertIn(stack["top"][0]["index"], self.find("#stack").text)
        self.assertEqual(self.errors(), [])

    def test_a_pinch_zooms(self):
        self.require_chromium()
        self.start()
        before = self.scene()["camera"]["scale"]
        for kind, spread in ("touchStart", 40), ("touchMove", 80), ("touchMove", 120), ("touchEnd", 0):
            fingers = [{"x": 560 + side * spread, "y": 300, "id": side + 1} for side in (-1, 1) if spread]
            self.page.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        self.assertAlmostEqual(self.scene()["camera"]["scale"] / before, 3)

    def test_exports_and_jobs_are_the_screen(self):
        self.start()
        for control in "[name=method][value='2']", "[name=mask][value=none]", "[name=fit][value=contain]":
            self.click(control)
        self.type("[name=opacity][type=number]", "0.5")
        self.press("]]")
        self.drag("#picture", (0, 0), (40, 40))
        self.drag("#pattern", (0, 0), (33, 17))
        settings = self.scene()["settings"]
        self.assertEqual([settings[name] for name in ("method", "mask", "fit", "opacity")],
                         ["2", "none", "contain", "0.5"])
        shown = self.screen()

        self.press("x")
        self.wait(self.find("#export-start").is_displayed)
        self.click("#export-start")
        np.testing.assert_array_equal(pixels(self.downloaded("pattern.png")), shown)
        self.click("#export-job")
        command = self.wait(lambda: self.find("#export-notes code").text)
        self.shell(command.replace("mpirun", "mpirun --allow-run-as-root --oversubscribe --mca btl self,vader"))
        np.testing.assert_array_equal(pixels(self.folder / "whorl-job-1/pattern.png"), shown)

        self.type("#export-size", "10x5m")
        self.click("#export-start")
        self.wait(lambda: float(self.find("#export-progress").get_attribute("value")) > 0
                  and self.find("#export-cancel").is_displayed())
        self.click("#export-cancel")
        self.wait(lambda: "Cancelled" in self.find("#export-notes").text)
        self.assertEqual(list(self.folder.glob("whorl-scratch-*")), [])
        self.type("#export-size", "a6")
        self.find("#export-format").send_keys("PDF")
        self.click("#export-start")
        self.assertIn("297.638 x 419.528 pts", self.shell(f"pdfinfo {self.downloaded('pattern.pdf')}"))

    def test_layers_depths_and_printing(self):
        self.start("--method", "5", "--iterations", "4", "--size", "1100x700", "--tile-px", "60")
        for keys, option in ("...", "--layer 2"), ("d", "--show depth"):
            self.press(keys)
            self.shell(f"whorl render --method 5 --iterations 4 --size 1100x700 --tile-px 60 {option}"
                       " --overwrite -o a.png")
            np.testing.assert_array_equal(self.screen(), pixels(self.folder / "a.png"))
        self.require_chromium()
        self.page.execute_script("window.print = () => document.title = 'printed'")
        self.click("#print")
        self.wait(lambda: self.page.title == "printed")
        self.page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        self.assertEqual(self.find("#printed").get_attribute("naturalWidth"), "4096")
        self.assertEqual([self.find(part).is_displayed() for part in ("#printed", "nav")], [True, False])

    def test_browses_a_store(self):
        self.shell("whorl render --size 8800x5600 --tile-px 400 -o a.whorl; whorl-stitch a.whorl --scale 1/8 -o all.png"
                   "; whorl-stitch a.whorl --crop 3850,2450,1100,700 -o middle.png")
        self.start("a.whorl")
        self.assertLess(np.abs(self.screen() - pixels(self.folder / "all.png")).mean(), 12)
        self.press("+++")
        np.testing.assert_array_equal(self.screen(), pixels(self.folder / "middle.png"))
        self.assertEqual(self.errors(), [])

    def test_browses_a_terapixel_store(self):
        job = "whorl render --snap --method 5 --size 1100000x700000 --tile-px 250"
        self.shell(f"{job} -o a.whorl; {job} --crop 540000,340000,20000,20000 --scale 1/200 -o part.png")
        self.start("a.whorl")
        np.testing.assert_allclose(self.screen()[..., :3].mean(axis=(0, 1)),
                                   pixels(self.folder / "part.png").mean(axis=(0, 1)), atol=2)
        self.press("+" * 10)
        self.assertGreater(self.screen().std(axis=(0, 1)).max(), 20)
        self.assertEqual(self.errors(), [])
