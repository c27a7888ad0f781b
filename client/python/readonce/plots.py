"""Draws one sample with matplotlib, which is optional."""

import importlib
from typing import Any

import numpy as np
from numpy.typing import NDArray


def _plot_points(points: NDArray[Any], layout: Any, axes: Any) -> None:
    """Points in 3-D are seen from above."""
    low, high = np.array(layout.drawing.low), np.array(layout.drawing.high)
    heights = points[:, 1] if len(low) > 1 else np.zeros(len(points))
    marks = points[:, -1] if layout.marked else np.zeros(len(points))
    for mark in np.unique(marks).astype(int):
        name = layout.value_names[mark] if layout.value_names else str(mark)
        # A dollar would start a formula.
        axes.scatter(points[marks == mark, 0], heights[marks == mark], s=12,
                     label=name.replace("$", r"\$"))
    if layout.marked and len(points):
        axes.legend()
    # Points that come back in another system lie outside the sampler's box.
    if np.all((low <= points[:, :len(low)]) & (points[:, :len(low)] <= high)):
        axes.set_xlim(low[0], high[0])
        if len(low) > 1:
            axes.set_ylim(low[1], high[1])
    if len(low) > 1:
        axes.set_aspect("equal")


def _plot_dominoes(partners: NDArray[Any], axes: Any) -> None:
    """A colour tells which way a domino leads from its black cell."""
    rows, columns = np.indices(partners.shape)
    is_first = partners > rows * partners.shape[1] + columns
    ways = (2 * (partners // partners.shape[1] != rows)
            + (is_first != ((rows + columns) % 2 == 0)))
    axes.imshow(np.where(partners < 0, np.nan, ways), cmap="tab20", vmin=0,
                vmax=20, interpolation="nearest")


def plot(sample: NDArray[Any], layout: Any, axes: Any) -> Any:
    if axes is None:
        axes = importlib.import_module("matplotlib.pyplot").gca()
    if layout.dimensions > 0:
        _plot_points(sample, layout, axes)
    elif layout.drawing.kind == layout.drawing.KIND_DOMINOES:
        _plot_dominoes(sample, axes)
    elif sample.ndim > 1:  # The layers of a 3-D grid stand side by side.
        flat = np.hstack(list(sample)) if sample.ndim > 2 else sample
        image = axes.imshow(flat, interpolation="nearest")
        axes.figure.colorbar(image, ax=axes, label=layout.drawing.value_name)
    else:
        axes.plot(sample, ".")
        axes.set_ylabel(layout.drawing.value_name)
        if 0 < len(layout.names) <= 40:
            axes.set_xticks(range(len(sample)))
            axes.set_xticklabels([name.replace("$", r"\$")
                                  for name in layout.names], rotation=90)
    return axes
