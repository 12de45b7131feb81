// The worker of `eigenpairsAsync`. The build embeds it, with all that it imports, as one text.
import { serve } from "@ichol/auto/internal";
import { eigenpairs } from "./eigenpairs.js";

serve<Parameters<typeof eigenpairs>>({
  threadsFor: ([, options]) => options.threads,
  perform: ([K, options], reporting) => eigenpairs(K, { ...options, ...reporting }),
});
