// Writes the API reference as Markdown, from the doc comments in lib/.
import ts from 'typescript';
import { slugify } from '../markdown.js';
import { callForms, typeText } from './signatures.js';
import { allShapes, checker, commentOf, entries, type Item, type Shape } from './surface.js';

/** Nearly every function leads to these. They are shown once, as `RouteContext`. */
const CONTEXT_PARTS = ['Matched', 'ExtendableContext'];
/** These only help the compiler to choose an overload. */
const HIDDEN = [...CONTEXT_PARTS, 'Callable', 'OnCollection', 'html'];

const isValue = (item: Item): boolean => entries.some(({ values }) => values.includes(item));
const isClass = ({ symbol }: Item): boolean => !!(symbol.flags & ts.SymbolFlags.Class);
const isOptions = (name: string): boolean => /(Options|Definition)$/.test(name);
const paragraphs = (...parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join('\n\n');
const pageOfEntry = (name: string): string => `${name.replace('/', '-')}.md`;

const exported = entries.flatMap((entry) => entry.exports.map((item) => ({ entry, item })));
const named = allShapes.filter(({ name }) => name && !HIDDEN.includes(name));

function pageOf(symbol: ts.Symbol): string {
  const found = exported.find(({ item }) => item.symbol === symbol);
  if (found && isValue(found.item)) return pageOfEntry(found.entry.name);
  if (symbol.name === 'Builder') return 'builder.md';
  return isOptions(symbol.name) ? 'options.md' : 'types.md';
}

const link = (symbol: ts.Symbol): string =>
  `[\`${symbol.name}\`](${pageOf(symbol)}#${slugify(symbol.name)})`;

function examples(symbol: ts.Symbol): string {
  const tags = symbol.getJsDocTags(checker).map(({ name, text }) => {
    const body = ts.displayPartsToString(text).trim();
    if (name === 'example') return body.includes('```') ? body : `\`\`\`ts\n${body}\n\`\`\``;
    if (name === 'param') return body.replace(/^(\S+)\s*(- )?/, '`$1`: ');
    return `**${name[0]!.toUpperCase()}${name.slice(1)}:** ${body}`;
  });
  return paragraphs(...new Set(tags));
}

function comment(symbol: ts.Symbol): string {
  return commentOf(symbol).replace(/\{@link (\S+?)\s*\}/g, '`$1`');
}

/** The members of the inline types that an item has, as a nested list. */
function inlineMembers(item: Item, depth = 0): string {
  const shown = new Set(
    item.shapes
      .filter(({ name }) => name && isOptions(name))
      .flatMap(({ members }) => members.map(({ name }) => name)),
  );
  const members = item.shapes
    // An object with only methods, such as `{ toParam() }`, is a kind of value and not a set of options.
    .filter((shape) => !shape.name && shape.members.some((it) => it.signatures.length === 0))
    .flatMap((shape) => shape.members);
  return members
    .filter(({ name }) => !shown.has(name) && shown.add(name))
    .map((member) => {
      // Each side of a union may declare the member with a type of its own.
      const types = members.filter(({ name }) => name === member.name).map(typeText);
      const type = types.includes(undefined) ? undefined : [...new Set(types)].join(' | ');
      const text = comment(member.symbol).replace(/\s+/g, ' ');
      const line = `${'  '.repeat(depth)}- **\`${member.name}\`**${type ? ` (\`${type}\`)` : ''}`;
      const nested = depth < 1 && inlineMembers(member, depth + 1);
      return line + (text && `: ${text}`) + (nested ? `\n${nested}` : '');
    })
    .join('\n');
}

function related(item: Item, owner?: ts.Symbol): string {
  const shapes = item.shapes.filter(
    (shape) =>
      named.includes(shape) &&
      ![item.symbol, owner].includes(shape.symbol) &&
      (shape.name !== 'Builder' || item.name === 'orion'),
  );
  const names = ({ members }: Shape): string => members.map(({ name }) => `\`${name}\``).join(', ');
  const others = shapes.filter(({ name }) => !isOptions(name!));
  return paragraphs(
    ...shapes
      .filter(({ name }) => isOptions(name!))
      .map((shape) => `Options (${link(shape.symbol!)}): ${names(shape)}.`),
    others.length > 0 && `See also ${others.map(({ symbol }) => link(symbol!)).join(', ')}.`,
  );
}

function describe(item: Item, callee: string, owner?: ts.Symbol): string {
  const type = typeText(item);
  const forms = callForms(item).map((form) => callee + form);
  const isCall = forms.length > 0 && (!type || !owner || owner.name === 'Builder');
  const isRequired =
    owner && isOptions(owner.name) && !(item.symbol.flags & ts.SymbolFlags.Optional);
  return paragraphs(
    isCall && `\`\`\`ts\n${forms.join('\n')}\n\`\`\``,
    !isCall && type && `Type: \`${type}\``,
    isRequired && 'Required.',
    comment(item.symbol),
    inlineMembers(item),
    examples(item.symbol),
    related(item, owner),
  );
}

function members(owner: ts.Symbol, list: Item[]): string {
  return paragraphs(
    ...list.map((item) => {
      const isStatic = ts.getCombinedModifierFlags(item.declaration) & ts.ModifierFlags.Static;
      const name = isStatic ? `${owner.name}.${item.name}` : item.name;
      return `### \`${name}\`\n\n${describe(item, name, owner)}`;
    }),
  );
}

function membersOf(symbol: ts.Symbol): Item[] {
  const shapes =
    symbol.name === 'RouteContext'
      ? allShapes.filter(({ name }) => CONTEXT_PARTS.includes(name!))
      : named.filter((shape) => shape.symbol === symbol);
  return [...new Map(shapes.flatMap((it) => it.members).map((it) => [it.name, it])).values()];
}

function valueSection(item: Item): string {
  const callee = isClass(item) ? `new ${item.name}` : item.name;
  return paragraphs(
    `## \`${item.name}\``,
    describe(item, callee),
    members(item.symbol, membersOf(item.symbol)),
  );
}

function typeSection(symbol: ts.Symbol): string {
  const found = exported.find(({ item }) => item.symbol === symbol);
  const type = found && typeText(found.item);
  const list = membersOf(symbol);
  const users = exported
    .map(({ item }) => item)
    .filter((item) => isValue(item) && item.shapes.some((shape) => shape.symbol === symbol))
    .map((item) => link(item.symbol));
  return paragraphs(
    `## \`${symbol.name}\``,
    comment(symbol),
    list.length === 0 && type && `Type: \`${type}\``,
    list.length === 0 && found && inlineMembers(found.item),
    list.length === 0 && !type && found && related(found.item),
    examples(symbol),
    (found ? `Exported by \`${found.entry.name}\`.` : 'This type is not exported.') +
      (users.length > 0 ? ` Used by ${users.join(', ')}.` : ''),
    members(symbol, list),
  );
}

function typesPage(page: string, introduction: string): string {
  const symbols = [...exported.map(({ item }) => item.symbol), ...named.map((it) => it.symbol!)];
  const here = [...new Set(symbols)].filter((symbol) => pageOf(symbol) === page);
  here.sort((a, b) => a.name.localeCompare(b.name, 'en'));
  return paragraphs(introduction, ...here.map(typeSection));
}

function builderPage(): string {
  const { symbol, members: methods } = named.find(({ name }) => name === 'Builder')!;
  return paragraphs(
    '# Builder',
    comment(symbol!),
    examples(symbol!),
    ...methods.map((it) => `## \`app.${it.name}\`\n\n${describe(it, `app.${it.name}`, symbol)}`),
  );
}

function entryPage({ name, exports, foreign }: (typeof entries)[number]): string {
  const types = exports.filter((item) => !isValue(item)).map(({ symbol }) => link(symbol));
  const values = exports.filter(isValue);
  values.sort((a, b) => Number(isClass(a)) - Number(isClass(b)) || a.name.localeCompare(b.name));
  return paragraphs(
    `# ${name}`,
    `The exports of \`${name}\`.`,
    ...values.map(valueSection),
    types.length > 0 && `## Types\n\n${types.join(', ')}`,
    foreign.length > 0 &&
      `## Exports from other packages\n\n${foreign.map((it) => `\`${it}\``).join(', ')}`,
  );
}

function overview(): string {
  const summary = (symbol: ts.Symbol): string =>
    comment(symbol)
      .replace(/\s+/g, ' ')
      .replace(/(?<=\.) .*/, '');
  return paragraphs(
    '# API',
    'This reference is generated from the doc comments that your editor shows.',
    [
      '- [Builder](builder.md): `app.get`, `app.scope`, `app.resources` and the other methods that declare routes.',
      '- [Options](options.md): the options of routes, scopes, resources, endpoints, guards and channels.',
      '- [Other types](types.md): the context, the routes and the values that functions return.',
    ].join('\n'),
    ...entries.flatMap(({ name, exports }) => [
      `## ${name}`,
      exports
        .filter(isValue)
        .map(({ symbol }) => `- ${link(symbol)}: ${summary(symbol)}`)
        .join('\n'),
    ]),
  );
}

/** The pages by file name. */
export function referencePages(): Record<string, string> {
  return {
    'index.md': overview(),
    'builder.md': builderPage(),
    ...Object.fromEntries(entries.map((entry) => [pageOfEntry(entry.name), entryPage(entry)])),
    'options.md': typesPage(
      'options.md',
      '# Options\n\n`OneOrMany<T>` means a `T` or an array of them. `…` is a type that is inferred from your code.',
    ),
    'types.md': typesPage('types.md', '# Other types'),
  };
}
