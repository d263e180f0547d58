"""Definitions, references, renaming, symbols and semantic tokens."""
from pathlib import Path
from urllib.parse import unquote

from client import CURSOR, EditorTest, covered, main, offset_of

LIBRARY = 'export data Shape = Dot | Box Int\nexport let area (s: Shape) = 1\nexport let same (v: a) : a = v\n'


class Names(EditorTest):
    capabilities = {'textDocument': {'documentSymbol': {'hierarchicalDocumentSymbolSupport': True}}}

    def setUp(self):
        super().setUp()
        self.save('lib.gtfl', LIBRARY)

    def rest_of_line(self, location):
        text = self.text_at(location['uri'])
        return text[offset_of(text, location['range']['start']):].splitlines()[0]

    def test_definition(self):
        for text, target in [
                ('let x = 1\nlet f x = "😀" ++ ‸x', 'x = "😀" ++ x'), ('let x = 1\nlet x = ‸x + 1', 'x = 1'),
                ('import "lib.gtfl" as lib\nlib.ar‸ea', 'area (s: Shape) = 1'),
                ('import "lib.gtfl" as lib\nlib.sa‸me 1', 'same (v: a) : a = v'),
                ('import "lib.gtfl" as lib\nlet f (s: l‸ib.Shape) = 1', 'lib'),
                ('import "lib.gtfl"\nmatch Dot with ‸Box n => (', 'Box Int'),
                ('import "l‸ib.gtfl"', LIBRARY.splitlines()[0]),
                ('type P = [x: Int]\nlet f (p: P) = p.‸x', 'x: Int]')]:
            self.assertEqual(self.rest_of_line(self.ask('definition', text)), target, text)
        self.assertIsNone(self.ask('definition', 'print‸ln 1'))

    def test_into_the_standard_library(self):
        uri = self.ask('definition', 'import "std/table" as table\ntable.ma‸ke')['uri']
        self.assertEqual(self.diagnose(Path(unquote(uri.removeprefix('file://'))).read_text(), uri), [])

    def test_references(self):
        self.save('sub/other.gtfl', 'import "../lib.gtfl" as shapes\nshapes.area shapes.Dot')
        self.save('stranger.gtfl', 'import "std/text"\nlet area = 2')
        text = 'import "lib.gtfl"\nar‸ea Dot + (fun area => area) 1'
        found = self.ask('references', text, context={'includeDeclaration': True})
        self.assertEqual([self.rest_of_line(each)[:8] for each in found], ['area Dot', 'area (s:', 'area sha'])
        self.assertEqual(len(self.ask('references', text, context={'includeDeclaration': False})), 2)
        self.assertEqual(len(self.ask('documentHighlight', 'let f ‸x = x + x + (fun x => x) 1')), 3)
        self.assertEqual(len(self.ask('references', 'let f [x] (r: [x: Int]) = r.‸x + x')), 3)

    def renamed(self, text, name):
        return self.changed_files(self.ask('rename', text, newName=name))

    def test_rename(self):
        for before, name, after in [
                ('let f [x, y: Int] = ‸x + y', 'z', 'let f [x = z, y: Int] = z + y'),
                ('let f [‸y: Int] = [y = y].y', 'z', 'let f [y = z: Int] = [y = z].y'),
                ('match (1, 2) with (0, n) | (n, _) => $"😀{‸n}" end', 'k',
                 'match (1, 2) with (0, k) | (k, _) => $"😀{k}" end'),
                ('let f (v: ‸a) : a = (v :: a)\nlet g (v: a) = v', 'b',
                 'let f (v: b) : b = (v :: b)\nlet g (v: a) = v'),
                ('data L ‸a = N | C a (L a)', 't', 'data L t = N | C t (L t)'),
                ('let rec ‸f x = x |> g and g x = f x // f', 'h', 'let rec h x = x |> g and g x = h x // f'),
                ('extern ‸labs : Int -> Int\nlabs 1', 'size', 'extern size : Int -> Int = "labs"\nsize 1'),
                ('import "lib.gtfl" as ‸m\nm.area (m.Dot :: m.Shape)', 'k',
                 'import "lib.gtfl" as k\nk.area (k.Dot :: k.Shape)'),
                ('let ‸a = 1\nlet b = (a +\na', 'c', 'let c = 1\nlet b = (c +\nc')]:
            self.assertEqual(self.renamed(before, name), {'main.gtfl': after})

    def test_rename_across_files(self):
        self.save('sub/other.gtfl', 'import "../lib.gtfl" as m\r\nmatch m.Box 1 with m.Box n => n | _ => 0 end')
        self.put('import "lib.gtfl"\nBox 2', 'untitled:1')
        self.assertEqual(self.renamed('import "lib.gtfl"\n‸Box 1', 'Cube'), {
            'main.gtfl': 'import "lib.gtfl"\nCube 1', 'untitled:1': 'import "lib.gtfl"\nCube 2',
            'lib.gtfl': LIBRARY.replace('Box', 'Cube'),
            'sub/other.gtfl': 'import "../lib.gtfl" as m\r\nmatch m.Cube 1 with m.Cube n => n | _ => 0 end'})

    def test_refusals(self):
        self.save('user.gtfl', 'import "lib.gtfl"\nabs 1')
        for text, name, reason in [
                ('let ‸a = 1\nlet f b = a + b', 'b', 'change the meaning of the name at main.gtfl:2'),
                ('let a = 1\nlet f ‸b = a + b', 'a', 'change the meaning'),
                ('let ‸a = 1\nprintln a', 'println', 'change the meaning'),
                ('import "lib.gtfl"\n‸area Dot', 'abs', 'user.gtfl:2'),
                ('let f (x: ‸a) (y: b) = 1', 'b', 'change the meaning'), ('data T = ‸A | B', 'B', 'error'),
                ('import "lib.gtfl" as m\nlet f r = r.area\nf m; m.‸area', 'size', 'used as a record'),
                ('import "std/table" as table\ntable.‸make', 'make', 'standard library'),
                ('‸println 1', 'say', 'predefined'), ('[x = 1].‸x', 'y', 'field'), ('let ‸a = 1', 'match', 'keyword'),
                ('let ‸a = 1', 'b c', 'not a name'), ('let ‸a = 1', 'B', 'capital'), ('‸1', 'a', 'no name')]:
            response = self.try_to_ask('rename', text, newName=name)
            self.assertIn(reason, response.get('error', {}).get('message', ''), text)
        self.assertIn('error', self.try_to_ask('prepareRename', '‸println 1'))
        self.assertEqual(self.ask('prepareRename', f'let one = 1\no{CURSOR}ne')['placeholder'], 'one')

    def test_symbols(self):
        text = 'data T = A | B\nlet broken x = (\ntype P = [x: Int]\nlet (a, b) = (1, 2)\nlet rec f x = 1 and g x = 2'
        symbols = self.ask('documentSymbol', text)
        self.assertEqual([(each['name'], *(child['name'] for child in each['children'])) for each in symbols],
                         [('T', 'A', 'B'), ('broken',), ('P', 'x'), ('a',), ('b',), ('f',), ('g',)])
        self.assertEqual(covered(text, symbols[2]['range']), 'type P = [x: Int]')
        found = self.client.request('workspace/symbol', query='shp')['result']
        self.assertEqual([self.rest_of_line(each['location']) for each in found], ['Shape = Dot | Box Int'])

    def test_semantic_tokens(self):
        text = '/* é\r\n😀 */ let f (p: [end: Int]) = $"😀{p.end}" // c\r\nSome (f'
        data = self.ask('semanticTokens/full', text)['data']
        classes, found, line, column = self.server['semanticTokensProvider']['legend']['tokenTypes'], [], 0, 0
        for down, right, length, kind, _ in zip(*[iter(data)] * 5):
            line, column = line + down, right + (0 if down else column)
            span = {'start': {'line': line, 'character': column}, 'end': {'line': line, 'character': column + length}}
            found.append(f'{classes[kind]} {covered(text, span)}')
        self.assertEqual([each for each in found if not each.startswith('operator')], [
            'comment /* é', 'comment 😀 */', 'keyword let', 'function f', 'parameter p', 'property end', 'type Int',
            'string $"😀{', 'parameter p', 'property end', 'string }"', 'comment // c', 'enumMember Some', 'function f'])


main()
