"""Indexing for images that are too large to hold."""

import abc
import math
import operator
from typing import Any, Iterator

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._errors import UsageError

_PREVIEW_SIDE = 768
_MOST_PREVIEWED_PIXELS = 1 << 26


def _runs(indices: NDArray[np.int64], widest_gap: int, longest: int) -> Iterator[slice]:
    """Cuts sorted indices where it is quicker to draw twice than to draw what lies between."""
    is_cut = (np.diff(indices) > widest_gap) | (np.diff(indices // longest) != 0)
    edges = [0, *(np.flatnonzero(is_cut) + 1), len(indices)]
    return (slice(start, stop) for start, stop in zip(edges, edges[1:]))


def _axis(key: Any, length: int) -> tuple[range | NDArray[np.int64], Any]:
    """The sorted positions that a key needs, and the key that takes the same from just those."""
    if isinstance(key, slice):
        positions = range(length)[key]
        return (positions, slice(None)) if positions.step > 0 else (positions[::-1], slice(None, None, -1))
    indices = np.asarray(operator.index(key) if hasattr(key, "__index__") and np.ndim(key) == 0 else key)
    if indices.dtype == bool and indices.shape == (length,):
        indices = np.flatnonzero(indices)
    if indices.size > 0 and (indices.dtype.kind not in "iu" or indices.min() < -length or indices.max() >= length):
        raise IndexError(f"{key!r:.60} is no index into an axis of {length}")
    needed, places = np.unique(indices.astype(np.int64) % length, return_inverse=True)
    return needed, places.reshape(indices.shape) if indices.ndim > 0 else 0


class Array(abc.ABC):
    """An image that is drawn or read only where it is sliced.

    It is indexed as a NumPy array of rows, columns and channels is. It pickles, and any threads may slice it at once.
    """

    @property
    @abc.abstractmethod
    def _windows(self) -> _native.Windows:
        ...

    @abc.abstractmethod
    def __dask_tokenize__(self) -> str:
        ...

    @property
    def shape(self) -> tuple[int, ...]:
        """Rows, columns and channels. Overlap depths have no channels."""
        height, width, channels, _ = self._windows.format
        return (height, width) if channels == 8 else (height, width, channels)

    @property
    def dtype(self) -> np.dtype[Any]:
        """uint8, or uint16 with bits=16. Overlap depths are int64."""
        return np.dtype("int64" if self.ndim == 2 else f"uint{self._windows.format[3]}")

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def nbytes(self) -> int:
        return self.size * self.dtype.itemsize

    @property
    def chunks(self) -> tuple[int, ...]:
        """The shape of the pieces that are drawn or read whole. Slices along their edges waste nothing."""
        return (*(min(pair) for pair in zip(self._windows.chunk, self.shape)), *self.shape[2:])

    @property
    def profile(self) -> bytes | None:
        """The ICC profile that says what the samples mean, or None for sRGB."""
        return self._windows.profile or None

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, key: Any) -> NDArray[Any]:
        keys = list(key) if isinstance(key, tuple) else [key]
        missing = self.ndim - sum(each is not None and each is not Ellipsis for each in keys)
        dots = [place for place, each in enumerate(keys) if each is Ellipsis] or [len(keys)]
        if missing < 0 or len(dots) > 1:
            raise IndexError(f"too many indices for an array of {self.ndim} dimensions")
        keys[dots[0]:dots[0] + 1] = [slice(None)] * missing
        down, across = [place for place, each in enumerate(keys) if each is not None][:2]
        rows, keys[down] = _axis(keys[down], self.shape[0])
        columns, keys[across] = _axis(keys[across], self.shape[1])
        if np.ndim(keys[down]) > 0 and np.ndim(keys[across]) > 0:
            ys, xs = np.broadcast_arrays(np.asarray(rows)[keys[down]], np.asarray(columns)[keys[across]])
            if ys.size < len(rows) * len(columns):
                # The points become one column, from which the same kind of key takes them.
                column = np.empty((ys.size, 1, *self.shape[2:]), self.dtype)
                self._windows.read_points(np.stack([xs.ravel(), ys.ravel()], axis=1).tolist(), column)
                keys[down], keys[across] = np.arange(ys.size).reshape(ys.shape), np.zeros(ys.shape, int)
                picked: NDArray[Any] = column[tuple(keys)]
                return picked
        pixels: NDArray[Any] = self._gather(rows, columns)[tuple(keys)]
        return pixels

    def __array__(self, dtype: DTypeLike = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self[:], dtype)

    def _gather(self, rows: range | NDArray[np.int64], columns: range | NDArray[np.int64]) -> NDArray[Any]:
        pixels = np.empty((len(rows), len(columns), *self.shape[2:]), self.dtype)
        if pixels.size == 0:
            return pixels
        if rows[-1] - rows[0] < len(rows) and columns[-1] - columns[0] < len(columns):
            self._windows.read(columns[0], rows[0], pixels)
            return pixels
        ys, xs = np.asarray(rows), np.asarray(columns)
        column_runs = list(_runs(xs, 1 << 14, 1 << 16))
        for down in _runs(ys, 4, 256):
            for across in column_runs:
                y, x = ys[down], xs[across]
                pixels[down, across] = self[y[0]:y[-1] + 1, x[0]:x[-1] + 1][np.ix_(y - y[0], x - x[0])]
        return pixels

    def __repr__(self) -> str:
        return f"<whorl.{type(self).__name__} {' x '.join(map(str, self.shape))} {self.dtype}>"

    def _repr_png_(self) -> bytes | None:
        """For notebooks: all of the image, reduced, or its middle where all would take long."""
        if self.ndim == 2:
            return None
        height, width = self.shape[:2]
        if height * width > _MOST_PREVIEWED_PIXELS:
            top, left = max(height // 2 - _PREVIEW_SIDE // 3, 0), max((width - _PREVIEW_SIDE) // 2, 0)
            return self._windows.png_of(self[top:top + _PREVIEW_SIDE * 2 // 3, left:left + _PREVIEW_SIDE])
        step = math.ceil(max(height, width) / _PREVIEW_SIDE)
        starts = np.arange(0, width, step)
        counts = np.diff(starts, append=width)[:, None]
        rows = [np.add.reduceat(self[top:top + step].mean(axis=0), starts) / counts for top in range(0, height, step)]
        return self._windows.png_of(np.rint(rows).astype(self.dtype))


class NoDepths(UsageError, AttributeError):
    """Tools that look through an object's attributes pass over this."""


class Depths(Array):
    """The overlap depth at each pixel's middle, or -1 where no tile lies."""

    def __init__(self, image: "LayeredArray") -> None:
        self._image = image

    @property
    def _windows(self) -> _native.Windows:
        windows = self._image._layered.depth
        assert windows is not None
        return windows

    def __dask_tokenize__(self) -> str:
        return self._image.__dask_tokenize__() + " depth"


class Level(Array):
    """One of the smaller sizes of an image."""

    def __init__(self, image: "LayeredArray", number: int) -> None:
        self._image, self._number = image, number

    @property
    def _windows(self) -> _native.Windows:
        return self._image._layered.smaller[self._number]

    def __dask_tokenize__(self) -> str:
        return f"{self._image.__dask_tokenize__()} level {self._number}"


class LayeredArray(Array):
    """An image that may have overlap depths too."""

    _layered: _native.Layered

    @property
    def _windows(self) -> _native.Windows:
        return self._layered.image

    @property
    def depth(self) -> Depths:
        """The overlap depths of an image that was made with depth=True, as the same kind of array."""
        if self._layered.depth is None:
            raise NoDepths("this image has no overlap depths; make it with depth=True")
        return Depths(self)

    def __dask_tokenize__(self) -> str:
        return repr(self._layered.identity)
