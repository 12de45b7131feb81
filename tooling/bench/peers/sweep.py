"""Times SciPy's splu on (1 + i·damping)·K − shift·M. Arguments: K.mtx M.mtx damping shift…"""
import json
import sys
import time

import numpy as np
from scipy.io import mmread
from scipy.sparse.linalg import splu

K, M = (mmread(path).tocsc() for path in sys.argv[1:3])
damping, *shifts = map(float, sys.argv[3:])
b = np.ones(K.shape[0], dtype=complex)
times = []
for shift in shifts:
    A = ((1 + 1j * damping) * K - shift * M).tocsc()
    begun = time.perf_counter()
    splu(A).solve(b)
    times.append(1000 * (time.perf_counter() - begun))
print(json.dumps(times))
