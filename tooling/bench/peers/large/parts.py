"""Parts for Gmsh's OpenCASCADE kernel `o`. Each has a face at x = 0 or z = 0, and `near` varies its dimensions."""
import numpy as np


def bracket(o, near):
    length, width, height = near(8), near(4), near(5)
    body, _ = o.fuse([(3, o.addBox(0, 0, 0, length, width, near(1)))], [(3, o.addBox(0, 0, 0, 1, width, height))])
    holes = [o.addCylinder(length - 2, width / 2, -1, 0, 0, 3, near(1)), o.addCylinder(-1, width / 2, height - 1.5, 3, 0, 0, near(0.8))]
    o.cut(body, [(3, hole) for hole in holes])


def manifold(o, near):
    length, width, height = near(6), near(4, 1.1), near(4)
    along = [o.addCylinder(-1, y * width, height / 2, length + 2, 0, 0, near(0.4, 1.1)) for y in (0.25, 0.75)]
    across = [o.addCylinder(x * length, width / 2, -1, 0, 0, height + 2, near(0.3)) for x in (0.25, 0.5, 0.75)]
    o.cut([(3, o.addBox(0, 0, 0, length, width, height))], [(3, bore) for bore in along + across])


def perforated(o, near):
    holes = [o.addDisk(1 + 2 * i + 0.3 * (j % 2), 1 + 2 * j, 0, *[near(0.1 + 0.08 * ((3 * i + j) % 7), 1.15)] * 2) for i in range(6) for j in range(3)]
    o.cut([(2, o.addRectangle(0, 0, 0, max(12, near(12)), max(6, near(6))))], [(2, hole) for hole in holes])


def duct(o, near):
    o.addBox(0, 0, 0, near(3, 1.4), 1, 1)


def base(o, near):
    o.addBox(0, 0, 0, max(4, near(4)), max(2, near(2)), 1)


def tower(o, near):
    """It stands on the base."""
    o.addBox(2.5, 0.25, 1, near(1.2), near(1.5, 1.1), near(2, 1.4))


def hull(o, near):
    """A box girder with bulkheads and a hatch."""
    length, width, height = near(4), near(5), near(3)
    cells = [(3, o.addBox(length * k, 0, 0, length, width, height)) for k in range(6)]
    o.fragment(cells, [(3, o.addBox(2 * length + 1, 1.5, height, 2, 2, near(0.6)))])
    o.remove(o.getEntities(3))


def roof(o, near):
    """About a quarter of a cylinder."""
    arc = o.addCircle(0, 0, 0, near(8), angle1=0.25 * np.pi, angle2=near(0.75, 1.15) * np.pi)
    o.extrude([(1, arc)], 0, 0, near(16))
