"""The cells of a window, and how they lie."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class _CellArrays(NamedTuple):
    depth: NDArray[np.int64]
    piece: NDArray[np.int8]
    rotation: NDArray[np.int8]


class Cells(_CellArrays):
    """A window's cells by row and column. All three arrays are -1 where no tile lies."""

    #: Each top tile's index, if it was asked for. It is no item of the tuple.
    tile: NDArray[np.object_] | None = None
    _has_triangles: bool
    #: The first cell's middle, the steps to the next ones, and whether it points up.
    _first: tuple[str, str, float, float, bool]

    @property
    def x(self) -> NDArray[np.float64]:
        """Each cell's middle. That of a triangle lies halfway up its row."""
        steps = np.arange(self.depth.shape[1]) * self._first[2]
        return np.broadcast_to(float(self._first[0]) + steps, self.depth.shape)

    @property
    def y(self) -> NDArray[np.float64]:
        steps = np.arange(self.depth.shape[0])[:, None] * self._first[3]
        return np.broadcast_to(float(self._first[1]) + steps, self.depth.shape)

    @property
    def points_up(self) -> NDArray[np.bool_]:
        """Whether a cell is a triangle whose tip is at the top."""
        is_like_first = np.indices(self.depth.shape).sum(axis=0) % 2 == 0
        result: NDArray[np.bool_] = (is_like_first == self._first[4]) & self._has_triangles
        return result

    @property
    def neighbours(self) -> Any:
        """SciPy's sparse matrix of the covered cells that share a side. Cells are numbered row by row."""
        from scipy.sparse import coo_matrix  # type: ignore

        numbers = np.arange(self.depth.size).reshape(self.depth.shape)
        has_base = self.points_up[:-1] | (not self._has_triangles)
        firsts = np.concatenate([numbers[:, :-1].ravel(), numbers[:-1][has_base]])
        seconds = np.concatenate([numbers[:, 1:].ravel(), numbers[1:][has_base]])
        is_kept = (self.depth.ravel()[firsts] >= 0) & (self.depth.ravel()[seconds] >= 0)
        half = coo_matrix((np.ones(is_kept.sum(), np.int8), (firsts[is_kept], seconds[is_kept])),
                          shape=(self.depth.size,) * 2)
        return (half + half.T).tocsr()
