import { test } from "uvu";
import * as assert from "uvu/assert";
import { Terminal } from "../../host/cli/terminal.ts";

/** What a terminal or a log receives from `act`, which is given the Terminal and a clock to set. */
function record(screen, act) {
  const clock = { now: 0 };
  let written = "";
  act(new Terminal({ ...screen, write: (text) => (written += text) }, () => clock.now), clock);
  return written;
}

test("a log gets a line for each step, each detail and every ten seconds", () => {
  const log = record({}, (terminal, clock) => {
    for (; clock.now <= 25_000; clock.now += 100) terminal.progress({ step: "Reading", fraction: clock.now / 25_000 });
    for (const detail of ["first", "first", "second"]) terminal.progress({ step: "Fitting", detail });
  });
  const lines = ["[0:00] Reading", "[0:10] Reading 40%", "[0:20] Reading 80%"];
  assert.is(log, `${[...lines, "[0:25] Fitting: first", "[0:25] Fitting: second"].join("\n")}\n`);
});

test("a terminal gets one live line that fits its width and gives way to a message", () => {
  const shown = record({ isTTY: true, columns: 31 }, (terminal) => {
    terminal.progress({ step: "Reading", fraction: 0.5 });
    terminal.line("Warning");
  });
  assert.is(shown, "\r\x1b[2K[0:00] Reading [##########----\r\x1b[2KWarning\n");
});

test("control characters in a message do not reach the terminal", () => {
  assert.is(
    record({}, (terminal) => terminal.line("site \x1b[2J\n\tCO₂")),
    "site ?[2J\n\tCO₂\n",
  );
});

test.run();
