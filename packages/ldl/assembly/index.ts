export { inverse, magnitude, minus, plus, scaled, times } from "./scalars";
