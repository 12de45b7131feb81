"""The program that each rank runs. It lies in the folder of the system, which system.json describes.

For each line "solve" on standard input it serves the next request, and each rank writes its rows of the solution.
"""

from __future__ import annotations

import json
import os
import queue
import shutil
import sys
import threading
from typing import Any

FOLDER = os.path.dirname(os.path.abspath(__file__))


def read_json(name: str) -> Any:
    with open(os.path.join(FOLDER, name), encoding="utf-8") as file:
        return json.load(file)


def tell(kind: str, **fields: object) -> None:
    """Writes a message for ichol among the lines that PETSc prints."""
    sys.stdout.write("@ichol " + json.dumps(dict(fields, kind=kind)) + "\n")
    sys.stdout.flush()


def keep_quiet(kind: str, **fields: object) -> None:
    """Stands for `tell` on all ranks but the first."""


def start_petsc(environment: dict[str, str]) -> None:
    """Each rank sets its own variables before any library reads them, since Open MPI passes none to other hosts."""
    os.environ.update(environment)
    if "PYTHONPATH" in environment:
        sys.path += environment["PYTHONPATH"].split(os.pathsep)
    sys.dont_write_bytecode = True
    import petsc4py

    petsc4py.init(sys.argv)


def listen(commands: queue.Queue[str]) -> None:
    """If standard input ends before "stop", whoever started this is gone, and cannot tidy up."""
    for line in sys.stdin:
        commands.put(line)
        if line.startswith("stop"):
            return
    shutil.rmtree(FOLDER, ignore_errors=True)
    os._exit(1)


def main() -> None:
    description = read_json("system.json")
    start_petsc(description["environment"])
    from solver import Solver
    from system import WORLD, System, count_over_ranks

    commands: queue.Queue[str] = queue.Queue()
    if WORLD.rank == 0:
        threading.Thread(target=listen, args=(commands,), daemon=True).start()
    if WORLD.size != description["ranks"]:
        raise RuntimeError(
            f"{description['ranks']} ranks were asked for, but it sees {WORLD.size}. "
            'Set "launcher" to that of the MPI that PETSc was built with'
        )
    report = tell if WORLD.rank == 0 else keep_quiet
    system = System(FOLDER, description)
    solver = Solver(system, lambda reduction: report("iteration", reduction=reduction))
    report("ready")
    for k in range(sys.maxsize):
        if count_over_ranks([WORLD.rank == 0 and commands.get().startswith("stop")]) > 0:
            return
        vector = system.read_vector(f"rhs-{k}")
        outcome = solver.solve(vector, read_json(f"request-{k}.json"))
        system.write_vector(f"solution-{k}", vector)
        vector.destroy()
        report("solved", **outcome)


if __name__ == "__main__":
    try:
        main()
    except Exception as error:
        # PETSc's error lists the calls that led to it, and ends with the cause.
        lines = [line.split("] ", 1)[-1].strip() for line in str(error).splitlines() if "() at " not in line]
        tell("error", text=" ".join(lines[-2:]) or type(error).__name__)
        os._exit(1)  # The other ranks may be waiting for this one, so MPI cannot end in order.
