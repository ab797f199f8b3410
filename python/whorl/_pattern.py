"""Exact questions about an Inductive Rotation pattern."""

import decimal
import math
import operator
import os
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Sequence, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._cells import Cells
from ._errors import UsageError
from ._options import Path, request_of, text_of
from ._statistics import Statistics, statistics_of

Coordinate = int | float | Fraction | Decimal | str
#: X0, Y0, X1 and Y1. It holds the cells whose middles have X0 <= x < X1 and Y0 <= y < Y1.
Window = Sequence[Coordinate] | str

_COLUMNS_PER_UNIT = {3: 1, 5: 2, 2: 3}


@dataclass(frozen=True)
class Tile:
    """One tile of a stack."""

    index: int
    layer: int
    #: Its centre on the lattice, counted from that of tile 0.
    column: int
    row: int
    #: In the method's steps, clockwise.
    rotation: int
    #: The one that added it.
    iteration: int
    method: int

    def _coordinate(self, steps: int, radicand: int) -> Decimal:
        exact = decimal.Context(prec=50)
        return exact.add(1, exact.divide(exact.multiply(steps, exact.sqrt(radicand)), _COLUMNS_PER_UNIT[self.method]))

    @property
    def x(self) -> Decimal:
        """Its centre in pattern coordinates, to 50 digits."""
        return self._coordinate(self.column, 1)

    @property
    def y(self) -> Decimal:
        return self._coordinate(self.row, 1 if self.method == 3 else 3)

    @property
    def degrees(self) -> int:
        return self.rotation * 360 // (self.method + 1)

    @property
    def matrix(self) -> NDArray[np.float64]:
        """The 3 x 3 matrix that takes a point (x, y, 1) of tile 0 to the same point of this tile."""
        cos, sin = math.cos(math.radians(self.degrees)), math.sin(math.radians(self.degrees))
        return np.array([[cos, -sin, float(self.x) - cos + sin], [sin, cos, float(self.y) - sin - cos], [0, 0, 1]])


@dataclass(frozen=True)
class Stack(Sequence[Tile]):
    """The tiles that were asked for at a point, top first."""

    #: How many tiles lie there in all.
    layers: int
    top: tuple[Tile, ...]

    @property
    def overlap_depth(self) -> int | None:
        """None where no tile lies."""
        return self.layers - 1 if self.layers > 0 else None

    @overload
    def __getitem__(self, key: int) -> Tile:
        ...

    @overload
    def __getitem__(self, key: slice) -> Sequence[Tile]:
        ...

    def __getitem__(self, key: int | slice) -> Tile | Sequence[Tile]:
        return self.top[key]

    def __len__(self) -> int:
        return len(self.top)


def _window_text(window: Window) -> bytes:
    # Rounding down keeps a middle that lies on an edge on the right side of it.
    return text_of(window) if isinstance(window, str) else b",".join(text_of(edge, math.floor) for edge in window)


def _numbers_text(numbers: Any) -> bytes | None:
    if numbers is None or isinstance(numbers, str):
        return None if numbers is None else text_of(numbers)
    return b",".join(map(text_of, np.array(numbers, object).ravel()))


def _indices(texts: list[str]) -> NDArray[np.object_]:
    return np.array([int(text or -1) for text in texts], object)


@dataclass(frozen=True)
class Pattern:
    """The pattern of a method (3, 5 or 2) after 0 to 60 iterations, or the "substitution" after so many steps.

    Coordinates run right and down, and tile 0 is 2 wide and centred at (1, 1).
    """

    method: int | str
    iterations: int

    def __post_init__(self) -> None:
        self.at([], [])
        if self.method != "substitution":
            object.__setattr__(self, "method", int(str(self.method)[0]))
        object.__setattr__(self, "iterations", int(self.iterations))

    def _settings(self, **more: object) -> dict[str, bytes]:
        given: dict[str, object] = {"pattern" if self.method == "substitution" else "method": self.method,
                                    "iterations": self.iterations, **more}
        return {name: text_of(value) for name, value in given.items() if value is not None}

    @property
    def tile_count(self) -> int:
        """Each cell of the substitution is a tile."""
        is_tiling = self.method == "substitution"
        return int(4 ** (self.iterations + 1) if is_tiling else (int(self.method) + 1) ** self.iterations)

    def _require_tiles(self) -> int:
        if self.method == "substitution":
            raise UsageError("the substitution's tiles have no index and lie in no stack; use at() or cells()")
        return int(self.method)

    def at(self, x: ArrayLike, y: ArrayLike, *, index: bool = False) -> np.recarray[Any, Any]:
        """What lies at each point: the fields layers, piece and rotation, which are 0, -1 and -1 where no tile does.

        The arrays are broadcast. They may hold any coordinates that `stack` takes. With `index`, the field `tile` has
        each top tile's index, or -1.
        """
        # A list that mixes floats with large integers must not become floats.
        xs, ys = np.broadcast_arrays(*(each if isinstance(each, np.ndarray) else np.array(each, object)
                                       for each in (x, y)))
        if all(each.dtype == np.float64 for each in (xs, ys)):
            *arrays, indices = _native.points(self._settings(index=index), xs.ravel().tolist(), ys.ravel().tolist())
        else:
            texts = ([text_of(value, math.ceil) for value in each.ravel()] for each in (xs, ys))
            *arrays, indices = _native.exact_points(self._settings(index=index), *texts)
        fields = dict(zip(("layers", "piece", "rotation"), map(np.frombuffer, arrays, (np.int64, np.int8, np.int8))))
        if index:
            fields["tile"] = _indices(indices)
        table: np.recarray[Any, Any] = np.rec.fromarrays(  # type: ignore[call-overload]
            list(fields.values()), names=list(fields)).reshape(xs.shape)
        return table

    def stack(self, x: Coordinate, y: Coordinate, top: int = 6, *, layer: int = 0, mask: str = "shape") -> Stack:
        """Up to `top` of the tiles at a point, from `layer` down. With mask="none", a tile is its whole box."""
        method = self._require_tiles()
        at = text_of(x, math.ceil) + b"," + text_of(y, math.ceil)
        layers, tiles = _native.probe(self._settings(at=at, top=top, layer=layer, mask=mask))
        return Stack(layers, tuple(Tile(int(index), *rest, method)  # type: ignore[call-arg]
                                   for index, *rest in tiles))

    def stats(self, window: Window | None = None, *, exact: bool = False, periods: bool = False,
              quiet: bool = False, disc: Any = None, polygon: Any = None, **more: object) -> Statistics:
        """Of the whole pattern or a window. A large 5-way histogram is computed or sampled, unless `exact` insists.

        A disc is x, y and the radius, and a polygon its corners. `more` takes other options of `whorl stats`, such as
        correlation=8, clusters=3, substitution=True, patches=8 or prototile="ink.png".
        """
        return statistics_of(_native.stats(self._settings(
            window=None if window is None else _window_text(window), exact=exact, periods=periods, quiet=quiet,
            disc=_numbers_text(disc), polygon=_numbers_text(polygon),
            **{name.replace("_", "-"): value for name, value in more.items()})))

    def tiles(self, start: int | range = 0, stop: int | None = None, *,
              device: str | int | None = None) -> np.recarray[Any, Any]:
        """The tiles with start <= index < stop, with the fields index, x, y, column, row and rotation.

        x and y are floats, and the others exact. Indices are Python's integers if one passes 64 bits.
        """
        self._require_tiles()
        if isinstance(start, range):
            if start.step != 1 or stop is not None:
                raise UsageError("a range of tiles has a step of 1, and needs no stop")
            return self.tiles(start.start, start.stop, device=device)
        span = f"{operator.index(start)}:{'' if stop is None else operator.index(stop)}"
        first, width, height, *arrays = _native.tiles(self._settings(range=span, device=device))
        columns, rows, rotations = map(np.frombuffer, arrays, (np.int64, np.int64, np.uint8))
        indices = np.arange(len(rows), dtype=np.uint64)
        fits = int(first) + len(rows) <= 1 << 64
        table: np.recarray[Any, Any] = np.rec.fromarrays(  # type: ignore[call-overload]
            [indices + np.uint64(first) if fits else indices.astype(object) + int(first),
             1 + columns * width, 1 + rows * height, columns, rows, rotations],
            names="index,x,y,column,row,rotation")
        return table

    def cells(self, window: Window | None = None, *, index: bool = False, disc: Any = None,
              polygon: Any = None) -> Cells:
        """The overlap depth of each cell of a window or a small pattern, and the piece and the rotation that it shows.

        With `index`, the result also has the attribute `tile`: each top tile's index, as Python's integers, or -1.
        """
        shape, depths, pieces, rotations, indices, first = _native.cells(self._settings(
            window=None if window is None else _window_text(window), index=index, disc=_numbers_text(disc),
            polygon=_numbers_text(polygon)))
        cells = Cells(np.frombuffer(depths, np.int64).reshape(shape), np.frombuffer(pieces, np.int8).reshape(shape),
                      np.frombuffer(rotations, np.int8).reshape(shape))
        cells._first, cells._has_triangles = first, self.method in (2, 5)
        if index:
            cells.tile = _indices(indices).reshape(shape)
        return cells

    def depth(self, window: Window | None = None) -> NDArray[np.int64]:
        """The overlap depth of each cell of a window, by row and column, or -1 where no tile lies."""
        return self.cells(window).depth

    def mesh(self, output: Path, **options: object) -> None:
        """Writes a 3D model or an SVG, with the options of `whorl mesh`."""
        self._require_tiles()
        request = request_of("mesh", options)
        if request.contents:
            raise UsageError("a mesh takes its prototile from a file; save the picture first")
        _native.mesh(os.fsencode(output), {**request.settings, **self._settings()})
