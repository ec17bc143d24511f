"""`pidlab serve` with a token, on the loopback address."""

import os
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from urllib.error import HTTPError

import psutil
import pytest
from websocket import WebSocketBadStatusException

from pidlab import PidlabError
from pidlab.server import addresses
from pidlab.support.folders import lessons_folder
from tests.commands import eventually, is_alive, running
from tests.students import Student

LESSON, TOKEN = "02-robustness.ipynb", "room-twelve-a"
SERVE = ("--no-browser", "--port", "0", "--token", TOKEN)


def refusal(student, path, **options):
    with pytest.raises(HTTPError) as refused:
        student.fetch(path, **options)
    return refused.value.code, refused.value.read().decode()


def test_the_token_opens_the_lessons_and_nothing_else(tmp_path):
    with running(tmp_path, *SERVE) as server:
        assert server.address.endswith(f"/?token={TOKEN}")
        stranger, student = Student(server.address.partition("?")[0]), Student(server.address)
        for path in ("", "?token=room-twelve-b", f"voila/render/{LESSON}"):
            code, page = refusal(stranger, path)
            assert code == 403
            assert "needs its link" in page
        assert not server.kernels

        student.open(LESSON).connect()
        assert refusal(stranger, f"api/kernels/{student.kernel}")[0] == 403
        assert refusal(stranger, f"api/kernels/{student.kernel}", method="DELETE")[0] == 403
        assert refusal(stranger, f"voila/api/shutdown/{student.kernel}", data=b"")[0] == 403
        with pytest.raises(WebSocketBadStatusException, match="403"):
            stranger.connect(student.kernel)

        written = tmp_path / "written"
        code = f"open({str(written)!r}, 'w').close()"
        for channel in ("shell", "control"):
            student.send("execute_request", {"code": code, "silent": False}, channel)
        student.ask(
            "comm_msg",
            {"comm_id": "cell-0", "data": {"method": "custom", "content": {"answers": code}}},
        )
        assert student.slide(student.sliders[0], 0.9)  # so the kernel is past those messages
        assert not written.exists()

        assert (lessons_folder().parent / "pyproject.toml").is_file()
        for route in ("render", "files", "api/contents", "static", "labextensions", "templates"):
            for path in (
                "../pyproject.toml",
                "..%2fdocs%2fscreenshot.png",
                written.parent / "output.txt",
            ):
                assert refusal(student, f"voila/{route}/{path}")[0] in (403, 404)
        for path in ("api/kernels", "api/contents", "voila/api/contents", "voila/tree", "login"):
            assert refusal(student, path)[0] == 404
        assert server.kernels == {student.kernel}
        assert not (tmp_path / "progress").exists()


def test_a_crowd_fills_the_seats_and_no_more_and_leaves_no_kernel(tmp_path):
    def attend(student):
        try:
            student.open(LESSON).connect().run_cell("cell-0")
        except HTTPError as error:
            return error.code, "Every seat is taken" in error.read().decode()
        return 200, student.slide(student.sliders[0], 0.9)

    with running(tmp_path, *SERVE, "--max-lessons", "2") as server, ThreadPoolExecutor(4) as pool:
        students = [Student(server.address) for _ in range(4)]
        outcomes = sorted(zip(pool.map(attend, students), range(4), strict=True))
        assert [outcome for outcome, _ in outcomes] == 2 * [(200, True)] + 2 * [(503, True)]
        first, second, waiting, _ = (students[index] for _, index in outcomes)
        first.leave()
        waiting.open(LESSON).leave()
        second.leave()
        eventually(lambda: not server.kernels and not server.kernel_processes, seconds=20)
        assert "Traceback" not in server.output


def test_pages_that_close_at_any_moment_leave_no_word_in_the_terminal(tmp_path):
    def glance(number):
        student = Student(server.address).open("index.ipynb")
        if number % 2:
            student.connect().run_cell("cell-0")
        student.leave()

    with running(tmp_path, *SERVE) as server, ThreadPoolExecutor(6) as pool:
        list(pool.map(glance, range(18)))
        eventually(lambda: not server.kernels and not server.kernel_processes)
    assert server.output.endswith("Press Ctrl-C to stop.\nStopped.\n")


def test_idle_and_abandoned_kernels_end_and_a_used_one_lives(tmp_path):
    with running(tmp_path, *SERVE, "--idle-minutes", "0.1") as server:
        busy, idle, gone = (Student(server.address) for _ in range(3))

        def only_the_busy_one_is_left():
            busy.run_cell("cell-0")
            return server.kernels == {busy.kernel}

        idle.open(LESSON).connect()
        gone.open(LESSON)
        busy.open(LESSON).connect()
        eventually(only_the_busy_one_is_left, seconds=30)
        assert refusal(idle, f"api/kernels/{idle.kernel}")[0] == 404
        eventually(lambda: len(server.kernel_processes) == 1, seconds=10)


def test_no_process_outlives_a_server_that_is_killed(tmp_path):
    with running(tmp_path, *SERVE) as server:
        for _ in range(2):
            Student(server.address).open(LESSON).connect().run_cell("cell-0")
        _, *others = server.processes
        assert len(others) >= 2
        server.process.kill()
        eventually(lambda: not any(map(is_alive, others)), seconds=10)


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
def test_ctrl_c_while_kernels_start_ends_them_without_a_traceback(tmp_path):
    with running(tmp_path, *SERVE) as server, ThreadPoolExecutor(6) as pool:
        *_, leaving = pool.map(lambda _: Student(server.address).open(LESSON), range(6))
        _, *others = server.processes
        pool.submit(leaving.leave)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == 0
        eventually(lambda: not any(map(is_alive, others)), seconds=10)
        assert "Traceback" not in server.output
        assert not list(tmp_path.glob("voila_*"))


@pytest.mark.skipif(sys.platform != "linux", reason="only there are kernels forked")
def test_kernels_are_launched_as_usual_once_the_nursery_has_died(tmp_path):
    with running(tmp_path, *SERVE) as server:
        _, nursery = server.processes
        nursery.kill()
        eventually(lambda: not is_alive(nursery))
        student = Student(server.address).open(LESSON).connect()
        student.run_cell("cell-0")
        assert student.slide(student.sliders[0], 0.9)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "192.0.2.7", "lecture-hall", ""])
def test_off_the_loopback_address_there_is_always_a_token(host):
    first, second = addresses.token_for(host, None), addresses.token_for(host, None)
    assert len(first) == 16
    assert first != second
    for weak in ("", "1234", "twelve letters"):
        with pytest.raises(PidlabError, match="at least 12"):
            addresses.token_for(host, weak)


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "::1"])
def test_this_computer_needs_no_token(host):
    assert addresses.token_for(host, None) == ""


def test_the_links_name_the_addresses_that_a_class_can_reach(monkeypatch):
    four, six = socket.AF_INET, socket.AF_INET6
    own = {"127.0.0.1": four, "192.0.2.7": four, "169.254.0.9": four, "2001:db8::7": six}
    card = [SimpleNamespace(address=address, family=family) for address, family in own.items()]
    monkeypatch.setattr("psutil.net_if_addrs", lambda: {"card": card})
    assert addresses.links("0.0.0.0", 80, "t") == ["http://192.0.2.7:80/?token=t"]
    assert addresses.links("::", 80, "t") == ["http://[2001:db8::7]:80/?token=t"]
    assert addresses.links("localhost", 80, "") == ["http://localhost:80/"]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such limit")
@pytest.mark.parametrize(("hard", "seats"), [(4096, 40), (256, 6)])
def test_the_limit_on_open_files_is_raised_or_the_seats_are_fewer(tmp_path, hard, seats):
    limited = (
        f"import resource, runpy; resource.setrlimit(resource.RLIMIT_NOFILE, (256, {hard})); "
        "runpy.run_module('pidlab', run_name='__main__')"
    )
    with running(tmp_path, *SERVE, program=(sys.executable, "-c", limited)) as server:
        assert f"Up to {seats} lessons" in server.output
        process = psutil.Process(server.process.pid)
        idle = process.num_fds()
        Student(server.address).open(LESSON).connect().run_cell("cell-0")
        assert process.num_fds() - idle <= 32  # what the server allows for a page
        assert idle <= 64
        if hasattr(process, "rlimit"):
            assert process.rlimit(psutil.RLIMIT_NOFILE)[0] == hard
