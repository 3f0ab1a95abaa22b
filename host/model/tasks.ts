import type { AnyTask } from "../core/task.ts";
import { assembleTask, finishTask, prepareTask, solveTask, updateTask } from "./covariance/factor.ts";
import { fisherTask, informationTask } from "./fit/information.ts";
import { refineTask, unknownsTask } from "./fit/solution.ts";
import { ownMonthTask } from "./fit/start.ts";
import { tailsTask } from "./fit/tails.ts";
import { formsTask } from "./fit/trace.ts";
import { basisTask } from "./operator/basis.ts";
import { encodeTask, weightsTask } from "./operator/compress.ts";
import { adjointTask, forwardTask } from "./operator/whole.ts";
import { bekasTask } from "./posterior/bekas.ts";
import { coefficientsTask } from "./posterior/coefficients.ts";
import { directionsTask } from "./posterior/deflation.ts";
import { drawsTask } from "./posterior/draws.ts";
import { cellsTask } from "./posterior/exact-cells.ts";
import { tradeOffTask } from "./posterior/fluxes.ts";
import { inverseBlocksTask } from "./posterior/inverse-blocks.ts";
import { shiftTask } from "./posterior/knowledge.ts";
import { knownTask } from "./posterior/known-totals.ts";
import { leftOutTask } from "./posterior/left-out.ts";
import { holdoutTask } from "./posterior/predictions.ts";
import { sharesTask } from "./posterior/shares.ts";
import { spreadTask } from "./posterior/spread.ts";
import { jointTask, regionsTask } from "./posterior/total-covariance.ts";
import { priorMomentsTask, reductionTask } from "./posterior/variance.ts";
import { skewTask } from "./regional/expected.ts";
import { explainedTask } from "./regional/explained.ts";
import { sumsTask } from "./regional/sums.ts";
import { truthTask } from "./simulate.ts";
import { openTask, readTask, setTask, writeTask } from "./workspace.ts";

/** Every task of an inversion. */
export const INVERSION_TASKS: AnyTask[] = [
  prepareTask,
  assembleTask,
  updateTask,
  finishTask,
  solveTask,
  unknownsTask,
  refineTask,
  directionsTask,
  cellsTask,
  formsTask,
  informationTask,
  fisherTask,
  ownMonthTask,
  basisTask,
  weightsTask,
  encodeTask,
  forwardTask,
  adjointTask,
  bekasTask,
  coefficientsTask,
  drawsTask,
  tradeOffTask,
  inverseBlocksTask,
  leftOutTask,
  sumsTask,
  explainedTask,
  skewTask,
  holdoutTask,
  regionsTask,
  jointTask,
  priorMomentsTask,
  reductionTask,
  tailsTask,
  knownTask,
  shiftTask,
  spreadTask,
  sharesTask,
  truthTask,
  openTask,
  setTask,
  readTask,
  writeTask,
];
