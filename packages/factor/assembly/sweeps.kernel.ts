export { absoluteBlocks, countSign, invertBlocks, weighBlockRows, weighBlocks } from "./block-pivots";
export { backwardDouble, backwardSingle, forwardDouble, forwardSingle } from "./sweeps-columns";
export { bandwidthOf, firstBreak, packColumns, packVector, skewOf } from "./sweeps-lanes";
export { firstUnsoundColumn, foldScale, invert, isIdentity, narrow, smallestMagnitude } from "./sweeps-setup";
export { gather, scatter, weigh } from "./sweeps-vectors";
export { backwardMany, forwardMany } from "./sweeps-many";
export { interleave, weighRows } from "./interleaved";
