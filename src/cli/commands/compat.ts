import { compat } from '../../api/compat.js';
import { defineCommand } from '../command.js';
import { environmentOf, LOADING, readSettings } from '../options.js';
import { counted, NO, report, toJson, UNDECIDED, YES } from '../report.js';
import { jsonLine, print, STDERR } from '../stdio.js';

export default defineCommand({
  name: 'compat',
  operands: 'OLD NEW',
  about: `Decides whether every document of the schema OLD is one of the schema NEW. Each may be a DTD, RELAX NG or
    XML Schema, named by a path, or by a public id or URL that a catalog lists.

    If not, it lists each break on standard error, and prints a document that is valid under OLD and invalid under NEW.

    Exits with 0 if every document fits, 1 if one does not, and 2 if it could not tell.`,
  examples: [
    'pleach compat v1/order.xsd v2/order.xsd',
    'pleach compat --root book book.dtd book.rnc > counterexample.xml',
  ],
  options: {
    root: { value: 'NAME', about: 'consider only the documents of OLD that have this root element' },
    json: { about: 'print {"compatible", "counterexample", "breaks", "undecided"} on one line' },
    ...LOADING,
  },
  run(values, [old, next]) {
    const result = compat(old, next, { ...environmentOf(readSettings(values)), root: values.root });
    const { compatible, counterexample, breaks, diagnostics } = result;
    if (values.json) {
      const listed = breaks.map((found) => ({
        ...toJson(found),
        paths: found.paths,
        counterexample: found.counterexample,
      }));
      print(jsonLine({ compatible, counterexample, breaks: listed, undecided: diagnostics.map(toJson) }));
    } else {
      report([...breaks, ...diagnostics]);
      if (compatible) print(`every document of ${old} is valid under ${next}\n`, STDERR);
      if (counterexample) {
        print(
          `${counted(breaks.length, 'break')}; this document is valid under ${old}, but not under ${next}:\n`,
          STDERR,
        );
        print(counterexample);
      }
    }
    return compatible === null ? UNDECIDED : compatible ? YES : NO;
  },
});
