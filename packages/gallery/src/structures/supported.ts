// The matrices of a structure as `galleryMatrix` gives them. A supported unknown keeps its row, so that each node keeps six.
import type { SymmetricMatrix } from "@ichol/core";
import type { Structure } from "./structure.js";

type WithCoordinates = SymmetricMatrix & Pick<Structure, "coordinates">;

/** Clears the rows and columns of the supports in place, and multiplies their diagonal entries by `diagonal`. */
function clearSupports(A: SymmetricMatrix, supports: Int32Array, diagonal: 0 | 1): SymmetricMatrix {
  const isSupported = new Uint8Array(A.n);
  for (const i of supports) isSupported[i] = 1;
  for (let j = 0; j < A.n; j++) {
    for (let k = A.columnStart[j]; k < A.columnStart[j + 1]; k++) {
      const i = A.rowIndex[k];
      if (isSupported[i] || isSupported[j]) A.values[k] = i === j ? diagonal * A.values[k] : 0;
    }
  }
  return A;
}

export function freeStiffness(structure: Structure): WithCoordinates {
  return { ...structure.stiffness(), coordinates: structure.coordinates };
}

export function supportedStiffness(structure: Structure): WithCoordinates {
  return { ...clearSupports(structure.stiffness(), structure.supports, 1), coordinates: structure.coordinates };
}

export function supportedMass(structure: Structure): SymmetricMatrix {
  return clearSupports(structure.mass(), structure.supports, 0);
}
