"""A student without a browser: the requests and kernel messages that a page would send."""

import json
import re
import uuid
from http.cookiejar import CookieJar
from urllib.parse import urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import websocket
from jupyter_server.services.kernels.connection.base import (
    deserialize_msg_from_ws_v1,
    serialize_msg_to_ws_v1,
)


class Student:
    def __init__(self, link, patience=60, is_modern=False):
        """Browsers speak the modern protocol; plain Voila hangs on the older one."""
        self._is_modern = is_modern
        self.link, self.patience = link, patience
        self.host = urlsplit(link).netloc
        assert self.host.startswith("127.0.0.1:")
        self.cookies = CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))
        self.widgets = {}

    def fetch(self, path, **options):
        request = Request(f"http://{self.host}/{path}", **options)
        with self._opener.open(request, timeout=self.patience) as reply:
            return reply.read().decode()

    def open(self, lesson):
        """Ask for the page with the link's token, if it has one."""
        page = self.fetch(f"voila/render/{lesson}?{urlsplit(self.link).query}")
        self.kernel = re.search(r'"kernelId": "(.*?)"', page)[1]
        self.cells = re.findall(r'data-box="(.*?)"', page)
        return self

    def connect(self, kernel=None):
        path = f"api/kernels/{kernel or self.kernel}/channels?session_id={uuid.uuid4()}"
        self.socket = websocket.create_connection(
            f"ws://{self.host}/{path}",
            cookie="; ".join(f"{cookie.name}={cookie.value}" for cookie in self.cookies),
            timeout=self.patience,
            http_no_proxy=["127.0.0.1"],
            subprotocols=["v1.kernel.websocket.jupyter.org"] if self._is_modern else None,
            skip_utf8_validation=True,
        )
        return self._fetch_widgets()

    def send(self, kind, content, channel="shell", metadata=None):
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": "", "version": "5.3"}
        message = {
            "header": header,
            "parent_header": {},
            "metadata": metadata or {},
            "content": content,
        }
        if self._is_modern:
            parts = [json.dumps(part).encode() for part in message.values()]
            self.socket.send_binary(serialize_msg_to_ws_v1(parts, channel))
        else:
            self.socket.send(json.dumps({**message, "channel": channel}))
        return header["msg_id"]

    def ask(self, kind, content):
        """Send a message, and return all that arrives until the kernel has dealt with it."""
        sent, arrived = self.send(kind, content), []
        while True:
            arrived.append(message := self._receive())
            idle = message["content"].get("execution_state") == "idle"
            if idle and message["parent_header"].get("msg_id") == sent:
                return arrived

    def run_cell(self, cell):
        self.ask("comm_msg", {"comm_id": cell, "data": {"method": "custom", "content": {}}})
        for name, state in list(self.widgets.items()):
            if state.get("_view_count") == 0:  # a panel starts its slow work once it is shown
                state["_view_count"] = 1
                self._update(name, _view_count=1)
            if "glossary" in state and not state.get("is_ready"):
                state["is_ready"] = True
                ready = {"method": "custom", "content": {"do": "ready"}}
                self.ask("comm_msg", {"comm_id": name, "data": ready})

    def _fetch_widgets(self):
        """As a page does on connecting."""
        comm = uuid.uuid4().hex
        opening = {"comm_id": comm, "target_name": "jupyter.widget.control", "data": {}}
        self.send("comm_open", opening, metadata={"version": "1.0.0"})
        for message in self.ask(
            "comm_msg", {"comm_id": comm, "data": {"method": "request_states"}}
        ):
            found = message["content"].get("data", {}).get("states", {})
            self.widgets |= {name: each["state"] for name, each in found.items()}
        assert self.widgets, "the kernel did not give its widgets in one piece"
        return self

    def ask_the_rig(self, **request):
        """Return whether samples came back."""
        rig = next(x for x, state in self.widgets.items() if "scene" in state)
        arrived = self.ask(
            "comm_msg", {"comm_id": rig, "data": {"method": "custom", "content": request}}
        )
        return any("run" in m["content"].get("data", {}).get("content", {}) for m in arrived)

    @property
    def sliders(self):
        return [name for name, state in self.widgets.items() if "readout" in state]

    def slide(self, slider, share):
        """Return whether the kernel answered with a new curve."""
        arrived = self._update(slider, value=round(share * self.widgets[slider]["max"]))
        data = [message["content"].get("data", {}) for message in arrived]
        data += [part[1] for each in data for part in each.get("content", {}).get("parcel", ())]
        return any("y" in each.get("state", {}) for each in data)

    def leave(self):
        xsrf = next(cookie.value for cookie in self.cookies if cookie.name == "_xsrf")
        self.fetch(f"voila/api/shutdown/{self.kernel}", data=f"_xsrf={xsrf}".encode())
        if hasattr(self, "socket"):
            self.socket.shutdown()

    def _update(self, widget, **state):
        data = {"method": "update", "state": state}
        return self.ask("comm_msg", {"comm_id": widget, "data": data})

    def _receive(self):
        kind, data = self.socket.recv_data()
        if self._is_modern:
            header, parent, _, content = map(json.loads, deserialize_msg_from_ws_v1(data)[1][:4])
            message = {"msg_type": header["msg_type"], "parent_header": parent, "content": content}
        elif kind == websocket.ABNF.OPCODE_BINARY:  # a count, the parts' offsets, the parts
            start, end = (int.from_bytes(data[at : at + 4]) for at in (4, 8))
            message = json.loads(data[start:end])
        else:
            message = json.loads(data)
        content = message["content"]
        if message["msg_type"] == "comm_open":
            self.widgets[content["comm_id"]] = content["data"]["state"]
        elif content.get("data", {}).get("method") == "update":
            self.widgets.get(content["comm_id"], {}).update(content["data"]["state"])
        return message
