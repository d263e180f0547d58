"""Help with code that is half written."""
from client import EditorTest, main

PRELUDE = '''import "std/table" as table
import "lib.gtfl" as lib
type Point = [x: Int, y: Int]
data Colour = Red | Green Int
// The distance, squared.
let norm (p: Point) (scale: Int) : Int = scale * (p.x * p.x + p.y * p.y)
'''
REST = '\nlet later = 1\nprintln later\n'


class Writing(EditorTest):
    def setUp(self):
        super().setUp()
        self.save('lib.gtfl', 'export data Shape = Dot | Box Int\nexport let area = 1\nlet secret = 2')

    def labels(self, text):
        return [item['label'] for item in self.ask('completion', PRELUDE + text + REST)['items']]

    def test_fields(self):
        for text in ['let f (p: Point) = p.‸', 'let f (p: Point) = max (p.‸', 'let f (p: Point) = [|1, (p.y‸, 2',
                     'let f (p: Point) =\n  let a = p.‸\n  let b = 2 in\n  a + b', 'let f (p: Point) = $"😀{p.‸}"',
                     'let f (p: Point) = $"{p.‸', 'let f (p: Point) = if p.‸ then', 'let f (p: Point) = [p with ‸',
                     'let f (c: Colour) (p: Point) =\n  match c with\n  | Red => p.‸',
                     'let f (ps: Array Point) =\n  for p in ps do\n    println p.‸',
                     'let f (p: Point) = match p with [‸', 'let p : Point = [x = 1, ‸]', 'let f (p: Point) = 1 2 3 p.‸',
                     'let f (r: [at: Point]) = r.at.‸', 'let f (p: Point) =\n  println 1\n  if p.‸']:
            self.assertEqual(self.labels(text), ['x', 'y'], text)

    def test_fields_of_an_unknown_record(self):
        self.assertLessEqual({'name', 'x'}, set(self.labels('let user = [name = "a"]\nlet f r = r.‸')))
        self.assertEqual(self.labels('let f (n: Int) = n.‸'), [])

    def test_members(self):
        self.assertEqual(sorted(self.labels('lib.‸')), ['Box', 'Dot', 'area'])
        self.assertEqual(sorted(self.labels('let s = (lib.B‸')), ['Box', 'Dot', 'area'])
        self.assertEqual(self.labels('let f (s: lib.‸'), ['Shape'])
        self.assertEqual(sorted(self.labels('let f s = match s with | lib.‸')), ['Box', 'Dot'])
        self.assertIn('make', self.labels('let t = table.‸'))

    def test_names(self):
        for text in ['let f first = let second = 1 in (‸', 'let f first = match first with Green second => se‸',
                     'let f first = for second = 1 to 2 do in‸', 'let f first = fun second => 1 + ‸']:
            labels = self.labels(text)
            self.assertEqual(labels[:2], ['second', 'first'], text)
            self.assertLessEqual({'norm', 'Red', 'println', 'table', 'match'}, set(labels))
            self.assertFalse({'later', 'Point', 'secret'} & set(labels))
        self.assertNotIn('first', self.labels('let f first = 1\n‸'))
        self.assertIn('norm', self.labels('export ‸'))

    def test_types_and_constructors(self):
        labels = self.labels('let f (p: ‸')
        self.assertLessEqual({'Point', 'Colour', 'Int', 'Array', 'lib'}, set(labels))
        self.assertNotIn('norm', labels)
        self.assertEqual(self.labels('let f (c: Colour) = match c with\n  | Red => 1\n  | ‸'),
                         ['Green', 'Red', 'lib', 'table'])

    def test_nothing_to_complete(self):
        for text in ['// no‸', '"no‸"', '"no‸', '/* a\n‸ */', 'let na‸', '12‸']:
            self.assertEqual(self.labels(text), [], text)

    def test_imports(self):
        self.assertEqual(self.labels('import "‸"'), ['lib.gtfl', 'std/'])
        self.assertIn('table', self.labels('import "std/ta‸'))

    def test_details(self):
        item, = [item for item in self.ask('completion', PRELUDE + 'no‸')['items'] if item['label'] == 'norm']
        self.assertEqual((item['detail'], item['documentation']), ('Point -> Int -> Int', 'The distance, squared.'))

    def parameter(self, text):
        help = self.ask('signatureHelp', PRELUDE + text + REST)
        signature = help and help['signatures'][0]
        return help and (signature['label'], signature['parameters'][help['activeParameter']]['label'])

    def test_signatures(self):
        norm = 'norm (p: Point) (scale: Int) : Int'
        for text in ['norm ‸', 'norm (‸', 'println (norm [x = ‸', 'let f q = 1 + norm q‸']:
            self.assertEqual(self.parameter(text), (norm, '(p: Point)'), text)
        for text in ['let f q = (norm q ‸', 'let f q = norm q (abs 1 + ‸)', 'let f q = match q with _ => norm q ‸']:
            self.assertEqual(self.parameter(text), (norm, '(scale: Int)'), text)
        self.assertEqual(self.parameter('let f q = norm q (abs ‸'), ('abs (Int) : Int', '(Int)'))
        self.assertEqual(self.parameter('lib.Box ‸')[0], 'Box (Int) : Shape')
        self.assertIsNone(self.parameter('1 + ‸'))

    def hover(self, text):
        return self.ask('hover', PRELUDE + text + REST)['contents']['value']

    def test_hover(self):
        self.assertEqual(self.hover('(no‸rm'),
                         '```gtfl\nnorm : Point -> Int -> Int\nnorm p scale\n```\n\nThe distance, squared.')
        self.assertEqual(self.hover('let f (p: Point) = match ‸p. with'), '```gtfl\np : Point\n```')
        self.assertIn('y : Int', self.hover('let f (p: Point) = [|p.‸y +'))
        self.assertIn('data Colour = Red | Green Int', self.hover('let f (c: Col‸our'))
        self.assertIn('make : ', self.hover('table.ma‸ke'))
        self.assertIsNone(self.ask('hover', '1 ‸+ 2'))

    def test_what_flows(self):
        uses = '\nprintln (same 1); println (same "a")'
        for text in ['let same ‸v = v', 'let same v = ‸v', 'let same (v: ‸?) = v',
                     'let same v = (fun r => r.‸a) [a = v]']:
            self.assertRegex(self.hover(text + uses), r'flows here: (Int \| String|String \| Int)\n', text)


main()
