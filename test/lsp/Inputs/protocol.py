import json
import unittest

from client import Client, EditorTest, frame, main, position


class Lifecycle(unittest.TestCase):
    def test_order_of_requests(self):
        client = Client('--stdio')
        self.assertEqual(client.request('textDocument/hover')['error']['code'], -32002)
        self.assertEqual(client.request('initialize')['result']['serverInfo']['name'], 'gtfl')
        self.assertEqual(client.request('initialize')['error']['code'], -32600)
        client.request('shutdown')
        self.assertEqual(client.request('textDocument/hover')['error']['code'], -32600)
        client.notify('exit')
        self.assertEqual(client.process.wait(), 0)
        client.finish()

    def test_exit_without_shutdown(self):
        client = Client()
        client.request('initialize')
        client.notify('exit')
        self.assertEqual(client.finish(), 1)
        self.assertEqual(Client().finish(), 1)


class Messages(EditorTest):
    def error_for(self, data):
        self.client.write(data)
        response = self.client.response()
        return response['id'], response['error']['code']

    def test_malformed(self):
        for data, expected in [
                (frame(b'{"id": 1, '), (None, -32700)), (frame(b''), (None, -32700)),
                (frame(b'[' * 100000), (None, -32700)), (frame(b'[1]'), (None, -32600)),
                (frame(b'"text"'), (None, -32600)), (frame(b'{"id": "a", "method": 3}'), ('a', -32600)),
                (frame(b'{"id": {}, "method": "shutdown"}'), (None, -32600)),
                (frame(b'{"id": 7, "method": "unheard/of"}'), (7, -32601)),
                (frame(b'{"id": 8, "method": "textDocument/hover", "params": 3}'), (8, -32602)),
                (b'Content-Length: many\r\n\r\n{}', (None, -32700)), (b'Content-Length: -1\r\n\r\n', (None, -32700)),
                (b'Content-Length: 99999999999999999999999\r\n\r\n', (None, -32700))]:
            self.assertEqual(self.error_for(data), expected, data[:60])
        self.assertEqual(self.diagnose('nope'), [('nope', "unknown name 'nope'")])

    def test_bad_parameters(self):
        self.assertEqual(self.client.request('textDocument/hover', textDocument={'uri': self.uri('absent.gtfl')},
                                             position={'line': 0, 'character': 0})['error']['code'], -32602)
        at = self.put('let one = 1')
        self.assertEqual(self.client.request('textDocument/hover', **{**at, 'position': {'line': -1}})['error']['code'],
                         -32602)
        beyond = {'line': 99, 'character': 99}
        self.assertIsNone(self.client.request('textDocument/hover', **{**at, 'position': beyond})['result'])
        self.client.notify('textDocument/didChange', textDocument=at['textDocument'], contentChanges=[{'range': 1}])
        logged = self.client.notification(lambda message: message['method'] == 'window/logMessage')
        self.assertIn('malformed', logged['message'])

    def test_message_in_pieces(self):
        body = json.dumps({'id': 'é', 'method': 'workspace/symbol', 'params': {'query': ''}}).encode()
        for byte in b'content-length: %d\r\nContent-Type: application/vscode-jsonrpc\r\n\r\n%s' % (len(body), body):
            self.client.write(bytes([byte]))
        self.assertEqual(self.client.response(), {'jsonrpc': '2.0', 'id': 'é', 'result': []})

    def test_cancellation(self):
        self.client.send({'id': 50, 'method': 'textDocument/hover', 'params': self.put('1')},
                         {'method': '$/cancelRequest', 'params': {'id': 50}})
        self.assertEqual(self.client.response()['error']['code'], -32800)

    def test_text_that_is_no_program(self):
        for text in ['(' * 5000, 'let a = ' + ') ' * 5000, 'let a = (\n' * 2000, '']:
            self.assertFalse([message for _, message in self.diagnose(text) if 'analysis failed' in message])
            self.assertIsNotNone(self.ask('completion', text + ' ‸'))

    def test_text_that_is_not_unicode(self):
        self.put('let a = "\ud800\0" ++ nope')
        self.assertEqual(self.next_diagnostics()[0]['range']['start'], {'line': 0, 'character': 16})


class Changes(EditorTest):
    def change(self, old, new):
        uri = self.uri('main.gtfl')
        text = self.texts[uri]
        start = text.index(old)
        span = {'start': position(text, start), 'end': position(text, start + len(old))}
        self.texts[uri] = text.replace(old, new, 1)
        self.version += 1
        return {'method': 'textDocument/didChange',
                'params': {'textDocument': {'uri': uri, 'version': self.version},
                           'contentChanges': [{'range': span, 'text': new}]}}

    def test_positions(self):
        for start, end in [('', '\n'), ('', '\r\n'), ('', '\r'), ('\ufeff', '\r\n')]:
            text = f'{start}let a = "😀é" ++ one{end}let b = "𝄞→" ++ two{end}'
            self.assertEqual([word for word, _ in self.diagnose(text)], ['one', 'two'])
            self.client.send(self.change('two', f'a ++{end}  "😀" ++ three'), self.change('one', 'four'))
            found = self.summarise(self.next_diagnostics(version=self.version))
            self.assertEqual([word for word, _ in found], ['four', 'three'])

    def test_a_burst_is_analysed_once(self):
        self.diagnose('name0')
        self.client.send(*[self.change(f'name{i}', f'name{i + 1}') for i in range(12)])
        self.assertEqual(self.summarise(self.next_diagnostics()), [('name12', "unknown name 'name12'")])

    def test_a_client_that_writes_before_it_reads(self):
        self.diagnose('name0')
        self.client.send(*[{'id': 0, 'method': 'unheard/of'}] * 3000)
        self.assertEqual({self.client.response()['error']['code'] for _ in range(3000)}, {-32601})

    def test_untitled(self):
        self.save('lib.gtfl', 'export let one = 1')
        self.assertEqual(self.diagnose('import "lib.gtfl"\nnot one', 'untitled:Untitled-1'),
                         [('one', 'expected Bool, found Int')])


main()
