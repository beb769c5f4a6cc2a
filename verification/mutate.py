"""Puts faults into the emitted Verilog, and counts those that co-simulation catches.

All faults go into one copy, each behind a test of the variable PUSCH_FAULT, so Verilator builds
once. `make mutants` runs both steps, and builds in between.
"""

import argparse
import json
import os
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
SWAPS = {
    "&&": "||", "||": "&&", "==": "!=", "!=": "==", "+": "-", "-": "+", "&": "|", "|": "&",
    "^": "|", "<": "<=", "<=": "<", ">": ">=", ">=": ">", "<<": ">>", ">>": "<<",
}  # fmt: skip
TOKEN = re.compile(r"\d+'[bdh][0-9a-f_]+| (?:&&|\|\||[=!<>]=|<<|>>|[-+&|^<>]) |[!~](?!=)|[\[\]]")
# An assignment's target, or the start of a condition.
START = re.compile(r"\bif \(|(?:^ *|assign |\) |else |: )\w+(?:\[[^;=]*?\])? <?= ", re.MULTILINE)
SELECTOR = """
  integer injected_fault;
  initial injected_fault = $c32("atoi(getenv(\\"PUSCH_FAULT\\"))");
"""
# Ever longer runs, so that most faults cost little.
RUNS = [
    "--random 4000",
    "--random-slots 200 --per-cell 100",
    "--random 100000 --per-cell 1000",
    "--random-slots 3000 --per-cell 300",
]
SECONDS = 900


@dataclass(frozen=True)
class Fault:
    """One expression of a file, and what takes its place."""

    file: str
    start: int
    end: int
    faulty: str
    name: str


def expressions(text: str) -> Iterator[tuple[int, int]]:
    """Where each condition and each assigned value lies."""
    end = 0
    for match in START.finditer(text):
        if match.end() <= end:
            continue
        end, depth = match.end(), 0
        while depth >= 0 and text[end] != ";":
            depth += {"(": 1, ")": -1}.get(text[end], 0)
            end += depth >= 0
        yield match.end(), end


def changes(expression: str) -> Iterator[str]:
    """The expression with one operator swapped, one negation dropped or one constant off by one."""
    depth = 0
    for match in TOKEN.finditer(expression):
        token = match.group().strip()
        depth += {"[": 1, "]": -1}.get(token, 0)
        if depth > 0 or token == "]":
            continue
        if token in SWAPS:
            other = f" {SWAPS[token]} "
        elif token in "!~":
            other = ""
        else:
            width, digits = token.split("'")
            value = int(digits[1:], {"b": 2, "d": 10, "h": 16}[digits[0]])
            other = f"{width}'d{value ^ 1}"
        yield expression[: match.start()] + other + expression[match.end() :]


def candidates(path: Path) -> Iterator[Fault]:
    """Every fault that could go into one module. One name may stand for several like faults."""
    text = re.sub(r"//.*", lambda comment: " " * len(comment.group()), path.read_text())
    # Most entries of a table are for inputs that no grant can give, and they outnumber the logic.
    if re.search(r"\bindex,\n +output .* value\b|rom_style", text):
        return
    # The RAMs and delays are templates, with conditions that must be constant.
    if "generate" in text:
        return
    for start, end in expressions(text):
        line = text[text.rfind("\n", 0, start) + 1 : start].strip()
        if line.startswith(("localparam", "parameter", "wire unused", "initial", "for ")):
            continue
        for faulty in changes(" ".join(text[start:end].split())):
            yield Fault(path.name, start, end, faulty, f"{path.stem}: {line} {faulty}")


def inject(options: argparse.Namespace) -> int:
    """Draws the faults, at most one for an expression, and writes them into the folder."""
    files = (options.rtl / "pusch_core.f").read_text().split()
    possible = [fault for file in files for fault in candidates(options.rtl / file)]
    # Each is ranked by its own name, so that a change to the core leaves the other draws alone.
    possible.sort(key=lambda fault: random.Random(f"{options.seed} {fault.name}").random())
    first = {(fault.file, fault.start): fault for fault in reversed(possible)}
    faults = [fault for fault in possible if first[fault.file, fault.start] is fault]
    faults = faults[: options.count]
    for file in {fault.file for fault in faults}:
        text = (options.rtl / file).read_text()
        own = [(fault, number) for number, fault in enumerate(faults, 1) if fault.file == file]
        for fault, number in sorted(own, key=lambda pair: -pair[0].start):
            choice = (
                f"injected_fault == {number} ? ({fault.faulty}) : ({text[fault.start : fault.end]})"
            )
            text = text[: fault.start] + choice + text[fault.end :]
        (options.rtl / file).write_text(text.replace("\n);\n", "\n);\n" + SELECTOR, 1))
    (options.rtl / "faults.json").write_text(json.dumps([asdict(fault) for fault in faults]))
    print(f"{len(faults)} of {len(possible)} possible faults are in {options.rtl}")
    return 0


def catcher(number: int, options: argparse.Namespace) -> str | None:
    """The first run that fails with this fault. Fault 0 is the core as it should be."""
    cosim = [str(options.pusch), "cosim", "--seed", "1", "--threads", "1", "--fail-fast"]
    runs = {run: (cosim + run.split(), 3) for run in RUNS}
    skipped = ["random_slots_agree", "other_cores", "both_engines", "harness", "engine::"]
    tests = [str(options.tests), "--test-threads=1", *(f"--skip={name}" for name in skipped)]
    runs["the directed tests"] = (tests, 101)
    environment = os.environ | {"PUSCH_FAULT": str(number)}
    for name, (command, failure) in runs.items():
        done = subprocess.run(
            command, env=environment, capture_output=True, timeout=SECONDS, check=False
        )
        if done.returncode == failure:
            return name
        done.check_returncode()
    return None


def equivalents() -> set[str]:
    """The faults that are shown to change nothing."""
    return set(re.findall(r"^- `(.*)`$", (HERE / "equivalent-faults.md").read_text(), re.MULTILINE))


def hunt(options: argparse.Namespace) -> int:
    """Runs every fault, and fails if one survives that is not known to be equivalent."""
    names = [fault["name"] for fault in json.loads((options.rtl / "faults.json").read_text())]
    if run := catcher(0, options):
        print(f"error: {run} fails with no fault at all", file=sys.stderr)
        return 2
    known, tally = equivalents(), Counter[str]()
    with ThreadPoolExecutor(options.jobs) as pool:
        runs = pool.map(lambda number: catcher(number, options), range(1, len(names) + 1))
        for number, (name, run) in enumerate(zip(names, runs, strict=True), 1):
            fate = "equivalent" if name in known else "SURVIVED"
            if run:
                fate = (
                    "CAUGHT, though listed as equivalent" if name in known else f"caught by {run}"
                )
            tally[fate] += 1
            print(f"{number} {fate}: {name}", flush=True)
    for fate, count in tally.most_common():
        print(f"{count:4} of {len(names)} {fate}")
    return 1 if any(fate[:2].isupper() for fate in tally) else 0


def main() -> int:
    """Gives the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    steps = parser.add_subparsers(required=True)
    first = steps.add_parser("inject", help=inject.__doc__)
    first.add_argument("--count", type=int, default=240)
    first.add_argument("--seed", type=int, default=1)
    second = steps.add_parser("hunt", help=hunt.__doc__)
    second.add_argument("--pusch", type=Path, required=True, help="built on the faulty Verilog")
    second.add_argument(
        "--tests", type=Path, required=True, help="the tests of pusch-sim, likewise"
    )
    second.add_argument("--jobs", type=int, default=os.cpu_count())
    for step, function in [(first, inject), (second, hunt)]:
        step.add_argument("rtl", type=Path, help="a folder that `pusch rtl` wrote")
        step.set_defaults(function=function)
    options = parser.parse_args()
    status: int = options.function(options)
    return status


if __name__ == "__main__":
    sys.exit(main())
