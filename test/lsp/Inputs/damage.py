"""Cuts pieces out of real programs, as editing does, and asks everything at the cut. Usage: damage.py COUNT FILE...

No analysis may crash, and the server must find an error exactly if the compiler does."""
import random
import subprocess
import sys
from pathlib import Path

from client import CURSOR, EditorTest, main, position

COUNT, FILES = int(sys.argv[1]), [Path(name) for name in sys.argv[2:]]
del sys.argv[1:]
PIECES = ['', '', '', '.', '(', ')', '[', ' match ', ' let ', ' in ', '"', '$"{', ' | ', '\n', ',', ' fun ', ' : ',
          '/*']
INTERNAL_ERROR = -32603


def damaged(generator):
    text = generator.choice(FILES).read_text(errors='replace')
    start = generator.randint(0, len(text))
    end = generator.choice([start, start + 1, start + 5, start + 60, text.find('\n', start), len(text)])
    return text[:start] + generator.choice(PIECES) + CURSOR + text[end:]


class Damage(EditorTest):
    def test_damaged_programs(self):
        for seed in range(COUNT):
            text = damaged(random.Random(seed))
            plain = text.replace(CURSOR, '')
            at = self.put(text)
            errors = [each for each in self.next_diagnostics(version=self.version) if each['severity'] == 1]
            self.assertFalse([each for each in errors if 'analysis failed' in each['message']], (seed, text))
            self.save('main.gtfl', plain)
            compiler = subprocess.run(['gtfl', 'check', self.folder / 'main.gtfl'], capture_output=True)
            self.assertEqual(compiler.returncode, int(bool(errors)), (seed, text))
            more = {'range': {'start': position(plain, 0), 'end': position(plain, len(plain))}, 'newName': 'fresh',
                    'context': {'only': ['quickfix']}}
            for method in ['completion', 'signatureHelp', 'hover', 'definition', 'rename', 'documentSymbol',
                           'semanticTokens/full', 'codeAction']:
                response = self.client.request(f'textDocument/{method}', **at, **more)
                self.assertNotEqual(response.get('error', {}).get('code'), INTERNAL_ERROR, (seed, method, text))


main()
