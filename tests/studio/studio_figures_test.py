"""Circles, arcs and curves that stay vector, and the controls for each type of option."""

import json

import numpy as np
from browser import pixels
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select
from studio import StudioTest


class Figures(StudioTest):
    def points(self):
        return [figure["points"] for figure in json.loads(self.saved().split("'")[1])["figures"]]

    def test_arcs_snap_to_joints_and_print_sharp(self):
        self.blank()
        self.stroke("j", (0.26, 0.01), (0.18, 0.17), (0.01, 0.24))
        corner = 250 / 2 ** 0.5
        np.testing.assert_allclose(self.points(), [[[250, 0], [corner, corner], [0, 250]]], atol=0.01)
        self.assertNotIn("<image", self.saved())
        self.shell("whorl render --prototile drawing.svg --iterations 0 --tile-px 8000 --size 8000x8000"
                   " --crop 0,0,2400,2400 -o large.png")
        radius = np.hypot(*(np.indices((2400, 2400)) + 0.5))
        ink = pixels(self.folder / "large.png")[..., 0]
        self.assertLess(ink[np.abs(radius - 2000) < 158].max(), 25)
        self.assertEqual(ink[np.abs(radius - 2000) > 162].min(), 255)
        self.assertEqual(self.errors(), [])

    def test_the_joints_of_a_hexagon_are_those_of_its_cells(self):
        self.blank("--method", "5", "--fit", "stretch")
        self.stroke("n", (0.13, 0.24), (0.62, 0.76))
        down = 1000 * self.picture().shape[0] / self.picture().shape[1]
        np.testing.assert_allclose(self.points()[0][::3], [[125, down / 4], [625, 0.75 * down]], atol=0.01)

    def test_points_move_afterwards_and_survive_undo_a_restart_and_a_saved_file(self):
        self.blank()
        self.stroke("n", (0.25, 0.5), (0.75, 0.5))
        self.stroke("u", (0.5, 0.25), (0.6, 0.25))
        self.restart()
        self.click("#widen")
        self.stroke("p", (0.75, 0.5), (0.74, 0.99))
        self.stroke("p", (0.5, 0.25), (0.5, 0.74))
        moved = self.points()
        self.assertEqual([moved[0][0], moved[0][3], moved[1][0]], [[250, 500], [750, 1000], [500, 750]])
        self.assertAlmostEqual(moved[1][1][1], 750, delta=3)
        self.press(Keys.DELETE)
        self.assertEqual(self.points(), moved[:1])
        self.click("#undo")
        self.rest()
        self.assertEqual(self.points(), moved)
        self.click("#new")
        self.rest()
        self.find("#file").send_keys(str(self.folder / "drawing.svg"))
        self.wait(lambda: self.picture().any())
        self.click("#flip-across")
        self.rest()
        self.assertEqual(self.points()[0][0], [750, 500])
        self.assertEqual(self.errors(), [])

    def test_paint_lies_under_figures_and_a_turned_picture_takes_them_where_they_are_drawn(self):
        self.blank()
        self.stroke("u", (0.5, 0.5), (0.75, 0.5))
        self.click("#swatches [title='#e8553d']")
        self.stroke("g", (0.5, 0.5))
        self.assertNotIn("<image", self.saved())
        self.shell("whorl render --prototile drawing.svg --iterations 0 --tile-px 100 --size 100x100 -o a.png")
        self.assertEqual([tuple(pixels(self.folder / "a.png")[50, x]) for x in (50, 74, 90)],
                         [(232, 85, 61), (20, 22, 26), (255, 255, 255)])
        self.click("#turn")
        self.rest()
        self.press("u")
        side = self.find("#placed").rect["width"]
        self.drag("#placed", (round(side / 4), 0))
        self.assertEqual(self.points()[-1], [[500, 250], [500, 250]])

    def test_controls_follow_the_types_of_options(self):
        self.start("--pattern", "dynamics", "--size", "64x64")
        self.click(".palettes [title=ember]")
        self.assertIn("linear-gradient", self.find(".palettes button").value_of_css_property("background-image"))
        self.find("[type=range][aria-label=samples]").send_keys(Keys.HOME)
        Select(self.find("[aria-label='Choose iteration']")).select_by_value("mann")
        self.find("[type=range][aria-label=alpha]").send_keys(Keys.END)
        self.find("[type=range][aria-label=steps]").send_keys(Keys.HOME)
        chosen = {"colormap": "ember", "samples": "1", "iteration": "mann", "alpha": "1", "steps": "1"}
        self.assertLessEqual(chosen.items(), self.scene()["settings"].items())
        self.assertEqual(self.find("[name=alpha]").get_attribute("value"), "1")
        self.assertEqual((self.find("#fault").text, self.errors()), ("", []))
