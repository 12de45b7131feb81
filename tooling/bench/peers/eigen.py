"""Times an eigensolver with its default tolerance. Usage: eigen.py PEER COUNT MATRIX.npz [MASS.npz].

PEER is eigsh-largest, eigsh-lowest or svds of SciPy, or slepc-cholmod or slepc-mumps for the lowest.
"""

import json
import sys
import time

from scipy.sparse import load_npz
from scipy.sparse.linalg import eigsh, svds


def slepc(package, count, matrices):
    """Returns the task of Krylov-Schur in shift-and-invert mode. Copying the matrices is no part of it."""
    from petsc4py import PETSc
    from slepc4py import SLEPc

    operators = [PETSc.Mat().createAIJ(A.shape, csr=(A.indptr, A.indices, A.data)) for A in matrices]
    for operator in operators:
        operator.setOption(PETSc.Mat.Option.SPD, True)

    def task():
        solver = SLEPc.EPS().create()
        solver.setOperators(*operators)
        solver.setProblemType(SLEPc.EPS.ProblemType.GHEP if len(operators) > 1 else SLEPc.EPS.ProblemType.HEP)
        solver.setDimensions(count)
        solver.setTarget(0)
        solver.setWhichEigenpairs(SLEPc.EPS.Which.TARGET_MAGNITUDE)
        solver.getST().setType("sinvert")
        inner = solver.getST().getKSP()
        inner.setType("preonly")
        inner.getPC().setType("cholesky")
        inner.getPC().setFactorSolverType(package)
        solver.solve()
        return [solver.getEigenpair(k, operators[0].createVecRight()).real for k in range(count)]

    return task


peer, count = sys.argv[1], int(sys.argv[2])
matrices = [load_npz(file).tocsr() for file in sys.argv[3:]]
K, M = [*matrices, None][:2]
tasks = {
    "eigsh-largest": lambda: eigsh(K, count, which="LA")[0],
    "eigsh-lowest": lambda: eigsh(K, count, M, sigma=0)[0],
    "svds": lambda: svds(K, count)[1],
}
task = tasks.get(peer) or slepc(peer.removeprefix("slepc-"), count, matrices)
start = time.perf_counter()
values = task()
print(json.dumps({"ms": 1000 * (time.perf_counter() - start), "values": sorted(values)}))
