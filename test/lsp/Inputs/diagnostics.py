from client import EditorTest, covered, edited, main, position


def whole(text):
    return {'start': position(text, 0), 'end': position(text, len(text))}


class Diagnostics(EditorTest):
    options = {'includeFolders': ['vendor'], 'ignoredWarnings': ['unreachable']}

    def test_warnings(self):
        self.put('let twice n = let spare = 1 in n * 2\ntwice "a"')
        found = self.next_diagnostics()
        self.assertEqual([(each['severity'], each['code']) for each in found], [(2, 'unused'), (2, 'failing-cast')])
        self.assertEqual(self.diagnose('match 1 with _ => 1 | 2 => 2 end'), [])

    def test_more_than_a_terminal_gets(self):
        self.assertEqual(len(self.diagnose('not 1\n' * 50)), 50)

    def test_the_rest_keeps_working(self):
        for broken in ['let a = (1 +', 'let a = p.', 'let a = [|1,', 'let a = match p with', 'let a x =',
                       'let a = if p then', 'let a = [x = 1, x = 2]', 'let a = 1 ) + ) 2']:
            found = self.diagnose(f'let p = [x = 1]\n{broken}\nlet b = 2\nlet c = not b\nlet d = (a 1, nope)\n')
            self.assertEqual([word for word, _ in found[-2:]], ['b', 'nope'], broken)
            self.assertEqual(len(found), 3, broken)

    def test_what_the_compiler_accepts(self):
        self.assertEqual(self.diagnose('let r = [type = 1, x = 2]\nr. type + r.\nx'), [])

    def test_imports_follow_buffers(self):
        self.save('lib.gtfl', 'export let value = 1')
        self.assertEqual(self.diagnose('import "lib.gtfl"\nvalue + 1'), [])
        self.put('export let value = true', 'lib.gtfl')
        self.assertEqual(self.summarise(self.next_diagnostics()), [('value', 'expected Int, found Bool')])
        self.close('lib.gtfl')
        self.assertEqual(self.next_diagnostics(), [])

    def test_import_of_a_file_that_was_never_saved(self):
        self.assertIn('cannot find', self.diagnose('import "./new/../fresh.gtfl"\nvalue')[0][1])
        self.put('export let value = 1', 'fresh.gtfl')
        self.assertEqual(self.next_diagnostics(), [])

    def test_error_in_a_closed_file(self):
        self.save('vendor/deep.gtfl', '\nexport let value = not 1')
        self.save('lib.gtfl', 'import "deep.gtfl"')
        self.put('import "std/text" as text\nimport "lib.gtfl"')
        self.assertEqual(self.summarise(self.next_diagnostics('vendor/deep.gtfl'), 'vendor/deep.gtfl'),
                         [('1', 'expected Bool, found Int')])
        self.assertEqual(self.summarise(self.next_diagnostics()),
                         [('"lib.gtfl"', 'in deep.gtfl:2: expected Bool, found Int')])
        self.save('vendor/deep.gtfl', '')
        self.client.notify('workspace/didChangeWatchedFiles', changes=[{'uri': self.uri('vendor/deep.gtfl')}])
        self.assertEqual(self.next_diagnostics('vendor/deep.gtfl'), [])
        self.assertEqual(self.next_diagnostics(), [])


class Actions(EditorTest):
    capabilities = {'textDocument': {'codeAction': {'resolveSupport': {'properties': ['edit']}}}}

    def actions(self, text, **context):
        return self.ask('codeAction', text, range=whole(text), context={'diagnostics': [], **context})

    def test_quick_fixes(self):
        self.save('lib.gtfl', 'export let area = 1\nexport data Shape = Dot | Box Int Int')
        imported, todo = 'import "lib.gtfl" as lib\n', 'fail "not written yet"'
        for before, after in [
                ('let total = 1\n"😀" ++ show totl', 'let total = 1\n"😀" ++ show total'),
                ('[width = 1].widht', '[width = 1].width'),
                (imported + 'area', imported + 'lib.area'), (imported + 'lib.aera', imported + 'lib.area'),
                (imported + 'lib.Dott', imported + 'lib.Dot'), ('import "lib"', 'import "lib.gtfl"'),
                ('// About.\n\nmath.pi', '// About.\n\nimport "std/math" as math\nmath.pi'),
                ('let f x = f x', 'let rec f x = f x'), ('type T = [next: T]', 'type rec T = [next: T]'),
                ('let f (s: str) : Array str = [|s ++ "!"|]', 'let f (s: String) : Array String = [|s ++ "!"|]'),
                ('let f (n: int) (m: int) = n < m', 'let f (n: Int) (m: Int) = n < m'),
                ('match 1, [[x = 1] with x = 2] with _ => 0 end', 'match (1, [[x = 1] with x = 2]) with _ => 0 end'),
                ('match (1, 2) with a, b if a > 0 => b | _ => 0 end',
                 'match (1, 2) with (a, b) if a > 0 => b | _ => 0 end'),
                ('snd (1, 2)', '(fun (_, b) => b) (1, 2)'),
                ('let n : int = 1', 'let n : Int = 1'), ('1.5 * 2.5', '1.5 *. 2.5'), ('"a" + "b"', '"a" ++ "b"'),
                ('sqrt 2', 'sqrt 2.0'), ('sqrt (1 + 2)', 'sqrt (to_float (1 + 2))'),
                ('let r = ref 1\nabs r', 'let r = ref 1\nabs !r'), ('"n" ++ 1', '"n" ++ show 1'),
                ('!true', 'not true'), ('fun x -> x', 'fun x => x'), ('1 <> 2', '1 != 2'), ('[x: 1]', '[x = 1]'),
                ('f"{1}"', '$"{1}"'), ('5 mod 2', '5 % 2'), ('1 # one', '1 // one'),
                ('let a = [|1|]\na.(0) = 2; 1', 'let a = [|1|]\na.(0) := 2; 1'),
                ('(let [x] = [x = 1] in 2)', '(let [x = _x] = [x = 1] in 2)'),
                ('(match Some 1 with None => 0 end)', f'(match Some 1 with None => 0 | Some _ => {todo} end)'),
                (imported + 'match lib.Dot with\r\n  | lib.Dot => 0\r\nend',
                 imported + f'match lib.Dot with\r\n  | lib.Dot => 0\n  | lib.Box _ _ => {todo}\r\nend')]:
            fixes = self.actions(before, only=['quickfix'])
            self.assertTrue(fixes, before)
            self.assertEqual(self.changed_files(fixes[0]['edit']), {'main.gtfl': after})
            self.assertEqual(self.diagnose(after), [])

    def test_fix_in_another_file(self):
        self.save('lib.gtfl', '// One.\nlet one = 1')
        fix, = self.actions('import "lib.gtfl"\none')
        self.assertEqual(self.changed_files(fix['edit']), {'lib.gtfl': '// One.\nexport let one = 1'})

    def test_inferred_types(self):
        text = '/* 😀 */ let twice n = n + n\r\ntwice 2'
        action, = self.actions(text)
        self.assertIn('let twice (n: Int)', self.changed_files(action['edit'])['main.gtfl'])
        deferred, = self.actions(text, triggerKind=2)
        self.assertNotIn('edit', deferred)
        self.assertEqual(self.client.request('codeAction/resolve', **deferred)['result']['edit'], action['edit'])
        self.assertEqual(self.actions(edited(text, action['edit']['changes'][self.uri('main.gtfl')])), [])

    def test_formatting(self):
        for before, after in [('let a = 1\nlet  b="😀"\nlet c = 3\n', 'let a = 1\nlet b = "😀"\nlet c = 3\n'),
                              ('let a=1\r\nlet b=2', 'let a = 1\r\nlet b = 2\r\n'), ('\n\n1\n', '1\n')]:
            self.assertEqual(edited(before, self.ask('formatting', before, options={})), after)
            self.assertEqual(self.ask('formatting', after, options={}), [])
        self.assertIsNone(self.ask('formatting', 'let  a = (', options={}))

    def test_inlay_hints(self):
        text = 'let pick n = if n > 0 then n :: ? else "😀" :: ?\nlet sure n = n + 1\n"é" ++ pick (sure (read_int ()))'
        hint, = self.ask('inlayHint', text, range=whole(text))
        self.assertEqual(hint['label'], 'check String')
        self.assertEqual(covered(text, {'start': {'line': 2, 'character': 0}, 'end': hint['position']}),
                         text.split('\n')[2])
        self.assertEqual(self.ask('inlayHint', text, range=whole('let')), [])
        self.assertEqual(self.ask('inlayHint', text + '(', range=whole(text)), [])


main()
