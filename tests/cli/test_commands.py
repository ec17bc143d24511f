import os
import re
import signal
import socket
import sys
from urllib.error import HTTPError
from urllib.parse import urljoin
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from pidlab.cli import main
from tests.commands import eventually, running

fetch = build_opener(ProxyHandler({})).open


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
def test_it_steps_past_a_busy_port_opens_the_front_page_and_stops_on_ctrl_c(tmp_path):
    opened, browser = tmp_path / "opened.txt", tmp_path / "browser.py"
    browser.write_text(f"import sys; open({str(opened)!r}, 'w').write(sys.argv[1])")
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with running(
            tmp_path, "--port", str(port), BROWSER=f"{sys.executable} {browser} %s"
        ) as server:
            assert f"Port {port} is busy" in server.output
            eventually(lambda: opened.exists() and opened.read_text() == server.address)
            page = fetch(server.address)
            assert page.url.endswith("/voila/render/index.ipynb")
            assert "learn to tune a PID controller" in page.read().decode()

            with pytest.raises(HTTPError, match="404") as missing:
                fetch(server.address + "voila/render/nothing.ipynb")
            assert "front page" in missing.value.read().decode()
            with pytest.raises(HTTPError, match="403"):
                fetch(
                    Request(server.address + "voila/render/index.ipynb", headers={"Host": "a.test"})
                )

            assert len(server.kernels) == 1
            server.process.send_signal(signal.SIGINT)
            assert server.process.wait(30) == 0
            assert not server.kernels
            assert server.output.endswith("Stopped.\n")
            assert "Traceback" not in server.output


@pytest.mark.parametrize(
    ("option", "value", "words"),
    [
        ("--port", "70000", "up to 65535"),
        ("--max-lessons", "0", "above zero"),
        ("--idle-minutes", "nan", "above zero"),
        ("--idle-minutes", "soon", "above zero"),
    ],
)
def test_a_bad_option_is_named(capsys, option, value, words):
    with pytest.raises(SystemExit):
        main(["serve", option, value])
    assert words in capsys.readouterr().err


@pytest.mark.slow
def test_scripts_are_served_as_scripts_whatever_the_system_calls_them(tmp_path):
    misled = (
        "import mimetypes, sys; from pidlab.cli import main; "
        "mimetypes.add_type('text/plain', '.js'); main(sys.argv[1:])"
    )
    program = sys.executable, "-c", misled
    with running(tmp_path, "--no-browser", "--port", "0", program=program) as server:
        with fetch(server.address) as page:
            script = re.search(r'src="([^"]*\.js)[?"]', page.read().decode())[1]
        with fetch(urljoin(server.address, script)) as reply:
            assert "javascript" in reply.headers["Content-Type"]
