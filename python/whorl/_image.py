"""Patterns and stores as arrays, and the files that are made of them."""

import functools
import os
import threading
import warnings
from typing import Any, Callable

from . import _native
from ._array import Array, LayeredArray, Level
from ._errors import DataError, UsageError
from ._options import Path, Request, Settings, declared, describe_keywords, request_of
from ._statistics import Statistics, statistics_of

Progress = Callable[[str, float], object]

_planning = threading.Lock()


@functools.lru_cache(maxsize=4)
def _planned(settings: tuple[tuple[str, bytes | tuple[bytes, ...]], ...],
             contents: tuple[tuple[bytes, bytes], ...]) -> _native.Layered:
    """A worker may unpickle one image for each of its tasks."""
    return _native.plan(dict(settings), dict(contents))


def _hushed(request: Request, progress: Progress | None) -> Settings:
    return request.settings if progress is None else {"quiet": b"true", **request.settings}


class Image(LayeredArray):
    """The picture that `whorl render` would draw, as an array that is drawn only where it is sliced.

    The keywords are that command's options, with underscores for dashes, and they override the job file. An option
    that takes a picture's file also takes a NumPy array or a Pillow image.
    """

    def __init__(self, job: Path | None = None, /, **options: object) -> None:
        known = declared("render")
        request = request_of("render", options)
        for name in request.settings:
            if known[name].shapes_files:
                raise UsageError(f"--{name} shapes a file, not an array; give it to save() or whorl.render()")
        request.override(job)
        settings = {name: value for name, value in request.settings.items() if not known[name].shapes_files}
        self._layered = _native.plan(settings, request.contents)
        self._request = Request(settings, self._layered.inputs)
        for warning in self._layered.warnings:
            warnings.warn(warning.decode(errors="replace"), stacklevel=2)

    @property
    def levels(self) -> list[Array]:
        """The image and ever smaller ones, as napari takes them. Each is drawn directly, where it is sliced."""
        return [self, *(Level(self, number) for number in range(len(self._layered.smaller)))]

    def __getstate__(self) -> Request:
        return self._request

    def __setstate__(self, request: Request) -> None:
        self._request = request
        settings = tuple((name, value if isinstance(value, bytes) else tuple(value))
                         for name, value in request.settings.items())
        with _planning:
            self._layered = _planned(settings, tuple(request.contents.items()))

    def save(self, output: Path, *, progress: Progress | None = None, **options: object) -> None:
        """Writes the image as `render` does, with any further options."""
        more = request_of("render", {**options, "output": output})
        _native.render({**self._request.settings, **_hushed(more, progress)},
                       {**self._request.contents, **more.contents}, progress)


class Store(LayeredArray):
    """A finished store, as an array that is read only where it is sliced. Every chunk is checked as it is read."""

    def __init__(self, path: Path) -> None:
        # The working folder may change while the store is open.
        self.path = os.path.join(os.getcwd(), os.fsdecode(path))
        self._layered = _native.open_store(os.fsencode(self.path))

    @property
    def levels(self) -> list[Array]:
        """The store and ever smaller images, as napari takes them. Those are drawn from its job where sliced."""
        return [self, *Image(os.path.join(self.path, "job.toml")).levels[1:]]

    def __getstate__(self) -> tuple[str, dict[str, bytes]]:
        return self.path, self._layered.identity

    def __setstate__(self, state: tuple[str, dict[str, bytes]]) -> None:
        self.path, identity = state
        self._layered = _native.open_store(os.fsencode(self.path))
        if self._layered.identity != identity:
            raise DataError(f"'{self.path}' was replaced by another job; open it again")

    def save(self, output: Path, *, progress: Progress | None = None, **options: object) -> None:
        """Writes the store as an image, with the options of `whorl stitch`."""
        _native.stitch(os.fsencode(self.path), os.fsencode(output), _hushed(request_of("stitch", options), progress),
                       progress)

    def stats(self) -> Statistics:
        """The statistics of the overlap depths, counted in pixels."""
        return statistics_of(_native.store_stats(os.fsencode(self.path)))


def open(path: Path) -> Store:
    """Opens a store. A missing shard raises DataError here, and a damaged one when it is read."""
    return Store(path)


def render(job: Path | None = None, /, *, output: Path | None = None, progress: Progress | None = None,
           **options: Any) -> None:
    """Writes a store or an image file, as `whorl render` does.

    Progress goes to stderr, unless quiet=True. Or `progress` is called with a task's name and the share that is done.
    Ctrl-C, or an exception in `progress`, stops the work. A store keeps its finished shards, and the same call
    continues it.
    """
    request = request_of("render", {**options, "output": output})
    request.override(job)
    _native.render(_hushed(request, progress), request.contents, progress)


Image.__doc__ = (Image.__doc__ or "") + describe_keywords(lambda option: not option.shapes_files)
render.__doc__ = (render.__doc__ or "") + describe_keywords(lambda option: True)
