"""Plain Voila, with the one advantage of pidlab's server that is a mere setting: TCP_NODELAY."""

from tornado.websocket import WebSocketProtocol13
from voila.app import main

accept = WebSocketProtocol13._receive_frame_loop


async def accept_without_delay(socket: WebSocketProtocol13) -> None:
    socket.set_nodelay(True)
    await accept(socket)


WebSocketProtocol13._receive_frame_loop = accept_without_delay
main()
