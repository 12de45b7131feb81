export { analyze as analyzeLu, decomposeAgain } from "./analysis.js";
export { RealFactor } from "./factor.js";
export { Ilu } from "./ilu.js";
export { type LevelSurvey, surveyLevels } from "./levels.js";
export type { Square } from "./matrix.js";
export { columnScales, listRows, nullVectorsOf, singularNotes } from "./pivots.js";
