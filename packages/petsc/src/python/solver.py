"""PETSc's solver, which keeps its preconditioner from one request to the next."""

from __future__ import annotations

import math
import time
from typing import Any, Callable

import numpy
from methods import Facts, Method, first_method, last_method, names_method
from petsc4py import PETSc
from system import WORLD, System, count_over_ranks

# MUMPS's errors INFOG(1) for a workspace that is too small, which the percentage ICNTL(14) enlarges.
SHORT_OF_WORKSPACE = (-8, -9, -11, -12, -14, -15, -17, -20)
MUMPS_ERRORS = {
    -6: "FACTOR_STRUCT_ZEROPIVOT",
    -10: "FACTOR_NUMERIC_ZEROPIVOT",
    **dict.fromkeys((-13, -19, *SHORT_OF_WORKSPACE), "FACTOR_OUTMEMORY"),
}
WORKSPACE_OPTION = "mat_mumps_icntl_14"
MOST_WORKSPACE = 100_000

# The iterations after which the first method gives way, if there is another.
PATIENCE = 1000


def has_package(name: str) -> bool:
    return hasattr(PETSc.Sys, "hasExternalPackage") and bool(PETSc.Sys.hasExternalPackage(name))


def names_of(enumeration: type) -> dict[int, str]:
    return {value: name for name, value in sorted(vars(enumeration).items()) if name.isupper()}


class Solver:
    def __init__(self, system: System, on_iteration: Callable[[float | None], None]) -> None:
        """`on_iteration` gets the share of the first residual that is left."""
        self.system = system
        self.on_iteration = on_iteration
        self.first_norm, self.iteration = 0.0, 0
        self.options = PETSc.Options()
        self.given: dict[str, str] = self.options.getAll()
        self.can_fall_back = not names_method(self.given)
        packages = has_package("hypre"), has_package("mumps")
        self.facts = Facts(system.n, system.is_symmetric, system.positive_rows, system.has_modes, *packages, WORLD.size)
        self.operators = self.convert(system.matrix)
        self.ksp = PETSc.KSP()
        self.use(first_method(self.given, self.facts))

    def convert(self, matrix: PETSc.Mat) -> tuple[PETSc.Mat, PETSc.Mat]:
        """The matrix in the user's -mat_type, and the one for the preconditioner. The default ones need rows."""
        kind = self.options.getString("mat_type", "")
        if not kind:
            return matrix, matrix
        if "pc_type" in self.given or kind.replace("seq", "").replace("mpi", "").startswith("aij"):
            return matrix.convert(kind), matrix
        return matrix.convert(kind, PETSc.Mat()), matrix

    def use(self, method: Method) -> None:
        for name in set(self.options.getAll()) - set(method.options):
            self.options.delValue(name)
        for name, value in method.options.items():
            if value != self.given.get(name):
                self.options[name] = value
        self.method = method
        self.ksp.destroy()
        ksp = self.ksp = PETSc.KSP().create()
        ksp.setOperators(*self.operators)
        # ichol judges x. PETSc's own limits would stop at a residual below 1e-50, or at one that grows on its way down.
        ksp.setTolerances(atol=0, divtol=1e300)
        # These two can test the true residual. Other solvers keep their own norm.
        if method.options["ksp_type"] in ("cg", "gmres") and "ksp_pc_side" not in self.given:
            ksp.setNormType(PETSc.KSP.NormType.UNPRECONDITIONED)
        ksp.setFromOptions()
        has_blocks = 0 < self.system.positive_rows < self.system.n
        if has_blocks and ksp.pc.getType() == "fieldsplit" and "pc_fieldsplit_detect_saddle_point" not in self.given:
            ksp.pc.setFieldSplitIS(*zip("01", self.system.blocks()))
        ksp.setMonitor(self.monitor)

    def monitor(self, ksp: PETSc.KSP, iteration: int, norm: float) -> None:
        if iteration == 0:
            self.first_norm = norm
        elif iteration > self.iteration:  # GMRES reports an iteration again when it restarts.
            reduction = norm / self.first_norm if self.first_norm else math.nan
            self.on_iteration(reduction if math.isfinite(reduction) else None)
        self.iteration = iteration

    def mumps_error(self) -> int:
        """INFOG(1), which all ranks know. It is 0 for any other preconditioner."""
        pc = self.ksp.pc
        is_mumps = pc.getType() in ("cholesky", "lu") and pc.getFactorSolverType() == "mumps"
        return int(pc.getFactorMatrix().getMumpsInfog(1)) if is_mumps else 0

    def set_up(self) -> None:
        """Builds the preconditioner. Pivoting can take MUMPS far more room than it expects, and then it gets more."""
        self.ksp.setUp()
        while self.mumps_error() in SHORT_OF_WORKSPACE and WORKSPACE_OPTION not in self.given:
            percent = 4 * int(self.method.choose(WORKSPACE_OPTION, 25))
            if percent > MOST_WORKSPACE:
                return
            self.method.options[WORKSPACE_OPTION] = str(percent)
            self.use(self.method)
            self.ksp.setUp()

    def preconditioner_failure(self) -> str:
        """The name of PETSc's PCFailedReason, from whichever rank has one."""
        if self.mumps_error() in MUMPS_ERRORS:
            return MUMPS_ERRORS[self.mumps_error()]
        if not hasattr(self.ksp.pc, "getFailedReason"):  # Older versions of petsc4py do not tell.
            return "SETUP_ERROR"
        own = self.ksp.pc.getFailedReason()
        reasons = names_of(PETSc.PC.FailedReason).items()
        return next((name for code, name in reasons if code and count_over_ranks([own == code])), "SETUP_ERROR")

    def solve(self, vector: PETSc.Vec, request: dict[str, Any]) -> dict[str, object]:
        """Overwrites a right-hand side with the solution."""
        if request["fallBack"]:
            self.can_fall_back = False
            self.use(last_method(self.given, self.facts))
        started = time.perf_counter()
        self.set_up()
        setup_ms = 1000 * (time.perf_counter() - started)

        ksp, most = self.ksp, request["maxIterations"]
        limit = self.options.getInt("ksp_max_it", PATIENCE if self.can_fall_back else most)
        ksp.setTolerances(rtol=self.options.getReal("ksp_rtol", request["rtol"]), max_it=min(limit, most))
        # PETSc squares the entries, so a vector that could underflow or overflow is brought near 1.
        exponent = math.frexp(vector.norm(PETSc.NormType.INFINITY))[1]
        exponent = exponent if abs(exponent) > 100 else 0
        b = vector.duplicate()
        b.array[:] = self.system.sign * numpy.ldexp(vector.array, -exponent)
        ksp.solve(b, vector)
        b.destroy()
        vector.array[:] = numpy.ldexp(vector.array, exponent)

        reason = names_of(PETSc.KSP.ConvergedReason).get(ksp.getConvergedReason(), "DIVERGED")
        has_failed = reason in ("DIVERGED_PC_FAILED", "DIVERGED_PCSETUP_FAILED")
        return {
            "reason": reason,
            "preconditionerFailure": self.preconditioner_failure() if has_failed else None,
            "solver": ksp.getType(),
            "preconditioner": ksp.pc.getType(),
            "why": self.method.why,
            "given": list(self.given),
            "isDiagonalPositive": self.system.positive_rows == self.system.n,
            "isSymmetric": self.system.is_symmetric,
            "canFallBack": self.can_fall_back,
            "setupMs": setup_ms,
        }
