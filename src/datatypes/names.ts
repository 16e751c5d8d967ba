/** XML's names and tokens, as DTDs and the XSD datatypes use them. */
import { classMinus, listOf, NAME_CHAR, NAME_START } from '../text/classes.js';
import { chars } from '../text/terms.js';
import { concatText, labelled, literal, repeatText, starText } from '../text/text-set.js';

const COLON = chars([0x3a, 0x3b]);

export const NAME = labelled(concatText(NAME_START, starText(NAME_CHAR)), 'xs:Name');
export const NCNAME = labelled(
  concatText(classMinus(NAME_START, COLON), starText(classMinus(NAME_CHAR, COLON))),
  'xs:NCName',
);
export const NMTOKEN = labelled(repeatText(NAME_CHAR, 1, Infinity), 'xs:NMTOKEN');
export const OPTIONAL_PREFIX = repeatText(concatText(NCNAME, literal(':')), 0, 1);

export const NAMES = labelled(listOf(NAME, 1, Infinity), 'list(xs:Name)');
export const NCNAMES = labelled(listOf(NCNAME, 1, Infinity), 'xs:IDREFS');
export const NMTOKENS = labelled(listOf(NMTOKEN, 1, Infinity), 'xs:NMTOKENS');
