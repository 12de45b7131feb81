"""Loads PETSc's library without starting MPI, and prints the path of this Python."""

import sys

sys.path = [path for path in sys.path if path]  # Not the current folder.

import numpy
import petsc4py.lib

if petsc4py.lib.ImportPETSc().ScalarType is not numpy.float64:
    sys.exit("this PETSc is not built for real numbers in double precision")
print(sys.executable)
