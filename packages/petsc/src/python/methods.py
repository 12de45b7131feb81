"""The choice of PETSc's options. Each default yields to the user's, and takes the options that tune it along."""

from __future__ import annotations

from typing import NamedTuple


class Facts(NamedTuple):
    """What the choice depends on."""

    n: int
    is_symmetric: bool
    positive_rows: int  # The rows with a positive diagonal.
    has_modes: bool
    has_hypre: bool
    has_mumps: bool
    ranks: int


class Method:
    """Options, which begin as the user's, and the reason for the rest."""

    def __init__(self, given: dict[str, str], why: str) -> None:
        self.options = dict(given)
        self.why = "PETSc's options name it" if names_method(given) else why

    def choose(self, name: str, default: object) -> str:
        """The value of an option, which is the default unless the user gave one."""
        return self.options.setdefault(name, str(default))


def names_method(given: dict[str, str]) -> bool:
    return "ksp_type" in given or "pc_type" in given


def choose_solver(method: Method, default: str) -> None:
    if method.choose("ksp_type", default) == "gmres":
        method.choose("ksp_gmres_restart", 100)


def choose_multigrid(method: Method, prefix: str, prefers_hypre: bool) -> None:
    is_hypre = method.choose(prefix + "pc_type", "hypre" if prefers_hypre else "gamg") == "hypre"
    if is_hypre and prefers_hypre and method.choose(prefix + "pc_hypre_type", "boomeramg") == "boomeramg":
        for name, value in ("agg_nl", "1"), ("coarsen_type", "HMIS"), ("interp_type", "ext+i"):
            method.choose(f"{prefix}pc_hypre_boomeramg_{name}", value)


def choose_blocks(method: Method, facts: Facts) -> None:
    """A triangular Schur preconditioner, or for a solver that needs a definite one, the diagonal form."""
    if method.choose("pc_type", "fieldsplit") != "fieldsplit":
        return
    needs_definite = method.options["ksp_type"] in ("minres", "symmlq", "cr", "cg")
    if method.choose("pc_fieldsplit_type", "schur") == "schur":
        method.choose("pc_fieldsplit_schur_fact_type", "diag" if needs_definite else "upper")
        method.choose("pc_fieldsplit_schur_precondition", "selfp")
    method.choose("fieldsplit_0_ksp_type", "preonly")
    choose_multigrid(method, "fieldsplit_0_", facts.has_hypre)
    method.choose("fieldsplit_1_ksp_type", "preonly")
    # An incomplete factor of the Schur complement may have pivots of both signs, and symmetric SOR cannot.
    method.choose("fieldsplit_1_pc_type", "sor" if needs_definite else "bjacobi")


def choose_jacobi(method: Method) -> None:
    choose_solver(method, "minres")
    if method.choose("pc_type", "jacobi") == "jacobi":
        method.choose("pc_jacobi_abs", "true")


def spread_over_ranks(method: Method) -> None:
    """PETSc's own incomplete factors work on one rank only, so on several each rank factors its diagonal block."""
    options = method.options
    if options["pc_type"] not in ("icc", "ilu") or "pc_factor_mat_solver_type" in options:
        return
    method.why += f", and each rank applies {options['pc_type']} to its own block"
    for name in [name for name in options if name == "pc_type" or name.startswith("pc_factor_")]:
        method.choose("sub_" + name, options.pop(name))
    options["pc_type"] = "bjacobi"


def choose_lu(method: Method, facts: Facts) -> None:
    """PETSc's own complete factor works on one rank only, so without MUMPS each rank makes all of it."""
    choose_solver(method, "gmres")
    if method.choose("pc_type", "lu" if facts.has_mumps else "redundant") == "lu" and facts.has_mumps:
        choose_mumps(method)


def choose_mumps(method: Method) -> None:
    if method.choose("pc_factor_mat_solver_type", "mumps") == "mumps":
        method.choose("mat_mumps_icntl_14", 100)  # Room for twice the fill that MUMPS expects.
        method.choose("mat_mumps_icntl_24", 1)  # Pivots that are zero are passed over.


def first_method(given: dict[str, str], facts: Facts) -> Method:
    if not facts.is_symmetric and facts.positive_rows == facts.n:
        method = Method(given, "the matrix is not symmetric, and its diagonal has one sign")
        choose_solver(method, "gmres")
        method.choose("pc_type", "ilu")
    elif not facts.is_symmetric:
        method = Method(given, "the matrix is not symmetric, and needs pivoting")
        choose_lu(method, facts)
    elif facts.positive_rows == facts.n:
        method = Method(given, "the diagonal has one sign")
        choose_solver(method, "cg")
        choose_multigrid(method, "", facts.has_hypre and not facts.has_modes)
    elif facts.positive_rows > 0:
        method = Method(given, "the diagonal is that of a saddle-point matrix")
        choose_solver(method, "gmres")
        choose_blocks(method, facts)
    else:
        method = Method(given, "the diagonal is zero")
        choose_jacobi(method)
    if facts.ranks > 1:
        spread_over_ranks(method)
    return method


def last_method(given: dict[str, str], facts: Facts) -> Method:
    method = Method(given, "the first method failed")
    if not facts.is_symmetric:
        choose_lu(method, facts)
        return method
    if not facts.has_mumps:
        choose_jacobi(method)
        return method
    choose_solver(method, "gmres")
    method.choose("pc_type", "cholesky")
    choose_mumps(method)
    return method
