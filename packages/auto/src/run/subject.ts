import type { NullSpace } from "@ichol/accuracy/internal";
import type { MatrixKind, SymmetricMatrix } from "@ichol/core";
import { type FullSurvey, isEven, type Model, modelOf, survey } from "@ichol/model/internal";
import { entriesOf } from "@ichol/sparse/internal";
import type { Facts } from "../choice/state.js";
import type { Settings } from "../options/settings.js";
import { isTiny } from "../small.js";
import { evidentNullSpace } from "./null-vectors.js";

/** The matrix that is solved, and what is known of it: first from its model, and then from solving. */
export class Subject {
  readonly A: SymmetricMatrix;
  readonly settings: Settings;
  readonly model: Model;
  readonly survey: FullSurvey;
  readonly #isTiny: boolean;
  #kind: MatrixKind;
  #nullSpace: NullSpace;

  constructor(A: SymmetricMatrix, settings: Settings) {
    this.A = A;
    this.settings = settings;
    this.model = modelOf(A, settings.model);
    this.survey = survey(this.model, settings.run.stopping !== "residual");
    const isIndefinite = this.survey.kind !== "saddle-point" && this.model.rows.isOvershifted;
    this.#kind = isIndefinite ? "indefinite" : this.survey.kind;
    this.#nullSpace = evidentNullSpace(this.model, this.survey, settings);
    this.#isTiny = this.survey.kind === "positive-definite" && isTiny(A);
  }

  /** The survey's, unless the row sums or a solver show that the matrix is indefinite. */
  get kind(): MatrixKind {
    return this.#kind;
  }

  /** The null vectors that are known without a factor. */
  get nullSpace(): NullSpace {
    return this.#nullSpace;
  }

  /** Whether A is a network whose springs and supports are alike, so that no motion is much softer than the others. */
  get isEvenNetwork(): boolean {
    return this.survey.isNetwork && !this.survey.hasWeakRegion && isEven(this.model.rows);
  }

  /** What the policy is told of the matrix. */
  get facts(): Facts {
    const { dominance, hasHubs, hasWeakRegion, isNetwork } = this.survey;
    return {
      kind: this.#kind,
      n: this.A.n,
      entries: entriesOf(this.A),
      meanRowSum: this.model.supportShare,
      dominance,
      hasHubs,
      hasWeakRegion,
      isNetwork,
      hasContrast: isNetwork && !isEven(this.model.rows),
      isSingular: this.#nullSpace.dimension > (this.settings.emptyRows?.length ?? 0),
      isTiny: this.#isTiny,
    };
  }

  /** Records that a solver has met a direction of negative curvature. */
  learnIndefinite(): void {
    this.#kind = "indefinite";
  }

  /** Records the null space that a probe has enlarged. */
  learnNullSpace(nullSpace: NullSpace): void {
    this.#nullSpace = nullSpace;
  }
}
