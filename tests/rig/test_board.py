"""The failsafe, against a stand-in board on a pseudo-terminal."""

import itertools
import math
import signal
import subprocess
import sys
from dataclasses import replace

import numpy as np
import psutil
import pytest

from pidlab import PidlabError
from pidlab.rig.board import Board, RealRun, _apart_from_the_terminal, ports
from pidlab.rig.live import InputStep, LiveLoop, Orders
from pidlab.rig.tclab import TcLab
from tests.commands import eventually, is_alive
from tests.rig.stand_in import StandIn, late

pytestmark = pytest.mark.slow
OFF, UNSURE = "The heaters are off.", "may still be on"


@pytest.fixture
def stand_in(monkeypatch):
    board = StandIn()
    monkeypatch.setenv("PIDLAB_PORT", board.port)
    monkeypatch.setattr("serial.tools.list_ports.comports", list)
    yield board
    board.unplug()


def heating(stand_in, power=40, is_watched=True, **limits):
    board = replace(Board(stand_in.port, sample_time=0.02, patience=0.4), **limits)
    loop, runs = LiveLoop(board, Orders(InputStep(0, power), 600)), []
    runs.append(RealRun(board, loop, lambda: is_watched and runs and runs[0].heard()))
    # Not `is_heating`, which a busy machine could miss before a short limit ends the run.
    eventually(lambda: f"Q1 {power:.2f}" in stand_in.commands and loop.rows)
    return runs[0], loop


def keeper_of(stand_in):
    """Ours, since no other names this pseudo-terminal."""
    (keeper,) = (
        process
        for process in psutil.process_iter(["cmdline"])
        if (words := process.info["cmdline"] or [])[1:4] == ["-P", "-m", "pidlab.rig.keeper"]
        and f'"{stand_in.port}"' in words[-1]
    )
    return keeper


def test_a_run_keeps_real_time_and_ends_with_both_heaters_off(stand_in):
    stand_in.power["Q2"] = 80  # from whoever had it before
    run, loop = heating(stand_in)
    eventually(lambda: stand_in.power == {"Q1": 40, "Q2": 0})
    loop.orders = loop.orders._replace(duration=loop.time + 0.3)
    assert eventually(lambda: run.ending) == OFF
    assert not stand_in.is_heating
    assert set(loop.signals.y) == {21}
    assert np.diff(loop.signals.t).min() > 0.019


def test_firmware_that_echoes_whole_numbers_is_borne(stand_in):
    stand_in.spoil = lambda command, reply: b"30\r\n" if command == "Q1 30.75" else reply
    run, loop = heating(stand_in, power=30.75)
    eventually(lambda: len(loop.rows) > 5)
    loop.orders = loop.orders._replace(duration=loop.time + 0.1)
    assert eventually(lambda: run.ending) == OFF


def test_on_windows_the_keeper_has_a_console_of_its_own(monkeypatch):
    flags = {"CREATE_NO_WINDOW": 0x08000000, "CREATE_NEW_PROCESS_GROUP": 0x200}
    for name, flag in flags.items():
        monkeypatch.setattr(subprocess, name, flag, raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    assert _apart_from_the_terminal() == {"creationflags": sum(flags.values())}


def test_stop(stand_in):
    run, _ = heating(stand_in)
    run.stop("Stopped.")
    assert eventually(lambda: run.ending) == f"Stopped. {OFF}"
    assert not stand_in.is_heating


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"longest": 0.6}, "limit of 0.01 minutes"),
        ({"silence": 1.0, "is_watched": False}, "page stopped answering"),
        ({"stalled": 0.6, "power": 100}, "power supply in?"),
    ],
)
def test_each_limit_in_time(stand_in, options, words):
    run, _ = heating(stand_in, **options)
    assert words in eventually(lambda: run.ending)
    assert not stand_in.is_heating


def test_too_hot(stand_in):
    stand_in.temperature = 69
    run, _ = heating(stand_in)
    stand_in.temperature = 70.3
    assert eventually(lambda: run.ending) == f"The board passed its limit of 70 °C. {OFF}"
    assert not stand_in.is_heating


@pytest.mark.parametrize(
    "reply", [b"", b"\r\n", b"21.3", b"nan\r\n", b"\xff\x00<b>\r\n", b"-50.0\r\n", b"45.0\r\n"]
)
def test_readings_that_stop_making_sense(stand_in, reply):
    run, loop = heating(stand_in)
    stand_in.spoil = lambda command, good: reply if command == "T1" else good
    assert eventually(lambda: run.ending).endswith(OFF)
    assert "no sense" in run.ending or "stopped answering" in run.ending
    assert not stand_in.is_heating
    assert set(loop.signals.y) == {21}


def test_a_board_that_obeys_but_does_not_answer_is_told_to_stop_and_not_trusted(stand_in):
    run, _ = heating(stand_in)
    stand_in.spoil = lambda *_: b""
    assert UNSURE in eventually(lambda: run.ending)
    assert not stand_in.is_heating


def test_slow_empty_and_garbled_replies_now_and_then_are_borne(stand_in):
    run, loop = heating(stand_in)
    faults = [late(0.1), lambda *_: b"\r\n", late(0), lambda *_: b"2\xe91\r\n", late(0), late(0.5)]
    turns = itertools.cycle([*faults, *[late(0)] * 3])
    stand_in.spoil = lambda *said: next(turns)(*said)
    count = len(loop.rows)
    eventually(lambda: len(loop.rows) > count + 8 or run.ending)
    assert run.ending is None
    assert set(loop.signals.y) == {21}
    assert np.diff(loop.signals.t).max() > 0.3  # the record tells of the wait
    run.stop("")
    eventually(lambda: run.ending)
    assert not stand_in.is_heating


def test_an_unplugged_cable_gives_a_sentence_and_keeps_the_record(stand_in):
    run, loop = heating(stand_in)
    stand_in.unplug()
    assert "cable" in eventually(lambda: run.ending)
    assert UNSURE in run.ending
    assert loop.rows


@pytest.mark.parametrize("value", [math.nan, math.inf])
def test_nothing_that_is_not_finite_is_sent(stand_in, value):
    run, loop = heating(stand_in)
    loop.hand, loop.orders = value, Orders(InputStep(0, value), 600)
    assert eventually(lambda: run.ending).endswith(OFF)
    lab = TcLab(stand_in.port, 0.4)
    with pytest.raises(PidlabError, match="0 to 100"):
        lab.heat(value)
    lab.close()
    assert {x for x in stand_in.commands if x[0] == "Q"} == {"Q1 0.00", "Q2 0.00", "Q1 40.00"}


@pytest.mark.filterwarnings("ignore::pytest.PytestUnhandledThreadExceptionWarning")
def test_a_fault_in_our_own_code(stand_in):
    run, loop = heating(stand_in)
    loop.orders = loop.orders._replace(duration=None)
    assert eventually(lambda: run.ending) == f"The run ended with an error. {OFF}"
    assert not stand_in.is_heating


@pytest.mark.parametrize("fate", ["SIGKILL", "SIGSTOP"])
def test_a_kernel_that_is_killed_or_hangs(stand_in, fate):
    script = f"""
import time
from pidlab.rig.board import *
from pidlab.rig.live import *
board = Board({stand_in.port!r}, sample_time=0.02, silence=1)
run = RealRun(board, LiveLoop(board, Orders(InputStep(0, 40), 600)), lambda: run.heard())
time.sleep(60)
"""
    with subprocess.Popen([sys.executable, "-c", script]) as kernel:
        try:
            eventually(lambda: stand_in.is_heating)
            assert psutil.Process(kernel.pid).children(recursive=True)[1:] == []
            keeper = keeper_of(stand_in)
            kernel.send_signal(getattr(signal, fate))
            eventually(lambda: not stand_in.is_heating, 10)
        finally:
            kernel.kill()
    eventually(lambda: not is_alive(keeper))


@pytest.mark.parametrize(("fate", "words"), [("SIGTERM", OFF), ("SIGKILL", UNSURE)])
def test_only_a_killed_keeper_leaves_the_heater_on_and_the_page_says_so(stand_in, fate, words):
    run, _ = heating(stand_in)
    keeper_of(stand_in).send_signal(getattr(signal, fate))
    assert words in eventually(lambda: run.ending)
    assert stand_in.is_heating == (fate == "SIGKILL")


def test_another_device_is_only_asked_its_version(stand_in):
    stand_in.spoil = lambda *_: b"ok\r\n"
    board = Board(stand_in.port)
    run = RealRun(board, LiveLoop(board, Orders(None, 9)), list)
    assert "does not answer as a TCLab" in eventually(lambda: run.ending)
    assert set(stand_in.commands) == {"VER"}


def test_a_second_run_cannot_share_the_port(stand_in):
    run, loop = heating(stand_in)
    second = RealRun(loop.equipment, LiveLoop(loop.equipment, Orders(None, 9)), list)
    assert "cannot be opened" in eventually(lambda: second.ending)
    assert run.ending is None
    run.stop("")
    eventually(lambda: run.ending)


@pytest.mark.parametrize(
    ("environment", "is_offered"),
    [
        ({}, True),
        ({"VOILA_REQUEST_URL": "http://127.0.0.1/x", "PIDLAB_ONE_USER": "1"}, True),
        ({"VOILA_REQUEST_URL": "http://127.0.0.1/x"}, False),
        ({"JUPYTERHUB_USER": "a", "PIDLAB_ONE_USER": "1"}, False),
    ],
)
def test_a_shared_server_offers_no_port(stand_in, monkeypatch, environment, is_offered):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert list(ports()) == ([stand_in.port] if is_offered else [])
    if not is_offered:
        with pytest.raises(PidlabError, match="no port"):
            heating(stand_in)
    assert stand_in.commands == []
