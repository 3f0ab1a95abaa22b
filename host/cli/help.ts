import type { Command, Operand, Option } from "./command.ts";

function operandLabel({ name, many, optional }: Operand): string {
  const label = many ? `${name}...` : name;
  return optional ? `[${label}]` : label;
}

function flagLabel(name: string, { value }: Option<unknown>): string {
  return value ? `--${name} ${value}` : `--${name}`;
}

function table(rows: string[][]): string {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, help]) => `  ${label.padEnd(width)}  ${help}`).join("\n");
}

/** For example "fluxfield invert CONFIG --out DIR [--model NAME]". */
export function usage(command: Command): string {
  const flags = Object.entries(command.options).map(([name, option]) =>
    option.required ? flagLabel(name, option) : `[${flagLabel(name, option)}]`,
  );
  return ["fluxfield", command.name, ...command.operands.map(operandLabel), ...flags].join(" ");
}

export function commandHelp(command: Command): string {
  const rows = [
    ...command.operands.map((operand) => [operand.name, operand.help]),
    ...Object.entries(command.options).map(([name, option]) => [flagLabel(name, option), option.help]),
    ["--help", "Show this help"],
  ];
  return [`Usage: ${usage(command)}`, `${command.summary}.`, command.details, table(rows)].filter(Boolean).join("\n\n");
}

export function generalHelp(commands: Command[]): string {
  return [
    "fluxfield reconstructs surface CO2 fluxes from station concentrations.",
    "Usage: fluxfield COMMAND [options]",
    table(commands.map(({ name, summary }) => [name, summary])),
    'Start with "fluxfield demo". "fluxfield COMMAND --help" explains a command, "fluxfield --version" gives the version.',
  ].join("\n\n");
}
