"""Turns keywords into the settings that the command line would have."""

import functools
import hashlib
import math
import os
import textwrap
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, Callable, Mapping, Sequence

import numpy as np

from . import _native, _pictures
from ._errors import UsageError

Path = str | bytes | os.PathLike[Any]
Settings = dict[str, bytes | Sequence[bytes]]


@dataclass
class Request:
    settings: Settings = field(default_factory=dict)
    #: What stands in for the files of these names.
    contents: dict[bytes, bytes] = field(default_factory=dict)

    def override(self, job: Path | None) -> None:
        """Takes from a job file what is not set yet."""
        if job is not None:
            self.settings = _native.with_job_file(self.settings, os.fsencode(job))


@functools.cache
def declared(command: str) -> dict[str, _native.Option]:
    return {option.name: option for option in _native.options(command)}


def describe_keywords(takes: Callable[[_native.Option], bool]) -> str:
    lines = (f"{option.name.replace('-', '_')}: {option.description}"
             for option in declared("render").values() if takes(option))
    return "\n    Keywords:\n" + "\n".join(
        textwrap.fill(line, 100, initial_indent=" " * 8, subsequent_indent=" " * 12) for line in lines)


def text_of(value: object, rounded: Callable[[Fraction], int] = round) -> bytes:
    """A fraction that no decimal equals gets so many digits that no cell's edge lies between the two."""
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsencode(value)
    if isinstance(value, (bool, np.bool_)):
        return b"true" if value else b"false"
    if isinstance(value, Fraction):
        places = 20 + 2 * math.ceil(value.denominator.bit_length() / 3)
        places = next((count for count in range(value.denominator.bit_length())
                       if 10 ** count % value.denominator == 0), places)
        value = Decimal(f"{rounded(value * 10 ** places)}e-{places}")
    if isinstance(value, (float, np.floating)):
        value = Decimal(str(value).removesuffix(".0"))
    if isinstance(value, Decimal):
        return (format(value, "f") if abs(value.adjusted()) < 400 else str(value)).encode()
    if isinstance(value, (int, np.integer)):
        return str(value).encode()
    raise TypeError(f"{value!r:.60} is no text, number or path")


def _item_of(option: _native.Option, value: object, request: Request) -> bytes:
    if option.is_input and _pictures.is_picture(value):
        file = _pictures.file_of(value, option.name)
        name = f"<{option.name} {hashlib.sha256(file).hexdigest()[:12]}>".encode()
        request.contents[name] = file
        return name
    try:
        if isinstance(value, (tuple, list, np.ndarray)):
            return option.separator.encode().join(map(text_of, value))
        return text_of(value)
    except TypeError as error:
        raise UsageError(f"--{option.name} cannot take that: {error}") from None


def request_of(command: str, keywords: Mapping[str, object]) -> Request:
    options = declared(command)
    request = Request()
    for keyword, value in keywords.items():
        # A closing underscore sets a name apart from Python's own words.
        name = keyword.rstrip("_").replace("_", "-")
        option = options.get(name) or _native.find_option(list(options.values()), name)
        if value is None:
            continue
        if option.is_list:
            items = value if isinstance(value, (tuple, list)) else [value]
            request.settings[name] = [_item_of(option, item, request) for item in items]
        else:
            request.settings[name] = _item_of(option, value, request)
    return request
