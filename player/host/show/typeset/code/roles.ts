import type { TokenRole } from '../../../../protocol/media/typeset.ts';

/** A TextMate scope takes the role of its longest prefix that is listed here. */
const SCOPES: Readonly<Record<TokenRole, readonly string[]>> = {
  plain: [
    'keyword.operator',
    'meta.embedded',
    'meta.template.expression',
    'meta.interpolation',
    'string.unquoted.argument',
    'storage.modifier.import',
    'storage.modifier.package',
  ],
  comment: ['comment', 'string.quoted.docstring', 'markup.quote', 'meta.diff.header', 'meta.diff.index'],
  keyword: [
    'keyword',
    'keyword.operator.new',
    'keyword.operator.delete',
    'keyword.operator.expression',
    'keyword.operator.word',
    'keyword.operator.wordlike',
    'keyword.operator.sizeof',
    'keyword.operator.cast',
    'keyword.operator.instanceof',
    'keyword.operator.logical.python',
    'storage',
    'variable.language',
    'entity.name.tag',
    'markup.heading',
    'meta.diff.range',
  ],
  string: ['string', 'constant.character', 'markup.inline.raw', 'markup.underline.link'],
  number: [
    'constant.numeric',
    'constant.language',
    'constant.other.color',
    'keyword.other.unit',
    'storage.type.number',
  ],
  function: ['entity.name.function', 'entity.name.command', 'support.function', 'meta.function-call.generic'],
  type: [
    'entity.name.type',
    'entity.name.class',
    'entity.name.namespace',
    'entity.other.inherited-class',
    'entity.other.attribute-name',
    'support.type',
    'support.class',
    'storage.type.built-in',
    'storage.type.primitive',
    'storage.type.java',
  ],
  added: ['markup.inserted'],
  removed: ['markup.deleted'],
};

const ROLES = new Map<string, TokenRole>(
  (Object.keys(SCOPES) as TokenRole[]).flatMap((role) => SCOPES[role].map((scope) => [scope, role] as const)),
);

/** `scopes` runs from the outermost to the innermost. The innermost that has a role wins, except within a comment. */
export function roleOf(scopes: readonly string[]): TokenRole {
  const roles = scopes.map(roleOfScope);
  return roles.includes('comment') ? 'comment' : (roles.findLast((role) => role !== undefined) ?? 'plain');
}

function roleOfScope(scope: string): TokenRole | undefined {
  for (let end = scope.length; end > 0; end = scope.lastIndexOf('.', end - 1)) {
    const role = ROLES.get(scope.slice(0, end));
    if (role) return role;
  }
  return undefined;
}
