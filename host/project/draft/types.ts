// A drafted configuration as plain data, which a terminal or a form can show.
import type { SpeciesName } from "../../base/species.ts";

/** A variable that may be a prior. */
export interface FoundFlux {
  variable: string;
  /** Its own names, and then its file's: what may tell its kind. */
  names: [string, string];
  /** Those that its names and units allow. */
  gases: SpeciesName[];
}

/** What a file is by its content. `gases` are those that it can be read as. */
export type Content =
  | { role: "observations"; gases: SpeciesName[]; format: string; needsSite: boolean; headings: string[] }
  | { role: "fluxes"; fluxes: FoundFlux[] }
  | { role: "footprints"; site?: string; hasExits: boolean }
  | { role: "edges"; gases: SpeciesName[] }
  | { role: "regions"; variable: string }
  | { role: "site table" | "winds" | "Jacobian" }
  | { role: "unknown"; reason: string };

export type Role = Content["role"];
export type FoundFile<Of extends Role = Role> = { path: string } & Content & { role: Of };

export type Value = string | number | boolean | (string | number)[];

/** Something that the files leave open, and that must not be guessed. */
export interface Question {
  /** The same in every draft of the same files. */
  id: string;
  text: string;
  choices: Value[];
  /** Text besides the choices may answer it. */
  isFree?: boolean;
}

/** By the question's `id`. */
export type Answers = Record<string, Value>;

/** The choice that drops a whole block. */
export const LEAVE_OUT = "leave out";

/** One key, which has either a value or a question. */
export interface Entry {
  key: string;
  /** For a key that has a value for each file: the path of this one's. */
  forFile?: string;
  value?: Value;
  question?: Question;
  comment?: string;
}

export interface Section {
  /** Empty for the keys above the first heading. */
  name: string;
  /** It is one of a list, as `[[prior]]` is. */
  isListed?: boolean;
  comment?: string;
  entries: Entry[];
}

/** What became of some files, or of one variable in them. */
export interface FileUse {
  paths: string[];
  isUsed: boolean;
  /** What they are, or why they are left out. */
  text: string;
}

/** Its paths are those of the `Files` that it was made from. */
export interface Draft {
  uses: FileUse[];
  sections: Section[];
  /** Those of the sections, in order. An answer may settle or raise later ones. */
  questions: Question[];
}
