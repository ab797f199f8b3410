"""From a view to a print, and the contact sheet."""

import json

import numpy as np
from browser import pixels
from PIL import Image
from selenium.webdriver.support.select import Select
from studio import StudioTest


class Paper(StudioTest):
    def expect_note(self, words):
        self.wait(lambda: words in self.find("#export-notes").text)

    def exported(self, name):
        self.click("#export-start")
        file = self.downloaded(name)
        self.expect_note("Done")
        return file.rename(self.folder / ("got-" + name))

    def test_the_frame_is_the_print_in_any_window(self):
        self.start()
        self.press("x")
        self.type("#export-size", "400x560")
        self.wait(self.find("#crop").is_displayed)
        self.drag("#pattern", (-100, 0), (33, 17))
        self.assertEqual(self.find("#crop").rect, {"x": 350, "y": 70, "width": 400, "height": 560})
        first = pixels(self.exported("pattern.png"))
        np.testing.assert_array_equal(first, self.picture("#pattern")[70:630, 350:750, :3])

        self.resize(700, 900)
        self.rest()
        np.testing.assert_array_equal(pixels(self.exported("pattern.png")), first)
        self.resize(800, 500, 2)
        self.restart()
        self.press("x")
        self.wait(lambda: self.find("#export-size").get_attribute("value") == "400x560")
        np.testing.assert_array_equal(pixels(self.exported("pattern.png")), first)
        self.restart("--method", "5")
        self.press("x")
        self.wait(lambda: self.find("#export-size").get_attribute("value") == "400x560")
        self.assertEqual(self.errors(), [])

    def test_what_was_typed_wins_over_slow_answers(self):
        self.start()
        self.press("x")
        self.page.execute_script("""
            const [plain, waits] = [fetch, [100, 900, 300, 600]];
            window.fetch = async (route, options) => {
              const answer = await plain(route, options);
              if (route === 'export/describe') await new Promise((go) => setTimeout(go, waits.pop() || 0));
              return answer;
            };""")
        for name, text in ("size", "200x100cm"), ("dpi", "10"), ("tile", "20"), ("bleed", "3mm"):
            self.type(f"#export-{name}", text)
        record = json.loads(self.shell(f"whorl info --json {self.exported('pattern.png')}"))
        self.assertAlmostEqual(float(record["job"]["tile-px"]), 200 / 2.54, delta=1)
        self.assertAlmostEqual(float(self.find("#export-tile").get_attribute("value")), 20, delta=0.2)

    def test_tile_size_warnings_and_the_options_of_the_command_line(self):
        Image.new("RGB", (100, 100), (0, 0, 0)).save(self.folder / "small.png")
        self.start("small.png", "--iterations", "2", "--tile-px", "50")
        self.press("x")
        self.type("#export-dpi", "100")
        self.type("#export-size", "20x10cm")
        self.expect_note("stays blank")
        for centimetres, note in ("10", "gives 25.4 dpi"), ("2.54", "prints at 100 dpi"):
            self.enter("#export-tile", centimetres)
            self.expect_note(note)

        Select(self.find("#export-format")).select_by_value("tif")
        self.type("#export-panels", "12cm")
        self.find("#export-icc").send_keys("/usr/share/color/icc/ghostscript/default_cmyk.icc")
        self.wait(lambda: self.find("#export-profile").text == "Remove")
        self.click("#export-preserve-black")
        panel = Image.open(self.exported("pattern-02.tif"))
        self.assertEqual(panel.getpixel((5, 200)), (0, 0, 0, 255))
        Select(self.find("#export-format")).select_by_value("pdf")
        self.click("#export-vector")
        self.click("#export-pdf-x")
        record = json.loads(self.shell(f"whorl info --json {self.exported('pattern.pdf')}"))
        self.assertEqual((record["job"]["tile-px"], record["output"].keys()),
                         ("100", {"icc", "vector", "pdf-x", "preserve-black"}))
        self.click("#export-job")
        self.expect_note("whorl-job-1")
        self.shell("whorl render whorl-job-1/job.toml; cmp whorl-job-1/pattern.pdf got-pattern.pdf")

    def test_a_click_on_the_contact_sheet_adopts_its_settings(self):
        self.start()
        self.press("v")
        self.wait(lambda: self.find("#contact").get_attribute("aria-busy") == "false")
        self.shell("whorl contact -o sheet.png")
        cell = "#contact-list li:nth-child(10) "
        np.testing.assert_array_equal(self.picture(cell + "canvas")[..., :3],
                                      pixels(self.folder / "sheet.png")[168:328, 744:984])
        self.click(cell + "button")
        self.wait(lambda: {"method": "5", "offset": "0.5,0"}.items() <= self.scene()["settings"].items())
        self.click("#undo")
        self.wait(lambda: "method" not in self.scene()["settings"])
        self.assertEqual(self.errors(), [])

    def test_every_control_has_a_name(self):
        self.require_chromium()
        roles = {"button", "checkbox", "combobox", "radio", "slider", "spinbutton", "textbox", "ColorWell"}
        self.start()
        self.click("#more summary")
        for key in "", "k", "x":
            self.press(key)
            self.rest()
            nodes = [node for node in self.page.execute_cdp_cmd("Accessibility.getFullAXTree", {})["nodes"]
                     if node.get("role", {}).get("value") in roles]
            self.assertGreater(len(nodes), 5)
            self.assertEqual([node["role"]["value"] for node in nodes if not node["name"]["value"]], [])
