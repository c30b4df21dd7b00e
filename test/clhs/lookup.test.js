import { describe, expect, test } from 'vitest';
import { hyperspecNames, lookUp } from '../../src/clhs/lookup.js';

describe('standard symbols', () => {
  test('all 978 are known, each under its own name', () => {
    const symbols = hyperspecNames.filter((name) => lookUp(name).symbol === name);
    expect(new Set(symbols).size).toBe(978);
  });

  test.each([
    ['car', 'f_car_c'],
    ['write-line', 'f_wr_stg'],
    ['write-string', 'f_wr_stg'],
    ['1+', 'f_1pl_1_'],
    ['*', 'a_st'],
    ['/', 'a_sl'],
    ['char<', 'f_chareq'],
    ['&key', '03_da'],
    ['*print-base*', 'v_pr_bas'],
  ])('%s is on the page %s', (symbol, page) => {
    expect(lookUp(symbol)).toEqual({ symbol, page: `Body/${page}.htm` });
  });

  test.each(['CAR', 'cl:car', 'CL::Car', 'common-lisp:car', 'COMMON-LISP::CAR'])('%s is car', (name) => {
    expect(lookUp(name)?.symbol).toBe('car');
  });
});

describe('other names', () => {
  test.each([
    ['~A', '22_cda'],
    ['~a', '22_cda'],
    ['~:D', '22_cbb'],
    ["~8,'0:@d", '22_cbb'],
    ['~v,#T', '22_cfa'],
    ['~@{', '22_cgd'],
    ['~~', '22_cae'],
    ['~Newline', '22_cic'],
    ["#'", '02_dhb'],
    ['#\\', '02_dha'],
    ['#p', '02_dhn'],
    ['#2A', '02_dhl'],
    ['#n=', '02_dho'],
    ['`', '02_df'],
    ['3', '03_'],
    ['3.2.1', '03_ba'],
    ['11.1.2.1.2.1', '11_ababa'],
  ])('%s is on the page %s, and is no symbol', (name, page) => {
    expect(lookUp(name)).toStrictEqual({ page: `Body/${page}.htm` });
  });

  test('every name offered for completion has a page', () => {
    expect(hyperspecNames).toEqual(expect.arrayContaining(['defun', '~A', "#'"]));
    for (const name of hyperspecNames) expect(lookUp(name)?.page).toMatch(/^Body\/\w+\.htm$/);
  });

  test.each([
    '',
    'frobnicate',
    'constructor',
    '__proto__',
    'my:car',
    ':car',
    'cl:',
    'cl:~A',
    '~',
    '~:',
    '~Q',
    '#Q',
  ])('"%s" is unknown', (name) => expect(lookUp(name)).toBeUndefined());

  test.each(['0', '27', '2024', '3.0', '3.27', '03.1', '3.', '3..1', '1.1.1.1.1.1.1.1'])(
    '%s cannot be a section',
    (name) => expect(lookUp(name)).toBeUndefined(),
  );
});
