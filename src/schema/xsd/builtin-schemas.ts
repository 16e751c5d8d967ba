import { XML_NAMESPACE, XSI_NAMESPACE } from '../../base/names.js';
import { XSD_NAMESPACE } from '../../datatypes/builtin.js';

/** The attributes of the `xml` prefix. Nearly every schema imports them from a URL, and nothing is fetched. */
const XML = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attribute name="lang">
    <simpleType>
      <union memberTypes="language">
        <simpleType><restriction base="token"><enumeration value=""/></restriction></simpleType>
      </union>
    </simpleType>
  </attribute>
  <attribute name="space">
    <simpleType>
      <restriction base="token"><enumeration value="default"/><enumeration value="preserve"/></restriction>
    </simpleType>
  </attribute>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:id"/><attribute ref="xml:lang"/><attribute ref="xml:space"/>
  </attributeGroup>
</schema>`;

const XSI = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XSI_NAMESPACE}">
  <attribute name="type" type="QName"/>
  <attribute name="nil" type="boolean"/>
  <attribute name="schemaLocation"/>
  <attribute name="noNamespaceSchemaLocation"/>
</schema>`;

/** By namespace, for imports that lead to no file. */
export const BUILTIN_SCHEMAS: ReadonlyMap<string, string> = new Map([
  [XML_NAMESPACE, XML],
  [XSI_NAMESPACE, XSI],
]);
