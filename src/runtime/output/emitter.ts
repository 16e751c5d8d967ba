/** One output file: its method, its prolog and encoding, and the checks that are left to run time. */
import { fieldOf } from '../../automata/attributes.js';
import { fault, wholeFile } from '../../base/diagnostic.js';
import { nameOf } from '../../base/names.js';
import type { Doctype, Output, Spelling } from '../../core/program.js';
import { hasString } from '../../text/text-set.js';
import { codeName } from '../../xml/chars.js';
import { canEncode, encodingSink } from '../../xml/encoding/encode.js';
import type { ReadOptions } from '../../xml/options.js';
import type { Sink } from '../../xml/sink.js';
import type { Tree } from '../../xml/tree.js';
import type { Hedge } from '../hedge.js';
import { CsvWriter } from './csv-writer.js';
import { HtmlWriter } from './html-writer.js';
import { htmlPolicy, indented, xmlPolicy } from './indent.js';
import { JsonWriter } from './json-writer.js';
import { Verifier } from './verifier.js';
import { bothWriters, NOWHERE, type Refusal, textWriter, type Writer } from './writer.js';
import { XmlWriter } from './xml-writer.js';

function spellDoctype(root: string, { publicId, systemId }: Doctype = {}): string {
  const keyword = publicId !== undefined ? ` PUBLIC "${publicId}"` : systemId !== undefined ? ' SYSTEM' : '';
  return `<!DOCTYPE ${root}${keyword}${systemId === undefined ? '' : ` "${systemId}"`}>\n`;
}

/** Whether a document's DOCTYPE would give the output, by default, an attribute that its type does not allow. */
function misleads(tree: Tree, { records }: Spelling): boolean {
  const { doctype } = tree;
  for (const [element, declarations] of records.size > 0 && doctype ? doctype.dtd.attributes : []) {
    const allowed = records.get(element.slice(element.indexOf(':') + 1));
    for (const { name, value } of allowed ? declarations.values() : []) {
      if (value === undefined || /^xmlns(:|$)/.test(name)) continue;
      const [local, prefix] = name.split(':').reverse();
      // A prefix that is bound elsewhere stands for a namespace of its own, which only a wildcard allows.
      const uri = prefix ? (declarations.get(`xmlns:${prefix}`)?.value ?? tree.scope(0).uriOf(prefix) ?? name) : '';
      if (!allowed?.some((record) => hasString(fieldOf(record, nameOf(uri, local)).values, value))) return true;
    }
  }
  return false;
}

export class Emitter {
  private readonly verifier: Verifier | undefined;

  /** `file` is what to blame for a fault. */
  constructor(
    private readonly output: Output,
    private readonly sink: Sink,
    private readonly file: string,
    options: ReadOptions,
  ) {
    const { verify, method } = output;
    this.verifier = verify && new Verifier(method === 'xml' ? sink : NOWHERE, verify, file, options);
  }

  private readonly refuse: Refusal = (problem) => {
    throw fault(wholeFile(this.file), `the output would be invalid: ${problem}`);
  };

  /** Writes a whole result. With `kept`, it has that document's prolog, unless the program asks for another. */
  write(result: Hedge, kept?: Tree): void {
    const { indent, method, mixed } = this.output;
    const policy = indent && (method === 'xml' ? xmlPolicy(mixed) : method === 'html' && htmlPolicy);
    const writer = this.writer(kept);
    writer.write(policy ? indented(result, policy, method === 'xml') : result);
    writer.finish();
  }

  /** For a result that comes in parts, and is not indented. */
  writer(kept: Tree | undefined): Writer {
    const { verifier, output } = this;
    if (output.method === 'xml') return this.xmlWriter(verifier ?? this.sink, kept);
    const writer = this.otherWriter(output.method);
    return verifier ? bothWriters(writer, new XmlWriter(verifier, output.spelling)) : writer;
  }

  /** To be called once the writer has finished. */
  finish(): void {
    this.verifier?.finish();
  }

  private xmlWriter(sink: Sink, kept: Tree | undefined): Writer {
    const { spelling, declaration, doctype, encoding } = this.output;
    const keeps = kept && declaration === undefined && !doctype && !encoding && !misleads(kept, spelling);
    if (keeps) return new XmlWriter(sink, spelling, kept);
    const name = encoding?.name.replace(/^(utf-16)[lb]e$/i, '$1') ?? 'UTF-8';
    return new XmlWriter(sink, spelling, undefined, {
      encoding,
      declaration: declaration ? `<?xml version="1.0" encoding="${name}"?>\n` : '',
      doctype: doctype && ((root) => spellDoctype(root, doctype)),
    });
  }

  private otherWriter(method: Exclude<Output['method'], 'xml'>): Writer {
    const { doctype, indent, separator, newline } = this.output;
    const sink = this.strictSink();
    switch (method) {
      case 'text':
        return textWriter(sink);
      case 'html':
        return new HtmlWriter(sink, spellDoctype('html', doctype), this.refuse);
      case 'csv':
        return new CsvWriter(sink, separator, newline);
      case 'json':
        return new JsonWriter(sink, indent, this.refuse);
    }
  }

  /** Only XML has references for the characters that an encoding lacks. */
  private strictSink(): Sink {
    const { encoding } = this.output;
    if (!encoding) return this.sink;
    const sink = encodingSink(encoding, this.sink);
    const writeText = (text: string): void => {
      const lacking = !canEncode(encoding, text) && [...text].find((char) => !canEncode(encoding, char));
      if (lacking) this.refuse(`${encoding.name} lacks "${lacking}" (${codeName(lacking.codePointAt(0) ?? 0)})`);
      sink.writeText(text);
    };
    return { write: sink.write.bind(sink), writeText };
  }
}
