"""`pidlab serve`: Voila, set up to serve the lessons and nothing else."""

import asyncio
import hashlib
import logging
import math
import mimetypes
import os
import signal
import socket
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Any

from jupyter_server.base.handlers import FileFindHandler, JupyterHandler
from jupyter_server.services.kernels.handlers import KernelHandler
from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop, PeriodicCallback
from tornado.web import HTTPError
from traitlets.config import Config
from voila.app import Voila
from voila.shutdown_kernel_handler import VoilaShutdownKernelHandler
from voila.static_file_handler import MultiStaticFileHandler

from pidlab.exercises.progress import FOLDER_VARIABLE, usual_folder
from pidlab.server import addresses
from pidlab.server.forking import Nursery
from pidlab.server.kernels import Kernels, OwnPythonOnly, make_room_for
from pidlab.server.pages import TEMPLATES, FrontDoor, LessonPage, WorkbenchDoor
from pidlab.server.request import PRIVATE_VARIABLE

_DEFAULT_PORT = 8866
_WAKE_UP = 500  # milliseconds
_PAGES = "/voila/render/"
_KERNEL = r"(?P<kernel_id>[\w-]+)"


class _NoLoginForm(JupyterHandler):
    """The link is the only way in."""

    def get_login_url(self) -> str:
        raise HTTPError(403)


class _Door(_NoLoginForm, FrontDoor):
    pass


class _WorkbenchDoor(_NoLoginForm, WorkbenchDoor):
    pass


class _Missing(JupyterHandler):
    def get(self) -> None:
        raise HTTPError(404)


class _Lesson(_NoLoginForm, LessonPage):
    async def render_lesson(self, path: Path) -> None:
        kernels: Kernels = self.settings["kernel_manager"]
        if kernels.in_use >= self.settings["max_lessons"]:
            raise HTTPError(503)
        with kernels.opening():
            await super().render_lesson(path)


class _Socket(KernelWebsocketHandler):
    """Not Voila's own, which hangs the server if a client speaks the older protocol."""

    async def open(self, kernel_id: str) -> None:
        # An answer is several small messages, which TCP would hold back for up to 40 ms.
        self.set_nodelay(True)
        await super().open(kernel_id)

    def on_message(self, ws_message: str | bytes) -> None:
        self.settings["kernel_manager"].note_activity(self.kernel_id)
        super().on_message(ws_message)


class _Course(Voila):
    sockets: list[socket.socket]
    links: list[str]

    def init_settings(self) -> dict[str, Any]:
        errors = TEMPLATES.overlay()
        errors.globals["limit"] = self.tornado_settings["max_lessons"]
        return {**super().init_settings(), "jinja2_env": errors, "voila_jinja2_env": errors}

    def init_handlers(self) -> list[tuple[Any, ...]]:
        """A page needs only its kernel and Voila's scripts, so other routes are left out."""
        return [
            ("/", _Door, {"prefix": _PAGES, "folder": Path(self.root_dir)}),
            ("/workbench/?", _WorkbenchDoor, {"prefix": _PAGES}),
            (f"{_PAGES}(.+)", _Lesson, {"folder": Path(self.root_dir)}),
            (f"/api/kernels/{_KERNEL}", KernelHandler),
            (f"/api/kernels/{_KERNEL}/channels", _Socket),
            (f"/voila/api/shutdown/{_KERNEL}", VoilaShutdownKernelHandler),
            ("/voila/static/(.+)", MultiStaticFileHandler, {"paths": self.static_paths}),
            ("/voila/labextensions/(.+)", FileFindHandler, {"path": self.labextensions_path}),
            (".*", _Missing),
        ]

    def listen(self) -> None:
        listener = HTTPServer(self.app)
        listener.add_sockets(self.sockets)
        self.ioloop = IOLoop.current()
        events = asyncio.get_event_loop()
        for name in (signal.SIGINT, signal.SIGTERM):
            signal.signal(name, lambda *_: events.call_soon_threadsafe(self.ioloop.stop))
        # On Windows, Ctrl-C does not wake a loop that has nothing to do.
        PeriodicCallback(lambda: None, _WAKE_UP).start()
        print(self._welcome(), "Press Ctrl-C to stop.", sep="\n", flush=True)
        if self.open_browser:
            threading.Thread(target=webbrowser.open, args=self.links[:1], daemon=True).start()
        try:
            self.ioloop.start()
        finally:
            for name in (signal.SIGINT, signal.SIGTERM):  # a second Ctrl-C would orphan kernels
                signal.signal(name, signal.SIG_IGN)
            listener.stop()
            # Voila's `stop` begins by deleting the files that a starting kernel has yet to read.
            self.ioloop.run_sync(self.kernel_manager.end_all)
            self.stop()
        print("Stopped.")

    def _welcome(self) -> str:
        if not self.token:
            return f"The course is at {self.links[0]}"
        which = "this link" if len(self.links) == 1 else "the link that is on your class's network"
        limit = f"Up to {self.tornado_settings['max_lessons']} lessons can be open at once."
        return "\n".join([f"Hand out {which}:", *(f"  {link}" for link in self.links), limit])


def serve(
    course_folder: Path,
    host: str,
    port: int | None,
    *,
    token: str | None,
    shared: bool,
    max_lessons: int,
    idle_minutes: float,
    open_browser: bool,
) -> None:
    """Serve until Ctrl-C, on `port` or the next free one."""
    token = addresses.token_for(host, token)
    wanted = _DEFAULT_PORT if port is None else port
    sockets = addresses.bind(host, wanted)
    taken = sockets[0].getsockname()[1]
    if wanted and taken != wanted:
        print(f"Port {wanted} is busy, so pidlab uses {taken}.")
    if (seats := make_room_for(max_lessons)) < max_lessons:
        print(f"This system's limit on open files (ulimit -n) allows only {seats} lessons at once.")
    # The matrices are small: more threads only contend with the other lessons' kernels.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    folder = None if shared or token else usual_folder()
    os.environ[FOLDER_VARIABLE] = str(folder.absolute()) if folder else ""

    os.environ[PRIVATE_VARIABLE] = "" if shared or token else "1"
    # Windows cannot fork, and on macOS the numerical libraries may not bear it.
    Kernels.nursery = Nursery() if sys.platform == "linux" else None
    # Some Windows registries call these plain text, which a browser refuses to use.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    config = Config()
    config.VoilaConfiguration.kernel_spec_manager_class = OwnPythonOnly
    config.VoilaConfiguration.multi_kernel_manager_class = Kernels
    config.KernelManager.transport_encryption = "auto"
    config.KernelManager.autorestart = False  # a new kernel would have no panels
    config.MappingKernelManager.cull_idle_timeout = math.ceil(60 * idle_minutes)
    config.MappingKernelManager.cull_interval = 2
    config.MappingKernelManager.kernel_info_timeout = 300
    course = _Course(
        config=config,
        config_file_paths=[],
        root_dir=str(course_folder),
        token=token,
        open_browser=open_browser,
        log_level=logging.ERROR,
        tornado_settings={
            "max_lessons": seats,
            "allow_remote_access": bool(token),  # else only requests addressed to this computer
        },
    )
    if token:  # students then stay logged in over a restart, for as long as the token holds
        course.cookie_secret = hashlib.sha256(token.encode()).digest()
    course.sockets, course.links = sockets, addresses.links(host, taken, token)
    course.initialize([])
    for name in ("tornado.access", "tornado.general"):  # a student's 404 is no news
        logging.getLogger(name).setLevel(logging.CRITICAL)
    logging.getLogger("tornado.application").setLevel(logging.ERROR)
    if Kernels.nursery:
        Kernels.nursery.wait_until_ready()
    course.start()
