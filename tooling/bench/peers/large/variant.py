"""What a seed and a size change in a family of problems. Seed 0 at size 1 changes nothing."""
import zlib
import numpy as np, scipy.sparse as sp, scipy.sparse.csgraph


class Variant:
    def __init__(self, name, seed, size):
        self.is_published = seed == 0
        self.random = np.random.default_rng([seed, zlib.crc32(name.encode())])
        self.size = self.near(size, 1.3)  # The unknowns, as a part of the published number.

    def near(self, value, factor=1.2):
        """The value, multiplied or divided by up to the factor."""
        return value if self.is_published else value * factor ** self.random.uniform(-1, 1)

    def seed(self, published):
        return published if self.is_published else int(self.random.integers(2**31))

    def count(self, count, dimension=1):
        """How many there are along one of so many axes."""
        return max(2, round(count * self.size ** (1 / dimension)))

    def spacing(self, spacing, dimension):
        return spacing / self.size ** (1 / dimension)

    def shape(self, *counts):
        """A grid with other proportions."""
        stretch = np.array([self.near(1.0, 1.4) for _ in counts])
        stretch /= stretch.prod() ** (1 / len(counts))
        return tuple(self.count(count, len(counts)) for count in stretch * counts)

    def part(self, volume, *counts):
        """A box of about these dimensions, cut out of measured data."""
        shape = np.minimum(self.shape(*counts), volume.shape[:3])
        corner = [0 if self.is_published else self.random.integers(room + 1) for room in volume.shape[:3] - shape]
        return volume[tuple(slice(first, first + count) for first, count in zip(corner, shape))]

    def renumbered(self, A, coordinates=None):
        """The nodes backwards, by reverse Cuthill-McKee, or in eight runs that change places, as a parallel code writes them."""
        if self.is_published:
            return A, coordinates
        nodes = A.shape[0] if coordinates is None else len(coordinates)
        width, A, kind = A.shape[0] // nodes, A.tocsr(), self.random.integers(3)
        if kind == 0:
            order = np.arange(nodes)[::-1]
        elif kind == 1:
            members = sp.kron(sp.identity(nodes), np.ones((width, 1)), "csr")
            order = scipy.sparse.csgraph.reverse_cuthill_mckee((members.T @ abs(A) @ members).tocsr())
        else:
            runs = np.array_split(np.arange(nodes), 8)
            order = np.concatenate([runs[k] for k in self.random.permutation(8)])
        unknowns = (width * order[:, None] + np.arange(width)).ravel()
        return A[unknowns][:, unknowns], None if coordinates is None else coordinates[order]
