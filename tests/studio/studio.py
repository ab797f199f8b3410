"""A running `whorl studio`, and a browser test that works with one."""

import base64
import http.client
import io
import json
import os
import subprocess
from urllib.parse import urlsplit

import numpy as np
from browser import BrowserTest
from PIL import Image
from selenium.webdriver import ActionChains, Keys


class Studio:
    def __init__(self, folder, *arguments, browser=None):
        environment = {**os.environ, "XDG_DATA_HOME": str(folder / "data"), "TMPDIR": str(folder)}
        if browser:
            environment.update(BROWSER=browser, DISPLAY="", WAYLAND_DISPLAY="")
        self.process = subprocess.Popen(["whorl", "studio", *([] if browser else ["--no-open"]), *arguments],
                                        cwd=folder, env=environment, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()
        self.port, self.prefix = urlsplit(self.address).port, urlsplit(self.address).path

    def stop(self):
        self.process.terminate()
        self.process.stdout.close()
        return self.process.wait(30)

    def request(self, path, body=None, headers={}):
        """The status and the body. A path without a leading slash follows the token."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=90)
        try:
            connection.request("GET" if body is None else "POST", path if path[:1] == "/" else self.prefix + path,
                               json.dumps(body) if isinstance(body, dict) else body, headers)
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()


class StudioTest(BrowserTest):
    window = (1100, 700)

    def start(self, *arguments):
        self.studio = Studio(self.folder, *arguments)
        self.addCleanup(self.studio.stop)
        self.page.get(self.studio.address)
        self.rest()

    def restart(self, *arguments):
        self.page.get("about:blank")
        self.assertEqual(self.studio.stop(), 0)
        self.start(*arguments)

    def rest(self):
        """Waits until the exact picture is shown, and the server has the scene."""
        self.wait(lambda: self.page.find_elements("css selector", "[data-kept=true], .is-store"))
        self.settle("#pattern")

    def delay_answers(self, route):
        """As a busy server would."""
        self.page.execute_script("""
            const [plain, slow] = [fetch, arguments[0]];
            window.fetch = (route, options) =>
              new Promise((go) => setTimeout(go, route === slow ? 1000 : 0)).then(() => plain(route, options));""",
                                 route)

    def canvas(self, selector="#pattern"):
        return self.page.execute_script("return document.querySelector(arguments[0]).toDataURL()", selector)

    def picture(self, selector="#picture"):
        self.rest()
        return np.asarray(Image.open(io.BytesIO(base64.b64decode(self.canvas(selector).split(",")[1]))))

    def scene(self):
        self.rest()
        return json.loads(self.studio.request("start", {})[1])["scene"]

    def click(self, selector):
        self.find(selector).click()

    def type(self, selector, text):
        self.find(selector).clear()
        self.find(selector).send_keys(text)

    def enter(self, selector, text):
        """Types over a field's value, which is never empty in between."""
        self.page.execute_script("arguments[0].focus(); arguments[0].select()", self.find(selector))
        ActionChains(self.page).send_keys(text, Keys.ENTER).perform()

    def press(self, keys):
        self.page.execute_script("document.activeElement.blur()")
        ActionChains(self.page).send_keys(keys).perform()

    def hold(self, selector, start, *moves):
        """Presses at a place from the element's middle, and drags. The button stays down."""
        chain = ActionChains(self.page, duration=0).move_to_element_with_offset(self.find(selector), *start)
        chain.click_and_hold()
        for move in moves:
            chain.move_by_offset(*move)
        chain.perform()

    def release(self):
        ActionChains(self.page).release().perform()

    def drag(self, selector, start, *moves):
        self.hold(selector, start, *moves)
        self.release()
        self.rest()

    def downloaded(self, name):
        # Chromium first reserves the name with an empty file.
        file = self.folder / name
        self.wait(lambda: file.exists() and file.stat().st_size > 0)
        return file

    def blank(self, *arguments):
        self.start(*arguments)
        self.click("#widen")
        self.click("#new")
        self.rest()

    def stroke(self, key, *places):
        """Places are in shares of the picture."""
        self.press(key)
        box = self.find("#picture").rect
        points = np.round((np.array(places) - 0.5) * (box["width"], box["height"])).astype(int)
        self.drag("#picture", points[0].tolist(), *np.diff(points, axis=0).tolist())

    def saved(self):
        self.click("#save-picture")
        return self.downloaded("prototile.svg").replace(self.folder / "drawing.svg").read_text()

    def expect_note(self, words):
        self.wait(lambda: words in self.find("#export-notes").text)

    def exported(self, name):
        self.click("#export-start")
        file = self.downloaded(name)
        self.expect_note("Done")
        return file.rename(self.folder / ("got-" + name))
