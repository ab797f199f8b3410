"""What the studio's server lets in."""

import json
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from studio import Studio

VIEW = {"settings": {}, "inputs": {}, "camera": {"x": "9", "y": "1", "scale": 20}, "width": 64, "height": 64}


class Server(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="whorl-test-")))
        self.studio = Studio(self.folder)
        self.addCleanup(self.studio.stop)

    def expect(self, status, words, *request):
        answer = self.studio.request(*request)
        self.assertEqual(answer[0], status, answer)
        self.assertIn(words, answer[1])

    def test_answers_only_its_own_page_on_loopback(self):
        self.assertRegex(self.studio.address, r"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$")
        self.expect(200, b"<canvas", "")
        self.expect(200, b"PNG", "view", VIEW, {"Host": "localhost:9", "Origin": "http://localhost:9"})
        for path in "/", "/web/studio/main.js", f"/{'0' * 32}/":
            self.expect(403, b"whole address", path)
        self.expect(403, b"localhost", "", None, {"Host": "localhost.example"})
        self.expect(403, b"own page", "view", VIEW, {"Origin": "http://localhost:9"})
        listening = subprocess.check_output(["ss", "-Hltn", f"sport = {self.studio.port}"], text=True)
        self.assertEqual([line.split()[3] for line in listening.splitlines()], [f"127.0.0.1:{self.studio.port}"])
        second = subprocess.run(["whorl", "studio", "--port", str(self.studio.port)], capture_output=True, timeout=60)
        self.assertIn(b"may be in use", second.stderr)

    def test_no_request_names_a_path(self):
        own = str(self.folder / "own.png")
        self.expect(400, b"may not name a file", "view", {**VIEW, "settings": {"prototile": own}})
        self.expect(400, b"no longer has", "view", {**VIEW, "inputs": {"prototile": [own]}})
        self.expect(400, b"unknown", "view", {**VIEW, "settings": {"output": own}})
        self.expect(400, b"unknown", "export/start", {**VIEW, "format": "png", "options": {"icc": own}})
        self.expect(400, b"format", "export/start", {**VIEW, "format": "png/../a.png", "options": {}})
        self.expect(400, b"no such bookmark", "bookmarks/delete", {"id": "../last"})
        self.expect(404, b"", "web/../kernels/device/vectors.cl")

    def test_requests_are_bounded(self):
        self.expect(413, b"256 MiB", "upload", b"", {"Content-Length": str(2 ** 28 + 1)})
        self.expect(400, b"Transfer-Encoding", "upload", b"", {"Transfer-Encoding": "chunked"})
        self.expect(400, b"8192", "view", {**VIEW, "width": 100000})
        self.expect(400, b"save the job", "export/start", {**VIEW, "format": "png", "options": {"size": "30x30m"}})
        self.expect(400, b"nested", "view", b"[" * 9999)
        self.expect(400, b"malformed", "view", b"{")
        self.expect(200, b"PNG", "view", VIEW)

    def test_a_stale_view_is_dropped(self):
        self.expect(200, b"PNG", "view", {**VIEW, "page": "a", "turn": 2})
        self.expect(204, b"", "view", {**VIEW, "page": "a", "turn": 1})
        self.expect(200, b"PNG", "view", {**VIEW, "page": "b", "turn": 1})

    def test_a_damaged_bookmark_leaves_the_others(self):
        for name in "first", "second":
            listed = json.loads(self.studio.request("bookmarks/add", {**VIEW, "name": name})[1])
        (self.folder / "data/whorl/bookmarks" / listed[0]["id"] / "scene.json").write_text("{")
        self.assertEqual([entry["name"] for entry in json.loads(self.studio.request("bookmarks", {})[1])],
                         ["Unreadable", "first"])
        self.expect(400, b"is damaged", "bookmarks/open", listed[0])

    def test_memory_is_bounded_however_many_requests_come_and_however_large_an_svg_is_shown(self):
        svg = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><mask id="m"/><circle r="5"/></svg>'
        view = {**VIEW, "inputs": {"prototile": [self.studio.request("upload", svg)[1].decode()]},
                "camera": {"x": "0", "y": "0", "scale": 100000}}
        with ThreadPoolExecutor(24) as pool:
            answers = pool.map(lambda n: self.studio.request("view", {**view, "page": str(n)})[0], range(24))
            self.assertEqual(set(answers), {200})
        self.assertLess(self.peak_megabytes(), 900)
        self.expect(200, b"too coarse", "export/describe", {**view, "format": "png", "options": {"dpi": "300"}})
        self.assertLess(self.peak_megabytes(), 900)

    def peak_megabytes(self):
        return int(Path(f"/proc/{self.studio.process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1000
