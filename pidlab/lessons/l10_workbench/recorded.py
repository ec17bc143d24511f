"""Lesson 8's panel, as the way from a step test to the workbench."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from html import escape

from pidlab import PID, PidlabError
from pidlab.helpers import BY_HAND
from pidlab.kit import Group, Html, NumberField, TextField, markup, widgets
from pidlab.lessons.l08_step_test.own_record import StepTest
from pidlab.methods import Recommendation


class _RecordName(TextField):
    def checked(self, value: object) -> str:
        return str(value)[:200]

    def describe(self) -> str:
        return f"{self.meaning}: its name, or '' for none."


class Origin(Group):
    """Of a plant that was fitted. These are unseen knobs, so that every saved state has them."""

    def __init__(self) -> None:
        self.fitted_to = _RecordName("the record to which the plant was fitted")
        self.fitted_kc = NumberField("Kc of that record's PI")
        self.fitted_ti = NumberField("Ti of that record's PI")
        for control in vars(self).values():
            control.visible = False

    def forget(self) -> None:
        for control in vars(self).values():
            control.value = ""

    @property
    def pi(self) -> PID | None:
        kc, ti = self.fitted_kc.value, self.fitted_ti.value
        return PID(kc, ti) if self.fitted_to.value and kc and ti else None

    def advice(self, pi: PID, by_hand: PID) -> Html:
        words = Html(f"<b>{escape(f'Fitted to {self.fitted_to.value}: take the {pi}')}</b>")
        words += markup.text(
            f"{', the row “by hand”' * (replace(by_hand, n=pi.n) == pi)}. It allows for the "
            f"record's doubt. The "
            "other rows take the model as exact, and may be far too bold. "
        )
        knobs = {"kc": pi.kc, "ti": pi.ti, "td": 0, "beta": 1}
        return words + markup.action("Take it away", take=BY_HAND, lower="take away", **knobs)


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
