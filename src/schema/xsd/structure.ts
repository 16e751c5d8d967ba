/** Reads a schema document and holds it against the schema for schemas. What belongs to XSD 1.1 is refused by name. */
import { cached } from '../../base/memo.js';
import { nearest } from '../../base/nearest.js';
import { XSD_NAMESPACE } from '../../datatypes/builtin.js';
import { FACET_NAMES } from '../../datatypes/facets.js';
import { NCNAME } from '../../datatypes/names.js';
import { hasString } from '../../text/text-set.js';
import type { SchemaNode } from '../node.js';
import { type Target, XsdNode } from './node.js';

const MAX_NESTING = 300;

interface Form {
  /** A `!` marks a required one. */
  readonly attributes: string;
  /** Groups of tags, in order. A group is optional and single, unless it ends in `!` (one), `*` or `+`. */
  readonly children?: readonly string[];
}

const OCCURS = 'minOccurs maxOccurs';
const FACETS = `${FACET_NAMES.join(' ')}*`;
const PARTICLE = 'group all choice sequence';
const USES = ['attribute attributeGroup*', 'anyAttribute'];
const ELEMENT = 'name! type default fixed nillable block';
const ELEMENT_BODY = ['simpleType complexType', 'unique key keyref*'];
const COMPLEX_BODY = [`simpleContent complexContent ${PARTICLE}`, ...USES];
const GROUP: Form = { attributes: OCCURS, children: ['element group choice sequence any*'] };
const KEY_BODY = ['selector!', 'field+'];

/** By tag, which `global`, `ref` or the parent's tag may qualify. */
const FORMS: Readonly<Record<string, Form>> = {
  schema: {
    attributes: 'targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault',
    children: ['include import redefine*', 'element attribute simpleType complexType group attributeGroup notation*'],
  },
  include: { attributes: 'schemaLocation!' },
  import: { attributes: 'namespace schemaLocation' },
  redefine: { attributes: 'schemaLocation!', children: ['simpleType complexType group attributeGroup*'] },
  notation: { attributes: 'name! public system' },
  'global element': { attributes: `${ELEMENT} substitutionGroup abstract final`, children: ELEMENT_BODY },
  element: { attributes: `${ELEMENT} form ${OCCURS}`, children: ELEMENT_BODY },
  'ref element': { attributes: `ref! ${OCCURS}` },
  'global attribute': { attributes: 'name! type default fixed', children: ['simpleType'] },
  attribute: { attributes: 'name! type default fixed use form', children: ['simpleType'] },
  'ref attribute': { attributes: 'ref! default fixed use' },
  'global group': { attributes: 'name!', children: ['all choice sequence!'] },
  group: { attributes: `ref! ${OCCURS}` },
  'global attributeGroup': { attributes: 'name!', children: USES },
  attributeGroup: { attributes: 'ref!' },
  'global complexType': { attributes: 'name! mixed abstract block final', children: COMPLEX_BODY },
  complexType: { attributes: 'mixed', children: COMPLEX_BODY },
  simpleContent: { attributes: '', children: ['restriction extension!'] },
  complexContent: { attributes: 'mixed', children: ['restriction extension!'] },
  'simpleContent restriction': { attributes: 'base!', children: ['simpleType', FACETS, ...USES] },
  'simpleContent extension': { attributes: 'base!', children: USES },
  'complexContent restriction': { attributes: 'base!', children: [PARTICLE, ...USES] },
  'complexContent extension': { attributes: 'base!', children: [PARTICLE, ...USES] },
  'global simpleType': { attributes: 'name! final', children: ['restriction list union!'] },
  simpleType: { attributes: '', children: ['restriction list union!'] },
  restriction: { attributes: 'base', children: ['simpleType', FACETS] },
  list: { attributes: 'itemType', children: ['simpleType'] },
  union: { attributes: 'memberTypes', children: ['simpleType*'] },
  all: { attributes: OCCURS, children: ['element*'] },
  choice: GROUP,
  sequence: GROUP,
  any: { attributes: `namespace processContents ${OCCURS}` },
  anyAttribute: { attributes: 'namespace processContents' },
  unique: { attributes: 'name!', children: KEY_BODY },
  key: { attributes: 'name!', children: KEY_BODY },
  keyref: { attributes: 'name! refer!', children: KEY_BODY },
  selector: { attributes: 'xpath!' },
  field: { attributes: 'xpath!' },
};
const FACET: Form = { attributes: 'value! fixed' };

type Values = readonly [pattern: RegExp, description: string];
const BOOLEAN: Values = [/^(true|false|1|0)$/, 'true or false'];
const FORM: Values = [/^(un)?qualified$/, 'qualified or unqualified'];
const BLOCK: Values = [
  /^#all$|^((extension|restriction|substitution)( |$))*$/,
  '#all, or some of extension, restriction and substitution',
];
const FINAL: Values = [
  /^#all$|^((extension|restriction|list|union)( |$))*$/,
  '#all, or some of extension, restriction, list and union',
];
const VALUES: Readonly<Record<string, Values>> = {
  minOccurs: [/^(\+?\d+|-0+)$/, 'a whole number'],
  maxOccurs: [/^(\+?\d+|-0+|unbounded)$/, 'a whole number or unbounded'],
  use: [/^(optional|required|prohibited)$/, 'optional, required or prohibited'],
  processContents: [/^(strict|lax|skip)$/, 'strict, lax or skip'],
  abstract: BOOLEAN,
  mixed: BOOLEAN,
  nillable: BOOLEAN,
  form: FORM,
  elementFormDefault: FORM,
  attributeFormDefault: FORM,
  block: BLOCK,
  blockDefault: BLOCK,
  final: FINAL,
  finalDefault: FINAL,
};

const NEWER_TAGS = /^(assert|assertion|alternative|openContent|defaultOpenContent|override|explicitTimezone)$/;
const NEWER_ATTRIBUTES = /^(notNamespace|notQName|defaultAttributes(Apply)?|xpathDefaultNamespace|inheritable)$/;

/** The message that refuses a construct of XSD 1.1. */
export const newer = (construct: string): string => `${construct} belongs to XML Schema 1.1; only 1.0 is supported`;

const lists = new Map<string, string[]>();
const wordsOf = (list: string): string[] => cached(lists, list, () => list.match(/\w+/g) ?? []);

function choices(word: string, allowed: readonly string[]): string {
  const near = nearest(word, allowed);
  if (near) return `; did you mean ${near}?`;
  return allowed.length > 0 ? `; it takes ${allowed.join(', ')}` : '';
}

function checkAttributes(node: XsdNode, form: Form, subject: string): void {
  const { tag } = node;
  const allowed = wordsOf(form.attributes);
  for (const local of node.attributes.keys()) {
    if (local !== 'id' && !allowed.includes(local)) {
      const isNewer =
        NEWER_ATTRIBUTES.test(local) ||
        /^((element|attribute) targetNamespace|(key|keyref|unique) ref)$/.test(`${tag} ${local}`);
      if (isNewer) throw node.broken(newer(`${local} on xs:${tag}`));
      throw node.broken(`${subject} cannot have the attribute ${local}${choices(local, allowed)}`);
    }
    const value = node.get(local) ?? '';
    const values = VALUES[local];
    if (values && !values[0].test(value))
      throw node.broken(`${local} must be ${values[1]}, not ${JSON.stringify(value)}`);
    if (local === 'name' && !hasString(NCNAME, value)) {
      throw node.broken(`${JSON.stringify(value)} cannot be a name here: it must be an XML name without a colon`);
    }
  }
  for (const required of form.attributes.match(/\w+(?=!)/g) ?? []) {
    if (node.get(required) === undefined) throw node.broken(`${subject} needs the attribute ${required}`);
  }
}

function checkChildren(node: XsdNode, { children: groups = [] }: Form, subject: string): void {
  const tags = groups.map(wordsOf);
  let [reached, previous] = [-1, ''];
  for (const child of node.children) {
    const { tag } = child;
    if (child.source.name.uri !== XSD_NAMESPACE) {
      throw child.broken(`${tag} is not in XML Schema's namespace; other markup may stand only inside xs:annotation`);
    }
    if (NEWER_TAGS.test(tag)) throw child.broken(newer(`xs:${tag}`));
    if (node.tag === 'all' && (tag === 'any' || tag === 'group')) throw child.broken(newer(`xs:${tag} inside xs:all`));
    const index = tags.findIndex((group) => group.includes(tag));
    if (index < 0) throw child.broken(`${subject} cannot hold xs:${tag}${choices(tag, tags.flat())}`);
    if (index < reached) throw child.broken(`xs:${tag} must come before xs:${previous}`);
    if ((index === reached && !/[*+]$/.test(groups[index])) || previous.endsWith('Content')) {
      throw child.broken(`${subject} cannot hold xs:${tag} beside xs:${previous}`);
    }
    [reached, previous] = [index, tag];
  }
  groups.forEach((group, index) => {
    if (/[!+]$/.test(group) && !node.child(...tags[index])) {
      throw node.broken(`${subject} needs ${tags[index].map((tag) => `xs:${tag}`).join(' or ')} inside`);
    }
  });
}

function read(node: XsdNode, depth: number): XsdNode {
  if (depth > MAX_NESTING) throw node.broken(`the schema's elements are nested more than ${MAX_NESTING} deep`);
  for (const child of node.source.children()) {
    const { uri, local } = child.name;
    if (uri !== XSD_NAMESPACE || local !== 'annotation') node.children.push(new XsdNode(child, node, node.target));
  }
  const { tag, isGlobal } = node;
  const qualifier = isGlobal ? 'global' : node.get('ref') === undefined ? node.parent?.tag : 'ref';
  const special = FORMS[`${qualifier} ${tag}`];
  const form = special ?? FORMS[tag] ?? FACET;
  const subject = !special
    ? `xs:${tag}`
    : isGlobal
      ? `a top-level xs:${tag}`
      : `xs:${tag} ${qualifier === 'ref' ? 'with ref' : `in xs:${qualifier}`}`;
  checkAttributes(node, form, subject);
  if (form.children || node.children.length > 0) checkChildren(node, form, subject);
  for (const child of node.children) read(child, depth + 1);
  return node;
}

export function readSchema(root: SchemaNode, target: Target): XsdNode {
  const node = new XsdNode(root, undefined, target);
  if (root.name.uri !== XSD_NAMESPACE || node.tag !== 'schema') {
    throw node.broken(`this is not an XML Schema: its root must be schema, in the namespace ${XSD_NAMESPACE}`);
  }
  return read(node, 0);
}
