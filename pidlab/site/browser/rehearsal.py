"""While a site is built: import all that a page may, and save the files that it took."""

import marshal
import pkgutil
import sys
import zipfile
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path

import pidlab
from pidlab.site.browser.widgets import import_lightly

# Imported on first use, by us or by a library.
_ON_USE = (
    "IPython.core.formatters",
    "concurrent.futures.thread",
    "encodings.cp437",
    "encodings.utf_8_sig",
    "numpy.fft",
    "numpy.ma",
    "numpy.polynomial",
    "numpy.random",
    "numpy.rec",
    "numpy.strings",
    "importlib.readers",
    "importlib.resources._adapters",
    "_strptime",
)


def save(sources: str, library: str, archive: str) -> None:
    """`sources` is a folder that mirrors the browser's file system."""
    opened: set[str] = set()  # bqplot, for one, reads data as it is imported
    sys.addaudithook(lambda event, what: opened.add(str(what[0])) if event == "open" else None)
    import_lightly()
    for name in (*_ON_USE, *(x.name for x in pkgutil.walk_packages(pidlab.__path__, "pidlab."))):
        import_module(name)
    standard = next(path for path in sys.path if path.endswith(".zip"))
    files = {getattr(module, "__file__", None) or "" for module in list(sys.modules.values())}
    places = {x.replace(standard, library).removeprefix(f"{sources}/") for x in files | opened}
    with zipfile.ZipFile(archive, "w") as compiled:
        compiled.comment = " ".join([*sys.builtin_module_names, "js"]).encode()
        for place in sorted(x for x in places if x[:1] != "/" and Path(sources, x).is_file()):
            content = Path(sources, place).read_bytes()
            if place.endswith(".py"):
                code = compile(content, f"/{place}", "exec", dont_inherit=True)
                place, content = f"{place}c", MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
            compiled.writestr(place, content)
