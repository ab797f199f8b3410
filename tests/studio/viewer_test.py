"""The viewer of pages and of Deep Zoom, opened from a disk."""

import numpy as np
from browser import BrowserTest, pixels
from PIL import Image
from selenium.webdriver import ActionChains
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin


class Viewer(BrowserTest):
    def open(self, name):
        self.page.get((self.folder / name).as_uri())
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
        self.shell("whorl render --prototile plain.png --size 6120x5100 --dzi-format png -o a.dzi")
        self.open("a.html")
        for step in (-370, -133, -471, -290, -555):
            ActionChains(self.page).scroll_from_origin(ScrollOrigin.from_viewport(403, 297), 0, step).perform()
            self.settle("canvas")
            self.assertLessEqual(np.abs(self.screenshot() - (250, 240, 200)).max(), 1)
