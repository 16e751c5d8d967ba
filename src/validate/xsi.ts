/** The attributes with which a document speaks to an XML Schema validator. */
import { nameOf, XSI_NAMESPACE } from '../base/names.js';

export const XSI_TYPE = nameOf(XSI_NAMESPACE, 'type');
export const XSI_NIL = nameOf(XSI_NAMESPACE, 'nil');
export const XSI_LOCATIONS = ['schemaLocation', 'noNamespaceSchemaLocation'].map((local) =>
  nameOf(XSI_NAMESPACE, local),
);
