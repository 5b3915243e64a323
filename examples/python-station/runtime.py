"""What any station needs around it: links to its peers, a history file and Inspect."""

import asyncio
import json
import os
import signal
import sys
import time
from collections.abc import Awaitable, Callable
from typing import Any, Protocol

import grpc

from cellbed.v1 import node_pb2 as pb

PROTOCOL_VERSION = 1
HISTORY_VERSION = 1
REDIAL_SECONDS = 0.25
HELLO_SECONDS = 3
MOST_QUEUED = 10_000

# A silent link must be down within 5 s, and our peers' pings must be welcome.
GRPC_OPTIONS = [
    ("grpc.keepalive_time_ms", 2000),
    ("grpc.keepalive_timeout_ms", 3000),
    ("grpc.http2.max_pings_without_data", 0),
    ("grpc.http2.max_ping_strikes", 0),
    ("grpc.enable_http_proxy", 0),
    ("grpc.use_local_subchannel_pool", 1),
]


class Node(Protocol):
    def on_link_up(self, peer: str) -> None: ...

    def on_link_down(self, peer: str) -> None: ...

    def on_message(self, peer: str, message: pb.Message) -> None: ...

    def status(self) -> pb.Status: ...


class Runtime:
    node: Node

    def __init__(self) -> None:
        self.cell = int(os.environ["CELLBED_CELL"])
        self.address = os.environ["CELLBED_LISTEN"]
        self.name = f"station-{self.cell}"
        self.links: dict[str, asyncio.Queue[pb.Message]] = {}
        self.diallers: dict[str, tuple[str, asyncio.Task[None]]] = {}
        # Line buffering: an event is with the kernel before we act on it.
        self.history = open(os.environ["CELLBED_HISTORY"], "x", buffering=1)
        self.lines = 0
        self.clock = 0
        self.time = 0
        self.trigger: dict[str, str] = {}
        self.record("started", version=HISTORY_VERSION)

    def record(self, event: str, **fields: int | str) -> None:
        self.lines += 1
        self.clock = max(self.clock + 1, time.time_ns() // 1000)
        stamp = {"seq": self.lines, "clock": self.clock, "time": self.time, "event": event}
        self.history.write(json.dumps(stamp | fields | self.trigger) + "\n")

    def send(self, peer: str, message: pb.Message) -> None:
        """Lost if the link is down. A peer that has fallen too far behind is cut off."""
        if peer in self.links:
            self.links[peer].put_nowait(message)

    def dial(self, peer: str, address: str) -> None:
        if peer in self.diallers:
            if self.diallers[peer][0] == address:
                return
            self.diallers[peer][1].cancel()
        self.diallers[peer] = address, asyncio.create_task(self.keep_dialling(address))

    async def serve(self, node: Node) -> None:
        self.node = node
        methods = {
            "Link": grpc.stream_stream_rpc_method_handler(
                self.accept, pb.Frame.FromString, pb.Frame.SerializeToString),
            "Inspect": grpc.unary_unary_rpc_method_handler(
                self.inspect, pb.InspectRequest.FromString, pb.Status.SerializeToString),
        }
        service = grpc.method_handlers_generic_handler("cellbed.v1.Node", methods)
        server = grpc.aio.server(handlers=[service], options=GRPC_OPTIONS)
        server.add_insecure_port(self.address)
        await server.start()
        self.dial("controller", os.environ["CELLBED_CONTROLLER"])
        # Everything is recorded already, so there is nothing to do on the way out.
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, os._exit, 0)
        await server.wait_for_termination()

    async def inspect(self, request: pb.InspectRequest, context: Any) -> pb.Status:
        status = self.node.status()
        status.node = self.name
        status.links.extend(self.links)
        return status

    async def accept(self, requests: Any, context: Any) -> None:
        await self.converse(context.read, context.write)

    async def keep_dialling(self, address: str) -> None:
        while True:
            async with grpc.aio.insecure_channel(address, GRPC_OPTIONS) as channel:
                call = channel.stream_stream(
                    "/cellbed.v1.Node/Link", pb.Frame.SerializeToString, pb.Frame.FromString)()
                await self.converse(call.read, call.write)
            await asyncio.sleep(REDIAL_SECONDS)

    async def converse(self, read: Callable[[], Awaitable[Any]],
                       write: Callable[[pb.Frame], Awaitable[None]]) -> None:
        """One life of a link, from either side."""
        queue: asyncio.Queue[pb.Message] = asyncio.Queue()
        writer = asyncio.create_task(self.write_frames(queue, write))
        peer = ""
        try:
            frame = await asyncio.wait_for(read(), HELLO_SECONDS)
            if frame is grpc.aio.EOF or frame.hello.protocol != PROTOCOL_VERSION:
                return
            peer = frame.hello.node
            self.take_down(peer)
            self.links[peer] = queue
            self.node.on_link_up(peer)
            while frame is not grpc.aio.EOF and self.links.get(peer) is queue:
                self.handle(peer, frame)
                if queue.qsize() > MOST_QUEUED:
                    return
                frame = await read()
        except (grpc.RpcError, asyncio.TimeoutError):
            pass
        finally:
            writer.cancel()
            if self.links.get(peer) is queue:
                self.take_down(peer)

    async def write_frames(self, queue: asyncio.Queue[pb.Message],
                           write: Callable[[pb.Frame], Awaitable[None]]) -> None:
        try:
            await write(pb.Frame(hello=pb.Hello(protocol=PROTOCOL_VERSION, node=self.name)))
            while True:
                messages = [await queue.get()]
                messages += [queue.get_nowait() for _ in range(queue.qsize())]
                await write(pb.Frame(clock=self.clock, time=self.time, messages=messages))
        except (grpc.RpcError, grpc.aio.BaseError, asyncio.InvalidStateError) as error:
            print(f"a write failed: {error!r}", file=sys.stderr)  # The read fails too.

    def handle(self, peer: str, frame: pb.Frame) -> None:
        self.clock = max(self.clock, frame.clock)
        self.time = max(self.time, frame.time)
        for message in frame.messages:
            if kind := message.WhichOneof("body"):
                self.trigger = {"from": peer, "message": kind}
                self.node.on_message(peer, message)
                self.trigger = {}

    def take_down(self, peer: str) -> None:
        if self.links.pop(peer, None) is not None:
            self.node.on_link_down(peer)
