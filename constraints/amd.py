"""Counts the cells of pusch_core on AMD parts, with Yosys. Nothing is placed or timed.

Run it with the Python of an environment that has requirements.txt, as `make area-amd` does.
"""

import argparse
import json
import re
import sys
from pathlib import Path

from ecp5 import FlowError, synthesize

FAMILIES = {"xc7": "7-series", "xcup": "UltraScale+"}
# Each resource, with the cells that use it and how many of it each takes.
RESOURCES: dict[str, dict[str, float]] = {
    "lut": {
        r"LUT\d|INV|SRL16E|SRLC32E": 1,
        r"RAM(32|64)X1D": 2,
        r"RAM(32|64)M|RAM128X1D": 4,
        r"RAM32M16|RAM64M8|RAM256X1D|RAM32X16DR8|RAM64X8SW": 8,
    },
    "ff": {r"FD[CPRS]E": 1},
    "dsp": {r"DSP48E\d": 1},
    "bram36": {r"RAMB36E\d": 1, r"RAMB18E\d": 0.5},
}
UNCOUNTED = r"CARRY\d|MUXF\d|BUFG|\$scopeinfo"


def count(cells: dict[str, int]) -> dict[str, float]:
    """Adds up the resources. LUTs count those used as RAM and as shift registers."""
    totals = dict.fromkeys(RESOURCES, 0.0)
    for cell, number in cells.items():
        uses = [
            (resource, share)
            for resource, shares in RESOURCES.items()
            for pattern, share in shares.items()
            if re.fullmatch(pattern, cell)
        ]
        if not uses and not re.fullmatch(UNCOUNTED, cell):
            raise FlowError(f"the netlist has {number} of {cell}, whose size is not known here")
        for resource, share in uses:
            totals[resource] += share * number
    return {resource: total if total % 1 else int(total) for resource, total in totals.items()}


def main() -> int:
    """Gives the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rtl", type=Path, help="a folder of Verilog with a pusch_core.f")
    parser.add_argument("--out", type=Path, required=True, help="for the logs")
    parser.add_argument("--family", choices=FAMILIES, required=True)
    options = parser.parse_args()
    script = (
        f"synth_xilinx -top pusch_core -family {options.family} -flatten -noiopad\n"
        "tee -q -o cells.json stat -json\n"
    )
    try:
        options.out.mkdir(parents=True, exist_ok=True)
        synthesize(options.rtl, options.out, script)
        cells = json.loads((options.out / "cells.json").read_text())["design"]["num_cells_by_type"]
        print(json.dumps({"family": FAMILIES[options.family]} | count(cells)))
    except (FlowError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
