// Compiled against the installed package, to show that its types arrive and are not `any`.
import { invert, type Posterior, type Problem } from "fluxfield";

export const run = (problem: Problem): Promise<Posterior> => invert(problem, { model: "B12" });

// @ts-expect-error There is no such model.
export const mistyped = (problem: Problem) => invert(problem, { model: "B13" });
