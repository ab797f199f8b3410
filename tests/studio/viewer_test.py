"""The viewer of pages and of Deep Zoom, opened from a disk or a static server."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import numpy as np
from browser import BrowserTest, pixels
from PIL import Image
from selenium.webdriver import ActionChains
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin


class Viewer(BrowserTest):
    def open(self, name, server=None):
        self.page.get(f"{server}/{name}" if server else (self.folder / name).as_uri())
        self.page.execute_script("document.querySelectorAll('nav, header').forEach((each) => each.style.opacity = 0)")
        self.settle("canvas")

    def test_shows_the_pixels(self):
        self.shell("""whorl render --size 3000x2000 -o a.whorl; whorl-stitch a.whorl -o a.png
                      whorl-stitch a.whorl --dzi-format png -o "it's <b> #1 é.dzi" """)
        self.open("it's <b> #1 é.html")
        ActionChains(self.page).send_keys("1").perform()
        self.settle("canvas")
        np.testing.assert_array_equal(self.screenshot(), pixels(self.folder / "a.png")[700:1300, 1100:1900])
        self.assertEqual(self.page.title, "it's <b> #1 é")
        self.assertEqual(self.errors(), [])

    def test_a_terapixel_page_shows_the_pixels_at_its_address(self):
        job = "whorl render --method 2 --iterations 40 --size 1000000x1000000 --tile-px 250 --snap"
        self.shell(f"""{job} --dzi-format png --open-at 700400,200300,1 \
                           --title '</script><b>&' --caption '"é"' -o a.html
                       {job} --crop 700000,200000,800,600 -o first.png
                       {job} --crop 999200,999400,800,600 -o last.png""")
        self.open("a.html")
        np.testing.assert_array_equal(self.screenshot(), pixels(self.folder / "first.png"))
        self.assertEqual([self.page.title, self.find("p").get_attribute("textContent")], ["</script><b>&", '"é"'])
        self.page.execute_script("location.hash = '999600,999700,1'")
        self.wait(lambda: np.array_equal(self.screenshot(), pixels(self.folder / "last.png")))
        self.page.execute_script("document.querySelector('#out').click()")
        self.wait(lambda: self.page.current_url.endswith("#999600.0,999700.0,0.5"))
        self.page.execute_script("document.querySelector('#all').click()")
        self.settle("canvas")
        self.assertLess(self.screenshot()[100:500, 200:600].std(axis=(0, 1)).max(), 3)
        self.assertEqual(self.errors(), [])

    def test_a_page_without_a_size_reaches_all_of_iteration_60(self):
        job = "whorl render --method 3 --iterations 60 --tile-px 256 --snap"
        far = 2 ** 59 + 12344
        self.shell(f"""{job} --center=101,1 --dzi-format png -o a.html
                       {job} --center=101,1 --size 3840x2160 --crop 0,0,800,600 -o home.png
                       {job} --center={far + 101},{1 - far // 4} --size 3840x2160 --crop 0,0,800,600 -o far.png""")
        self.open("a.html")
        for name, x, y in (("home.png", 400, 300), ("far.png", far * 128 + 400, 300 - far * 32)):
            self.page.execute_script(f"location.hash = '{x},{y},1'")
            self.wait(lambda: np.array_equal(self.screenshot(), pixels(self.folder / name)))
        ActionChains(self.page).send_keys("-+").perform()
        self.wait(lambda: self.page.current_url.endswith(f"#{x}.0,{y}.0,1"))
        self.assertIn("iterations    60", self.shell("whorl info a.html"))
        self.assertEqual(self.errors(), [])

    def test_a_finger_moves_a_snapped_store_on_a_server_and_no_gap_opens(self):
        self.require_chromium()
        self.shell("""whorl render --size 90000x70000 --tile-px 256 --snap --background black -o a.whorl
                      whorl-stitch a.whorl --dzi-format png -o a.html; (( $(ls a_files/0 | wc -l) < 2000 ))
                      whorl-stitch a.whorl --crop 44700,34750,800,600 -o a.png""")
        server = ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=self.folder))
        Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.shutdown)
        self.open("a.html#45000,35000,1", f"http://127.0.0.1:{server.server_port}")
        for kind, points in (("Start", [(400, 300)]), ("Move", [(300, 250)]), ("End", [])):
            self.page.execute_cdp_cmd("Input.dispatchTouchEvent", {
                "type": f"touch{kind}", "touchPoints": [{"x": x, "y": y} for x, y in points]})
        self.wait(lambda: np.array_equal(self.screenshot(), pixels(self.folder / "a.png")))
        least_alpha = self.page.execute_async_script("""
            const canvas = document.querySelector('canvas');
            let least = 255;
            for (let step = 0; step < 5; step++) {
              document.querySelector('#out').click();
              await new Promise(requestAnimationFrame);
              const { data } = canvas.getContext('2d').getImageData(0, 0, 800, 600);
              for (let at = 3; at < data.length; at += 4) least = Math.min(least, data[at]);
            }
            arguments[0](least);""")
        self.assertEqual(least_alpha, 255)
        self.page.execute_script("document.querySelector('nav').style.opacity = 1")
        self.find("#full").click()
        self.wait(lambda: self.page.execute_script("return !!document.fullscreenElement"))

    def test_shows_webp_panes_of_a_store(self):
        self.shell("""whorl render --size 800x600 -o a.whorl; whorl-stitch a.whorl -o a.png
                      whorl-stitch a.whorl --dzi-format webp -o a.html; [[ ! -e a.dzi ]]""")
        self.open("a.html")
        Image.open(self.folder / "a.png").save(self.folder / "pillow.webp", quality=92)
        ours, theirs = (np.abs(each.astype(int) - pixels(self.folder / "a.png")).mean()
                        for each in (self.screenshot(), pixels(self.folder / "pillow.webp")))
        self.assertLess(ours, 1.1 * theirs)

    def test_shows_no_seam_at_any_zoom(self):
        Image.new("RGB", (8, 8), (250, 240, 200)).save(self.folder / "plain.png")
        self.shell("whorl render --prototile plain.png --size 6144x5120 --dzi-format png -o a.dzi")
        self.open("a.html")
        for step in (-370, -133, -471, -290, -555):
            ActionChains(self.page).scroll_from_origin(ScrollOrigin.from_viewport(403, 297), 0, step).perform()
            self.settle("canvas")
            self.assertLessEqual(np.abs(self.screenshot() - (250, 240, 200)).max(), 1)
