"""Shapes and words on white, as SVG or PNG. Places are in pixels, from the top left."""

import io
import math
import struct
import zlib
from dataclasses import dataclass, field
from html import escape
from typing import Any, Literal, NamedTuple

import numpy as np

from pidlab.support.arrays import Floats
from pidlab.support.page import IN_BROWSER

_SHARPNESS = 1.5  # a PNG's dots to a pixel
_FONT = "DejaVu Sans, Verdana, sans-serif"
_BASELINE = 0.35  # below the middle of a line of text, as a share of its size


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


class Shape(NamedTuple):
    """A NaN among its `points` leaves a gap. Nothing shows outside `within`."""

    points: Floats
    colour: str
    width: float = 1.0
    opacity: float = 1.0
    dashes: tuple[float, ...] = ()
    is_filled: bool = False
    within: Box | None = None

    @property
    def path(self) -> str:
        pairs = zip(self.points.tolist(), self.begins.tolist(), strict=True)
        return "".join(
            f"{'M' if new else 'L'}{x:.1f} {y:.1f}"
            for (x, y), new in pairs
            if not math.isnan(x + y)
        )

    @property
    def begins(self) -> Any:
        """Whether each point begins a piece."""
        return np.append(True, np.isnan(self.points[:-1]).any(axis=1))


class Words(NamedTuple):
    x: float
    y: float
    text: str
    colour: str
    size: float = 13
    align: Literal["left", "center", "right"] = "center"
    is_upright: bool = False


@dataclass
class Canvas:
    width: int
    height: int
    shapes: list[Shape] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)

    def svg(self) -> bytes:
        size = f'width="{self.width}" height="{self.height}"'
        parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size}',
            f' viewBox="0 0 {self.width} {self.height}"',
            f' font-family="{_FONT}" stroke-linejoin="round" stroke-linecap="round">',
            f'<rect {size} fill="white"/>',
            *map(_svg_shape, self.shapes),
            *map(_svg_words, self.words),
        ]
        return f"{''.join(parts)}</svg>".encode()

    def png(self) -> bytes:
        return _by_the_browser(self) if IN_BROWSER else _by_matplotlib(self)


def _svg_shape(shape: Shape) -> str:
    dashes = " ".join(map(str, shape.dashes)) or "none"
    line = f'stroke="{shape.colour}" stroke-width="{shape.width}" stroke-dasharray="{dashes}"'
    paint = f'fill="{shape.colour}"' if shape.is_filled else f'fill="none" {line}'
    path = f'<path d="{shape.path}" {paint} opacity="{shape.opacity}"/>'
    if not shape.within:
        return path
    clip = '<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">'
    return f"{clip.format(*(round(x, 1) for x in shape.within))}{path}</svg>"


def _svg_words(words: Words) -> str:
    anchor = {"left": "start", "center": "middle", "right": "end"}[words.align]
    place = f"translate({words.x:.1f} {words.y:.1f}) rotate({-90 * words.is_upright})"
    return (
        f'<text transform="{place}" y="{_BASELINE * words.size:.1f}" font-size="{words.size}" '
        f'text-anchor="{anchor}" fill="{words.colour}">{escape(words.text)}</text>'
    )


def _by_matplotlib(canvas: Canvas) -> bytes:
    from matplotlib.figure import Figure  # slow to import
    from matplotlib.patches import PathPatch, Rectangle
    from matplotlib.path import Path

    figure = Figure(figsize=(canvas.width / 72, canvas.height / 72))  # so a point is a pixel
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, canvas.width), ylim=(canvas.height, 0))
    axes.set_axis_off()
    for shape in canvas.shapes:
        kept = ~np.isnan(shape.points).any(axis=1)
        path = Path(shape.points[kept], np.where(shape.begins, Path.MOVETO, Path.LINETO)[kept])
        dashes = (0, np.divide(shape.dashes, shape.width).tolist()) if shape.dashes else "-"
        looks: dict[str, Any] = {"color": shape.colour, "alpha": shape.opacity, "ls": dashes}
        width = 0 if shape.is_filled else shape.width
        patch = PathPatch(path, fill=shape.is_filled, lw=width, capstyle="round", **looks)
        axes.add_artist(patch).set_snap(False)
        patch.set_joinstyle("round")
        if box := shape.within:
            patch.set_clip_path(Rectangle(box[:2], box.width, box.height, transform=axes.transData))
    for words in canvas.words:
        looks = {"color": words.colour, "size": words.size, "rotation": 90 * words.is_upright}
        axes.text(*words[:3], ha=words.align, va="center", parse_math=False, **looks)
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=72 * _SHARPNESS)
    return file.getvalue()


def _by_the_browser(canvas: Canvas) -> bytes:
    from js import OffscreenCanvas, Path2D
    from pyodide.ffi import to_js

    width, height = round(_SHARPNESS * canvas.width), round(_SHARPNESS * canvas.height)
    pen = OffscreenCanvas.new(width, height).getContext("2d")
    pen.fillStyle, pen.lineCap, pen.lineJoin = "white", "round", "round"
    pen.fillRect(0, 0, width, height)
    pen.scale(_SHARPNESS, _SHARPNESS)
    for shape in canvas.shapes:
        pen.save()
        pen.beginPath()
        pen.rect(*map(float, shape.within or (0, 0, width, height)))
        pen.clip()
        pen.fillStyle = pen.strokeStyle = shape.colour
        pen.lineWidth, pen.globalAlpha = shape.width, shape.opacity
        pen.setLineDash(to_js(list(shape.dashes)))
        (pen.fill if shape.is_filled else pen.stroke)(Path2D.new(shape.path))
        pen.restore()
    for words in canvas.words:
        pen.save()
        pen.translate(float(words.x), float(words.y))
        pen.rotate(-np.pi / 2 * words.is_upright)
        pen.font, pen.fillStyle, pen.textAlign = (
            f"{words.size}px {_FONT}",
            words.colour,
            words.align,
        )
        pen.fillText(words.text, 0, _BASELINE * words.size)
        pen.restore()
    dots = pen.getImageData(0, 0, width, height).data.to_bytes()
    return _png(np.frombuffer(dots, np.uint8).reshape(height, width, 4))


def _png(dots: Any) -> bytes:
    """Of rows of RGBA. The browser's own encoder answers only later."""

    def chunk(content: bytes) -> bytes:
        return (
            struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))
        )

    height, width, _ = dots.shape
    rows = np.pad(dots.reshape(height, -1), ((0, 0), (1, 0)))  # each begins with its filter: none
    header = struct.pack(">4sIIBBBBB", b"IHDR", width, height, 8, 6, 0, 0, 0)
    chunks = header, b"IDAT" + zlib.compress(rows.tobytes()), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks))
