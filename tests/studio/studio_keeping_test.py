"""The print and the drawing stay what they are while one looks and draws."""

import numpy as np
from browser import pixels
from PIL import Image
from studio import StudioTest

LEAF = ("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 4 4'><style>path{stroke-dasharray:.1}</style>"
        "<circle cx='1' cy='1' r='.7' style='fill:#2f7d4f'/></svg>")


class Keeping(StudioTest):
    def drawn(self, side=400, flags=""):
        self.saved()
        self.shell(f"whorl render --prototile drawing.svg --iterations 0 --size {side}x{side} --tile-px {side} {flags}"
                   " --overwrite -o a.png")
        return pixels(self.folder / "a.png")

    def tile(self):
        self.rest()
        return float(self.find("#export-tile").get_attribute("value"))

    def frame_a_mural(self):
        self.press("x")
        self.type("#export-dpi", "2")
        self.type("#export-size", "12x3m")
        self.wait(self.find("#crop").is_displayed)
        self.enter("#export-tile", "80")
        self.wait(lambda: self.scene()["paper"].get("tile") == 80)

    def test_looking_never_edits_the_print_and_sizing_can_be_undone(self):
        self.start()
        self.frame_a_mural()
        first = pixels(self.exported("pattern.png"))
        self.drag("#pattern", (0, 200), (40, 30))
        self.press("+++")
        self.assertEqual(self.tile(), 80)
        np.testing.assert_array_equal(pixels(self.exported("pattern.png")), first)
        self.click("#export-fit")
        self.rest()
        self.drag("#crop .corner:nth-of-type(8)", (0, 0), (-60, -20))
        self.assertGreater(self.tile(), 85)
        self.click("#undo")
        self.wait(lambda: self.tile() == 80)
        np.testing.assert_array_equal(pixels(self.exported("pattern.png")), first)
        self.assertEqual(self.errors(), [])

    def test_actual_size_follows_a_calibration_that_is_kept(self):
        self.start()
        self.frame_a_mural()
        self.assertAlmostEqual(self.find("#person").rect["height"] / self.find("#crop").rect["height"], 1.7 / 3, 1)
        self.click("#export-actual")
        self.enter("#bar-length", "8")
        wanted = 1200 * self.find("#bar").rect["width"] / 8
        self.wait(lambda: abs(self.find("#crop").rect["width"] / wanted - 1) < 0.01)
        self.click("#export-fit")
        self.page.refresh()
        self.rest()
        self.press("x")
        self.click("#export-actual")
        self.wait(lambda: abs(self.find("#crop").rect["width"] / wanted - 1) < 0.01)

    def test_an_imported_drawing_stays_vector(self):
        (self.folder / "leaf.svg").write_text(LEAF)
        self.start("leaf.svg")
        self.click("#widen")
        self.stroke("b", (0.55, 0.7), (0.7, 0.72), (0.9, 0.7))
        self.stroke("e", (0.25, 0.2), (0.25, 0.3))
        self.assertNotIn("<image", self.saved())
        image = self.drawn()
        self.assertEqual([tuple(image[y, x]) for x, y in [(60, 100), (100, 100)]], [(47, 125, 79), (255, 255, 255)])
        self.assertLess(image[284, 230:350].max(), 40)
        self.restart()
        self.assertIn("<circle", self.saved())
        self.assertEqual(self.errors(), [])

    def test_pixels_in_a_drawing_have_their_resolution_told(self):
        Image.effect_noise((100, 100), 40).save(self.folder / "small.png")
        self.start("small.png")
        self.click("#widen")
        self.stroke("u", (0.5, 0.5), (0.75, 0.5))
        self.frame_a_mural()
        self.type("#export-dpi", "100")
        self.expect_note("3.1")

    def test_a_click_with_the_circle_is_a_dot(self):
        self.blank()
        self.stroke("u", (0.37, 0.62))
        ink = self.drawn()[..., 0] < 128
        rows, columns = np.nonzero(ink)
        self.assertAlmostEqual(ink.sum() / (np.pi * (np.ptp(rows) + 1) * (np.ptp(columns) + 1) / 4), 1, delta=0.12)

    def test_a_fill_stays_in_the_tile(self):
        self.blank("--method", "5", "--fit", "stretch")
        self.stroke("j", (0.125, 0.25), (0.25, 0.5), (0.125, 0.75))
        self.click("#swatches [title='#e8553d']")
        self.stroke("g", (0.1, 0.5))
        self.assertNotIn("<image", self.saved())
        image = self.drawn(flags="--method 5 --fit stretch")
        self.assertEqual([tuple(image[200, x]) for x in (40, 200)], [(232, 85, 61), (255, 255, 255)])

    def test_wide_switches_off(self):
        self.start()
        widths = []
        for _ in range(3):
            widths.append(self.find("#editor").rect["width"])
            self.click("#widen")
            self.rest()
        self.assertLess(widths[0], widths[1])
        self.assertEqual(widths[0], widths[2])

    def test_a_repeat_in_another_colour(self):
        (self.folder / "leaf.svg").write_text(LEAF)
        self.start("leaf.svg")
        self.click("#more summary")
        self.wait(lambda: self.page.find_elements("css selector", "[aria-label='Change #2f7d4f']"))
        self.page.execute_script("arguments[0].value = '#aa2200'; for (const name of ['input', 'change']) "
                                 "arguments[0].dispatchEvent(new Event(name, {bubbles: true}))",
                                 self.find("[aria-label='Change #2f7d4f']"))
        self.wait(lambda: (self.picture("#pattern")[..., :3] == (170, 34, 0)).all(axis=2).any())
        self.click("label:has([name=repeat][value=half-drop])")
        self.press("x")
        self.type("#export-dpi", "20")
        self.type("#export-size", "64x64cm")
        self.expect_note("504x504")
        self.expect_note("cells differ")
        self.click("#export-fit")
        self.wait(lambda: abs(3 * self.find("#crop").rect["height"] - self.window[1]) < 3)
        repeat = pixels(self.exported("pattern.png"))
        self.assertEqual(repeat.shape, (504, 504, 3))
        self.assertGreater((repeat == (170, 34, 0)).all(axis=2).mean(), 0.05)
        self.assertEqual(self.errors(), [])
