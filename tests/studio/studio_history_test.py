"""Nothing is lost: replaced drawings, each family's state, and one history."""

import numpy as np
from PIL import Image
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select
from studio import StudioTest


class History(StudioTest):
    def state(self):
        scene = self.scene()
        return {part: scene[part] for part in ("settings", "inputs", "camera")}

    def choose(self, family):
        Select(self.find("#family")).select_by_value(family)
        self.wait(lambda: self.scene()["settings"]["pattern"] == family)

    def recent(self):
        return self.page.find_elements("css selector", "#recent-list button")

    def test_a_replaced_drawing_outlives_a_restart(self):
        self.start()
        self.press("k")
        self.page.switch_to.active_element.send_keys("first" + Keys.ENTER)
        self.wait(lambda: self.page.find_elements("css selector", "#bookmark-list .open"))
        drawings = []
        for count, replace in enumerate(("#bookmark-list .open", "#new"), 1):
            self.drag("#picture", (20 * count, 0), (50, 50))
            drawings.append(self.picture())
            self.click(replace)
            self.wait(lambda: len(self.recent()) == count)
            self.rest()
        self.restart()
        self.press("k")
        self.wait(lambda: self.find("#recent-list img").get_property("naturalWidth") > 0)
        self.recent()[-1].click()
        self.wait(lambda: np.array_equal(self.picture(), drawings[0]))
        self.recent()[-2].click()
        self.wait(lambda: np.array_equal(self.picture(), drawings[1]))
        self.assertEqual(self.errors(), [])

    def test_one_history_and_each_family_keeps_its_own(self):
        self.start()
        states = [self.state()]
        for change in (lambda: self.press("5"), lambda: self.drag("#picture", (0, 0), (50, 50)),
                       lambda: self.click("[name=opaque]"), lambda: self.choose("dynamics")):
            change()
            self.wait(lambda: self.state() != states[-1])
            states.append(self.state())
        for button, expected in ("#undo", states[-2::-1]), ("#redo", states[1:]):
            for state in expected:
                self.click(button)
                self.wait(lambda: self.state() == state)
        self.restart()
        self.choose("rotation")
        self.assertEqual(self.state(), states[-2])

        self.drag("#picture", (-40, 0), (0, 50))
        self.click("#undo")
        self.wait(lambda: self.state() == states[-2])
        self.press("]")
        self.wait(lambda: len(self.recent()) == 1)
        self.assertEqual(self.errors(), [])

    def test_the_picture_follows_into_other_families(self):
        for name, colour, size in ("red.png", (200, 0, 0), (120, 100)), ("tall.png", (0, 0, 0), (300, 1400)):
            Image.new("RGB", size, colour).save(self.folder / name)
        self.start("red.png")
        picture = self.scene()["inputs"]["prototile"]
        for family, option in ("tiles", "photo"), ("scatter", "motif"), ("stipple", "photo"):
            self.choose(family)
            self.assertEqual(self.scene()["inputs"][option], picture)
            self.assertEqual(self.find("#fault").text, "")
        self.find("#file").send_keys(str(self.folder / "tall.png"))
        self.wait(lambda: self.scene()["camera"] == {"x": "150", "y": "700", "scale": 0.5})
        self.assertEqual(self.scene()["inputs"]["prototile"], picture)

    def test_every_method_fills_the_window(self):
        Image.new("RGB", (9, 9), (200, 0, 0)).save(self.folder / "red.png")
        self.start("red.png", "--method", "2")
        self.assertEqual(self.picture("#pattern")[..., 1].max(), 0)
        self.page.get("about:blank")
        self.studio.stop()
        self.folder.joinpath("data/whorl/last/scene.json").unlink(missing_ok=True)
        self.start()
        self.find("#file").send_keys(str(self.folder / "red.png"))
        self.wait(lambda: self.scene()["inputs"])
        for method in "253":
            self.press(method)
            self.wait(lambda: self.scene()["settings"]["method"] == method)
            self.assertEqual(self.picture("#pattern")[..., 1].max(), 0, method)
