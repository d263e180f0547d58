// Starts gtfl lsp, and again whenever the setting that names the program changes.
'use strict';

const os = require('os');
const path = require('path');
const vscode = require('vscode');
const {LanguageClient} = require('vscode-languageclient/node');

const SETTING = 'gtfl.path';

let client;
let latestChange = Promise.resolve(); // starts and stops take turns

function serverProgram() {
  const named = vscode.workspace.getConfiguration().get(SETTING) || 'gtfl';
  if (named.startsWith('~/')) return path.join(os.homedir(), named.slice(2));
  const folder = vscode.workspace.workspaceFolders?.[0];
  return folder && named.includes('/') ? path.resolve(folder.uri.fsPath, named) : named;
}

async function explainFailure(program, error) {
  const message = `Cannot start "${program} lsp": ${error.message ?? error}. Put gtfl on PATH, or set ${SETTING}.`;
  if (await vscode.window.showErrorMessage(message, 'Open Settings')) {
    await vscode.commands.executeCommand('workbench.action.openSettings', SETTING);
  }
}

async function start() {
  const command = serverProgram();
  const documentSelector = ['file', 'untitled'].map((scheme) => ({scheme, language: 'gtfl'}));
  client = new LanguageClient('gtfl', 'GTFL', {command, args: ['lsp']}, {documentSelector});
  try {
    await client.start();
  } catch (error) {
    client = undefined;
    explainFailure(command, error); // not awaited: the message may stay open
  }
}

async function stop() {
  const running = client;
  client = undefined;
  await running?.dispose().catch(() => {}); // a server that has died is stopped enough
}

function restart() {
  latestChange = latestChange.then(stop).then(start);
  return latestChange;
}

function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand('gtfl.restart', restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SETTING) && restart()),
  );
  return restart();
}

function deactivate() {
  return latestChange.then(stop);
}

module.exports = {activate, deactivate};
