"""A line drawn as stripes side by side, like the lines that share a track on a metro map."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.path import Path
from matplotlib.patheffects import AbstractPathEffect


class StripedLine(AbstractPathEffect):
    """Splits a line's width among colours, in proportion to their `weights`, at any size of figure."""

    def __init__(self, weights: Mapping[str, int]) -> None:
        super().__init__()
        self.weights = weights

    def draw_path(self, renderer: Any, gc: Any, tpath: Any, affine: Any, rgbFace: Any = None) -> None:
        points = affine.transform(tpath.vertices)
        steps = np.diff(points, axis=0)
        normals = steps[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*steps.T), 1e-9)[:, None]
        into, out_of = np.vstack([normals[:1], normals]), np.vstack([normals, normals[-1:]])
        # A mitre keeps the stripes parallel round a bend, and its limit keeps a hairpin from a spike.
        across = (into + out_of) / np.maximum(1 + (into * out_of).sum(axis=1), 0.5)[:, None]
        whole = gc.get_linewidth()
        side = -whole / 2
        for colour, weight in self.weights.items():
            width = whole * weight / sum(self.weights.values())
            own = renderer.new_gc()
            own.copy_properties(gc)
            own.set_foreground(colour)
            own.set_linewidth(width)
            own.set_snap(False)
            shifted = points + across * renderer.points_to_pixels(side + width / 2)
            renderer.draw_path(own, Path(affine.inverted().transform(shifted)), affine)
            own.restore()
            side += width
