"""An EN station, written from proto/cellbed/v1/node.proto. See docs/guides/writing-a-station.md."""

import asyncio
import math
import sys
import time
from dataclasses import dataclass

from cellbed.v1 import node_pb2 as pb
from runtime import Runtime


def finite_differences(channels: int, erlangs: float, tau: float) -> list[float]:
    """Delta L by the number of free channels, by uniformisation of the M/M/K/K chain."""
    rate = erlangs + channels
    jumps = rate * tau
    full = [0.0] * channels + [1.0]  # P(full after n jumps), by the channels busy now.
    loss = [0.0] * (channels + 1)
    for n in range(int(jumps + 10 * math.sqrt(jumps)) + 50):
        weight = math.exp(n * math.log(jumps) - jumps - math.lgamma(n + 1))
        loss = [total + weight * p for total, p in zip(loss, full)]
        full = [p + (erlangs * (full[min(busy + 1, channels)] - p)
                     + busy * (full[max(busy - 1, 0)] - p)) / rate
                for busy, p in enumerate(full)]
    return [math.inf] + [loss[busy + 1] - loss[busy] for busy in reversed(range(channels))]


@dataclass
class Call:
    channel: int
    heard: list[int]  # Empty while the channel is only reserved.
    reserved_by: tuple[str, int] | None = None


@dataclass
class Handoff:
    waiting: pb.CallRequest  # The new call, which gets the channel of the one that leaves.
    target: int
    request: int
    tried: set[int]
    asked_at: float
    is_moving: bool = False


class Station:
    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self.settings = pb.Settings()
        self.channels: set[int] = set()
        self.delta_l = [math.inf]
        self.calls: dict[int, Call] = {}
        self.handoffs: dict[int, Handoff] = {}  # By the call that leaves.
        self.table: dict[int, pb.Report] = {}  # A silent neighbour has no entry.
        self.published = self.report()
        self.requests = 0

    # ---- What the runtime calls ----

    def on_link_up(self, peer: str) -> None:
        if peer == "controller":
            register = pb.Register(address=self.runtime.address, scenario=self.settings.scenario)
            self.runtime.send(peer, pb.Message(register=register))
        elif peer.startswith("station-"):
            self.runtime.send(peer, pb.Message(report=self.published))

    def on_link_down(self, peer: str) -> None:
        if peer == "mobiles":
            for leaving in list(self.handoffs):
                self.call_off(leaving)
            for call in [call for call, state in self.calls.items() if not state.reserved_by]:
                self.free(call, cause="mobiles_lost")
        elif peer.startswith("station-"):
            self.table.pop(cell_of(peer), None)
        self.publish()

    def on_message(self, peer: str, message: pb.Message) -> None:
        kind = message.WhichOneof("body") or ""
        if handler := getattr(self, f"on_{kind}", None):
            handler(peer, getattr(message, kind))
        self.publish()

    def status(self) -> pb.Status:
        status = pb.Status(is_ready=bool(self.channels), report=self.report(),
                           summary=f"Python EN station with {len(self.calls)} calls")
        uses = {channel: status.channels.add(channel=channel) for channel in sorted(self.channels)}
        for call, state in self.calls.items():
            use = uses[state.channel]
            use.call = call
            use.state = use.RESERVED if state.reserved_by else use.BUSY
        for neighbour in self.settings.neighbours:
            status.table.add(cell=neighbour.cell, report=self.table.get(neighbour.cell),
                             movable_calls=len(self.movable_to(neighbour.cell)))
        return status

    # ---- From the controller ----

    def on_refusal(self, peer: str, refusal: pb.Refusal) -> None:
        sys.exit(f"the controller refused this station: {refusal.reason}")

    def on_settings(self, peer: str, settings: pb.Settings) -> None:
        if settings.policy not in ("in", "en"):
            sys.exit(f"this station ranks by delta L, and cannot join policy {settings.policy}")
        if settings.channels != "fixed" or settings.report_every:
            sys.exit("this station keeps its carriers, so it needs channels fixed, and no trfa")
        if settings.HasField("zones") or settings.guard_channels or settings.learning != "none":
            sys.exit("this station has no inner zone, no guard channels and no learning")
        self.settings = settings

    def on_grant(self, peer: str, grant: pb.Grant) -> None:
        width = self.settings.channels_per_carrier
        for carrier in grant.carriers:
            self.channels.update(range((carrier - 1) * width + 1, carrier * width + 1))
        self.delta_l = finite_differences(
            len(self.channels), self.settings.erlangs, self.settings.tau)

    def on_directory(self, peer: str, directory: pb.Directory) -> None:
        for entry in directory.stations:
            if self.runtime.cell < entry.cell:
                self.runtime.dial(name_of(entry.cell), entry.address)

    # ---- The policy ----

    def choose(self, tried: set[int]) -> tuple[float, int]:
        """The least delta L within reach, and the neighbour that has it, or 0 if it is our own."""
        best = self.report().delta_l, 0
        for neighbour in self.settings.neighbours:
            report = self.table.get(neighbour.cell)
            if report and report.delta_l < best[0] and neighbour.cell not in tried:
                if self.movable_to(neighbour.cell):
                    best = report.delta_l, neighbour.cell
        return best

    def movable_to(self, cell: int) -> list[int]:
        return [call for call, state in self.calls.items()
                if cell in state.heard and call not in self.handoffs]

    # ---- From the mobiles ----

    def on_offer_request(self, peer: str, request: pb.OfferRequest) -> None:
        cost, target = self.choose(set())
        offer = pb.Offer(request=request.request, call=request.call, cost=cost,
                         needs_handoff=target != 0)
        self.runtime.send(peer, pb.Message(offer=offer))

    def on_call_request(self, peer: str, request: pb.CallRequest) -> None:
        self.forget_waiting(request.call)
        self.admit(request, set(), time.monotonic())

    def on_release(self, peer: str, release: pb.Release) -> None:
        self.forget_waiting(release.call)
        if release.call in self.calls:
            self.free(release.call)
        if release.call in self.handoffs:
            # It has moved or ended. Cancelling a reservation that was taken up does no harm.
            self.answer(self.call_off(release.call).waiting)

    def on_moved(self, peer: str, moved: pb.Moved) -> None:
        if call := self.calls.get(moved.call):
            call.heard = list(moved.heard)

    def on_handoff_failure(self, peer: str, failure: pb.HandoffFailure) -> None:
        if handoff := self.handoffs.get(failure.call):
            self.give_up(failure.call, handoff.request, when_moving=True)

    # ---- From neighbours ----

    def on_report(self, peer: str, report: pb.Report) -> None:
        self.table[cell_of(peer)] = report

    def on_reserve_request(self, peer: str, request: pb.ReserveRequest) -> None:
        state = self.calls.get(request.call) or self.seize(request.call)
        reply = pb.ReserveReply(request=request.request, call=request.call)
        if state and not state.heard:
            state.reserved_by = peer, request.request
            reply.reserved = True
            cancel = pb.ReserveCancel(request=request.request, call=request.call)
            asyncio.get_running_loop().call_later(
                3 * self.timeout(), self.on_message, peer, pb.Message(reserve_cancel=cancel))
        self.runtime.send(peer, pb.Message(reserve_reply=reply))

    def on_reserve_cancel(self, peer: str, cancel: pb.ReserveCancel) -> None:
        state = self.calls.get(cancel.call)
        if state and state.reserved_by == (peer, cancel.request):
            self.free(cancel.call)

    def on_reserve_reply(self, peer: str, reply: pb.ReserveReply) -> None:
        handoff = self.handoffs.get(reply.call)
        if not handoff or handoff.request != reply.request:
            return
        if not reply.reserved:
            self.give_up(reply.call, reply.request, when_moving=False)
            return
        handoff.is_moving = True
        command = pb.HandoffCommand(call=reply.call, target=handoff.target)
        self.runtime.send("mobiles", pb.Message(handoff_command=command))
        asyncio.get_running_loop().call_later(
            2 * self.timeout(), self.give_up, reply.call, reply.request, True)

    # ---- Admitting a call ----

    def admit(self, request: pb.CallRequest, tried: set[int], asked_at: float) -> None:
        has_time = time.monotonic() - asked_at < self.timeout()  # The mobile is waiting.
        may_hand_off = has_time and not request.is_handoff and request.call not in self.calls
        target = self.choose(tried)[1] if may_hand_off else 0
        if not target:
            self.answer(request)
            return
        leaving = self.movable_to(target)[0]
        self.requests += 1
        self.handoffs[leaving] = Handoff(request, target, self.requests, tried, asked_at)
        reserve = pb.ReserveRequest(request=self.requests, call=leaving)
        self.runtime.send(name_of(target), pb.Message(reserve_request=reserve))
        asyncio.get_running_loop().call_later(
            self.timeout(), self.give_up, leaving, self.requests, False)

    def answer(self, request: pb.CallRequest) -> None:
        reply = pb.CallReply(request=request.request, call=request.call)
        if state := self.calls.get(request.call) or self.seize(request.call):
            state.heard, state.reserved_by = list(request.heard), None
            reply.channel = state.channel
        self.runtime.send("mobiles", pb.Message(call_reply=reply))

    def give_up(self, leaving: int, request: int, when_moving: bool) -> None:
        """Goes on to the next best choice, unless the handoff is past that stage."""
        handoff = self.handoffs.get(leaving)
        if handoff and (handoff.request, handoff.is_moving) == (request, when_moving):
            self.call_off(leaving)
            self.admit(handoff.waiting, handoff.tried | {handoff.target}, handoff.asked_at)
            self.publish()

    def call_off(self, leaving: int) -> Handoff:
        handoff = self.handoffs.pop(leaving)
        cancel = pb.ReserveCancel(request=handoff.request, call=leaving)
        self.runtime.send(name_of(handoff.target), pb.Message(reserve_cancel=cancel))
        return handoff

    def forget_waiting(self, call: int) -> None:
        for leaving, handoff in list(self.handoffs.items()):
            if handoff.waiting.call == call:
                self.call_off(leaving)

    # ---- Channels ----

    def seize(self, call: int) -> Call | None:
        free = self.channels - {state.channel for state in self.calls.values()}
        if not free:
            return None
        self.runtime.record("seized", call=call, channel=min(free))
        self.calls[call] = Call(min(free), [])
        return self.calls[call]

    def free(self, call: int, **why: str) -> None:
        self.runtime.record("freed", call=call, channel=self.calls.pop(call).channel, **why)

    def report(self) -> pb.Report:
        free = len(self.channels) - len(self.calls)
        return pb.Report(free_channels=free, delta_l=self.delta_l[free])

    def publish(self) -> None:
        if self.report() != self.published:
            self.published = self.report()
            for peer in self.runtime.links:
                if peer.startswith("station-"):
                    self.runtime.send(peer, pb.Message(report=self.published))

    def timeout(self) -> float:
        return self.settings.timeout / 1e6


def name_of(cell: int) -> str:
    return f"station-{cell}"


def cell_of(name: str) -> int:
    return int(name.removeprefix("station-"))


def main(station_type: type[Station] = Station) -> None:
    runtime = Runtime()
    asyncio.run(runtime.serve(station_type(runtime)))


if __name__ == "__main__":
    main()
