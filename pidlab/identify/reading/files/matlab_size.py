"""How much a MAT file holds, found without unpacking it into memory."""

import io
import math
import struct
import zlib
from collections.abc import Callable, Iterator
from itertools import accumulate

_HEADER, _MATRIX, _COMPRESSED = 128, 14, 15
_CELL, _OBJECT = 1, 3  # with the structure between them, the classes that hold other arrays
_ARRAY = 500  # numbers, which take as much memory and time as one more array does
_PIECE = 1 << 20


def is_larger(data: bytes, most: int) -> bool:
    """Whether it has over `most` numbers, wherever they are: SciPy lists only the outermost."""
    file, order = io.BytesIO(data), "<" if data[126:_HEADER] == b"IM" else ">"
    file.seek(_HEADER)
    return any(total > most for total in accumulate(_sizes(file.read, order)))


def _sizes(read: Callable[[int], bytes], order: str) -> Iterator[int]:
    """The parts of an array follow its tag, so one pass meets the arrays within it as well."""
    expected = 0  # bytes that the last array's own numbers may take
    while len(tag := read(8)) == 8:
        kind, length = struct.unpack(f"{order}II", tag)
        if kind == _COMPRESSED:
            yield from _sizes(_unpacking(read(length)), order)
        elif kind == _MATRIX and length:
            flags, _, _, dimensions = struct.unpack(f"{order}8x4I", read(24))
            shape = struct.unpack(f"{order}{min(dimensions // 4, 64)}I", read(min(dimensions, 256)))
            read(-dimensions % 8)
            expected = 16 * math.prod(shape)
            yield _ARRAY + math.prod(shape) * (_ARRAY if _CELL <= flags & 255 <= _OBJECT else 1)
        elif kind == _MATRIX:
            yield _ARRAY
        else:
            length = 0 if kind >> 16 else length + -length % 8  # a small one is all in its tag
            yield 10 + max(length - expected, 0)
            expected = max(expected - length, 0)
            while length and (piece := read(min(length, _PIECE))):
                length -= len(piece)


def _unpacking(packed: bytes) -> Callable[[int], bytes]:
    unpacker, rest, ready = zlib.decompressobj(), io.BytesIO(packed), bytearray()

    def read(count: int) -> bytes:
        while len(ready) < count and (piece := rest.read(4096)):
            ready.extend(unpacker.decompress(piece))
        found = bytes(ready[:count])
        del ready[:count]
        return found

    return read
