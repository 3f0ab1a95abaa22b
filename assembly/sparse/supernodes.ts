// A supernode is a run of the factor's columns that are stored with one list of rows. Runs whose rows differ a little
// are joined too, at the price of some stored zeros (Ashcraft and Grimes, 1989).
import { Ints } from "../arrays";
import { PANEL } from "./panel";
import { NONE } from "./quotient-graph";
import { EliminationTree } from "./tree";

/** What starting a panel costs a solve, and what each of its rows does beyond its entries, in entries' worth. */
const PANEL_COST: f64 = 12;
const ROW_COST: f64 = 1;

/** The work of solving with a supernode of `width` columns and `below` rows under its diagonal block. */
function cost(width: f64, below: f64): f64 {
  const panels = Math.ceil(width / PANEL);
  const rows = panels * (below + width) - (PANEL * panels * (panels - 1)) / 2 - width;
  return width * (below + (width + 1) / 2) + ROW_COST * rows + PANEL_COST * panels;
}

/** Writes the first column of each supernode to `firstColumn`, and `size` after them. Returns how many there are. */
export function findSupernodes(size: i32, tree: EliminationTree, firstColumn: Ints): i32 {
  const parent = tree.parent;
  const count = tree.count;
  let found = 0;
  for (let end = 0; end < size; ) {
    let first = end++;
    while (end < size && parent[end - 1] == end && count[end - 1] == count[end] + 1) end++;
    const below = count[end - 1] - 1;
    // The supernode just before this one can join it if it is a child.
    while (found > 0 && parent[first - 1] != NONE && parent[first - 1] < end) {
      const childFirst = firstColumn[found - 1];
      const apart = cost(first - childFirst, count[first - 1] - 1) + cost(end - first, below);
      if (cost(end - childFirst, below) > apart) break;
      first = childFirst;
      found--;
    }
    firstColumn[found++] = first;
  }
  firstColumn[found] = size;
  return found;
}
