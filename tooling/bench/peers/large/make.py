"""Writes large problems, which are too big to keep. Usage: make.py FOLDER SEED SIZE NAME..."""
import pathlib, sys
import numpy as np
import fem, grids, parts, public, structures
from variant import Variant

HEAT = "Grad_u.Grad_Test_u"
left = lambda points: points[:, 0] < 1e-9
nowhere = lambda points: np.zeros(len(points), bool)
ends = lambda points: (points[:, 2] < 1e-9) | (points[:, 2] > points[:, 2].max() - 1e-9)
walls = lambda points: left(points) | (np.abs(points[:, 1:] - 0.5).max(axis=1) > 0.5 - 1e-9)


def mesh(v, part, dimension, spacing, per_circle=0):
    return fem.mesh(lambda o: part(o, v.near), dimension, v.spacing(spacing, dimension), per_circle and v.count(per_circle, dimension))


def scalar(v, part, form, degree=1):
    return v.renumbered(*fem.system(part, form, degree, 1, left))


def solid(v, part, degree=1, width=3, lame=1.5, is_fixed=left):
    return v.renumbered(*fem.system(part, fem.elastic(v.near(lame, 2)), degree, width, is_fixed))


def shell(v, part, spacing, thickness, is_fixed):
    points, triangles = fem.triangles(lambda o: part(o, v.near), v.spacing(spacing, 2))
    return v.renumbered(*structures.shell(points, triangles, v.near(thickness, 2), is_fixed(points)))


def jumps(v):
    return f"pow(10, {v.near(2, 1.4)}*sign(sin({v.near(2, 1.5)}*X(1))*sin({v.near(3, 1.5)}*X(2))))*{HEAT}"


def anisotropic(v):
    direction = [v.near(0.8, 2), v.near(0.6, 2)]
    return f"{v.near(1e-3, 5)}*{HEAT} + (Grad_u.{direction})*(Grad_Test_u.{direction})"


def convection(v, wind, diffusion, upwind):
    wind = "[" + ", ".join(f"{v.near(1, 1.5)}*({component})" for component in wind) + "]"
    u, test = f"({wind}.Grad_u)", f"({wind}.Grad_Test_u)"
    return f"{v.near(diffusion, 3)}*{HEAT} + ({u}*Test_u - u*{test})/2 + {v.near(upwind, 1.5)}*{u}*{test}"


def inclusions(v):
    field = grids.smooth_field(v.shape(36, 36, 36), v.near(1.5), v.seed(2))
    return grids.voxel_elasticity(np.where(field > v.near(1), v.near(1e5, 10), 1.0))


# Each takes a Variant, and returns the matrix and, for several unknowns a node, the nodes' coordinates.
problems = {
    "heat3d": lambda v: scalar(v, mesh(v, parts.manifold, 3, 0.065), HEAT),
    "heat3d-quadratic": lambda v: scalar(v, mesh(v, parts.bracket, 3, 0.115), HEAT, degree=2),
    "jumps2d": lambda v: scalar(v, mesh(v, parts.perforated, 2, 0.015, 200), jumps(v)),
    "anisotropic2d": lambda v: scalar(v, mesh(v, parts.perforated, 2, 0.018), anisotropic(v)),
    "poisson3d": lambda v: v.renumbered(grids.poisson(v.shape(100, 100, 100))),
    "porous3d": lambda v: v.renumbered(grids.pore_flow(grids.smooth_field(v.shape(120, 120, 120), v.near(2), v.seed(1)) > v.near(0.5))),
    "spe10": lambda v: v.renumbered(*public.spe10(v)),
    "neighbours": lambda v: v.renumbered(grids.label_propagation(v.count(200_000), v.seed(1))),
    "roads": lambda v: v.renumbered(*grids.roads(v.count(200_000), v.seed(1), v.near(0.1, 2))),
    "bracket3d": lambda v: solid(v, mesh(v, parts.bracket, 3, 0.08)),
    "manifold3d-quadratic": lambda v: solid(v, mesh(v, parts.manifold, 3, 0.24), degree=2),
    "topology3d": lambda v: v.renumbered(*grids.topology(v.shape(60, 30, 30), v.seed(1), v.near(1e-6, 10))),
    "bone3d": lambda v: v.renumbered(*public.bone(v)),
    "plate2d": lambda v: solid(v, mesh(v, parts.perforated, 2, 0.022), width=2),
    "cloth": lambda v: v.renumbered(*grids.cloth(v.count(250, 2), v.seed(1), v.near(1e4, 3))),
    "roof": lambda v: shell(v, parts.roof, 0.095, 0.04, ends),
    "hull": lambda v: shell(v, parts.hull, 0.15, 0.02, left),
    "building": lambda v: v.renumbered(*structures.building(v.shape(12, 10, 30), round(v.near(2, 1.5)))),
    "rubber": lambda v: solid(v, mesh(v, parts.bracket, 3, 0.22), degree=2, lame=499),
    "inclusions": lambda v: v.renumbered(*inclusions(v)),
    "rollers": lambda v: fem.rollers(*solid(v, mesh(v, parts.manifold, 3, 0.12), is_fixed=nowhere)),
    "by-component": lambda v: fem.by_component(*solid(v, mesh(v, parts.bracket, 3, 0.095))),
    "darcy": lambda v: fem.darcy(mesh(v, parts.duct, 3, 0.06), f"pow(10, {v.near(2)}*sin({v.near(5)}*X(1))*sin({v.near(7)}*X(2))*cos({v.near(6)}*X(3)))"),
    "stokes3d": lambda v: fem.stokes(mesh(v, parts.duct, 3, 0.07), walls, f"{v.near(1, 10)}*Grad_u:Grad_Test_u"),
    "tied": lambda v: fem.tied(mesh(v, parts.base, 3, 0.068), mesh(v, parts.tower, 3, 0.06), 2, left, fem.elastic(v.near(1.5, 2))),
    "acoustics": lambda v: scalar(v, mesh(v, parts.manifold, 3, 0.11), f"{HEAT} - {v.near(9, 2)}*u*Test_u"),
    "convection2d": lambda v: scalar(v, mesh(v, parts.perforated, 2, 0.022), convection(v, ["X(2) - 3", "3 - X(1)/2"], 1e-3, v.spacing(0.004, 2))),
    "convection3d": lambda v: scalar(v, mesh(v, parts.manifold, 3, 0.08), convection(v, ["1", "X(3)/2 - 1", "1 - X(2)/2"], 1e-2, v.spacing(0.02, 3))),
    # Published data, which has no variants.
    "igea": lambda _: public.igea(),
    "bending": lambda _: grids.bending(**np.load(public.DATA / "igea.npz")),
    "ibmpg2": lambda _: public.power_grid(),
    "douban": lambda _: public.douban(),
    "poses": lambda _: public.poses(),
    "cont-201": lambda _: public.kkt(public.DATA / "CONT-201.mat"),
    **{name: lambda _, name=name: public.deck(name) for name in ("blade", "ring")},
    **{name: lambda _, name=name: public.collected(name) for name in ("coupled", "epb1", "utm5940", "Hamrle2", "garon1")},
}


def write(folder, name, A, coordinates):
    """The coordinates as text, and the whole matrix in PETSc's binary format. Its file appears only when it is complete."""
    A = ((A + A.T) / 2 if abs(A - A.T).max() < 1e-10 * abs(A).max() else A).tocsr()
    A.sort_indices()
    if coordinates is not None:
        np.savetxt(folder / f"{name}.xyz", coordinates, "%.17g")
    draft = folder / f"{name}.draft"
    with open(draft, "wb") as file:
        np.concatenate([[1211216, *A.shape, A.nnz], np.diff(A.indptr), A.indices]).astype(">i4").tofile(file)
        A.data.astype(">f8").tofile(file)
    draft.rename(folder / f"{name}.petsc")
    print(f"{name}: order {A.shape[0]}, {A.nnz} entries", flush=True)


if __name__ == "__main__":
    folder, seed, size = pathlib.Path(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3])
    folder.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[4:]:
        write(folder, name, *problems[name](Variant(name, seed, size)))
