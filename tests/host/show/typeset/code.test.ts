import fc from 'fast-check';
import { expect, test } from 'vitest';
import { code, damaged } from './pieces.ts';

async function rolesIn(source: string, language: string) {
  const { lines, problems } = await code(source, language);
  expect(problems).toEqual([]);
  return Object.fromEntries(lines.flat().map(({ text, role }) => [text.trim(), role]));
}

test.each([
  [
    'PY',
    'def f(a: int):\n  return "s" + 1 # c',
    { def: 'keyword', f: 'function', int: 'type', '"s"': 'string', 1: 'number', '# c': 'comment' },
  ],
  ['js', '/* a\nb */ new Map(2)', { '/* a': 'comment', 'b */': 'comment', new: 'keyword', 2: 'number' }],
  ['Sh', 'echo "hi" there', { echo: 'function', '"hi"': 'string', there: 'plain' }],
  ['p3d', '<slide a="b">', { slide: 'keyword', a: 'type', '"b"': 'string' }],
  ['diff', '-old\n+new', { '-old': 'removed', '+new': 'added' }],
])('%s has roles', async (language, source, roles) => {
  expect(await rolesIn(source, language)).toMatchObject(roles);
});

test.each(['', 'text', 'TXT', 'plain', 'plaintext'])('the language %j is plain', async (language) => {
  expect(await code('if a\r\n\nb', language)).toEqual({
    lines: [[{ text: 'if a', role: 'plain' }], [], [{ text: 'b', role: 'plain' }]],
    problems: [],
  });
});

test('an unknown language is plain, with a suggestion', async () => {
  expect(await code('a', 'pyhton')).toMatchObject({
    lines: [[{ text: 'a', role: 'plain' }]],
    problems: [{ code: 'unknown-language', severity: 'warning', offset: -1, suggestion: 'python' }],
  });
  expect((await code('a', 'constructor\x1b')).problems[0].message).toContain('"constructor "');
});

test('a very long line stays plain, and so does all of very long code', async () => {
  const { lines } = await code(`${'1+'.repeat(1001)}\n1`, 'py');
  expect(lines.map((line) => line.map(({ role }) => role))).toEqual([['plain'], ['number']]);
  const long = await code('1\n'.repeat(100_001), 'py');
  expect([long.lines.length, long.problems[0].code]).toEqual([100_002, 'code-too-complex']);
});

test('a language that made room for others works again', async () => {
  for (const name of 'json toml ini csv diff lua dotenv tsv log reg json5 jsonc jsonl'.split(' '))
    await rolesIn('1', name);
  expect(await rolesIn('[2]', 'json')).toMatchObject({ 2: 'number' });
});

test('the tokens of damaged code add up to its lines', async () => {
  const sources = damaged(
    ['def f(a):\n\t"""b"""\n\treturn f"{a} 😀" # c', '<a b="c"><!-- d --></a>'],
    ['"', '\r', '\ud83d'],
  );
  const property = fc.asyncProperty(sources, fc.constantFrom('py', 'xml'), async (source, language) => {
    const { lines, problems } = await code(source, language);
    expect([lines.map((line) => line.map(({ text }) => text).join('')), problems]).toEqual([
      source.split(/\r\n?|\n/),
      [],
    ]);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
