export { complexLdlMethod } from "./complex/method.js";
