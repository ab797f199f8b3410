#!/usr/bin/python3
"""Checks that every source file and header compiles by itself, which a unity build does not show.

Parsing the standard headers for each file would take minutes, so the work is split. Clang checks each file on top of
one precompiled header with all outside includes, which finds what it lacks of Whorl's own. A table of names then finds
the outside includes that it lacks.
"""

import argparse
import functools
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ('src', 'cluster', 'include', 'tools/cli', 'python/binding')
#: Names that one standard library brings along with other headers, and the next does not.
NAMES = {
    'algorithm': r'std::(ranges::)?(clamp|sort|stable_sort|(any|all|none)_of|find(_if)?(_not)?|count(_if)?|fill(_n)?|'
                 r'copy(_n|_if)?|transform|reverse|rotate|unique|(lower|upper)_bound|binary_search|generate|equal|'
                 r'(min|max|minmax)_element|minmax|nth_element|partition(_point)?|replace|remove_if|search|mismatch|'
                 r'for_each|adjacent_find|is_sorted)\(|std::(ranges::(min|max)\(|(min|max)\(\{)',
    'array': r'std::(array|to_array)\b',
    'atomic': r'std::atomic\b',
    'bit': r'std::(bit_(width|floor|ceil|cast)|popcount|count[lr]_zero|has_single_bit)\b',
    'charconv': r'std::(from|to)_chars\b',
    'chrono': r'std::chrono\b',
    'cmath': r'std::(sqrt|cbrt|pow|exp|exp2|expm1|log|log2|log10|log1p|sin|cos|tan|a(sin|cos|tan2?)|hypot|floor|ceil|'
             r'l*round|fmod|ldexp|isfinite|isnan|lerp|erfc?)\(',
    'cstdint': r'std::u?int\d+_t\b',
    'cstring': r'std::(mem(cpy|cmp|set|move)|str(len|cmp|error))\(',
    'deque': r'std::deque\b',
    'functional': r'std::function\b',
    'limits': r'std::numeric_limits\b',
    'map': r'std::(multi)?map\b',
    'memory': r'std::((unique|shared|weak)_ptr|make_(unique|shared))\b',
    'mutex': r'std::(mutex|lock_guard|unique_lock|call_once)\b',
    'numbers': r'std::numbers\b',
    'numeric': r'std::(accumulate|iota|gcd|lcm|partial_sum|inner_product|exclusive_scan)\(',
    'optional': r'std::(optional|nullopt)\b',
    'set': r'std::set\b',
    'span': r'std::span\b',
    'thread': r'std::(j?thread|this_thread)\b',
    'unordered_map': r'std::unordered_map\b',
    'utility': r'std::(exchange|as_const)\(',
    'variant': r'std::(variant|visit|holds_alternative|get_if)\b',
    'fcntl.h': r'\bO_(RDONLY|WRONLY|RDWR|CREAT|TRUNC|CLOEXEC|EXCL)\b',
    'unistd.h': r'(?<!\w)::(close|p?read|p?write|access|getpid|geteuid|f(data)?sync|syncfs|isatty|unlink)\(',
    'fmt/format.h': r'fmt::format(_to)?\(',
    'fmt/ranges.h': r'fmt::join\(',
}
#: Their macros and names clash, so only the files that name them get them.
UNSHARED = re.compile(r'jpeglib|jerror|tiff|png\.h|[Mm]agick|mpi\.h|CL/|pybind11|httplib|H5FD|Imf|Imath|poppler|rsvg|'
                      r'cairo|glib|avif|heif|jxl|hb|fribidi|exif|webp|openexr|CLI/|toml|qpdf|isa-l|lcms|zip\.h|zlib')


@functools.cache
def outside_includes(file: Path) -> frozenset[str]:
    """Its own, and those of the project's headers that it includes."""
    text = file.read_text()
    names = set(re.findall(r'^#include <(.+)>', text, re.M))
    for name in re.findall(r'^#include "(.+\.h(?:pp)?)"', text, re.M):
        header = next(path for folder in (file.parent, ROOT / 'src', ROOT, ROOT / 'include')
                      if (path := folder / name).exists())
        names |= outside_includes(header)
    return frozenset(names)


def missing_includes(file: Path) -> list[str]:
    code = re.sub('//.*', '', file.read_text())
    return [f'{file.relative_to(ROOT)}: include <{header}>, for {found[0]}' for header, names in NAMES.items()
            if header not in outside_includes(file) and (found := re.search(names, code))]


def flags_of(build: Path) -> list[str]:
    """All folders and macros that the build gives any file."""
    commands = (build / 'compile_commands.json').read_text().replace('\\\\\\"', '"')
    words = re.findall(r' (-I\S+|-D\S+|-isystem \S+)', commands)
    return [part for word in dict.fromkeys(words) for part in word.split()
            if 'WHORL_' not in word or re.search(r'HAS_|LIBRARY|VERSION|STUDIO', word)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('build', type=Path, help='a folder that CMake has configured with the tests')
    build = parser.parse_args().build
    files = sorted(file for folder in FOLDERS for file in (ROOT / folder).rglob('*.[ch]pp'))
    faults = [fault for file in files for fault in missing_includes(file)]

    clang = ['clang++', '-std=c++20', '-w', *flags_of(build)]
    shared = sorted({name for file in files for name in outside_includes(file) if not UNSHARED.search(name)})
    (build / 'outside.hpp').write_text(''.join(f'#include <{name}>\n' for name in shared))
    subprocess.run([*clang, '-x', 'c++-header', '-fpch-instantiate-templates', build / 'outside.hpp', '-o',
                    build / 'outside.pch'], check=True)

    def errors_in(file: Path) -> str:
        return subprocess.run([*clang, '-x', 'c++', '-fsyntax-only', '-include-pch', build / 'outside.pch', file],
                              capture_output=True, text=True).stderr

    # A header that some source includes first is checked with that.
    first = {found[1] for file in files if file.suffix == '.cpp'
             if (found := re.search(r'#include "(.+)"', file.read_text()))}
    alone = [file for file in files if str(file.relative_to(ROOT)).removeprefix('src/') not in first]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        faults += filter(None, pool.map(errors_in, alone))
    if faults:
        sys.exit('\n'.join(faults))
    print(f'includes: {len(files)} files compile by themselves')


if __name__ == '__main__':
    main()
