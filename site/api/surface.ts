// Finds what a user of the package can see: the exports, and every member that they lead to.
// The lint and the API reference both read this, so they cannot disagree.
import { readFileSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import ts from 'typescript';

/** An export, a method, an option or another property. */
export interface Item {
  name: string;
  symbol: ts.Symbol;
  declaration: ts.Declaration;
  signatures: readonly ts.Signature[];
  /** The object types that it is, takes or returns. */
  shapes: Shape[];
}

/** An object type with members of ours. A type that is written inline has no name. */
export interface Shape {
  name?: string;
  symbol?: ts.Symbol;
  members: Item[];
}

export interface Entry {
  name: string;
  exports: Item[];
  /** The exports that exist at run time. */
  values: Item[];
  /** The names that it passes on from another package. */
  foreign: string[];
}

const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as {
  name: string;
  exports: Record<string, string | { types?: string; require?: { types: string } }>;
};
const sources = Object.entries(manifest.exports).flatMap(([path, target]) => {
  if (typeof target === 'string') return [];
  const types = target.types ?? target.require!.types;
  const file = types.replace('./dist/', 'lib/').replace('.d.ts', '.ts');
  return [{ name: manifest.name + path.slice(1), file }];
});

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'));
const program = ts.createProgram(fileNames, options);
export const checker = program.getTypeChecker();

const OUR_FOLDERS = ['lib', 'typings'].map((folder) => resolve(folder) + sep);

export function isOurs(node: ts.Node): boolean {
  const file = resolve(node.getSourceFile().fileName);
  return OUR_FOLDERS.some((folder) => file.startsWith(folder));
}

export function original(symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function commentOf(symbol: ts.Symbol): string {
  return ts.displayPartsToString(symbol.getDocumentationComment(checker)).trim();
}

function isPublic(symbol: ts.Symbol): boolean {
  const declaration = symbol.declarations?.[0];
  return (
    declaration !== undefined &&
    isOurs(declaration) &&
    !/^(#|__@)/.test(symbol.name) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) &&
    !symbol.getJsDocTags().some((tag) => tag.name === 'internal')
  );
}

const items = new Map<ts.Declaration, Item>();
const shapes = new Map<ts.Symbol | ts.Type, Shape>();

/** In `A & B`, an editor shows A's comment for a property that B repeats. */
const sharingComment = new Set<ts.Declaration>();

export function hasComment({ symbol, declaration }: Item): boolean {
  // For an overload without a comment, an editor shows the comment of the first overload.
  if (ts.isFunctionLike(declaration) && symbol.declarations!.length > 1) {
    return ts.getJSDocCommentsAndTags(declaration).length > 0;
  }
  return commentOf(symbol) !== '' || sharingComment.has(declaration);
}

function itemFor(symbol: ts.Symbol): Item {
  const declaration = symbol.declarations!.find(isOurs)!;
  const known = items.get(declaration);
  if (known) return known;
  const isType = symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias);
  const type =
    isType && !(symbol.flags & ts.SymbolFlags.Value)
      ? checker.getDeclaredTypeOfSymbol(symbol)
      : checker.getTypeOfSymbolAtLocation(symbol, declaration);
  const signatures = signaturesOf(type.getNonNullableType());
  const item: Item = { name: symbol.name, symbol, declaration, signatures, shapes: [] };
  items.set(declaration, item);
  const found = new Set<Shape>();
  if (symbol.flags & ts.SymbolFlags.Class) {
    found.add(shapeFor(checker.getDeclaredTypeOfSymbol(symbol)));
  }
  collect(type, found, new Set());
  item.shapes = [...found];
  return item;
}

function signaturesOf(type: ts.Type): ts.Signature[] {
  return [...type.getCallSignatures(), ...type.getConstructSignatures()].filter(
    ({ declaration }) => declaration && isOurs(declaration),
  );
}

function shapeFor(type: ts.Type): Shape {
  const isNamed = (it?: ts.Symbol): boolean =>
    !!it && !it.name.startsWith('__') && !!it.declarations?.some(isOurs);
  const symbol = [type.symbol, type.aliasSymbol].find(isNamed);
  const known = shapes.get(symbol ?? type);
  if (known) return known;
  const shape: Shape = { name: symbol?.name, symbol, members: [] };
  shapes.set(symbol ?? type, shape);
  const declared = symbol ? checker.getDeclaredTypeOfSymbol(symbol) : type;
  const isClass = symbol && symbol.flags & ts.SymbolFlags.Class;
  const statics = isClass ? checker.getTypeOfSymbol(symbol).getProperties() : [];
  shape.members = [...statics, ...declared.getProperties()].filter(isPublic).map(itemFor);
  return shape;
}

/** Follows values and not type arguments, so the types that only serve inference stay out. */
function collect(type: ts.Type, found: Set<Shape>, seen: Set<object>): void {
  if (seen.has(type)) return;
  seen.add(type);
  const follow = (next: ts.Type): void => collect(next, found, seen);

  if (type.isIntersection()) {
    for (const property of type.getProperties().filter(isPublic).filter(commentOf)) {
      property.declarations!.forEach((declaration) => sharingComment.add(declaration));
    }
  }
  if (type.isUnionOrIntersection()) return type.types.forEach(follow);
  if (type.flags & ts.TypeFlags.Instantiable) {
    return follow(checker.getBaseConstraintOfType(type) ?? type);
  }
  if (!(type.flags & ts.TypeFlags.Object)) return;
  if (checker.isArrayType(type) || checker.isTupleType(type)) {
    return checker.getTypeArguments(type as ts.TypeReference).forEach(follow);
  }
  if (type.getProperties().some(isPublic)) found.add(shapeFor(type));
  for (const { type: value, declaration } of checker.getIndexInfosOfType(type)) {
    if (!declaration || isOurs(declaration)) follow(value);
  }
  for (const signature of signaturesOf(type)) {
    if (seen.has(signature.declaration!)) continue;
    seen.add(signature.declaration!);
    signature.parameters.forEach((parameter) => follow(checker.getTypeOfSymbol(parameter)));
    signature.typeParameters?.forEach(follow);
    const returned = signature.getReturnType();
    follow(checker.getAwaitedType(returned) ?? returned);
  }
}

export const entries: Entry[] = sources.map(({ name, file }) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(resolve(file))!)!;
  const symbols = [...new Set(checker.getExportsOfModule(module).map(original))];
  const ours = (symbol: ts.Symbol): boolean => !!symbol.declarations?.some(isOurs);
  return {
    name,
    exports: symbols.filter(ours).map(itemFor),
    values: checker
      .getTypeOfSymbol(module)
      .getProperties()
      .map(original)
      .filter(ours)
      .map(itemFor)
      .filter((item, at, all) => all.indexOf(item) === at),
    foreign: symbols.filter((it) => !ours(it)).map((it) => it.name),
  };
});

export const allItems = [...items.values()];
export const allShapes = [...shapes.values()];
