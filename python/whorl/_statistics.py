"""What `whorl stats` reports."""

import json
import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Statistics:
    """The overlap depths of a pattern's cells, or of a store's pixels."""

    #: Of the whole pattern. None for a store.
    tiles: int | None
    #: The cells, or a store's pixels, that a tile covers, and a store's other pixels.
    cells: int
    uncovered: int
    area: float
    maximum: int
    maximum_is_exact: bool
    mean: float
    variance: float
    #: How many cells the histogram was estimated from, or 0 if it is not sampled.
    samples: int
    #: From overlap depth to cells.
    histogram: dict[int, int] = field(repr=False)
    #: For each key of the histogram that stands for a group of depths, the last of them.
    groups: dict[int, int] = field(repr=False)
    #: From a piece and a rotation to the cells that show them.
    visible: dict[tuple[int, int], int] = field(repr=False)
    #: From a period to the share of the cells that repeat with it, if that was asked for.
    periods: dict[int, Fraction] = field(repr=False)
    #: The run. A store has only the version, and a whole pattern no window.
    method: int | None = None
    iterations: int | None = None
    window: tuple[str, ...] | None = None
    version: str = ""
    #: Each basis is "counted", "computed" or "sampled".
    histogram_basis: str = "counted"
    #: Unless it is counted, the error of each of its counts.
    histogram_errors: dict[int, float] = field(default_factory=dict, repr=False)
    #: From k to the sum of the layers to the power k.
    layer_power_sums: dict[int, int] = field(default_factory=dict, repr=False)
    skewness: float = math.nan
    kurtosis: float = math.nan
    shape_basis: str | None = None
    #: The mean, variance and skewness of the logarithm of the layers, with their basis and error.
    log_layers: dict[str, Any] = field(default_factory=dict, repr=False)
    #: From a share of the cells to the overlap depth that they do not pass, and to its error.
    quantiles: dict[float, int] = field(default_factory=dict, repr=False)
    quantile_errors: dict[float, float] = field(default_factory=dict, repr=False)
    quantile_basis: str | None = None
    visible_tiles: int | None = None
    hidden_tiles: int | None = None
    #: From a count of cells to the tiles that show so many.
    tiles_showing: dict[int, int] = field(default_factory=dict, repr=False)
    #: The x and y of up to 12 of the deepest cells.
    deepest: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    #: What was asked for. The rows are those of the JSON fields.
    multifractal: list[dict[str, float]] = field(default_factory=list, repr=False)
    patches: dict[int, int] = field(default_factory=dict, repr=False)
    ink: list[dict[str, float]] = field(default_factory=list, repr=False)
    ink_basis: str | None = None
    patch_frequencies: list[dict[str, Any]] = field(default_factory=list, repr=False)
    correlation: list[dict[str, float]] = field(default_factory=list, repr=False)
    correlation_basis: dict[str, Any] = field(default_factory=dict, repr=False)
    #: From a cluster's cells to the clusters that have so many.
    clusters: dict[int, int] = field(default_factory=dict, repr=False)
    crosses_across: bool | None = field(default=None, repr=False)
    crosses_down: bool | None = field(default=None, repr=False)
    kinds: list[dict[str, Any]] = field(default_factory=list, repr=False)
    eigenvalues: list[dict[str, Any]] = field(default_factory=list, repr=False)
    rim_error: float = field(default=0, repr=False)

    @property
    def matrix(self) -> NDArray[np.int64]:
        """The substitution's: how many parts of the kind of each row a block of the kind of each column has."""
        return np.array([np.bincount(kind["parts"], minlength=len(self.kinds)) for kind in self.kinds]).T

    @property
    def exact(self) -> bool:
        """Whether the histogram was counted."""
        return self.histogram_basis == "counted"


def _findings(found: dict[str, Any]) -> dict[str, Any]:
    same = ("version", "skewness", "kurtosis", "shape_basis", "log_layers", "quantile_basis", "multifractal", "ink",
            "ink_basis", "correlation_basis", "crosses_across", "crosses_down", "eigenvalues", "rim_error")
    return dict(
        window=tuple(found.get("window_edges", ())) or None,
        layer_power_sums=dict(enumerate(map(int, found.get("layer_power_sums", ())), 1)),
        quantiles={each["share"]: each["overlap_depth"] for each in found.get("quantiles", ())},
        quantile_errors={each["share"]: each["error"] for each in found.get("quantiles", ())},
        tiles_showing={each["cells"]: int(each["tiles"]) for each in found.get("tiles_showing", ())},
        deepest=tuple(tuple(point.split(",")) for point in found.get("deepest", ())),
        patches={each["side"]: each["patches"] for each in found.get("patches", ())},
        patch_frequencies=[{**each, "count": int(each["count"])} for each in found.get("patch_frequencies", ())],
        correlation=[{name: math.nan if value is None else value for name, value in each.items()}
                     for each in found.get("correlation", ())],
        clusters={each["cells"]: each["clusters"] for each in found.get("clusters", ())},
        kinds=[{**each, "frequency": Fraction(each["frequency"])} for each in found.get("kinds", ())],
        **{name: int(found[name]) for name in ("visible_tiles", "hidden_tiles") if name in found},
        **{name: found[name] for name in same if found.get(name) is not None})


def statistics_of(census: dict[str, Any]) -> Statistics:
    same = ("uncovered", "area", "maximum", "maximum_is_exact", "mean", "variance", "histogram_basis")
    return Statistics(
        tiles=int(census["tiles"]) if census["tiles"] else None,
        cells=census["covered"],
        histogram={first: count for first, _, count in census["histogram"]},
        groups={first: last for first, last, _ in census["histogram"] if last != first},
        visible={(piece, rotation): count for piece, counts in enumerate(census["visible"])
                 for rotation, count in enumerate(counts)},
        periods={period: Fraction(cells, among) for period, cells, among in census["periods"]},
        samples=max(census["samples"], 0),
        histogram_errors={bar[0]: error for bar, error in zip(census["histogram"], census["errors"])},
        method=census["method"] or None,
        iterations=census["iterations"] if census["method"] else None,
        **_findings(json.loads(census["findings"])),
        **{name: census[name] for name in same})
