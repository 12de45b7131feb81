// Makes the declarations that the compiler writes suit more programs than our own, so that the sources need not.
import ts from "typescript";

/**
 * Typed arrays take a type argument only from TypeScript 5.7 on, and before that such a type silently becomes `any`.
 * What `slice` returns is the array over an ArrayBuffer there, and the plain array in earlier versions.
 */
export function withoutBufferArguments(text: string): string {
  return text
    .replace(/\b((?:Big)?(?:Int|Uint|Float)\d+Array)<ArrayBufferLike>/g, "$1")
    .replace(/\b((?:Big)?(?:Int|Uint|Float)\d+Array)<ArrayBuffer>/g, 'ReturnType<$1["slice"]>');
}

/** Whether a node is a type whose name ends in "Options", or a parameter named "options". */
function declaresOptions(node: ts.Node): boolean {
  if (ts.isParameter(node)) return node.name.getText() === "options";
  return (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) && node.name.text.endsWith("Options");
}

function orUndefined(type: ts.TypeNode): string {
  const members = ts.isUnionTypeNode(type) ? type.types : [type];
  if (members.some(({ kind }) => kind === ts.SyntaxKind.UndefinedKeyword)) return type.getText();
  const needsBrackets = ts.isFunctionTypeNode(type) || ts.isConditionalTypeNode(type);
  return `${needsBrackets ? `(${type.getText()})` : type.getText()} | undefined`;
}

/**
 * Lets every option be `undefined` under `exactOptionalPropertyTypes`, as it may be at run time. The members of results
 * stay as they are, since those are absent and never undefined.
 */
export function withUndefinedOptions(text: string): string {
  const types: ts.TypeNode[] = [];
  const visit = (node: ts.Node, isOption: boolean): void => {
    const isOptional = ts.isPropertySignature(node) && node.questionToken !== undefined;
    if (isOption && isOptional && node.type) types.push(node.type);
    else node.forEachChild((child) => visit(child, isOption || declaresOptions(node)));
  };
  visit(ts.createSourceFile("types.d.ts", text, ts.ScriptTarget.Latest, true), false);
  return types.reduceRight(
    (done, type) => done.slice(0, type.getStart()) + orUndefined(type) + done.slice(type.end),
    text,
  );
}
