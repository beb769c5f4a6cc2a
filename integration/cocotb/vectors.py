"""Reads the `$readmemh` files of `pusch vectors`. docs/integration.md describes them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path

FORMAT = 1
LAST, OPEN = 1, 2


class Action(IntEnum):
    """What a step does."""

    RESET = 1
    WRITE = 2
    READ = 3
    GRANT = 4
    COMMAND = 5
    SETTLE = 6
    WIND_DOWN = 7


@dataclass
class Packet:
    """The records up to a `tlast`. An open one gives only the `heading` of the real one."""

    records: list[int]
    is_open: bool


@dataclass
class Due:
    """What the core gives from one settling to the next."""

    answers: list[Packet] = field(default_factory=list)
    bundles: list[int] = field(default_factory=list)
    lists: list[list[int]] = field(default_factory=list)


@dataclass
class Step:
    """One line of the stimulus."""

    action: Action
    data: int
    due: Due = field(default_factory=Due)

    def word(self, index: int) -> int:
        """One 32-bit word of the data, from the least significant."""
        return self.data >> 32 * index & 0xFFFF_FFFF


def heading(record: int) -> tuple[int, int]:
    """The `source` and the `refusal` of an occasion record."""
    return record >> 32 & 0x1FFF_FFFF, record & 0x3F


def is_bundle(record: int) -> bool:
    """Its `source.configured`."""
    return bool(record >> 60 & 1)


def lines(path: Path, bits: int) -> list[tuple[int, int]]:
    """Each word of a file, as its top digit and the bits below it."""
    return [divmod(int(word, 16), 1 << bits) for word in path.read_text().split()]


def packets(entries: list[tuple[int, int]]) -> Iterator[Packet]:
    """Cuts expected records at each `tlast`."""
    records: list[int] = []
    for flags, record in entries:
        records.append(record)
        if flags & LAST:
            yield Packet(records, bool(flags & OPEN))
            records = []


def read(folder: Path) -> list[Step]:
    """The steps, each settling with what is due by then."""
    version, *counts = (word for _, word in lines(folder / "header.hex", 32))
    if version != FORMAT:
        raise ValueError(f"{folder} is of format {version}, not {FORMAT}")
    steps = [Step(Action(action), data) for action, data in lines(folder / "stimulus.hex", 192)]
    files = [lines(folder / f"{name}.hex", 320) for name in ("occasions", "bundles", "slots")]
    if [len(steps), *map(len, files)] != counts:
        raise ValueError(f"the files in {folder} are not as long as header.hex says")
    starts = [0, 0, 0]
    for step in steps:
        if step.action == Action.SETTLE:
            ends = [step.word(index) for index in range(3)]
            occasions, bundles, slots = (
                file[start:end] for file, start, end in zip(files, starts, ends, strict=True)
            )
            step.due = Due(
                list(packets(occasions)),
                [record for _, record in bundles],
                [packet.records for packet in packets(slots)],
            )
            starts = ends
    return steps
