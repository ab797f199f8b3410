"""Tells OpenCL of the CPU driver that the extra [cpu] installs, which no loader would find."""

import hashlib
import os
import site
import sys
import tempfile
from pathlib import Path


def _write_list(folder: Path, drivers: list[bytes]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for number, driver in enumerate(drivers):
        if not (entry := folder / f"{number}.icd").exists():
            with tempfile.NamedTemporaryFile(dir=folder, delete=False) as draft:
                draft.write(driver)
            os.replace(draft.name, entry)


def offer_cpu_driver() -> None:
    """The loader reads one folder. So that gets the machine's own drivers too, unless the user has named one."""
    libraries = [Path(root, "lib", "libintelocl.so") for root in (sys.prefix, site.getuserbase())]
    found = [os.fsencode(library) for library in libraries if library.exists()]
    if not found or os.environ.get("OCL_ICD_VENDORS"):
        return
    drivers = [found[0], *(entry.read_bytes() for root in ("/", sys.prefix)
                           for entry in sorted(Path(root, "etc/OpenCL/vendors").glob("*.icd"))
                           if os.access(entry, os.R_OK) and b"libintelocl" not in entry.read_bytes())]
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    folder = cache / "whorl" / f"drivers-{hashlib.sha256(repr(drivers).encode()).hexdigest()[:16]}"
    try:
        _write_list(folder, drivers)
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="whorl-drivers-"))
        _write_list(folder, drivers)
    os.environ["OCL_ICD_VENDORS"] = str(folder)
