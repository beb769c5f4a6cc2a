"""Drives pusch_core with the bus models of cocotbext-axi. run.py builds the core and starts this."""

import itertools
import logging
import os
import random
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
import vectors
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import (  # type: ignore[import-untyped]
    AxiLiteBus,
    AxiLiteMaster,
    AxiResp,
    AxiStreamBus,
    AxiStreamSink,
    AxiStreamSource,
)

# cocotbext-axi still makes calls that cocotb 2 has renamed.
warnings.filterwarnings("ignore", category=DeprecationWarning, module="cocotbext")

# From docs/registers.md.
IDENTITY, STATUS, RELEASE_UE, CELL = 0x00, 0x10, 0x14, 0x40000
BUSY = 1


def pauses(seed: int) -> Iterator[bool]:
    """Stalls a channel in one clock of three."""
    generator = random.Random(seed)
    return (generator.random() < 1 / 3 for _ in itertools.count())


class Host:
    """A bus model on each interface of the core. A stream's beat is one number."""

    def __init__(self, core: Any) -> None:
        self.core = core
        logging.getLogger(f"cocotb.{core._name}").setLevel(logging.WARNING)
        Clock(core.clk, 8, unit="ns").start(start_high=False)
        core.rst.value = 1

        def stream(model: Any, name: str) -> Any:
            return model(AxiStreamBus.from_prefix(core, name), core.clk, core.rst, byte_lanes=1)

        self.lite = AxiLiteMaster(AxiLiteBus.from_prefix(core, "s_axil"), core.clk, core.rst)
        self.grants = stream(AxiStreamSource, "s_axis_grant")
        self.commands = stream(AxiStreamSource, "s_axis_command")
        self.occasions = stream(AxiStreamSink, "m_axis_occasion")
        self.slots = stream(AxiStreamSink, "m_axis_slot")
        writes, reads = self.lite.write_if, self.lite.read_if
        channels = [writes.aw_channel, writes.w_channel, writes.b_channel]
        channels += [reads.ar_channel, reads.r_channel]
        channels += [self.grants, self.commands, self.occasions, self.slots]
        for seed, channel in enumerate(channels):
            channel.set_pause_generator(pauses(seed))

    async def reset(self) -> None:
        """Raises `rst` for one clock."""
        self.core.rst.value = 1
        await ClockCycles(self.core.clk, 1)
        self.core.rst.value = 0
        await ClockCycles(self.core.clk, 1)

    async def read(self, address: int) -> int:
        """The word of a register."""
        answer = await self.lite.read(address, 4)
        assert answer.resp == AxiResp.OKAY, f"the read of {address:#x} was refused"
        return int.from_bytes(answer.data, "little")

    async def write(self, address: int, word: int) -> None:
        """Writes a whole word."""
        answer = await self.lite.write(address, word.to_bytes(4, "little"))
        assert answer.resp == AxiResp.OKAY, f"the write to {address:#x} was refused"

    async def settle(self) -> None:
        """Waits until the core has answered everything."""
        while await self.read(STATUS) & BUSY:
            pass


def packets(sink: Any) -> Iterator[list[int]]:
    """Takes the packets that have come."""
    while not sink.empty():
        yield list(sink.recv_nowait().tdata)


def check(host: Host, due: vectors.Due, winding_down: bool) -> None:
    """Compares what an idle core has given with what is due."""
    answers: list[list[int]] = []
    bundles: Counter[int] = Counter()
    for packet in packets(host.occasions):
        if vectors.is_bundle(packet[0]):
            bundles.update(packet)
        else:
            answers.append(packet)
    for given, answer in zip(answers, due.answers, strict=True):
        if answer.is_open:
            assert vectors.heading(given[0]) == vectors.heading(answer.records[0])
        else:
            assert given == answer.records
    assert winding_down or bundles == Counter(due.bundles)
    for given, listed in zip(packets(host.slots), due.lists, strict=True):
        assert (sorted(given[:-1]), given[-1]) == (sorted(listed[:-1]), listed[-1])


@cocotb.test(timeout_time=100, timeout_unit="ms")
async def replays_the_vectors(core: Any) -> None:
    """Every record and register is as the model says, with every channel stalling."""
    host, winding_down = Host(core), False
    for step in vectors.read(Path(os.environ["PUSCH_VECTORS"])):
        match step.action:
            case vectors.Action.RESET:
                await host.reset()
                winding_down = False
            case vectors.Action.WRITE:
                await host.write(step.word(1), step.word(0))
            case vectors.Action.READ:
                assert await host.read(step.word(1)) & step.word(2) == step.word(0)
            case vectors.Action.GRANT | vectors.Action.COMMAND:
                source = host.grants if step.action == vectors.Action.GRANT else host.commands
                await source.send([step.data])
                await source.wait()
            case vectors.Action.SETTLE:
                await host.settle()
                check(host, step.due, winding_down)
            case vectors.Action.WIND_DOWN:
                winding_down = True


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def refuses_what_is_outside_the_map(core: Any) -> None:
    """Each gets SLVERR, and the bus goes on working."""
    host = Host(core)
    await host.reset()
    word = bytes(4)
    assert (await host.lite.write(IDENTITY, word)).resp == AxiResp.SLVERR
    assert (await host.lite.write(CELL + 4, word)).resp == AxiResp.SLVERR
    assert (await host.lite.write(CELL, word[:2])).resp == AxiResp.SLVERR
    assert (await host.lite.read(CELL, 4)).resp == AxiResp.SLVERR
    assert (await host.lite.read(RELEASE_UE, 4)).resp == AxiResp.SLVERR
    await host.write(CELL, 0)
    assert await host.read(IDENTITY) == int.from_bytes(b"PUSC", "big")
