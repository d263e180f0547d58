"""Makes one large program of renamed copies of the everyday ones. It reads the number of the copy to run first."""
import re
import tempfile
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path

from .catalog import Benchmark
from .process import run
from .renaming import C_TOKEN, rename_c, rename_gtfl
from .toolchain import CLANG, write_file

IMPORT = re.compile(r'^import .* as (\w+)\n', re.MULTILINE)
INCLUDE = re.compile(r'^#include .*\n', re.MULTILINE)
LAST_ITEM = 'main (read_int ())'
C_WORDS = set('''auto break case char const continue default do double else enum extern float for goto if inline int
    long register restrict return short signed sizeof static struct switch typedef typeof union unsigned void volatile
    while define undef ifdef ifndef endif unused noinline always_inline'''.split())


def choose_copies(programs: Sequence[Benchmark], lines: int) -> list[Benchmark]:
    """The programs in turn, each at least once, until their GTFL has that many lines."""
    copies: list[Benchmark] = []
    for program in cycle(programs):
        if lines <= 0 and len(copies) >= len(programs):
            break
        copies.append(program)
        lines -= program.source('.gtfl').read_text().count('\n')
    return copies


def distinct_lines(pattern: re.Pattern[str], sources: Sequence[str]) -> str:
    return ''.join(dict.fromkeys(match[0] for source in sources for match in pattern.finditer(source)))


def gtfl_copies(copies: Sequence[Benchmark], labels: bool) -> str:
    sources = [copy.source('.gtfl').read_text() for copy in copies]
    bodies = [rename_gtfl(IMPORT.sub('', source).rstrip().removesuffix(LAST_ITEM), number,
                          set(IMPORT.findall(source)), labels) for number, source in enumerate(sources)]
    arms = [f'| {number} => c{number}_{LAST_ITEM} // {copy.name}\n' for number, copy in enumerate(copies)]
    return ''.join([distinct_lines(IMPORT, sources), *bodies, 'match read_int () with\n', *arms,
                    '| _ => fail "no such copy"\nend\n'])


def header_words(includes: str) -> set[str]:
    with tempfile.TemporaryDirectory() as folder:
        text = run([CLANG, '-E', '-dD', '-P', write_file(Path(folder, 'headers.c'), includes)])
    return C_WORDS | set(C_TOKEN.findall(text))


def c_copies(copies: Sequence[Benchmark]) -> str:
    """It includes the programs' own headers by their full paths."""
    sources = [copy.source('.c').read_text() for copy in copies]
    includes = distinct_lines(INCLUDE, sources).replace('#include "', f'#include "{copies[0].source(".c").parent}/')
    words = header_words(includes)
    # Only `main` itself may end without a result.
    bodies = [rename_c(re.sub(r'^(int main\(.*?)(?:    return 0;\n)?^}', r'\1    return 0;\n}', INCLUDE.sub('', source),
                              flags=re.MULTILINE | re.DOTALL), number, words) for number, source in enumerate(sources)]
    cases = [f'    case {number}: return c{number}_main();\n' for number in range(len(copies))]
    return ''.join([includes, *bodies, 'int main(void) {\n    int copy;\n',
                    '    switch (scanf("%d ", &copy) == 1 ? copy : -1) {\n', *cases, '    }\n    return 1;\n}\n'])
