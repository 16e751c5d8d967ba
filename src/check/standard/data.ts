/** The sources of std:csv and std:json: what those two output methods can write. */

export const CSV = `
type Document = Table
type Table = table[Row*]
type Row = row[Cell+]
type Cell = cell[String]
`;

export const JSON_VALUES = String.raw`
type Document = Value
type Value = Object | Array | string[String] | number[Number] | boolean[Boolean | "1" | "0"] | null[]
type Object = object[Member*]
type Array = array[Value*]

# Its key is that of the attribute, or else its own local name. Bare text is a string.
type Member = ~[@key[String]?, Value | String]

type Number = /[+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+\-]?[0-9]+)?/
`;
