"""Placing the picture, fingers, pens, keys and small screens."""

import itertools
from pathlib import Path

import numpy as np
from browser import pixels
from PIL import Image
from selenium.webdriver import Keys
from studio import Studio, StudioTest


class Hands(StudioTest):
    def middle_of(self, selector):
        box = self.find(selector).rect
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def test_placing_keeps_the_picture_whole_and_strokes_land_where_they_seem_to(self):
        y, x = np.mgrid[:160, :240]
        Image.fromarray(np.dstack([x, y, x * 0 + 200]).astype(np.uint8)).save(self.folder / "wide.png")
        self.start("wide.png")
        before = self.scene()["inputs"]
        self.click("#turn")
        np.testing.assert_array_equal(self.picture("#placed"), np.rot90(self.picture(), -1))
        self.press("r")
        self.drag("#placed", (50, 0), (0, 20))
        self.press("m")
        self.drag("#placed", (0, 0), (20, 10), (20, 20))
        self.click("#more summary")
        self.click("[name=mirror]")
        settings = self.scene()["settings"]
        self.assertAlmostEqual(float(settings["rotate"]), 111.8, delta=1.5)
        self.assertEqual(self.scene()["inputs"], before)

        self.shell(f"whorl render --prototile wide.png --mirror --rotate {settings['rotate']} --offset "
                   f"{settings['offset']} --iterations 0 --tile-px 320 -o tile.png")
        self.assertLess(np.abs(self.picture("#placed")[80:400, :, :3] - pixels(self.folder / "tile.png")).mean(), 1.5)
        self.press("b")
        self.drag("#placed", (-60, 30), (50, 0), (50, 0))
        placed = self.picture("#placed")
        scale = placed.shape[1] / self.find("#placed").rect["width"]
        for right in range(-60, 40, 5):
            self.assertLess(placed[round(240 + 30 * scale), round(160 + right * scale), 2], 60, right)
        self.assertEqual(self.picture().shape, (160, 240, 4))
        self.assertEqual(self.errors(), [])

    def test_two_fingers_zoom_and_a_pen_presses(self):
        self.require_chromium()
        self.start()
        self.click("#new-white")
        blank, width = self.picture(), self.find("#picture").rect["width"]
        x, y = self.middle_of("#picture")
        for pressure, down in (0.2, -50), (1, 50):
            for kind, right in ("mousePressed", -60), ("mouseMoved", 60), ("mouseReleased", 60):
                self.page.execute_cdp_cmd("Input.dispatchMouseEvent", {
                    "type": kind, "x": x + right, "y": y + down, "button": "left", "clickCount": 1,
                    "pointerType": "pen", "force": pressure})
        drawn = self.picture()
        light, firm = (half.sum() for half in np.array_split(drawn[:, blank.shape[1] // 2, 0] < 128, 2))
        self.assertAlmostEqual(firm / light, 5, delta=1.5)

        for kind, places in (("touchStart", [-20]), ("touchStart", [-20, 20]), ("touchMove", [-60, 60]),
                             ("touchEnd", [])):
            self.page.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [
                {"x": x + right, "y": y, "id": finger} for finger, right in enumerate(places)]})
        np.testing.assert_array_equal(self.picture(), drawn)
        zoomed = self.page.execute_script("return picture.getBoundingClientRect().width")
        self.assertAlmostEqual(zoomed / width, 3, delta=0.1)

    def test_arrows_in_a_radio_group_choose_and_do_not_pan(self):
        self.start()
        camera = self.scene()["camera"]
        self.find("[name=fit][value=cover]").send_keys(Keys.ARROW_RIGHT)
        self.wait(lambda: self.scene()["settings"]["fit"] == "contain")
        self.assertEqual(self.scene()["camera"], camera)

    def test_nothing_overlaps_on_a_phone(self):
        self.require_chromium()
        self.resize(390, 700)
        self.start()
        for panel in "editor", "bookmarks", "settings":
            self.click(f"#show-{panel}")
            self.assertTrue(self.find(f"#{panel}").is_displayed())
            boxes = [each.rect for each in self.page.find_elements("css selector", "section, nav button")
                     if each.is_displayed()]
            for box in boxes:
                self.assertTrue(box["x"] >= 0 and box["x"] + box["width"] <= 390, box)
            for a, b in itertools.combinations(boxes, 2):
                self.assertTrue(any(a[at] + a[side] <= b[at] + 1 or b[at] + b[side] <= a[at] + 1
                                    for at, side in (("x", "width"), ("y", "height"))), (panel, a, b))

    def test_the_browser_gets_no_token_on_its_command_line(self):
        told = self.folder / "arguments"
        script = self.folder / "browser"
        script.write_text(f'#!/bin/sh\necho "$@" >{told}\n')
        script.chmod(0o755)
        self.studio = Studio(self.folder, browser=str(script))
        self.addCleanup(self.studio.stop)
        page = Path(self.wait(lambda: told.exists() and told.read_text().strip()).removeprefix("file://"))
        self.assertNotIn(self.studio.prefix.strip("/"), str(page))
        self.assertEqual(page.parent.stat().st_mode & 0o077, 0)
        self.page.get(page.as_uri())
        self.rest()
        self.assertEqual(self.page.current_url, self.studio.address)
