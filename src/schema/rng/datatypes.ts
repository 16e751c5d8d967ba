/** The datatype libraries: RELAX NG's own, XML Schema's, and that of the DTD compatibility specification. */
import type { Span } from '../../base/diagnostic.js';
import { nearest } from '../../base/nearest.js';
import { BUILTIN_NAMES, builtinDatatype } from '../../datatypes/builtin.js';
import { type Datatype, usesNamespaces } from '../../datatypes/datatype.js';
import { fixedAt, restrict } from '../../datatypes/derive.js';
import { FacetError } from '../../datatypes/facets.js';
import { NO_STRING } from '../../text/text-set.js';
import type { Strings } from './strings.js';
import { broken, type DatatypeName, type Syntax, XSD_LIBRARY } from './syntax.js';

const LIBRARIES = new Map<string, readonly string[]>([
  ['', ['string', 'token']],
  ['http://relaxng.org/ns/compatibility/datatypes/1.0', ['ID', 'IDREF', 'IDREFS']],
  [XSD_LIBRARY, BUILTIN_NAMES],
]);

function datatypeOf({ library, type }: DatatypeName, span: Span): Datatype {
  const names = LIBRARIES.get(library);
  if (!names) throw broken(span, `the datatype library "${library}" is not known`, `XML Schema's is "${XSD_LIBRARY}"`);
  const datatype = names.includes(type) ? builtinDatatype(type) : undefined;
  if (datatype) return datatype;
  const near = nearest(type, names);
  const notes = BUILTIN_NAMES.includes(type)
    ? [`it belongs to the datatype library "${XSD_LIBRARY}"`]
    : near
      ? [`did you mean \`${near}\`?`]
      : [];
  throw broken(span, `there is no datatype \`${type}\` in this library`, ...notes);
}

export function dataStrings({ datatype, parameters, span }: Syntax & { kind: 'data' }): Strings {
  const base = datatypeOf(datatype, span);
  const refused = parameters.find(
    ({ name }) => datatype.library !== XSD_LIBRARY || name === 'enumeration' || name === 'whiteSpace',
  );
  if (refused) throw broken(span, `the datatype \`${datatype.type}\` does not take the parameter \`${refused.name}\``);
  // Every pattern must match, so each is a restriction step of its own.
  const patterns = parameters.filter(({ name }) => name === 'pattern').map((pattern) => [pattern]);
  const steps = [parameters.filter(({ name }) => name !== 'pattern'), ...patterns].filter((step) => step.length > 0);
  try {
    return stringsOf(steps.reduce((type, step) => restrict(type, step), base));
  } catch (error) {
    throw error instanceof FacetError ? broken(span, error.message) : error;
  }
}

export function valueStrings({ datatype, value, prefixes, span }: Syntax & { kind: 'value' }): Strings {
  const type = fixedAt(datatypeOf(datatype, span), value, prefixes);
  if (type.values === NO_STRING || (usesNamespaces(type) && !type.qualified)) {
    throw broken(span, `"${value}" is not a value of the datatype \`${datatype.type}\``);
  }
  return stringsOf(type);
}

function stringsOf(type: Datatype): Strings {
  const { values, whitespace, role } = type;
  const qnames = usesNamespaces(type) ? type : undefined;
  return { values, whitespace: whitespace === 'preserve' ? undefined : whitespace, role, qnames };
}
