// Loads an unpacked extension and the libraries in it, and activates it. VS Code and the client's class are stand-ins.
'use strict';
const assert = require('assert');
const fs = require('fs');
const Module = require('module');
const path = require('path');

const folder = process.argv[2];
const manifest = require(path.join(folder, 'package.json'));
const {languages, grammars, configuration} = manifest.contributes;
for (const file of [languages[0].configuration, grammars[0].path]) JSON.parse(fs.readFileSync(path.join(folder, file)));

let program = configuration.properties['gtfl.path'].default;
let onChange;
const events = [];
const editor = {
  workspace: {
    workspaceFolders: [{uri: {fsPath: '/project'}}],
    getConfiguration: () => ({get: (name) => (name === 'gtfl.path' ? program : undefined)}),
    onDidChangeConfiguration: (listener) => (onChange = listener),
  },
  commands: {registerCommand: (name) => assert.equal(name, manifest.contributes.commands[0].command)},
  window: {showErrorMessage: async (message) => void events.push(message)},
};
const vscode = new Proxy(editor, {get: (known, name) => known[name] ?? class {}});
const load = Module._load;
Module._load = (name, ...rest) => (name === 'vscode' ? vscode : load(name, ...rest));

const library = Module.createRequire(path.join(folder, 'package.json'));
assert(library.resolve('vscode-languageclient/node').startsWith(fs.realpathSync(folder)));
const exported = library('vscode-languageclient/node');
assert(exported.LanguageClient.prototype.start && exported.LanguageClient.prototype.dispose);
exported.LanguageClient = class {
  constructor(id, name, server) {
    this.server = server;
  }
  async start() {
    if (this.server.command === 'missing') throw new Error('ENOENT');
    events.push([this.server.command, ...this.server.args].join(' '));
  }
  async dispose() {
    events.push('stop');
  }
};

async function main() {
  const extension = require(path.join(folder, manifest.main));
  await extension.activate({subscriptions: []});
  for (program of ['missing', 'build/bin/gtfl']) await onChange({affectsConfiguration: () => true});
  await extension.deactivate();
  assert.deepEqual(events, [
    'gtfl lsp', 'stop', 'Cannot start "missing lsp": ENOENT. Put gtfl on PATH, or set gtfl.path.',
    '/project/build/bin/gtfl lsp', 'stop',
  ]);
}

main();
