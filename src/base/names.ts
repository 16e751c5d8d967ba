/** An expanded name. Names are interned, so equality is identity and `id` can index a table. */
export interface Name {
  readonly id: number;
  readonly uri: string;
  readonly local: string;
}

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';

const interned = new Map<string, Map<string, Name>>();
let count = 0;

export function nameOf(uri: string, local: string): Name {
  let locals = interned.get(uri);
  if (!locals) {
    locals = new Map();
    interned.set(uri, locals);
  }
  let name = locals.get(local);
  if (!name) {
    name = { id: count++, uri, local };
    locals.set(local, name);
  }
  return name;
}

/** The attributes with which a document speaks to an XML Schema validator. */
export const XSI_TYPE = nameOf(XSI_NAMESPACE, 'type');
export const XSI_NIL = nameOf(XSI_NAMESPACE, 'nil');
export const XSI_LOCATIONS = ['schemaLocation', 'noNamespaceSchemaLocation'].map((local) =>
  nameOf(XSI_NAMESPACE, local),
);
