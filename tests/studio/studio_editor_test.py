"""Drawing the prototile, and keeping it."""

import json
import shutil

import numpy as np
from browser import DATA, pixels
from PIL import Image
from selenium.webdriver import Keys
from studio import StudioTest

INK, RED = (20, 22, 26), (232, 85, 61)


class Editor(StudioTest):
    def test_the_pattern_follows_a_stroke_and_undo_and_reload(self):
        self.start()
        before = self.canvas()
        self.hold("#picture", (-80, -60), (60, 10), (30, 90))
        self.settle("#pattern")
        self.assertNotEqual(self.canvas(), before)
        self.release()
        self.rest()
        drawn = self.canvas()
        self.assertNotEqual(drawn, before)
        for button, expected in ("#undo", before), ("#redo", drawn):
            self.click(button)
            self.wait(lambda: self.canvas() == expected)

        self.hold("#picture", (70, 70), (-40, 20))
        self.release()
        picture = self.canvas("#picture")
        self.page.refresh()
        self.rest()
        self.assertEqual(self.canvas("#picture"), picture)
        self.assertEqual(self.errors(), [])

    def test_a_clear_sheet_lies_on_the_background_and_the_brush_shows_its_size(self):
        self.start("--background", "#ffcc00", "--iterations", "3")
        self.click("#new")
        self.click("#widen")
        self.assertFalse(self.picture()[..., 3].any())
        self.assertIn("255, 204, 0", self.find("#picture").value_of_css_property("background-color"))
        self.assertGreater(self.find("#editor").rect["width"], 0.45 * self.page.execute_script("return innerWidth"))
        self.drag("#picture", (0, 0), (30, 0))
        before = self.find("#nib").rect["width"]
        self.page.switch_to.active_element.send_keys("]]]")
        self.assertAlmostEqual(self.find("#nib").rect["width"] / before, 2, delta=0.2)
        self.assertEqual(self.scene()["settings"]["iterations"], "3")
        self.assertEqual(self.errors(), [])

    def test_tools(self):
        self.start()
        self.delay_answers("recent/add")
        self.type("#picture-width", "100")
        self.type("#picture-height", "100")
        self.click("#new-white")
        self.press("l")
        self.drag("#picture", (0, -79), (30, 40), (-30, 140))
        self.click("#swatches [title='#e8553d']")
        self.press("g")
        self.drag("#picture", (-50, 0))
        halves = self.picture()
        np.testing.assert_array_equal(halves[50, [5, 50, 95], :3], [RED, INK, (255, 255, 255)])
        self.press("i")
        self.drag("#picture", (50, 0))
        self.assertEqual(self.find("#colour").get_attribute("value"), "#ffffff")

        self.click("#reflect")
        np.testing.assert_array_equal(self.picture(), np.pad(halves, ((0, 100), (0, 100), (0, 0)), "symmetric"))
        self.press("e")
        self.drag("#picture", (0, 0))
        self.assertEqual(self.picture()[100, 100, 3], 0)
        self.type("#picture-width", "50")
        self.click("#resize")
        kept = self.picture()
        self.assertEqual(kept.shape, (200, 50, 4))

        at_rest = self.canvas()
        self.click("#play")
        frames = set()
        self.wait(lambda: frames.add(self.canvas()) or len(frames) > 3)
        self.click("#play")
        self.wait(lambda: self.canvas() == at_rest)
        self.click("#save-picture")
        np.testing.assert_array_equal(Image.open(self.downloaded("prototile.png")), kept)
        self.click("#new")
        self.assertEqual(self.picture().max(), 0)

    def test_pictures_come_by_dialog_drop_paste_and_a_watched_file(self):
        def save(name, colour):
            Image.new("RGB", (9, 9), colour).save(self.folder / name)
            return self.folder / name

        def shows(colour):
            self.wait(lambda: tuple(self.screenshot()[350, 550]) == colour)

        self.start(save("leaf é.png", (1, 2, 3)).name)
        shows((1, 2, 3))
        save("next.png", (9, 99, 9)).rename(self.folder / "leaf é.png")
        shows((9, 99, 9))
        self.find("#file").send_keys(str(save("a.tif", (200, 0, 0))))
        shows((200, 0, 0))
        for event, colour in (("DragEvent('drop', {dataTransfer: data", (0, 0, 200)),
                              ("Event('paste', {cancelable: true", (0, 200, 200))):
            self.page.execute_script(
                "const data = new DataTransfer(); data.items.add(new File([new Uint8Array(arguments[0])], 'a'));"
                f"document.body.dispatchEvent(Object.assign(new {event}, bubbles: true}}), {{clipboardData: data}}))",
                list(save("a.png", colour).read_bytes()))
            shows(colour)
        (self.folder / "notes.png").write_text("words")
        self.find("#file").send_keys(str(self.folder / "notes.png"))
        self.wait(lambda: "'notes.png' is not a PNG" in self.find("#message").text)
        shows((0, 200, 200))

    def test_bookmarks_outlive_the_server(self):
        def names():
            return [span.text for span in self.page.find_elements("css selector", "#bookmark-list span")]

        name = '<img src=x> "é" & ../a'
        self.start()
        self.press("5")
        self.rest()
        self.drag("#picture", (0, 0), (50, 50))
        self.drag("#pattern", (0, 0), (70, -30))
        kept = self.canvas()
        self.press("k")
        self.type("#bookmark-name", name + Keys.ENTER)
        self.wait(lambda: names() == [name])
        self.drag("#picture", (-40, 0), (0, 50))
        unsaved = self.canvas()
        self.restart()
        self.assertEqual(self.canvas(), unsaved)

        self.restart("--method", "2")
        self.press("k")
        self.wait(lambda: names() == ["Unsaved drawing", name])
        self.click("#bookmark-list li:last-child .open")
        self.wait(lambda: self.canvas() == kept)
        self.click("#bookmark-list .delete")
        self.page.switch_to.alert.accept()
        self.wait(lambda: names() == [name])
        self.assertEqual(len(list((self.folder / "data/whorl/bookmarks").iterdir())), 1)

    def open_released_bookmark(self, release):
        shutil.copytree(DATA / release / "bookmarks", self.folder / "data/whorl/bookmarks")
        self.start()
        self.press("k")
        self.click("#bookmark-list .open")
        kept = json.loads(next((DATA / release / "bookmarks").glob("*/scene.json")).read_text())
        self.wait(lambda: self.scene()["inputs"] == kept["inputs"])
        self.assertEqual({part: self.scene()[part] for part in ("settings", "camera")},
                         {part: kept[part] for part in ("settings", "camera")})
        self.assertEqual(self.find("#fault").text, "")

    def test_a_bookmark_of_the_first_release_opens(self):
        self.open_released_bookmark("21745ec")

    def test_a_bookmark_of_the_second_release_opens(self):
        self.open_released_bookmark("70ca6a2")

    def test_a_bookmark_of_format_1_opens(self):
        shutil.copytree(DATA / "bookmark-1", self.folder / "data/whorl/bookmarks/0000000000000001")
        self.start()
        self.press("k")
        self.click("#bookmark-list .open")
        kept = json.loads((DATA / "bookmark-1/scene.json").read_text())
        self.wait(lambda: self.scene()["inputs"] == kept["inputs"])
        self.shell(f"whorl render --prototile {DATA}/probe.png --method 5 --iterations 9 --size 1100x700"
                   " --center 400.5,-7 --tile-px 90 -o a.png")
        self.press("s")
        np.testing.assert_array_equal(pixels(self.downloaded("pattern.png")), pixels(self.folder / "a.png"))
