"""Gives programs their own copies of the libraries that they need, for the wheel and the portable archive."""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable

#: Every system has these, and a process must have only one of each.
SYSTEM = re.compile(r"lib(c|m|dl|rt|pthread|resolv|anl|util|gcc_s)\.so|ld-linux")


def run(*command: object) -> str:
    return subprocess.check_output([str(word) for word in command], text=True)


def needs(binary: Path) -> list[str]:
    """All but the system's. Its libgcc_s may lack the arithmetic of GCC 8 and later, and then a second is needed."""
    needs_late_gcc = re.search(r"Name: GCC_([89]|\d\d)\.", run("readelf", "--version-info", binary))
    return [name for name in run("patchelf", "--print-needed", binary).split()
            if not SYSTEM.match(name) or (needs_late_gcc and name == "libgcc_s.so.1" and "gcc_s" not in binary.name)]


@dataclass
class Bundle:
    """A folder of libraries. Each gets a name of its own, so that none which a process has loaded is taken for it."""

    folder: Path
    #: Where the library of a name is.
    find: Callable[[str], Path]
    #: Changes each binary before it is linked to the others.
    prepare: Callable[[Path], None] = lambda binary: None
    #: Whorl asks for these by name, so they keep it.
    on_demand: frozenset[str] = frozenset()
    taken: dict[str, Path] = field(default_factory=dict)

    def own_name(self, library: str) -> str:
        return library if library in self.on_demand else library.replace("lib", "libwhorl-", 1)

    def take(self, library: str) -> None:
        copy = self.folder / self.own_name(library)
        if library in self.taken or copy.exists():
            return
        self.folder.mkdir(parents=True, exist_ok=True)
        self.taken[library] = self.find(library)
        shutil.copyfile(self.taken[library], copy)
        self.adopt(copy)
        run("patchelf", "--set-soname", copy.name, copy)

    def adopt(self, binary: Path) -> None:
        """Makes a binary use the bundle, wherever both are moved."""
        needed = needs(binary)
        run("strip", "--strip-unneeded", binary)
        self.prepare(binary)
        run("patchelf", *(word for name in needed for word in ("--replace-needed", name, self.own_name(name))),
            "--remove-rpath", binary)
        run("patchelf", "--force-rpath", "--set-rpath", f"$ORIGIN/{os.path.relpath(self.folder, binary.parent)}",
            binary)
        for name in needed:
            self.take(name)
