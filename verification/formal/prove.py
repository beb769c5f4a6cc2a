"""Proves the properties of this folder on the emitted Verilog, by induction, and finds their covers.

Each NAME.svh goes into a copy of the module pusch_NAME, where it sees the module's own names.
Run it with the Python of the synthesis environment, as `make formal` does.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOOLS = Path(sys.executable).parent


@dataclass(frozen=True)
class Proof:
    """One module at one set of parameters, and how many clocks its induction and covers look at."""

    module: str
    induction: int
    cover: int
    parameters: tuple[tuple[str, str], ...] = ()

    @property
    def name(self) -> str:
        """Such as pusch_fifo-width321-address_width5-depth16."""
        return "-".join([self.module, *(name.lower() + value for name, value in self.parameters)])


def sizes(rtl: Path, module: str) -> list[tuple[tuple[str, str], ...]]:
    """The numeric parameters of each distinct instance of a module."""
    texts = "".join((rtl / file).read_text() for file in (rtl / "pusch_core.f").read_text().split())
    lists = re.findall(rf"^  {module} #\((.*?)\)\s+u_\w+ \(", texts, re.MULTILINE | re.DOTALL)
    if not lists:
        sys.exit(f"error: {rtl} has no instance of {module}")
    return sorted({tuple(re.findall(r"\.(\w+)\((\d+)\)", values)) for values in lists})


def proofs(rtl: Path) -> list[Proof]:
    """Every proof. The FIFO has one for each size that the core uses."""
    fifos = [Proof("pusch_fifo", 3, 12, size) for size in sizes(rtl, "pusch_fifo")]
    return [
        Proof("pusch_egress", 3, 24),
        Proof("pusch_segmenter", 9, 20),
        Proof("pusch_skid_buffer", 3, 8),
        Proof("pusch_axi_lite", 7, 12),
        Proof("pusch_control", 4, 30),
        Proof("pusch_walker", 3, 8),
        Proof("pusch_slot_maps", 5, 10),
        *fifos,
    ]


def properties(module: str) -> Path:
    """The file with a module's properties, which need not exist."""
    return HERE / f"{module.removeprefix('pusch_')}.svh"


def sources(rtl: Path, module: str, is_top: bool = True) -> dict[str, str]:
    """The text of a module and of all inside it, with their properties."""
    if module == "pusch_ram":
        return {"pusch_ram.sv": (HERE / "ram.sv").read_text()}
    text = (rtl / f"{module}.v").read_text()
    found: dict[str, str] = {}
    for inner in re.findall(r"^  (pusch_\w+) ", text, re.MULTILINE):
        found |= sources(rtl, inner, is_top=False)
    if properties(module).exists():
        added = (HERE / "common.svh").read_text() + properties(module).read_text()
        text = text.replace("endmodule", f"localparam F_TOP = {int(is_top)};\n{added}endmodule")
    return found | {f"{module}.sv": text}


def job(proof: Proof, files: list[str]) -> str:
    """The SBY file. Only the logic that the properties depend on is kept."""
    parameters = "".join(f" -chparam {name} {value}" for name, value in proof.parameters)
    return f"""\
[tasks]
prove
cover

[options]
prove: mode prove
prove: depth {proof.induction}
cover: mode cover
cover: depth {proof.cover}

[engines]
smtbmc --unroll --nopresat z3 -- --noincr

[script]
read_verilog -sv -formal -defer {" ".join(files)}
hierarchy -top {proof.module}{parameters}
proc -norom
flatten
delete -output {proof.module}
prep -top {proof.module}

[files]
{os.linesep.join(files)}
"""


def run(proof: Proof, rtl: Path, out: Path) -> bool:
    """Runs one proof and its covers, and prints how they ended."""
    folder = out / proof.name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    texts = sources(rtl, proof.module)
    for name, text in texts.items():
        (folder / name).write_text(text)
    (folder / "job.sby").write_text(job(proof, list(texts)))
    command = [str(TOOLS / "yowasp-sby"), "--sequential", "-j", "1", "job.sby"]
    for option, tool in [
        ("yosys", "yosys"),
        ("smtbmc", "yosys-smtbmc"),
        ("witness", "yosys-witness"),
    ]:
        command += [f"--{option}", str(TOOLS / f"yowasp-{tool}")]
    environment = os.environ | {"PATH": f"{TOOLS}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    (folder / "job.log").write_text(done.stdout + done.stderr)
    traces = len(list(folder.glob("job_cover/engine_0/*.vcd")))
    passed = done.returncode == 0 and traces > 0
    if passed:
        print(f"{proof.name}: proved; {traces} cover traces in {folder}/job_cover/engine_0")
    else:
        print(f"{proof.name}: FAILED; see {folder}/job.log", flush=True)
    return passed


def main() -> int:
    """Gives the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rtl", type=Path, help="a folder that `pusch rtl` wrote")
    parser.add_argument("--out", type=Path, required=True, help="for the logs and traces")
    parser.add_argument("--only", default="", help="runs the modules whose name has this pattern")
    options = parser.parse_args()
    if not (options.rtl / "pusch_core.f").exists():
        parser.error(f"{options.rtl} has no pusch_core.f")
    chosen = [proof for proof in proofs(options.rtl) if re.search(options.only, proof.name)]
    if not chosen:
        parser.error(f"{options.rtl} has no module to prove that matches `{options.only}`")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda proof: run(proof, options.rtl, options.out), chosen))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
