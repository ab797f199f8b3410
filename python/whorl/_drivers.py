"""Names the CPU driver that the extra [cpu] installs, which no loader would find."""

import os
import site
import sys
from pathlib import Path


def offer_cpu_driver() -> None:
    """The library and the commands read this variable. A conda environment's own drivers go with it."""
    libraries = [Path(root, "lib", "libintelocl.so") for root in (sys.prefix, site.getuserbase())]
    if found := [str(library) for library in libraries if library.exists()]:
        listed = [entry.read_text().strip() for entry in sorted(Path(sys.prefix, "etc/OpenCL/vendors").glob("*.icd"))]
        os.environ.setdefault("WHORL_DRIVERS", os.pathsep.join([found[0], *listed]))
