/** Reads `output { … }`. */
import type { Span } from '../../base/diagnostic.js';
import { nearest } from '../../base/nearest.js';
import type { Method, Output } from '../../core/program.js';
import type { Module } from '../../syntax/ast.js';
import { firstForbidden } from '../../xml/chars.js';
import { charsetOf, type Encoding } from '../../xml/encoding/charsets.js';
import { alternatives } from '../print/vocabulary.js';
import type { Report } from '../report.js';

export const METHODS: readonly Method[] = ['xml', 'html', 'text', 'csv', 'json'];

interface Rule {
  readonly methods: readonly Method[];
  /** The values, or a test and the words for what it wants. */
  readonly values: readonly string[] | { readonly test: (value: string) => unknown; readonly wanted: string };
}

const YES_NO = ['yes', 'no'];
const RULES = {
  method: { methods: METHODS, values: METHODS },
  indent: { methods: ['xml', 'html', 'json'], values: YES_NO },
  declaration: { methods: ['xml'], values: YES_NO },
  'doctype-public': {
    methods: ['xml', 'html'],
    values: { test: (value) => /^[-\w '()+,./:=?;!*#@$%]*$/.test(value), wanted: 'a public identifier' },
  },
  'doctype-system': {
    methods: ['xml', 'html'],
    values: { test: (value) => /^[!$-;=?-~]*$/.test(value), wanted: 'a URL in ASCII, with no fragment' },
  },
  encoding: {
    methods: ['xml', 'text', 'csv'],
    values: { test: (value) => /^[a-z][\w.-]*$/i.test(value) && charsetOf(value), wanted: 'a known encoding' },
  },
  'byte-order-mark': { methods: ['xml', 'text', 'csv'], values: YES_NO },
  separator: {
    methods: ['csv'],
    values: {
      test: (value) => /^[^"'\r\n=+\-@.\p{L}\p{N}]$/u.test(value) && firstForbidden(value) < 0,
      wanted: 'one punctuation mark, a space or a tab',
    },
  },
  newline: { methods: ['csv'], values: ['\r\n', '\n'] },
} satisfies Record<string, Rule>;

type Option = keyof typeof RULES;

/** The part of an output that options decide. */
export type Format = Pick<Output, 'indent' | 'declaration' | 'doctype' | 'encoding' | 'separator' | 'newline'>;

export const DEFAULT_FORMAT: Format = { indent: false, separator: ',', newline: '\r\n' };

export class OutputDeclaration {
  private readonly options = new Map<Option, { readonly value: string; readonly span: Span }>();

  constructor(
    module: Module,
    private readonly report: Report,
  ) {
    for (const declaration of module.declarations) {
      if (declaration.kind !== 'output') continue;
      for (const { name, value, valueSpan } of declaration.options) this.read(name.text, name.span, value, valueSpan);
    }
  }

  private read(name: string, span: Span, value: string, valueSpan: Span): void {
    if (!Object.hasOwn(RULES, name)) {
      const near = nearest(name, Object.keys(RULES));
      const hint = near ? `did you mean \`${near}\`?` : `the options are ${Object.keys(RULES).join(', ')}`;
      this.report.error(span, `there is no output option \`${name}\``, hint);
      return;
    }
    const { values }: Rule = RULES[name as Option];
    if (this.options.has(name as Option)) this.report.error(span, `the option \`${name}\` is set twice`);
    else if ('test' in values ? values.test(value) : values.includes(value))
      this.options.set(name as Option, { value, span });
    else {
      const wanted = 'test' in values ? values.wanted : alternatives(values.map((one) => JSON.stringify(one)));
      this.report.error(valueSpan, `\`${name}\` must be ${wanted}`);
    }
  }

  private value(option: Option): string | undefined {
    return this.options.get(option)?.value;
  }

  spanOf(option: Option): Span | undefined {
    return this.options.get(option)?.span;
  }

  get method(): Method | undefined {
    return this.value('method') as Method | undefined;
  }

  private get encoding(): Encoding | undefined {
    const [name, mark] = [this.value('encoding'), this.value('byte-order-mark')];
    if (!name && !mark) return undefined;
    return { name: name ?? 'UTF-8', mark: mark ? mark === 'yes' : /^utf-?(16|32)/i.test(name ?? '') };
  }

  get format(): Format {
    const { encoding } = this;
    const [publicId, systemId, declaration] = (['doctype-public', 'doctype-system', 'declaration'] as const).map(
      (option) => this.value(option),
    );
    return {
      indent: this.value('indent') === 'yes',
      declaration: declaration ? declaration === 'yes' : this.options.has('encoding') || undefined,
      doctype: (publicId ?? systemId) === undefined ? undefined : { publicId, systemId },
      encoding,
      separator: this.value('separator') ?? DEFAULT_FORMAT.separator,
      newline: this.value('newline') ?? DEFAULT_FORMAT.newline,
    };
  }

  /** Reports the options that do not go with the method, or with each other. */
  check(method: Method): void {
    const complain = (option: Option, message: string, note?: string | false): void => {
      const span = this.spanOf(option);
      if (span) this.report.error(span, message, note);
    };
    for (const option of this.options.keys()) {
      const { methods }: Rule = RULES[option];
      const reason = option === 'encoding' && `the standard for ${method.toUpperCase()} allows only UTF-8`;
      const isImplied = option === 'encoding' && this.charset === 'utf-8';
      if (!methods.includes(method) && !isImplied)
        complain(
          option,
          `the ${method} method has no option \`${option}\``,
          reason || `it is for ${alternatives(methods)}`,
        );
    }
    const { encoding, declaration } = this.format;
    if (encoding?.mark && !this.charset.startsWith('utf-'))
      complain('byte-order-mark', `${encoding.name} has no byte-order mark`);
    if (method !== 'xml') return;
    if (encoding && !encoding.mark && /^utf-(16|32)/.test(this.charset))
      complain('byte-order-mark', `XML in ${encoding.name} needs its byte-order mark`);
    if (declaration === false && !/^utf-(8|16)/.test(this.charset))
      complain('declaration', `XML in ${encoding?.name} needs its declaration`);
    if (!this.options.has('doctype-system')) complain('doctype-public', 'in XML this needs a `doctype-system` too');
  }

  private get charset(): string {
    return charsetOf(this.encoding?.name ?? 'UTF-8')?.id ?? '';
  }
}
