"""Builds a bundle's core in Icarus, and runs test_pusch_core.py on it."""

import argparse
import sys
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner


def main() -> int:
    """Gives 0 if there were tests and all passed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bundle", type=Path, help="a folder from `pusch rtl`")
    parser.add_argument("--vectors", type=Path, help="from `pusch vectors`; else the bundle's own")
    parser.add_argument("--build", type=Path, default=Path("sim_build"), help="a folder to work in")
    options = parser.parse_args()
    names = (options.bundle / "pusch_core.f").read_text().split()
    folder = options.vectors or options.bundle / "test" / "vectors"

    runner = get_runner("icarus")
    runner.build(
        sources=[options.bundle / name for name in names],
        hdl_toplevel="pusch_core",
        build_dir=options.build,
        timescale=("1ns", "1ps"),
        always=True,
    )
    results = runner.test(
        test_module="test_pusch_core",
        hdl_toplevel="pusch_core",
        extra_env={"PUSCH_VECTORS": str(folder.resolve())},
    )
    tests, failures = get_results(results)
    return int(tests == 0 or failures > 0)


if __name__ == "__main__":
    sys.exit(main())
