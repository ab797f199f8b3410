"""A test with a folder of its own and a tab of a headless Chromium, or Firefox if WHORL_BROWSER says so."""

import atexit
import functools
import io
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from chromium import open_chromium
from firefox import open_firefox
from PIL import Image
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains
from selenium.webdriver.support.ui import WebDriverWait

DATA = Path(__file__).resolve().parent.parent / "data"
IS_FIREFOX = os.environ.get("WHORL_BROWSER") == "firefox"


def pixels(file):
    return np.asarray(Image.open(file).convert("RGB")).astype(int)


@functools.cache
def shared_chromium():
    """It takes long to start, so the tests of one process each get only a tab."""
    page = open_chromium(Path(tempfile.gettempdir()), 800, 600)
    atexit.register(page.quit)
    page.first_tab = page.current_window_handle
    return page


class BrowserTest(unittest.TestCase):
    window = (800, 600)

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="whorl-test-")))
        if IS_FIREFOX:
            self.page = open_firefox(self.folder)
            self.addCleanup(self.page.quit)
        else:
            self.page = shared_chromium()
            self.page.switch_to.new_window("tab")
            self.addCleanup(self.close_tabs)
            self.page.execute_cdp_cmd("Browser.setDownloadBehavior",
                                      {"behavior": "allow", "downloadPath": str(self.folder)})
        self.resize(*self.window)

    def close_tabs(self):
        """Leaves the browser as it was. Each studio has a port, and so a storage, of its own."""
        ActionChains(self.page).reset_actions()
        for tab in set(self.page.window_handles) - {self.page.first_tab}:
            self.page.switch_to.window(tab)
            self.page.close()
        self.page.switch_to.window(self.page.first_tab)
        self.errors()

    def require_chromium(self):
        if IS_FIREFOX:
            self.skipTest("it needs Chromium's DevTools protocol")

    def resize(self, width, height, density=1):
        """Firefox keeps its density."""
        if IS_FIREFOX:
            across, down = self.page.execute_script("return [outerWidth - innerWidth, outerHeight - innerHeight]")
            self.page.set_window_size(width + across, height + down)
        else:
            self.page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
                "width": width, "height": height, "deviceScaleFactor": density, "mobile": False})

    def shell(self, command):
        done = subprocess.run(["bash", "-ec", command], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def find(self, selector):
        return self.page.find_element("css selector", selector)

    def wait(self, condition):
        """The page may replace an element while the condition looks at it."""
        return WebDriverWait(self.page, 90, 0.1, [StaleElementReferenceException]).until(lambda _: condition())

    def settle(self, canvas):
        """Waits until a canvas shows its final picture."""
        self.page.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
        self.wait(lambda: self.find(canvas).get_attribute("aria-busy") == "false")

    def screenshot(self):
        return pixels(io.BytesIO(self.page.get_screenshot_as_png()))

    def errors(self):
        """Firefox's driver offers no log."""
        return [] if IS_FIREFOX else [entry["message"] for entry in self.page.get_log("browser")]
