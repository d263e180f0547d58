"""Drives gtfl repl on a pseudo-terminal, as a person would."""
import fcntl
import os
import pty
import re
import select
import signal
import struct
import tempfile
import termios
import unittest
from pathlib import Path

PATIENCE_SECONDS = 60
UP, LEFT, BACKSPACE, CONTROL_C, CONTROL_D = '\x1b[A', '\x1b[D', '\x7f', '\x03', '\x04'


class Terminal:
    def __init__(self, folder, **variables):
        environment = {**os.environ, 'HOME': folder, 'TERM': 'xterm', 'NO_COLOR': '1', 'LC_ALL': 'C', **variables}
        if 'XDG_STATE_HOME' not in variables:
            environment.pop('XDG_STATE_HOME', None)
        self.unread = b''
        self.process, self.file = pty.fork()
        if not self.process:
            os.chdir(folder)
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack('4H', 24, 200, 0, 0))
            os.execvpe('gtfl', ['gtfl', 'repl'], environment)
        self.expect('\n> ')

    def send(self, keys):
        os.write(self.file, keys.encode())

    def expect(self, text):
        """Returns all that comes up to the text, and with it."""
        while text.encode() not in self.unread:
            if not select.select([self.file], [], [], PATIENCE_SECONDS)[0]:
                raise AssertionError(f'no {text!r} in {self.unread[-2000:]!r}')
            self.unread += os.read(self.file, 65536).replace(b'\r', b'')
        before, found, self.unread = self.unread.partition(text.encode())
        return (before + found).decode()

    def enter(self, line):
        """Returns the answer."""
        self.send(line + '\r')
        return self.expect('\n> ').partition('\n')[2].removesuffix('> ').removesuffix('\n')

    def begin(self, *lines):
        for line in lines:
            self.send(line + '\r')
            self.expect('\n... ')

    def leave(self, keys=CONTROL_D):
        self.send(keys)
        status = os.waitstatus_to_exitcode(os.waitpid(self.process, 0)[1])
        self.process = None
        return status

    def close(self):
        if self.process:
            os.kill(self.process, signal.SIGKILL)
            os.waitpid(self.process, 0)
        os.close(self.file)


class Repl(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.repl = self.start()

    def start(self, **variables):
        terminal = Terminal(str(self.folder), **variables)
        self.addCleanup(terminal.close)
        return terminal

    def answers(self, line, answer):
        self.assertEqual(self.repl.enter(line), answer)

    def test_an_error_keeps_definitions_and_the_status(self):
        self.answers('let x = 20', 'x : Int = 20')
        self.assertIn('division by zero', self.repl.enter('let x = 1 / 0'))
        self.answers('x + 1', '- : Int = 21')
        self.answers('print "no line end"', 'no line end')
        self.assertEqual(self.repl.leave(), 0)

    def test_leaving(self):
        self.assertEqual(self.repl.leave(':quit\r'), 0)
        self.assertEqual(self.start().leave('exit 7\r'), 7)

    def test_an_unfinished_input_goes_on(self):
        for *lines, last in (['(1 +', '', '2)'], ['match 1 with', '| 1 => 3', '| _ => 0', 'end'], ['-3 |>', 'abs'],
                             ['if true then', '3 else 4'], ['let x = 1 in', 'x + 2'], ['/* a', ':quit', '*/ 3']):
            self.repl.begin(*lines)
            self.assertEqual(self.repl.enter(last).splitlines()[-1], '- : Int = 3')
        self.repl.begin('let f x =')
        self.answers('  x + 1', 'f : ? -> Int = <fun>')

    def test_an_input_that_reads_as_open_waits(self):
        self.repl.begin('let sign (n: Int) =', '  println n;', '  if n < 0 then -1')
        self.answers('  else 1', 'sign : Int -> Int = <fun>')
        self.repl.begin('data Coin =', '  | Heads', '  | Tails')
        self.answers('', 'data Coin\nHeads : Coin\nTails : Coin')
        self.repl.begin('data Side =', '  | Left')
        self.repl.send('Left\r')
        self.repl.expect('data Side\nLeft : Side\n- : Side = Left\n> ')

    def test_a_paste_is_divided_by_its_layout(self):
        for margin, end in (('', '\r'), ('    ', '\n')):
            lines = ['let n = max 1', '\t2', '', '  // more', '  |> min 9', 'let\ts = "a\tb"', '(n, s)']
            self.repl.send(''.join(margin + line + end for line in lines))
            self.assertNotIn('error', self.repl.expect('- : (Int, String) = (2, "a\\tb")\n> '))

    def test_editing_and_utf8(self):
        self.answers(f'"é→日本"{LEFT}{LEFT}{BACKSPACE}λ', '- : String = "é→λ本"')
        self.answers('(λx: Int. x) 4', '- : Int = 4')

    def test_history_outlasts_the_process(self):
        self.repl.enter('"é" ++ "1"')
        self.repl.enter('2')
        self.answers(UP + UP, '- : String = "é1"')
        self.repl.leave()
        saved = self.folder / '.local/state/gtfl/history'
        self.assertEqual(saved.stat().st_mode & 0o777, 0o600)
        self.assertEqual(self.start().enter(UP + UP), '- : Int = 2')

    def test_history_is_bounded_and_optional(self):
        saved = self.folder / 'state/gtfl/history'
        saved.parent.mkdir(parents=True)
        saved.write_text(''.join(f'{number}\n' for number in range(3000)))
        self.assertEqual(self.start(XDG_STATE_HOME=str(self.folder / 'state')).enter(UP), '- : Int = 2999')
        self.assertEqual(len(saved.read_text().splitlines()), 1000)
        self.assertEqual(self.start(XDG_STATE_HOME=str(saved), TERM='dumb').enter('1'), '- : Int = 1')

    def test_completion(self):
        self.repl.enter('import "std/text" as text')
        self.repl.enter('let wonderful = [inside = 1]')
        self.repl.send('wond\t')
        self.repl.expect('erful')
        self.answers('.i\t', '- : Int = 1')
        self.repl.send(':ty\t')
        self.repl.expect('pe')
        self.answers(' text.starts_w\t', '- : String -> String -> Bool')
        (self.folder / 'some file.gtfl').write_text('let loaded = 1\n')
        self.answers(':load som\t', 'loaded : Int = 1')
        self.repl.send('parse_\t')
        self.assertRegex(self.repl.expect('> parse_'), 'parse_float +parse_int')

    def test_interrupting_the_prompt(self):
        self.repl.enter('let x = 1')
        self.repl.begin('let x = (2 +')
        self.repl.send('3')
        self.repl.expect('3')
        self.repl.send(CONTROL_C)
        self.repl.expect('\n> ')
        self.answers('x', '- : Int = 1')

    def test_interrupting_a_program(self):
        self.repl.enter('import "std/time" as time import "std/file" as file')
        self.repl.enter('let count = ref 0 let rec spin n = spin n')
        endless = ['while true do () done', 'match spin 0 with catch _ => 1 end', 'time.sleep 1000.0', 'read_line ()',
                   'file.read_line (file.standard_input ())']
        for turn, work in enumerate(endless, 1):
            self.repl.send(f'let count = (count := !count + 1; println (6 * 7); {work})\r')
            self.repl.expect('\n42\n')
            self.repl.send(CONTROL_C)
            self.assertIn('interrupted', self.repl.expect('\n> '))
            self.answers('!count', f'- : Int = {turn}')

    def test_a_program_reads_the_terminal(self):
        self.repl.send('print (6 * 7); (read_line (), at_eof ())\r')
        self.repl.expect('\n42')
        self.repl.send('words\r' + CONTROL_D)
        self.repl.expect('- : (String, Bool) = ("words", true)\n> ')
        self.answers('1', '- : Int = 1')

    def test_a_long_value_is_abridged(self):
        self.repl.enter('let rec double n x = if n = 0 then x else double (n - 1) ((x, x) :: ?)')
        answer = self.repl.enter('double 100 "é"')
        self.assertTrue(re.fullmatch(r'- : \? = \(.{1000,2000} \.\.\.', answer), answer)

    def test_an_edited_file_is_imported_again(self):
        (self.folder / 'outer.gtfl').write_text('import "inner.gtfl"\nprintln "ran"\nexport let outer = inner\n')
        (self.folder / 'inner.gtfl').write_text('export let inner = 1\n')
        self.answers('import "outer.gtfl"', 'ran')
        self.answers('import "outer.gtfl" as before', '')
        (self.folder / 'inner.gtfl').write_text('export let inner = 2\n')
        self.answers('import "outer.gtfl"', 'ran')
        self.answers('(before.outer, outer)', '- : (Int, Int) = (1, 2)')


unittest.main()
