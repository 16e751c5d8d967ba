import { expect, test } from 'vitest';
import { sandbox } from '../support/sandbox.js';

test.each([
  ['each split of a sequence', 'oak[]* as west, oak[]* as east', '<oak/>', 0],
  ['a context at two depths', 'Context as around(nest[Any as eggs])', '<nest><nest/></nest>', 0],
  ['a repeated variable', 'row[AnyOne as twin, AnyOne as twin]', '<row><ash/><ash/></row>', 0],
  ['a repeated variable that differs', 'row[AnyOne as twin, AnyOne as twin]', '<row><ash/><elm/></row>', 1],
  ['a value that ends too soon', 'row[ash[], elm[] as last]', '<row><ash/></row>', 1],
])('%s', (_, pattern, value, status) => {
  const result = sandbox().pleach('explain', pattern, value);
  expect(result.status).toBe(status);
  expect(`${pattern}\n${value}\n\n${result.stdout}${result.stderr}`).toMatchSnapshot();
});
