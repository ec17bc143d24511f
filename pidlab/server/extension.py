"""The course at /course/ of any Jupyter server: on JupyterHub, on Binder, beside JupyterLab."""

import os
from pathlib import Path
from typing import Any

from jupyter_server.utils import url_path_join

from pidlab.exercises.progress import FOLDER_VARIABLE, own_folder
from pidlab.server.pages import FrontDoor, LessonPage, WorkbenchDoor
from pidlab.server.request import PRIVATE_VARIABLE
from pidlab.support.folders import COURSE_VARIABLE, course_folder, lessons_folder


def _load_jupyter_server_extension(server: Any) -> None:
    """Voila's own extension serves the scripts that the pages need."""
    # A Jupyter server has one user, so their answers may stay in their home folder.
    os.environ.setdefault(FOLDER_VARIABLE, str(own_folder()))
    os.environ.setdefault(PRIVATE_VARIABLE, "1")
    prefix = url_path_join(server.base_url, "course")
    own = os.environ.get(COURSE_VARIABLE)
    course = {"folder": course_folder(Path(own)) if own else lessons_folder()}
    routes = [
        (f"{prefix}/?", FrontDoor, {"prefix": prefix, **course}),
        (f"{prefix}/workbench/?", WorkbenchDoor, {"prefix": prefix}),
        (f"{prefix}/(.+)", LessonPage, course),
    ]
    server.web_app.add_handlers(".*$", routes)
