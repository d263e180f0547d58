#!/usr/bin/env python3
"""Checks gtfl fmt on generated programs and on given files, each as it is and laid out at random.

The result must have the same tokens and comments, be left alone by a second run, get no warning about its indentation,
and not depend on spaces and tabs. A generated program must also still do what it did.
"""
import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

from generator import USUAL_SIZE, generate_program
from layouts import respace, scramble, split
from printer import ROOT_FILE, source_files

# The formatter may add or drop these, where they mean nothing.
SEPARATORS = (',', ';', '|')
STEP_LIMIT, STEP_LIMIT_STATUS = 20000, 5


class Fault(Exception):
    """What is wrong, and the source that shows it."""


def run_formatter(source: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(['gtfl', 'fmt', '-'], input=source, capture_output=True, encoding='utf-8')


def essence(source: str) -> tuple[list[str], list[str]]:
    tokens, comments = split(source)
    return [token.text for token in tokens if token.text not in SEPARATORS], comments


def checked_format(source: str) -> str:
    first = run_formatter(source)
    if first.returncode:
        raise Fault(first.stderr, source)
    second = run_formatter(first.stdout)
    if essence(first.stdout) != essence(source):
        raise Fault('the tokens or comments differ', source)
    if second.stdout != first.stdout or second.stderr:
        raise Fault(second.stderr or 'a second run changes the result', source)
    return first.stdout


def check_layouts(source: str, random: Random) -> str:
    """Returns one of the results."""
    result = checked_format(source)
    respaced = respace(source, random)
    if run_formatter(respaced).stdout != result:
        raise Fault('the result depends on spacing', respaced)
    return checked_format(scramble(source, random))


def behaviour(files: dict[str, str], standard_input: str) -> tuple[int, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        for path, text in files.items():
            Path(folder, path).write_text(text, encoding='utf-8')
        run = subprocess.run(['gtfl', 'trace', '--quiet', f'--max-steps={STEP_LIMIT}', ROOT_FILE], cwd=folder,
                             input=standard_input.encode(), capture_output=True)
    return run.returncode, run.stdout


def agree(first: tuple[int, bytes], second: tuple[int, bytes]) -> bool:
    """Hashes differ in each run, and with them how far a program gets within the step limit."""
    if STEP_LIMIT_STATUS in (first[0], second[0]):
        return first[1].startswith(second[1]) or second[1].startswith(first[1])
    return first == second


def check_generated(seed: int) -> None:
    program, random = generate_program(seed, USUAL_SIZE, (), False), Random(seed)
    files = source_files(program)
    formatted = {path: check_layouts(text, random) for path, text in files.items()}
    if not agree(behaviour(files, program.text), behaviour(formatted, program.text)):
        raise Fault('the program does something else', formatted[ROOT_FILE])


def check_file(path: Path, seed: int) -> None:
    """Many tests are meant to have syntax errors. Those must be refused for that, and not by the formatter's guard."""
    source = path.read_text(encoding='utf-8-sig', errors='replace')
    attempt = run_formatter(source)
    if attempt.returncode != 1 or 'cannot format' in attempt.stderr:
        check_layouts(source, Random(f'{seed} {path.name}'))


def sources_in(paths: list[Path]) -> Iterator[Path]:
    for path in paths:
        yield from sorted(path.rglob('*.gtfl')) if path.is_dir() else [path]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument('paths', nargs='*', type=Path, help='files or folders')
    parser.add_argument('--seed', type=int, default=1)
    parser.add_argument('--count', type=int, default=100, help='of generated programs')
    parser.add_argument('--failures', type=Path, default=Path('failures'), help='where to keep what fails')
    options = parser.parse_args()
    cases: list[int | Path] = [*range(options.seed, options.seed + options.count), *sources_in(options.paths)]
    failed = 0
    for case in cases:
        try:
            check_file(case, options.seed) if isinstance(case, Path) else check_generated(case)
        except Fault as fault:
            failed += 1
            options.failures.mkdir(parents=True, exist_ok=True)
            kept = options.failures / f'{failed}.gtfl'
            kept.write_text(fault.args[1], encoding='utf-8')
            print(f'{case}: {fault.args[0].strip()}; see {kept}', flush=True)
    print(f'{len(cases) - failed} passed, {failed} failed')
    return 1 if failed else 0


if __name__ == '__main__':
    sys.exit(main())
