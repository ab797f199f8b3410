"""Packs a Debian build's programs with their libraries and Open MPI, to run from any folder.

Usage: portable.py BUILD DIST    (in a folder that keeps the packed libraries for the next time)
"""

import hashlib
import lzma
import re
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

from bundle import Bundle, needs, run

MOST_BYTES = 25_000_000
PROGRAMS = ("whorl", "whorl-stitch")
LAUNCHER = {"mpirun": Path("/usr/bin/orterun"), "orted": Path("/usr/bin/orted")}
#: Whorl sends only small messages, so shared memory and TCP do. The parts for other networks need large libraries.
UNUSED_PART = re.compile(r"ucx|ofi|psm|openib|verbs|uct|usnic|cuda|_romio|ompio|_fs_|_fbtl_|_fcoll_|_sharedfp_|munge|"
                         r"oshmem|_(atomic|memheap|scoll|spml|sshmem)_|treematch|monitoring|netlink|_op_avx")


def mpi_files() -> list[Path]:
    """Its plug-ins, its messages and its settings."""
    listed = map(Path, run("dpkg-query", "--listfiles", "libopenmpi3", "libpmix2", "openmpi-common",
                           "openmpi-bin").splitlines())
    return [file for file in listed if file.is_file() and not UNUSED_PART.search(file.name)
            and re.fullmatch(r"(p?mca_|pmix_mca_).*\.so|help-.*\.txt|.*mca-params\.conf", file.name)]


def libraries_of(binaries: list[Path]) -> dict[str, Path]:
    return {name: Path(path) for name, path in re.findall(r"(\S+) => (/\S+)", run("ldd", *binaries))}


def copied(source: Path, target: Path) -> Path:
    target.parent.mkdir(parents=True, exist_ok=True)
    return Path(shutil.copy(source, target))


def add_open_mpi(root: Path, bundle: Bundle, files: list[Path]) -> None:
    for name, program in LAUNCHER.items():
        bundle.adopt(copied(program, root / "bin" / name))
    for file in files:
        copy = copied(file, root / "lib/openmpi" / file.relative_to("/"))
        if file.suffix == ".so":
            bundle.adopt(copy)
    finder = bundle.folder / "libwhorl-moved-mpi.so"
    run("g++", "-std=c++20", "-O1", "-shared", "-fPIC", Path(__file__).with_name("moved_mpi.cpp"), "-o", finder)
    bundle.adopt(finder)
    run("patchelf", "--add-needed", finder.name, *bundle.folder.glob("libwhorl-open-pal.so*"))


def add_notices(root: Path, files: list[Path]) -> None:
    """Debian may list a library under /lib or under /usr/lib."""
    owners = run("dpkg-query", "--search", *(f"*/{file.parent.name}/{file.name}" for file in files))
    for package in {re.split("[:,]", line)[0] for line in owners.splitlines()} | {"fonts-dejavu-core"}:
        copied(Path("/usr/share/doc", package, "copyright"), root / "licenses" / package)
    shutil.copytree("/usr/share/common-licenses", root / "licenses/texts")


def packed(root: Path, names: list[str], preset: int, ends_archive: bool) -> bytes:
    """Both tar and xz read on from one such part into the next."""
    def owned_by_nobody(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid = entry.gid = 0
        entry.uname = entry.gname = ""
        return entry

    with tempfile.TemporaryFile() as plain:
        archive = tarfile.open(fileobj=plain, mode="w")
        for name in names:
            archive.add(root / name, f"{root.name}/{name}", filter=owned_by_nobody)
        if ends_archive:
            archive.close()
        plain.seek(0)
        return lzma.compress(plain.read(), preset=preset)


def main(build: Path, dist: Path) -> None:
    programs = [build / "bin" / name for name in PROGRAMS]
    version = re.findall(r"\d+\.\d+\.\d+", run(programs[0], "--version"))[0]
    root = Path(f"whorl-{version}-portable")
    parts = mpi_files()
    libraries = libraries_of([*programs, *LAUNCHER.values(), *(part for part in parts if part.suffix == ".so")])
    bundle = Bundle(root / "lib", libraries.__getitem__)

    # The libraries seldom change, and take most of the time.
    sources = (*libraries.values(), *parts, *Path(__file__).parent.glob("*.*"))
    stamp = repr((root, [needs(program) for program in programs],
                  sorted((str(file), file.stat().st_mtime) for file in sources)))
    kept = Path(hashlib.sha256(stamp.encode()).hexdigest()[:16] + ".xz")
    is_current = kept.exists() and root.exists()
    if not is_current:
        shutil.rmtree(root, ignore_errors=True)
        for older in Path().glob("*.xz"):
            older.unlink()
    for program in programs:
        bundle.adopt(copied(program, root / "bin" / program.name))
    if not is_current:
        add_open_mpi(root, bundle, parts)
        add_notices(root, [*bundle.taken.values(), *LAUNCHER.values()])
        kept.write_bytes(packed(root, ["lib", "licenses", *(f"bin/{name}" for name in LAUNCHER)], 6, False))

    archive = dist / f"{root.name}.tar.xz"
    archive.write_bytes(kept.read_bytes() + packed(root, [f"bin/{name}" for name in PROGRAMS], 1, True))
    if archive.stat().st_size > MOST_BYTES:
        sys.exit(f"{archive} has over {MOST_BYTES} bytes")
    print(archive)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
