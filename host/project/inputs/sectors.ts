// Which sector each prior of a regional project belongs to.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/words.ts";
import { placeOf } from "../../io/config/toml.ts";
import type { Config } from "../../io/config/types.ts";
import { shortName } from "../../io/grids/axes.ts";
import { OWN_TERMS } from "../../model/terms/regional.ts";

/** The model's other terms, and the results' own rows. */
export const RESERVED = [...OWN_TERMS, "fossil", "total"];

function checkNames(config: Config): void {
  const { priors } = config;
  for (const [i, { name, kind }] of priors.entries()) {
    if (!name) continue;
    const refuse = (fault: string) => new InputError(`${placeOf(config, `prior.${i}.name`)}: ${fault}`);
    if (kind !== "fossil" && RESERVED.includes(name))
      throw refuse(`a sector cannot be named ${quote(name)}, which the results use for something else. Rename it`);
    const other = priors.find((each) => each.name === name && each.kind !== kind);
    if (other)
      throw refuse(
        `the priors named ${quote(name)} add up, but are "${kind}" and "${other.kind}". Give them one kind, or two names`,
      );
  }
}

/**
 * The name of each prior's sector, or "fossil" for one that is held. A prior without a name is called after its kind
 * or, where several share that, after its variable. Names that would still meet are numbered.
 */
export function sectorNames(config: Config): string[] {
  const { priors } = config;
  checkNames(config);
  if (priors.every(({ kind }) => kind === "fossil")) {
    throw new InputError(
      `${placeOf(config, "prior")}: footprints need a prior to scale, and a fossil one is held. Add a [[prior]] whose kind is "emissions", "land" or "ocean"`,
    );
  }
  const wanted = priors.map(({ name, kind, variable }) => {
    if (name || kind === "fossil") return undefined;
    if (priors.filter((other) => !other.name && other.kind === kind).length === 1) return kind;
    return (
      shortName(variable)
        .replace(/[^\p{L}\p{N}_-]+/gu, "-")
        .replace(/^[_-]+/, "") || kind
    );
  });
  const taken = new Set([...RESERVED, ...priors.map(({ name }) => name)]);
  return priors.map(({ name, kind }, i) => {
    const stem = wanted[i];
    if (!stem) return kind === "fossil" ? kind : (name as string);
    let found = stem;
    for (let n = 1; taken.has(found) || wanted.some((other, j) => j !== i && other === found); n++)
      found = `${stem}-${n}`;
    taken.add(found);
    return found;
  });
}
