"""From a view to a print, and the contact sheet."""

import json
from zipfile import ZipFile

import numpy as np
from browser import pixels
from PIL import Image
from selenium.webdriver.support.select import Select
from studio import StudioTest


class Paper(StudioTest):
    def test_the_frame_is_the_print_in_any_window(self):
        self.start()
        self.press("x")
        self.type("#export-size", "400x560")
        self.wait(self.find("#crop").is_displayed)
        self.drag("#pattern", (0, 0), (33, 17))
        self.click("#export-frame")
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

    def test_a_waiting_export_takes_no_half_typed_size(self):
        self.start()
        self.press("x")
        self.type("#export-size", "300x200")
        self.expect_note("300 x 200")
        self.page.execute_script("""
            const [plain, gate] = [fetch, new Promise((go) => window.openGate = go)];
            window.routes = [];
            window.fetch = (route, options) => gate.then(() => routes.push(route) && plain(route, options));""")
        self.click("#export-start")
        self.type("#export-size", "300x20")
        self.page.execute_script("openGate()")
        self.type("#export-size", "300x2000")
        self.assertEqual(Image.open(self.exported("pattern.png")).size, (300, 2000))
        self.assertEqual(self.page.execute_script("return routes").count("export/start"), 1)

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
        self.type("#export-overlap", "2cm")
        self.wait(lambda: [round(20 * seam.rect["width"] / self.find("#crop").rect["width"])
                           for seam in self.page.find_elements("css selector", "#seams div")] == [2])
        seam, frame = self.find("#seams div").rect, self.find("#crop").rect
        self.assertAlmostEqual((seam["x"] - frame["x"]) / frame["width"], 0.5, delta=0.01)
        with ZipFile(self.exported("pattern.zip")) as archive:
            self.assertIn("pattern-01.tif", archive.namelist())
            panel = Image.open(archive.extract("pattern-02.tif", self.folder))
        self.assertEqual(panel.width, 394)
        self.type("#export-panels", " ")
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

    def test_the_film_that_plays_and_a_page_for_visitors(self):
        self.start("--tile-px", "300", "--iterations", "6")
        Select(self.find("#motion")).select_by_visible_text("Sliding across")
        self.click("#play")
        self.press("x")
        self.type("#export-size", "160x120")
        film = self.exported("pattern.mp4")
        self.click("#export-job")
        self.expect_note("whorl-job-1")
        job = (self.folder / "whorl-job-1/job.toml").read_text()
        self.assertRegex(job, r"move = .1,0.")
        self.assertIn("200", self.shell(f"ffprobe -v error -show_entries stream=nb_frames {film}"))
        self.shell("whorl render whorl-job-1/job.toml; cmp whorl-job-1/pattern.mp4 got-pattern.mp4")
        for size, limit in (("5000x5000", "films of up to"), ("9000x9000", "H.264 holds")):
            self.type("#export-size", size)
            self.click("#export-start")
            self.expect_note(limit)

        Select(self.find("#export-format")).select_by_value("html")
        self.type("#export-size", "1500x1000")
        self.type("#export-title", "Dots <b>and</b> lines")
        with ZipFile(self.exported("pattern.zip")) as archive:
            archive.extractall(self.folder / "site")
        self.page.get((self.folder / "site/pattern.html").as_uri())
        self.assertEqual(self.page.title, "Dots <b>and</b> lines")
        self.assertTrue(list((self.folder / "site/pattern_files").glob("*/0_0.jpg")))

    def test_a_click_on_the_contact_sheet_adopts_its_settings(self):
        self.start()
        self.press("v")
        self.wait(lambda: self.find("#contact").get_attribute("aria-busy") == "false")
        self.shell("whorl contact -o sheet.png")
        cell = "#contact-list li:nth-child(10) "
        np.testing.assert_array_equal(self.picture(cell + "canvas")[..., :3],
                                      pixels(self.folder / "sheet.png")[168:328, 744:984])
        small = self.picture(cell + "canvas")[..., :3]
        self.click(cell + ".enlarge")
        self.wait(lambda: self.picture("#enlarged canvas").any())
        self.assertGreater(self.find("#enlarged canvas").rect["width"], 700)
        shrunk = Image.fromarray(self.picture("#enlarged canvas")[..., :3]).resize((240, 160), Image.BOX)
        self.assertLess(np.abs(np.asarray(shrunk, int) - small).mean(), 4)
        self.click("#enlarged")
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
