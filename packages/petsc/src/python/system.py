"""This rank's rows of the system, from files of raw little-endian arrays."""

from __future__ import annotations

import os
from typing import Any

import numpy
from petsc4py import PETSc

WORLD = PETSc.COMM_WORLD


def count_over_ranks(mask: Any) -> int:
    """The number of true values on all ranks together."""
    return int(PETSc.IS().createGeneral(numpy.flatnonzero(mask).astype(PETSc.IntType)).getSize())


class System:
    def __init__(self, folder: str, description: dict[str, Any]) -> None:
        self.folder = folder
        self.n: int = description["n"]
        self.block_size: int = description["blockSize"]
        self.is_symmetric: bool = description["isSymmetric"]
        nodes = self.n // self.block_size
        self.first, self.end = (nodes * rank // WORLD.size * self.block_size for rank in (WORLD.rank, WORLD.rank + 1))
        self.matrix = self.read_matrix()

        diagonal = self.matrix.getDiagonal().array.copy()
        positive, negative = count_over_ranks(diagonal > 0), count_over_ranks(diagonal < 0)
        # `matrix` is A times this sign, which makes the larger block the positive one.
        self.sign = -1 if negative > positive else 1
        if self.sign < 0:
            self.matrix.scale(-1)
        self.positive_rows = max(positive, negative)
        self.is_positive = self.sign * diagonal > 0

        modes = self.read_modes(description["hasCoordinates"], description["modes"])
        self.has_modes = modes is not None or self.block_size > 1
        if modes is not None:
            self.matrix.setNearNullSpace(modes)

    def read_array(self, name: str, dtype: str, start: int, stop: int) -> Any:
        """Mapped, so that PETSc's copy is the only one in memory."""
        if start == stop:
            return numpy.empty(0, dtype)
        offset = start * numpy.dtype(dtype).itemsize
        return numpy.memmap(os.path.join(self.folder, name), dtype, "c", offset, (stop - start,))

    def read_matrix(self) -> PETSc.Mat:
        starts = self.read_array("starts", "<f8", self.first, self.end + 1)
        span = int(starts[0]), int(starts[-1])
        if span[1] - span[0] > numpy.iinfo(PETSc.IntType).max:
            raise OverflowError("a rank has more entries than this PETSc can count. Use more ranks")
        columns = self.read_array("columns", "<i4", *span).astype(PETSc.IntType, copy=False)
        rows = (starts - span[0]).astype(PETSc.IntType), columns, self.read_array("values", "<f8", *span)
        sizes = (self.end - self.first, self.n)
        matrix = PETSc.Mat().createAIJ((sizes, sizes), self.block_size, csr=rows)
        if not self.is_symmetric:
            return matrix.transpose(PETSc.Mat())
        matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
        return matrix

    def read_vector(self, name: str) -> PETSc.Vec:
        vector = self.matrix.createVecLeft()
        vector.setFromOptions()
        vector.array[:] = self.read_array(name, "<f8", self.first, self.end)
        return vector

    def write_vector(self, name: str, vector: PETSc.Vec) -> None:
        """Returns when every rank has written its part."""
        vector.array.astype("<f8", copy=False).tofile(os.path.join(self.folder, f"{name}-{WORLD.rank}"))
        WORLD.barrier()

    def read_modes(self, has_coordinates: bool, count: int) -> PETSc.NullSpace | None:
        if has_coordinates:
            return PETSc.NullSpace().createRigidBody(self.read_vector("coordinates"))
        basis: list[PETSc.Vec] = []
        for k in range(count):
            mode = self.read_vector(f"mode-{k}")
            length = mode.norm()
            for earlier in basis * 2:  # Gram-Schmidt, twice for rounding.
                mode.axpy(-mode.dot(earlier), earlier)
            if mode.normalize() > 1e-10 * length:
                basis.append(mode)
        return PETSc.NullSpace().create(vectors=basis) if basis else None

    def blocks(self) -> list[PETSc.IS]:
        """The rows with a positive diagonal, and the others."""
        rows = (self.first + numpy.flatnonzero(mask) for mask in (self.is_positive, ~self.is_positive))
        return [PETSc.IS().createGeneral(block.astype(PETSc.IntType)) for block in rows]
