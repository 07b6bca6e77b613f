// Short forms of calls and types, without the type parameters that only the compiler needs.
import ts from 'typescript';
import { checker, isOurs, type Item, original } from './surface.js';

/** These have an overload for each number of middleware. One line says the same. */
const CALL_FORMS: Record<string, string[]> = {
  Verb: ['(path, ...middleware, target, options?)', '(path, options?)'],
  SocketVerb: ['(path, ...middleware, target, options?)', '(path, options?)'],
  Root: ['(...middleware, target, options?)', '(options)'],
};
const MAX_TYPE_LENGTH = 110;

/** The distinct ways to call something, as in `(path, options, block)`. */
export function callForms({ declaration, signatures }: Item): string[] {
  const node = typeNodeOf(declaration);
  const known = node && ts.isTypeReferenceNode(node) && CALL_FORMS[node.typeName.getText()];
  if (known) return known;
  const forms = signatures.map((signature) => {
    const parameters = signature.parameters.map(({ name, valueDeclaration }) => {
      const parameter = valueDeclaration as ts.ParameterDeclaration;
      const text = ts.isIdentifier(parameter.name) ? name : 'options';
      if (parameter.dotDotDotToken) return `...${text}`;
      return checker.isOptionalParameter(parameter) ? `${text}?` : text;
    });
    return `(${parameters.join(', ')})`;
  });
  return [...new Set(forms)];
}

/** The type of a property or an alias, if it is short enough to help. */
export function typeText({ declaration }: Item): string | undefined {
  const node = typeNodeOf(declaration);
  if (!node || ts.isMethodSignature(declaration) || ts.isMethodDeclaration(declaration)) return;
  if (ts.isTypeLiteralNode(node)) return 'object';
  const text = simplify(node, 0).replace(/\s+/g, ' ').replace(/^\| /, '');
  return text.length <= MAX_TYPE_LENGTH && !/\bextends\b|^…$/.test(text) ? text : undefined;
}

function typeNodeOf(declaration: ts.Declaration): ts.TypeNode | undefined {
  return (declaration as { type?: ts.TypeNode }).type;
}

function simplify(node: ts.Node, depth: number): string {
  if (ts.isTypeReferenceNode(node)) {
    const symbol = checker.getSymbolAtLocation(node.typeName);
    const target = symbol && original(symbol).declarations?.[0];
    if (target && ts.isTypeParameterDeclaration(target)) {
      return target.constraint && depth < 3 ? simplify(target.constraint, depth + 1) : '…';
    }
    if (target && isOurs(target)) {
      const name = node.typeName.getText();
      if (name === 'OneOrMany') return `${name}<${simplify(node.typeArguments![0]!, depth)}>`;
      const isSimple =
        ts.isTypeAliasDeclaration(target) &&
        !target.typeParameters &&
        ts.isUnionTypeNode(target.type);
      return isSimple && depth < 3 ? simplify(target.type, depth + 1) : name;
    }
  }
  let text = '';
  let position = node.getStart();
  const source = node.getSourceFile().text;
  const between = (end: number): string => source.slice(position, end).replace(/\/\*.*?\*\//gs, '');
  node.forEachChild((child) => {
    text += between(child.getStart()) + simplify(child, depth);
    position = child.end;
  });
  return text + between(node.end);
}
