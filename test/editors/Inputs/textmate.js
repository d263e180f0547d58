// Prints a file's lines with a kind for each character, as VS Code's own tokenizer sees them, in JSON.
//
// usage: textmate.js GRAMMAR FILE        (with the npm packages in NODE_PATH)
'use strict';
const fs = require('fs');
const oniguruma = require('vscode-oniguruma');
const textmate = require('vscode-textmate');

const KINDS = [
  ['comment', 'comment'], ['constant.character.escape', 'escape'], ['constant.numeric', 'number'],
  ['constant', 'constant'], ['string', 'string'], ['invalid', 'invalid'], ['keyword.operator', 'operator'],
  ['keyword', 'keyword'], ['entity.name.function', 'function'], ['entity.name.type', 'type'],
];

function kindOf(token) {
  const scope = token.scopes[token.scopes.length - 1];
  return KINDS.find(([prefix]) => scope.startsWith(prefix))?.[1] ?? 'plain';
}

async function main(grammarPath, path) {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => textmate.parseRawGrammar(fs.readFileSync(grammarPath, 'utf8'), grammarPath),
  });
  const grammar = await registry.loadGrammar('source.gtfl');
  let state = textmate.INITIAL;
  const kinds = fs.readFileSync(path, 'utf8').split('\n').map((line) => {
    const {tokens, ruleStack} = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.flatMap((token) => [...line.slice(token.startIndex, token.endIndex)].map(() => kindOf(token)));
  });
  console.log(JSON.stringify(kinds));
}

main(...process.argv.slice(2));
