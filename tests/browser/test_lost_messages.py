"""A page whose messages are lost, or whose computer is slow."""

import re

from playwright.sync_api import expect

from tests.browser.pages import assert_a_slider_moves_a_curve, assert_it_runs, open_lesson

LESSON = "01-pid-by-hand.ipynb"


def lose(page, is_lost):
    def pass_on(receiver):
        def relay(message):
            if not is_lost(message if isinstance(message, bytes) else message.encode()):
                receiver.send(message)

        return relay

    def connect(socket):
        server = socket.connect_to_server()
        socket.on_message(pass_on(server))
        server.on_message(pass_on(socket))

    page.route_web_socket("**/channels*", connect)


def test_whatever_is_lost_once_is_asked_for_again(page, served):
    doomed = [
        [b"request_states"],
        [b"comm_info_request"],  # the widget manager's own second try
        [b"cell-1", b"custom"],
        [b"cell-2", b'"done"'],
        [b"cell-3", b"children", b'"update"', b"IPY_MODEL", b"comm_msg"],
    ]

    def is_lost(message):
        if doomed and all(part in message for part in doomed[0]):
            return doomed.pop(0)
        return False

    lose(page, is_lost)
    page.goto(f"{served.address}voila/render/{LESSON}")
    for count in range(4):  # each loss is a wait of its own
        expect(page.locator(".course-slot").nth(count)).not_to_have_attribute("aria-busy", "true")
    assert doomed == []
    expect(page.locator(".pidlab-panel")).to_have_count(7)
    expect(page.locator("[aria-busy]")).to_have_count(0)
    expect(page.get_by_role("alert")).to_be_hidden()


def test_what_never_arrives_is_reported(page, served):
    lose(page, lambda message: b"cell-1" in message and b"custom" in message)
    page.goto(f"{served.address}voila/render/{LESSON}")
    expect(page.get_by_role("alert")).to_contain_text("has not arrived")
    expect(page.get_by_role("button", name="Reload")).to_be_visible()


def test_a_busy_browser_still_finds_the_widgets_that_came_meanwhile(page, served):
    """The widget manager looks every 0.1 s for 2 s, and not once more after its last nap."""
    page.add_init_script("""
        const later = setTimeout;
        setTimeout = (work, wait, ...rest) => later(work, wait === 100 ? 3500 : wait, ...rest);
        const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (data) { later(() => send.call(this, data), 400); };
    """)
    page.goto(f"{served.address}workbench")
    expect(page.locator(".pidlab-panel")).to_be_visible()


def test_widgets_whose_scripts_were_slow_to_load_still_hear_their_kernel(page, served):
    page.add_init_script("""
        const timeout = AbortSignal.timeout;
        AbortSignal.timeout = (wait) => timeout(wait === 2000 ? 0 : wait);
    """)
    panels = open_lesson(page, served, LESSON)
    assert_it_runs(page, panels.first)
    assert_a_slider_moves_a_curve(page, panels.nth(2))


def test_sliders_still_work_if_ipywidgets_renames_its_private_handler(page, served):
    renamed = []

    def rename(route):
        response = route.fetch()
        renamed.append("_handle_comm_msg" in response.text())
        route.fulfill(response=response, body=response.text().replace("_handle_comm_msg", "_other"))

    page.route(re.compile(r"\.js(\?|$)"), rename)
    assert_a_slider_moves_a_curve(page, open_lesson(page, served, "workbench.ipynb").first)
    assert any(renamed)
