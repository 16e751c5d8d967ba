/**
 * A command is a table of options, from which come both its parser and its help. It is built on Node's own
 * `parseArgs`, because loading a library for this would take a quarter of the time that Node needs to start.
 */
import { parseArgs } from 'node:util';
import { type PleachError, undecided } from '../base/diagnostic.js';
import { nearest } from '../base/nearest.js';
import { COMMAND_LINE, reportThrown, type Status, YES } from './report.js';
import { print } from './stdio.js';

interface Option {
  readonly about: string;
  /** What the help calls its value. An option without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly repeats?: true;
  /** The heading that it is listed under, if not "Options". */
  readonly group?: string;
}

export type Options = Readonly<Record<string, Option>>;

export type Values<O extends Options> = {
  readonly [K in keyof O]?: O[K] extends { repeats: true } ? string[] : O[K] extends { value: string } ? string : true;
};

interface Command<O extends Options> {
  readonly name: string;
  /** As the usage line shows them: `PROGRAM [FILE...]`. Those in brackets are optional, and `...` repeats. */
  readonly operands: string;
  readonly about: string;
  readonly options: O;
  readonly examples: readonly string[];
  run(values: Values<O>, operands: string[]): Status | Promise<Status>;
}

const HELP: Options = { help: { short: 'h', about: 'show this help' } };

export function usageError(message: string, ...notes: string[]): PleachError {
  return undecided(COMMAND_LINE, message, ...notes);
}

function wrap(text: string, indent: number): string {
  const lines = text.match(new RegExp(`\\S(?:.{0,${99 - indent}}(?= |$)|\\S*)`, 'g')) ?? [];
  return lines.join(`\n${' '.repeat(indent)}`);
}

function usageOf({ name, operands }: Command<Options>): string {
  return `pleach ${name} [options] ${operands}`.trimEnd();
}

function helpOf(command: Command<Options>): string {
  const rows = Object.entries({ ...command.options, ...HELP }).map(([name, { short, value, ...option }]) => ({
    ...option,
    flags: `  ${short ? `-${short},` : '   '} --${name}${value ? ` ${value}` : ''}  `,
  }));
  const indent = Math.max(...rows.map(({ flags }) => flags.length));
  const groups = new Map([['Options', ['Options:']]]);
  for (const { group = 'Options', flags, about } of rows) {
    groups.set(group, [...(groups.get(group) ?? [`${group}:`]), flags.padEnd(indent) + wrap(about, indent)]);
  }
  const sections = [
    `Usage: ${usageOf(command)}`,
    ...command.about.split('\n\n').map((paragraph) => wrap(paragraph.replace(/\s+/g, ' '), 0)),
    ['Examples:', ...command.examples.map((example) => `  ${example}`)].join('\n'),
    ...Array.from(groups.values(), (lines) => lines.join('\n')),
  ];
  return `${sections.join('\n\n')}\n`;
}

function parse<O extends Options>(command: Command<O>, args: string[]): { values: Values<O>; operands: string[] } {
  const known: Options = { ...command.options, ...HELP };
  const config = Object.entries(known).map(([name, { value, short }]) => [
    name,
    { type: value ? 'string' : 'boolean', ...(short && { short }) },
  ]);
  // A public id such as -//W3C//DTD… is no option, so parseArgs is not shown its dash.
  const masked = args.map((arg) => arg.replace(/^-\/\//, '\0'));
  const unmask = (arg: string): string => arg.replace('\0', '-//');
  const parsed = parseArgs({ args: masked, options: Object.fromEntries(config), strict: false, tokens: true });
  const values: Record<string, string | string[] | true> = {};
  for (const token of parsed.tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName } = token;
    const value = token.value && unmask(token.value);
    if (!Object.hasOwn(known, name)) {
      const meant = nearest(name, Object.keys(known));
      const advice = meant ? `did you mean --${meant}?` : `\`pleach ${command.name} --help\` lists the options`;
      throw usageError(`\`${command.name}\` has no option ${rawName}`, advice);
    }
    const option = known[name];
    const earlier = values[name];
    if (!option.value) {
      if (value !== undefined) throw usageError(`${rawName} takes no value`);
      values[name] = true;
    } else if (value === undefined || (!token.inlineValue && /^--\w/.test(value))) {
      throw usageError(`${rawName} needs a value: ${rawName} ${option.value}`);
    } else if (option.repeats) {
      values[name] = [...(Array.isArray(earlier) ? earlier : []), value];
    } else if (earlier === undefined) {
      values[name] = value;
    } else {
      throw usageError(`${rawName} is given twice`);
    }
  }
  return { values: values as Values<O>, operands: parsed.positionals.map(unmask) };
}

function checkOperands(command: Command<Options>, operands: readonly string[]): void {
  const names = command.operands.match(/\S+/g) ?? [];
  const missing = names.filter((name) => !name.startsWith('['))[operands.length];
  const usage = `usage: ${usageOf(command)}`;
  if (missing) throw usageError(`${missing.replace('...', '')} is missing`, usage);
  if (operands.length > names.length && !command.operands.includes('...')) {
    throw usageError(`\`${operands[names.length]}\` is one argument too many`, usage);
  }
}

/** The command as a function from its arguments to its exit status. It reports whatever `run` throws. */
export function defineCommand<const O extends Options>(command: Command<O>): (args: string[]) => Promise<Status> {
  return async (args) => {
    try {
      const { values, operands } = parse(command, args);
      if ('help' in values) {
        print(helpOf(command));
        return YES;
      }
      checkOperands(command, operands);
      return await command.run(values, operands);
    } catch (error) {
      return reportThrown(error);
    }
  };
}
