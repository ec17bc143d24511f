"""A static site against `pidlab serve`: what is downloaded, how long it takes, and memory."""

import gzip
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import Browser, Page

from benchmarks import sliders, stage
from tests.commands import build_site

ROUNDS = 3
FIRST, NEXT = stage.LESSONS[1], stage.LESSONS[4]
PANELS = {FIRST: "Robustness", stage.LESSONS[6]: "Cascade", stage.LESSONS[10]: "RelayTest"}


class Host(ThreadingHTTPServer):
    """Like GitHub Pages, it gzips text and lets a browser keep files for ten minutes."""

    sent, bits_per_second, free_at = 0, 0.0, 0.0
    lock = threading.Lock()

    def page(self, name: str) -> str:
        return f"http://127.0.0.1:{self.server_port}/{name.removesuffix('ipynb')}html"


@cache
def _content(path: str) -> tuple[bytes, str]:
    content = Path(path).read_bytes()
    is_text = path.endswith((".js", ".html", ".json", ".svg"))
    return (gzip.compress(content), "gzip") if is_text else (content, "identity")


class _Handler(SimpleHTTPRequestHandler):
    server: Host

    def do_GET(self) -> None:
        host, (content, encoding) = self.server, _content(path := self.translate_path(self.path))
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(path))
        self.send_header("Content-Encoding", encoding)
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Cache-Control", "max-age=600")
        self.end_headers()
        for piece in (content[at : at + 65536] for at in range(0, len(content), 65536)):
            with host.lock:  # all connections share one line
                host.sent += len(piece)
                wait = 8 * len(piece) / host.bits_per_second if host.bits_per_second else 0
                due = host.free_at = max(host.free_at, time.monotonic()) + wait
            time.sleep(max(0, due - time.monotonic()))
            with suppress(ConnectionError):
                self.wfile.write(piece)

    def log_message(self, *_: object) -> None:
        pass


def renderers() -> list[psutil.Process]:
    found = []
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            found += [child] * ("--type=renderer" in " ".join(child.cmdline()))
    return found


@contextmanager
def slowed(times: int) -> Iterator[None]:
    """Our browser's tabs run for one part in `times`. Chromium's own throttle spares workers."""
    is_over = threading.Event()

    def pause_and_go_on() -> None:
        while not is_over.is_set():
            tabs = renderers()
            for _ in range(10):
                for act, share in ((psutil.Process.suspend, times - 1), (psutil.Process.resume, 1)):
                    for tab in tabs:
                        with suppress(psutil.Error):
                            act(tab)
                    time.sleep(0.005 * share)

    (thread := threading.Thread(target=pause_and_go_on)).start()
    try:
        yield
    finally:
        is_over.set()
        thread.join()


def first_use(page: Page, address: str) -> float:
    page.goto(address, wait_until="commit")
    return float(page.evaluate("stopwatch.firstUse()")) / 1000


def two_lessons(browser: Browser, where: Host | stage.Server) -> tuple[float, float, float, float]:
    """Seconds for a first and a next lesson; MB sent for the first, and MB in its tab."""
    with stage.new_page(browser) as page:
        before = getattr(where, "sent", 0)
        first = first_use(page, where.page(FIRST))
        stage.finish_loading(page)
        sent = getattr(where, "sent", 0) - before
        memory = max(tab.memory_full_info().uss for tab in renderers())
        return first, first_use(page, where.page(NEXT)), sent / 1e6, memory / 1e6


def race_sliders(browser: Browser, places: tuple[Host, stage.Server], lesson: str) -> list[float]:
    with stage.new_page(browser) as one, stage.new_page(browser) as other:
        handles = []
        for page, where in zip((one, other), places, strict=True):
            page.goto(where.page(lesson))
            stage.finish_loading(page)
            handles.append(
                sliders.handle_of(page, sliders.panels_of(lesson).index(PANELS[lesson]), 0)
            )
        turns = [[sliders.move(handle) for handle in handles] for _ in range(40)]
    return [median(each) for each in zip(*turns, strict=True)]


def main() -> None:
    def report(name: str, ours: float, theirs: float) -> None:
        print(f"| {name} | {ours:.3g} | {theirs:.3g} | {ours / theirs:.1f} |", flush=True)

    with (
        tempfile.TemporaryDirectory() as folder,
        stage.browser() as browser,
        stage.course() as served,
    ):
        build_site(Path(folder, "site"))
        host = Host(("127.0.0.1", 0), partial(_Handler, directory=f"{folder}/site"))
        threading.Thread(target=host.serve_forever, daemon=True).start()
        print("| | site | served | site ÷ served |\n|---|--:|--:|--:|")
        for how, times, rounds in (("", 1, ROUNDS), (", CPU slowed four times", 4, 1)):
            with slowed(times) if times > 1 else nullcontext():
                runs = [[two_lessons(browser, x) for x in (host, served)] for _ in range(rounds)]
            ours, theirs = (
                [median(x) for x in zip(*each, strict=True)] for each in zip(*runs, strict=True)
            )
            report(f"First panel, first visit{how}, s", ours[0], theirs[0])
            report(f"First panel, next lesson{how}, s", ours[1], theirs[1])
            if times == 1:
                report("The tab's private memory, MB", ours[3], theirs[3])
                downloaded = ours[2]
        for lesson, name in PANELS.items():
            report(f"Slider to curve, {name}, ms", *race_sliders(browser, (host, served), lesson))
        host.bits_per_second = 10e6
        first, following, *_ = two_lessons(browser, host)
        print(f"\nA first lesson downloads {downloaded:.1f} MB.")
        print(
            f"At 10 Mbit/s its first panel takes {first:.1f} s, and the next's {following:.1f} s."
        )
