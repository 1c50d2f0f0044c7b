import { InputError } from "../../problem.ts";
import type { LinearSolverName } from "../../spec/settings.ts";
import { BiCgStab } from "./bicgstab.ts";
import { DenseLu } from "./dense.ts";
import { Diagonal } from "./diagonal.ts";
import { completeElimination, type Elimination, incompleteElimination } from "./elimination.ts";
import type { SparsePattern } from "./matrix.ts";
import type { LinearSolver } from "./solver.ts";
import { SparseLu } from "./sparse.ts";
import { Tfqmr } from "./tfqmr.ts";

const LARGEST_AUTOMATIC_DENSE = 4;
const LARGEST_DENSE = 10_000;

const eliminations = new WeakMap<SparsePattern, { budget: number; shape: Elimination | undefined }>();

export function createLinearSolver(name: LinearSolverName, pattern: SparsePattern): LinearSolver {
  const size = pattern.starts.length - 1;
  // Beyond this many multiplications, a factorisation costs more than the iterations it saves.
  const affordable = 2e7 + 200 * pattern.rows.length;
  const incompleteLu = () => new SparseLu(incompleteElimination(pattern));
  let direct: LinearSolver | undefined;
  const rescuer = () => {
    direct ??= sparseLu(pattern, 20 * affordable);
    return direct;
  };
  switch (name) {
    case "auto":
      if (size <= LARGEST_AUTOMATIC_DENSE) return new DenseLu(pattern);
      return sparseLu(pattern, affordable) ?? createLinearSolver("bicgstab", pattern);
    case "dense":
      return size <= LARGEST_DENSE ? new DenseLu(pattern) : refuse(name, size);
    case "sparse":
      return sparseLu(pattern, 200 * affordable) ?? refuse(name, size);
    case "diagonal":
      return new Diagonal(pattern, rescuer);
    case "bicgstab":
      return new BiCgStab(pattern, incompleteLu(), rescuer);
    case "tfqmr":
      return new Tfqmr(pattern, incompleteLu(), rescuer);
  }
}

function sparseLu(pattern: SparsePattern, budget: number): LinearSolver | undefined {
  let known = eliminations.get(pattern);
  if (!known || (!known.shape && known.budget < budget)) {
    known = { budget, shape: completeElimination(pattern, budget) };
    eliminations.set(pattern, known);
  }
  return known.shape && known.shape.cost <= budget ? new SparseLu(known.shape) : undefined;
}

function refuse(name: LinearSolverName, size: number): never {
  throw new InputError(`These ${size} equations are too many for the ${name} linear solver. Choose auto or bicgstab.`);
}
