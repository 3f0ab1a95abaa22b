// Parts of the solver that a whole run would get right only more slowly, or only in rare cells, if they were wrong.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { reserveFactor } from "../../host/model/covariance/factor.ts";
import { coordinatesOf } from "../../host/model/fit/coordinates.ts";
import { objectiveOf } from "../../host/model/fit/objective.ts";
import { initialState } from "../../host/model/fit/state.ts";
import { prepareMean } from "../../host/model/mean.ts";
import { useOperator } from "../../host/model/operator/compress.ts";
import { mendCells } from "../../host/model/posterior/exact-cells.ts";
import { noMoments } from "../../host/model/posterior/moments.ts";
import { priorMoments, probedVariances } from "../../host/model/posterior/variance.ts";
import { withSolver } from "../../host/model/solver.ts";
import { assertClose } from "../support/close.js";
import { simulatedProblem, TRUE_PARAMETERS } from "../support/problems.js";

const problem = await simulatedProblem();

function withObjective(settings, work) {
  const input = { problem, settings: { initialConcentration: 355, ...settings }, options: { threads: 1 } };
  return withSolver(input, async (solver) => {
    const { residual } = await prepareMean(solver);
    const coordinates = coordinatesOf(solver.model, TRUE_PARAMETERS);
    const [state, operator] = [initialState(coordinates, false), await useOperator(solver, "f64")];
    await reserveFactor(solver);
    const objective = objectiveOf(solver, { residual, coordinates, operator, state });
    await objective.evaluate(state.trial);
    await work({ solver, objective, operator, point: state.trial });
  });
}

test("with a probe for each observation, the measured curvature is the likelihood's second difference", () =>
  withObjective({ parameters: { sigmaEpsilon: 0.8 } }, async ({ solver, objective, point }) => {
    const { count } = solver.design.fitted;
    const { information, curvatures } = await objective.score(count, count);
    const step = 1e-3;
    const at = async (i, j, up, across) =>
      (await objective.evaluate(point.map((value, k) => value + step * (up * (k === i) + across * (k === j)))))
        .logLikelihood;
    for (const i of point.keys()) {
      for (let j = 0; j <= i; j++) {
        const corners = [
          await at(i, j, 1, -1),
          await at(i, j, -1, 1),
          -(await at(i, j, 1, 1)),
          -(await at(i, j, -1, -1)),
        ];
        const wanted = corners.reduce((sum, value) => sum + value) / (4 * step * step);
        assertClose(information[i][j] + curvatures.observed[i][j], wanted, 2e-3, `entry ${i}, ${j}`);
      }
    }
  }));

test("a mended cell has the moments that a probe for each observation gives", () =>
  withObjective({ variance: "exact" }, async ({ solver, operator }) => {
    const prior = await priorMoments(solver);
    const [{ moments }, mended] = [await probedVariances(solver, operator, prior), noMoments(solver.design)];
    const cell = problem.surface.land.findIndex((share) => share > 0.2 && share < 0.8);
    await mendCells(solver, mended, prior, [cell]);
    for (const [moment, values] of Object.entries(moments)) {
      assert.ok(values[cell] !== 0);
      const wanted = values.map((value, i) => (i % solver.design.cells === cell ? value : 0));
      assertClose(mended[moment], wanted, 1e-9 * prior.land[cell], moment);
    }
  }));

test.run();
