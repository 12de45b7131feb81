import type { SymmetricMatrix } from "@ichol/core";
import type { FullSurvey } from "@ichol/model/internal";
import type { Candidate } from "./candidates.js";
import type { Cost } from "./state.js";

/** The candidates for one matrix, in ascending strength, and what has become of each. A change gives a new list. */
export class CandidateList {
  private constructor(
    readonly candidates: readonly Candidate[],
    /** The same, as the policy sees them. */
    readonly costs: readonly Cost[],
  ) {}

  static of(candidates: readonly Candidate[]): CandidateList {
    return new CandidateList(candidates, candidates.map(untried));
  }

  costOf(candidate: Candidate): Cost {
    return this.costs[this.candidates.indexOf(candidate)] ?? { ...untried(candidate), status: "used" };
  }

  withStatus(candidate: Candidate, status: Cost["status"]): CandidateList {
    const costs = this.costs.map((cost, k) => (this.candidates[k] === candidate ? { ...cost, status } : cost));
    return new CandidateList(this.candidates, costs);
  }

  /** With other candidates in the place of one, or of several in a row. */
  replacing(index: number, others: readonly Candidate[], count = 1): CandidateList {
    return new CandidateList(
      this.candidates.toSpliced(index, count, ...others),
      this.costs.toSpliced(index, count, ...others.map(untried)),
    );
  }

  /** With the results of the next part of a candidate's analysis in its place. */
  analyzing(index: number, A: SymmetricMatrix, survey: FullSurvey): CandidateList {
    const candidate = this.candidates[index];
    const found = candidate.finishAnalysis?.() ?? candidate.method.analyze?.(A, candidate.options, survey) ?? [];
    if ("finish" in found)
      return this.replacing(index, [{ ...candidate, estimate: found.estimate, finishAnalysis: () => found.finish() }]);
    const ways = found.map((analysis, k) => ({
      ...candidate,
      analysis,
      estimate: analysis.estimate,
      hasStandIn: k < found.length - 1,
    }));
    return this.replacing(index, ways);
  }
}

function untried({ estimate, role, method, analysis, finishAnalysis }: Candidate): Cost {
  const basis = !method.analyze || analysis ? "known" : finishAnalysis ? "prediction" : "guess";
  return { ...estimate, role, pivots: method.pivots, basis, status: "untried" };
}
