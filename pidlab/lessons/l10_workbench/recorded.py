"""Lesson 8's panel, as the way from a step test to the workbench."""

from collections.abc import Callable
from functools import partial

from pidlab import PidlabError
from pidlab.kit import widgets
from pidlab.lessons.l08_step_test.own_record import StepTest
from pidlab.methods import Recommendation


class RecordLoader(StepTest):
    """`close` gets the file's name and its recommendation, or None if the reader turns back."""

    steps = ()

    def __init__(self, close: Callable[[str, Recommendation | None], None]) -> None:
        self._close = close
        super().__init__()

    def arrange(self, layout: widgets.Layout) -> None:
        super().arrange(layout)
        use = widgets.push_button(
            "Use this model", "Compare every method on it", partial(layout.guard, self._use)
        )
        use.button_style = "info"
        back = widgets.push_button("Back", "Keep the old plant", partial(self._close, "", None))
        layout.buttons.children = [use, back, *layout.buttons.children[1:]]

    def _use(self) -> None:
        if not self.recommendation or not self.recommendation.design:
            raise PidlabError("There is no model to use yet.")
        self._close(str(self.knobs["record"]), self.recommendation)
