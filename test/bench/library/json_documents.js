// The same as json_documents.gtfl.
const text = require('fs').readFileSync(process.argv[2], 'utf8');
const start = performance.now();
const document = JSON.parse(text);
const parsed = performance.now();
const written = JSON.stringify(document);
const finish = performance.now();
const count = Array.isArray(document) ? document.length : Object.keys(document).length;
console.log((parsed - start) / 1000, (finish - parsed) / 1000, written === '' ? 0 : count);
