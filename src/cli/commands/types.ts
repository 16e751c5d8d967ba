import { types } from '../../api/types.js';
import { defineCommand } from '../command.js';
import { environmentOf, LOADING, readSettings } from '../options.js';
import { report, statusOf } from '../report.js';
import { print } from '../stdio.js';

export default defineCommand({
  name: 'types',
  operands: 'SCHEMA [NAME]',
  about: `Prints the types of a DTD, RELAX NG or XML Schema in Pleach's notation: all of them, or the one called NAME.
    In a program that has import "SCHEMA" as s, that type is s.NAME.`,
  examples: ['pleach types order.xsd', 'pleach types --example book.dtd chapter'],
  options: {
    example: { about: 'print a smallest valid instance of the type, or else a smallest document' },
    ...LOADING,
  },
  run(values, [schema, name]) {
    const { text, diagnostics } = types(schema, {
      ...environmentOf(readSettings(values)),
      name,
      example: values.example,
    });
    report(diagnostics);
    if (text !== undefined) print(text);
    return statusOf(diagnostics);
  },
});
