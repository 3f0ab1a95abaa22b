// Asks a draft's questions on the terminal.
import { readSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { isatty } from "node:tty";
import { formatValue } from "../project/draft/toml.ts";
import { type Answers, type Draft, LEAVE_OUT, type Question, type Value } from "../project/draft/types.ts";

export interface Dialogue {
  print(text: string): void;
  /** Undefined at the end of the input. */
  readLine(): Promise<string | undefined>;
}

export const isInteractive = (): boolean => isatty(0) && isatty(1);

/** A terminal gives a line to each read. This thread may wait for it, as the main one hears the signals. */
export async function readTerminalLine(): Promise<string | undefined> {
  const buffer = new Uint8Array(4096);
  for (;;) {
    try {
      const count = readSync(0, buffer, 0, buffer.length, null);
      return count > 0 ? new TextDecoder().decode(buffer.subarray(0, count)) : undefined;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return undefined;
      await sleep(50);
    }
  }
}

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const shown = (choice: Value): string => (typeof choice === "string" ? choice : formatValue(choice));

function prompt({ text, choices, isFree }: Question): string {
  const listed = choices.slice(0, LETTERS.length).map((choice, i) => `  ${LETTERS[i]}) ${shown(choice)}`);
  const ways = [choices.length > 0 && "a letter", isFree && (choices.length > 0 ? "another answer" : "the answer")];
  return ["", text, ...listed, `Type ${ways.filter(Boolean).join(" or ")}. Enter alone leaves it for later:`].join(
    "\n",
  );
}

function answerOf({ choices, isFree }: Question, typed: string): Value | undefined {
  const lower = typed.toLowerCase();
  const choice =
    choices.find((one) => shown(one) === typed) ??
    choices.find((one, i) => lower === LETTERS[i] || (!isFree && shown(one).toLowerCase() === lower));
  return choice ?? (isFree && typed !== LEAVE_OUT ? typed : undefined);
}

/** Drafts again after each answer, since one may settle or raise others. A question whose answer is refused comes again. */
export async function interview(
  first: Draft,
  redraft: (answers: Answers) => Promise<Draft>,
  dialogue: Dialogue,
): Promise<Draft> {
  const answers: Answers = {};
  const skipped = new Set<string>();
  for (let draft = first; ; ) {
    const question = draft.questions.find(({ id }) => !skipped.has(id));
    if (!question) return draft;
    dialogue.print(prompt(question));
    const typed = (await dialogue.readLine())?.trim().replace(/^"(.*)"$/, "$1");
    if (typed === undefined) return draft;
    const answer = typed === "" ? undefined : answerOf(question, typed);
    if (typed === "") skipped.add(question.id);
    if (answer === undefined) continue;
    answers[question.id] = answer;
    draft = await redraft(answers);
  }
}
