"""Finds which of the compiler's budgets a program exceeds, from the remarks of `gtflc -Rchecks` and from its IR."""
import re
import subprocess
from pathlib import Path

from engines import Toolchain, write_program
from large import THRONG_LABEL
from printer import ROOT_FILE
from syntax import Term

PIECE = r'\ndefine .* @fragment\b'
# The level at which each shows, and how. Only a huge function is cut at -O0.
SIGNS = {
    'copies of a function': ('-O2', r'remark: .* is too large to copy'),
    'copies in all': ('-O2', r'remark: .* comes after too many other copies'),
    'members of a set': ('-O2', rf'remark: .* field {THRONG_LABEL} .*\n.*\n.*\nnote: any value may get here'),
    'time for an item': ('-O2', r'remark: the analysis ran out of time'),
    'length of code': ('-O2', PIECE),
    'size of a function': ('-O0', PIECE),
}


def remarks_and_ir(level: str, toolchain: Toolchain, folder: Path) -> str:
    command = [str(toolchain.bin / 'gtflc'), level, '-Rchecks', '-emit-llvm', str(folder / ROOT_FILE), '-o', '-']
    result = subprocess.run(command, capture_output=True, text=True, errors='replace', check=True)
    return result.stderr + result.stdout


def budgets_exceeded(program: Term, toolchain: Toolchain, folder: Path) -> tuple[str, ...]:
    write_program(program, folder)
    reports = {level: remarks_and_ir(level, toolchain, folder) for level in {level for level, _ in SIGNS.values()}}
    return tuple(budget for budget, (level, sign) in SIGNS.items() if re.search(sign, reports[level]))
