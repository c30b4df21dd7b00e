// The arithmetic of {{#expr:…}} and {{#ifexpr:…}}.

type Operator = [precedence: number, apply: (left: number, right: number) => number];

const BINARY = new Map<string, Operator>(
  Object.entries({
    or: [1, (a, b) => Number(a !== 0 || b !== 0)],
    and: [2, (a, b) => Number(a !== 0 && b !== 0)],
    '=': [3, (a, b) => Number(a === b)],
    '!=': [3, (a, b) => Number(a !== b)],
    '<>': [3, (a, b) => Number(a !== b)],
    '<': [3, (a, b) => Number(a < b)],
    '>': [3, (a, b) => Number(a > b)],
    '<=': [3, (a, b) => Number(a <= b)],
    '>=': [3, (a, b) => Number(a >= b)],
    round: [4, (a, b) => (Math.sign(a) * Math.round(Math.abs(a) * 10 ** b)) / 10 ** b],
    '+': [5, (a, b) => a + b],
    '-': [5, (a, b) => a - b],
    '*': [6, (a, b) => a * b],
    '/': [6, (a, b) => a / b],
    div: [6, (a, b) => a / b],
    mod: [6, (a, b) => Math.trunc(a) % Math.trunc(b)],
    '^': [7, (a, b) => a ** b],
    e: [8, (a, b) => a * 10 ** b],
  } satisfies Record<string, Operator>),
);

const UNARY = new Map<string, (value: number) => number>([
  ['-', (value) => -value],
  ['+', (value) => value],
  ['not', (value) => Number(value === 0)],
  ['ln', Math.log],
  ...(['abs', 'ceil', 'floor', 'trunc', 'sqrt', 'exp', 'sin', 'cos', 'tan'] as const).map(
    (name) => [name, (value: number) => Math[name](value)] as const,
  ),
]);

const MAX_TOKENS = 1000;

/** The value to 14 digits, or undefined if the expression is faulty or has none. */
export function evaluate(expression: string): number | undefined {
  const typed = expression.toLowerCase().replaceAll('−', '-');
  const tokens = (typed.match(/[\d.]+|[a-z]+|[<>!]=|<>|\S/g) ?? []).reverse();
  let isFaulty = tokens.length > MAX_TOKENS;

  function operand(): number {
    const token = tokens.pop() ?? 'end';
    const unary = UNARY.get(token);
    if (unary) return unary(operand());
    const value =
      token === '(' ? operation(0) : token === 'pi' ? Math.PI : token === 'e' ? Math.E : Number(token);
    if (Number.isNaN(value) || (token === '(' && tokens.pop() !== ')')) isFaulty = true;
    return value;
  }

  function operation(above: number): number {
    let value = operand();
    for (let next; (next = BINARY.get(tokens.at(-1) ?? '')) && next[0] > above;) {
      tokens.pop();
      value = next[1](value, operation(next[0]));
    }
    return value;
  }

  const value = isFaulty ? NaN : operation(0);
  return isFaulty || tokens.length > 0 || !Number.isFinite(value) ? undefined : Number(value.toPrecision(14));
}
