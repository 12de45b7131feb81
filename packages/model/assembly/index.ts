export { Edges, Graph } from "./graph";
