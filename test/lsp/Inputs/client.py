"""A small client of the language server, for tests. It counts positions in UTF-16 by itself."""
import json
import re
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

CURSOR = '‸'
LINE_END = re.compile(r'\r\n|\r|\n')


def frame(body):
    return b'Content-Length: %d\r\n\r\n%s' % (len(body), body)


def position(text, offset):
    lines = LINE_END.split(text[:offset])
    return {'line': len(lines) - 1, 'character': len(lines[-1].encode('utf-16-le', 'surrogatepass')) // 2}


def offset_of(text, place):
    start = [0, *(end.end() for end in LINE_END.finditer(text))][place['line']]
    return start + len(text[start:].encode('utf-16-le')[:2 * place['character']].decode('utf-16-le'))


def covered(text, span):
    return text[offset_of(text, span['start']):offset_of(text, span['end'])]


def edited(text, edits):
    for edit in reversed(sorted(edits, key=lambda edit: offset_of(text, edit['range']['start']))):
        start, end = (offset_of(text, edit['range'][side]) for side in ('start', 'end'))
        text = text[:start] + edit['newText'] + text[end:]
    return text


class Client:
    def __init__(self, *arguments):
        self.process = subprocess.Popen(['gtfl', 'lsp', *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.last_id = 0
        self.notifications = []

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def send(self, *messages):
        self.write(b''.join(frame(json.dumps({'jsonrpc': '2.0', **message}).encode()) for message in messages))

    def receive(self):
        header = self.process.stdout.readline()
        assert header.startswith(b'Content-Length: ') and self.process.stdout.readline() == b'\r\n', header
        return json.loads(self.process.stdout.read(int(header.split()[1])))

    def response(self):
        while 'method' in (message := self.receive()):
            self.notifications.append(message)
        return message

    def notify(self, method, **params):
        self.send({'method': method, 'params': params})

    def request(self, method, **params):
        self.last_id += 1
        self.send({'id': self.last_id, 'method': method, 'params': params})
        response = self.response()
        assert response['id'] == self.last_id, response
        return response

    def notification(self, is_wanted):
        while True:
            message = self.notifications.pop(0) if self.notifications else self.receive()
            if is_wanted(message):
                return message['params']

    def finish(self):
        self.process.stdin.close()
        self.process.stdout.read()
        self.process.stdout.close()
        return self.process.wait()


class EditorTest(unittest.TestCase):
    """Has a server, and a workspace whose name needs escapes in a URI. A text may mark the cursor."""
    capabilities = {}
    options = {}
    maxDiff = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix='my work é#'))).resolve()
        self.client = Client()
        self.texts, self.version = {}, 0
        self.server = self.client.request('initialize', rootUri=self.folder.as_uri(), capabilities=self.capabilities,
                                          initializationOptions=self.options)['result']['capabilities']
        self.client.notify('initialized')

    def tearDown(self):
        self.assertIsNone(self.client.request('shutdown')['result'])
        self.client.notify('exit')
        self.assertEqual(self.client.finish(), 0)

    def uri(self, name):
        return name if ':' in name else (self.folder / name).as_uri()

    def save(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_bytes(text.encode())

    def text_at(self, uri):
        saved = {path.as_uri(): path for path in self.folder.rglob('*.gtfl')}
        return self.texts[uri] if uri in self.texts else saved[uri].read_bytes().decode()

    def put(self, text, name='main.gtfl'):
        """Opens or replaces a document, and returns the parameters for a request at its cursor."""
        uri, plain = self.uri(name), text.replace(CURSOR, '')
        self.version += 1
        document = {'uri': uri, 'version': self.version}
        if uri in self.texts:
            self.client.notify('textDocument/didChange', textDocument=document, contentChanges=[{'text': plain}])
        else:
            self.client.notify('textDocument/didOpen', textDocument={**document, 'languageId': 'gtfl', 'text': plain})
        self.texts[uri] = plain
        return {'textDocument': {'uri': uri}, 'position': position(plain, max(text.find(CURSOR), 0))}

    def close(self, name):
        self.client.notify('textDocument/didClose', textDocument={'uri': self.uri(name)})
        del self.texts[self.uri(name)]

    def try_to_ask(self, method, text, name='main.gtfl', **params):
        return self.client.request(f'textDocument/{method}', **self.put(text, name), **params)

    def ask(self, method, text, name='main.gtfl', **params):
        response = self.try_to_ask(method, text, name, **params)
        self.assertNotIn('error', response)
        return response['result']

    def next_diagnostics(self, name='main.gtfl', version=None):
        return self.client.notification(
            lambda message: message['method'] == 'textDocument/publishDiagnostics'
            and message['params']['uri'] == self.uri(name)
            and version in (None, message['params'].get('version')))['diagnostics']

    def summarise(self, diagnostics, name='main.gtfl'):
        text = self.text_at(self.uri(name))
        return [(covered(text, each['range']), each['message'].split('\n')[0]) for each in diagnostics]

    def diagnose(self, text, name='main.gtfl'):
        self.put(text, name)
        return self.summarise(self.next_diagnostics(name, self.version), name)

    def changed_files(self, edit):
        return {uri.removeprefix(self.folder.as_uri() + '/'): edited(self.text_at(uri), edits)
                for uri, edits in edit['changes'].items()}


def main():
    signal.alarm(600)  # a message that never comes must not hold up the suite
    unittest.main()
