"""Writes a deck's K and M, and prints the frequencies that CalculiX finds. Usage: frequencies.py DECK.inp.gz COUNT K.npz M.npz."""

import gzip
import json
import sys

from large import calculix
from scipy.sparse import save_npz

deck = gzip.open(sys.argv[1], "rt").read()
for file, matrix in zip(sys.argv[3:], calculix.matrices(deck)):
    save_npz(file, matrix.tocsr(), compressed=False)
print(json.dumps(calculix.frequencies(deck, int(sys.argv[2]))))
