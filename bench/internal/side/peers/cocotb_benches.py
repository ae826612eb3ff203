"""The workloads as cocotb tests, which speak the protocol of package side.

Handles and triggers are looked up once, and the clock is cocotb's C++ one.
"""

import logging
import random
import struct
import sys
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.simtime import get_sim_time
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource

PERIOD_NS = 10


def read_stimulus() -> list[tuple[int, ...]]:
    data = Path(str(cocotb.plusargs["stimulus"])).read_bytes()
    records = []
    at = 0
    while at < len(data):
        (length,) = struct.unpack_from("<Q", data, at)
        records.append(struct.unpack_from(f"<{length}Q", data, at + 8))
        at += 8 + 8 * length
    return records


def start_clock(dut: Any) -> None:
    Clock(dut.clk_i, PERIOD_NS, "ns", impl="gpi").start(start_high=False)


async def reset(dut: Any) -> None:
    dut.rst_ni.value = 0
    await ClockCycles(dut.clk_i, 2)
    dut.rst_ni.value = 1


async def serve(one_pass: Callable[[], Awaitable[None]]) -> None:
    for line in sys.stdin:
        start = get_sim_time("ns")
        for _ in range(int(line)):
            await one_pass()
        print("done", round((get_sim_time("ns") - start) / PERIOD_NS), 0, flush=True)


@cocotb.test()
async def adder(dut: Any) -> None:
    ((cycles, skew),) = read_stimulus()
    set_a, set_b, get_sum = dut.a_i.set, dut.b_i.set, dut.sum_o.get
    edge = RisingEdge(dut.clk_i)
    start_clock(dut)

    async def one_pass() -> None:
        for i in range(cycles):
            set_a(i)
            set_b(2 * i + skew)
            await edge
            if i > 0 and get_sum().to_unsigned() != 3 * (i - 1):
                raise AssertionError(f"wrong output in cycle {i}")

    await serve(one_pass)


@cocotb.test()
async def axis_fifo(dut: Any) -> None:
    packets = [bytes(record) for record in read_stimulus()]
    logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)
    dut.s_axis_tvalid.value = 0
    start_clock(dut)
    await reset(dut)
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk_i)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk_i)
    draw = random.Random(1).random
    sink.set_pause_generator(iter(lambda: draw() < 0.3, None))

    async def one_pass() -> None:
        for packet in packets[::2]:
            source.send_nowait(packet)
        for want in packets[1::2]:
            if (await sink.recv()).tdata != want:
                raise AssertionError("wrong output")

    await serve(one_pass)


@cocotb.test()
async def ntt(dut: Any) -> None:
    def beats(records: list[tuple[int, ...]]) -> list[int]:
        return [r[i] | r[i + 1] << 64 for r in records for i in range(0, len(r), 2)]

    stimulus = read_stimulus()
    inputs, outputs = beats(stimulus[::2]), beats(stimulus[1::2])
    set_valid, set_data = dut.in_valid_i.set, dut.in_data_i.set
    get_valid, get_data = dut.out_valid_o.get, dut.out_data_o.get
    edge = RisingEdge(dut.clk_i)
    set_valid(0)
    start_clock(dut)
    await reset(dut)

    async def one_pass() -> None:
        sent = seen = 0
        set_valid(1)
        while seen < len(outputs):
            if sent < len(inputs):
                set_data(inputs[sent])
            elif sent == len(inputs):
                set_valid(0)
            elif sent > 2 * len(inputs):
                raise AssertionError("an output is missing")
            sent += 1
            await edge
            if get_valid():
                if get_data().to_unsigned() != outputs[seen]:
                    raise AssertionError("wrong output")
                seen += 1

    await serve(one_pass)
