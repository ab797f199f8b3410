"""Puts into a wheel the libraries that it takes from a conda environment, and their notices.

Usage: finish_wheel.py WHEEL PREFIX DIST [SOURCE FOLDERS OF LIBRARIES THAT WERE BUILT INTO PREFIX]

auditwheel would leave out the C++ library, of which these need a newer one than manylinux has, and all that Whorl
loads only on demand.
"""

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from bundle import SYSTEM, Bundle, run

#: Whorl asks for these by name, so they keep it. Poppler is under the GPL, and is not among them.
ON_DEMAND = re.compile(r"lib(rsvg-2|heif|avif|jxl|OpenEXR(-[\d_]+)?|harfbuzz|fribidi|MagickWand-6\.Q16)\.so[.\d]+")
#: The latest versions of symbols that manylinux_2_28 gives.
NEWEST = {"GLIBC": (2, 28), "GCC": (7, 0, 0)}
#: Their code is compiled into Whorl, or embedded in it.
COMPILED_IN = ("cli11", "tomlplusplus", "nlohmann_json", "libboost-headers", "cpp-httplib", "clhpp",
               "font-ttf-dejavu")


def forget_prefix(binary: Path, prefix: Path) -> None:
    """PREFIX/etc becomes /etc, where drivers and fonts are listed, and a library's path becomes its bare name."""
    def shortened(text: re.Match[bytes]) -> bytes:
        rest = re.sub(re.escape(bytes(prefix)) + rb"(/lib/(?=lib[^/]*\.so))?", b"", text[0])
        return rest.ljust(len(text[0]), b"\0")

    binary.write_bytes(re.sub(re.escape(bytes(prefix)) + rb"[^\0]*", shortened, binary.read_bytes()))


def bundle(root: Path, prefix: Path) -> set[str]:
    def find(library: str) -> Path:
        if not (prefix / "lib" / library).exists():
            sys.exit(f"the wheel needs {library}, which a system may lack")
        return prefix / "lib" / library

    on_demand = frozenset(run("patchelf", "--print-soname", library).strip() for library in prefix.glob("lib/*.so.*")
                          if ON_DEMAND.fullmatch(library.name))
    libraries = Bundle(root / "whorl.libs", find, lambda binary: forget_prefix(binary, prefix), on_demand)
    for binary in (*root.glob("whorl/*.so"), *root.glob("whorl/bin/*")):
        libraries.adopt(binary)
    for name in on_demand:
        libraries.take(name)
    return set(libraries.taken)


def check_platform(root: Path) -> None:
    """`auditwheel show` cannot judge this wheel, as it counts the bundled C++ library's versions as the system's."""
    for binary in (*root.glob("whorl/*.so"), *root.glob("whorl/bin/*"), *root.glob("whorl.libs/*")):
        needs = run("readelf", "--wide", "--version-info", binary).partition("Version needs")[2]
        for library, versions in re.findall(r"File: (\S+)(.*?)(?=File: |\Z)", needs, re.S):
            for version in re.findall(r"Name: (\S+)", versions) if SYSTEM.match(library) else ():
                family, _, number = version.partition("_")
                if not number[:1].isdigit() or tuple(map(int, number.split("."))) > NEWEST.get(family, ()):
                    sys.exit(f"{binary.name} needs {version} of {library}, which manylinux_2_28 does not give")


def write_notices(folder: Path, prefix: Path, libraries: set[str], sources: list[Path]) -> None:
    lines = ["This wheel holds these works, each under its own licence, whose text lies beside this file.",
             "The libraries are separate files in whorl.libs, and may be replaced.", ""]
    files = {str((prefix / "lib" / name).resolve().relative_to(prefix)) for name in libraries}
    packages = [json.loads(record.read_text()) for record in sorted(prefix.glob("conda-meta/*.json"))]
    for package in packages:
        name, licence = package["name"], package.get("license", "")
        if name not in COMPILED_IN and files.isdisjoint(package["files"]):
            continue
        if re.search(r"(?<!L)GPL", licence) and not re.search(" (OR|or|WITH) ", licence):
            sys.exit(f"{name} is under {licence}, and may not be bundled")
        # A package that was split off a larger one may leave the text to a sibling of the same version.
        texts = [Path(each["extracted_package_dir"], "info/licenses") for each in (package, *packages)
                 if each is package or each["version"] == package["version"] and name[3:7] in each["name"]]
        texts += [(prefix / file).parent for file in package["files"] if file.startswith("share/licenses/")]
        found = next((each for each in texts if each.exists()), None)
        if found is None:
            sys.exit(f"{name} has no text of its licence")
        shutil.copytree(found, folder / name)
        lines.append(f"{name} {package['version']}: {licence}. Its source is named in conda-forge's recipe for it.")
    for source in sources:
        (folder / source.name).mkdir()
        for text in ("LICENSE", "NOTICE", "COPYING"):
            if (source / text).exists():
                shutil.copy(source / text, folder / source.name)
        lines.append(f"{source.name}: built from Debian 12's source package, as packaging/wheel.sh does it.")
    # The LGPL and the exception for GCC's libraries both build on this text.
    shutil.copy("/usr/share/common-licenses/GPL-3", folder)
    (folder / "NOTICES.txt").write_text("\n".join(lines) + "\n")


def main(wheel: Path, prefix: Path, dist: Path, *sources: Path) -> None:
    with tempfile.TemporaryDirectory() as work:
        run("wheel", "unpack", "--dest", work, wheel)
        root, = Path(work).iterdir()
        facts, = root.glob("*.dist-info")
        write_notices(facts / "licenses", prefix, bundle(root, prefix), list(sources))
        check_platform(root)
        (facts / "WHEEL").write_text((facts / "WHEEL").read_text().replace("-linux_", "-manylinux_2_28_"))
        run("wheel", "pack", "--dest-dir", dist, root)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
