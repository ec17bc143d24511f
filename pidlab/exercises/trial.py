"""A code exercise that is typed into a page. Only the writer's own browser ever runs it."""

import base64
import io
import json
import linecache
import pickle
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from types import FunctionType
from typing import Any

from pidlab.exercises.code import Code
from pidlab.support.blame import in_one_line, own_lines
from pidlab.support.errors import PidlabError

_FILE, _MOST_PRINTED = "your code", 4000


class _Printed(io.StringIO):
    def write(self, text: str) -> int:
        return super().write(text[: max(0, _MOST_PRINTED - self.tell())])


def task_of(question: Code, function: str) -> str:
    """All that a trial needs, for another interpreter. It holds no right answer."""
    cases = [dict(case) for case in question.cases]
    return base64.b64encode(pickle.dumps((function, cases, list(question.results)))).decode()


def outcome_of(source: str, task: str) -> str:
    """As JSON: what it printed, and its results or else why there are none."""
    name, cases, results = pickle.loads(base64.b64decode(task))
    found: dict[str, object] = {}
    with redirect_stdout(printed := _Printed()), redirect_stderr(printed):
        try:
            function = _defined(source.expandtabs(4), name)
            question = Code(text="", cases=cases, rule=function, results=results)
            found["results"] = question.results_of(function)
        except PidlabError as error:
            lines = own_lines(error.__cause__ or error)
            found["failure"] = (
                f"{str(error).removesuffix('.')}; in {lines[-1]}" if lines else str(error)
            )
        except (Exception, SystemExit) as error:
            found["failure"] = in_one_line(error)
    return json.dumps(found | {"printed": printed.getvalue()})


def _defined(source: str, name: str) -> Callable[..., Any]:
    """The function of that name, or else the last that the source defines."""
    linecache.cache[_FILE] = len(source), None, source.splitlines(keepends=True), _FILE
    names: dict[str, Any] = {"__name__": "__main__"}
    exec(compile(source, _FILE, "exec"), names)
    own = [x for x in names.values() if isinstance(x, FunctionType) and x.__globals__ is names]
    if not callable(function := names.get(name, own[-1] if own else None)):
        raise PidlabError(f"Your code has no function yet. Begin it with: def {name}(…):")
    return function  # type: ignore[no-any-return]
