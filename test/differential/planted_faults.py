#!/usr/bin/env python3
"""Shows that the differential tester can fail: plants faults, one at a time, in a copy of the source tree.

Options that are not listed here go to run.py.
"""
import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
SOURCE_TREE = HERE.parents[1]


class Fault(NamedTuple):
    name: str
    path: str
    correct: str
    faulty: str


FAULTS = (
    Fault('round-trip-cast-dropped', 'frontend/passes/simplify.c',
          'evidence == identity_evidence(term->type)', 'evidence->left == term->type'),
    Fault('outer-upcast-dropped', 'frontend/rl/term.c',
          'if (evidence == first->evidence)', 'if (evidence && evidence->left == first->evidence->left)'),
    Fault('cast-keeps-old-descriptor', 'codegen/emit/cast.c',
          'i < outcomes.changing.count; i++', 'i + 1 < outcomes.changing.count; i++'),
    Fault('field-offsets-taken-as-equal', 'codegen/emit/access.c',
          'first->offsets[a->slot] ==', 'first->offsets[a->slot] <='),
    Fault('partial-application-skips-checks', 'runtime/call.c',
          'i < count && !shape->is_erased', 'i < count && !shape->is_erased && !descriptor->applied'),
    Fault('pending-evidence-not-merged', 'runtime/cast.c',
          'if (evidence == first)', 'if (evidence)'),
    Fault('partial-application-not-scanned', 'runtime/call.c',
          'sizeof(Partial), GTFL_FIELDS', 'sizeof(Partial), GTFL_NO_POINTERS'),
    Fault('allocation-made-static', 'codegen/emit/runtime_module.c', 'ALLOCATES = 1,', 'ALLOCATES = 1 | 1 << 3,'),
    Fault('unused-failing-cast-pruned', 'frontend/passes/prune.c',
          'compose(identity_evidence(subject->type), cast->cast->evidence)', 'cast->cast->evidence'),
    Fault('shared-ref-kept-inline', 'codegen/plan/inline_refs.c',
          '(is_first || layout->is_inline[slot])', '(is_first || true)'),
    Fault('inline-hash-differs', 'codegen/emit/structure.c', 'is_tuple(type) ? type->field_count : 0', '0'),
    Fault('square-taken-as-linear', 'codegen/plan/loop_bounds.c', 'linear_count < 2', 'linear_count < 3'),
)


def planted(fault: Fault, tree: Path) -> str:
    """The file's text with the fault in it."""
    text = (tree / fault.path).read_text(encoding='utf-8')
    if text.count(fault.correct) != 1:
        sys.exit(f'{fault.name}: {fault.path} must contain `{fault.correct}` once, '
                 f'but has it {text.count(fault.correct)} times; update FAULTS in {Path(__file__).name}')
    return text.replace(fault.correct, fault.faulty)


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors='replace')


def run_or_stop(*command: str | Path) -> None:
    result = run(*command)
    if result.returncode:
        sys.exit(f'{result.stdout}\n{command[0]} failed')


def first_failure(scratch: Path, jobs: int, tester_options: list[str]) -> str | None:
    """Builds the copy and tests it."""
    run_or_stop('ninja', '-C', scratch / 'build', f'-j{jobs}')
    result = run(sys.executable, '-B', HERE / 'run.py', '--bin', scratch / 'build/bin', '--jobs', str(jobs),
                 '--failures', scratch / 'failures', '--max-failures=1', '--shrink-seconds=0', *tester_options)
    failure = re.search(r'^// (seed \d+: .*)', result.stdout, re.MULTILINE)
    if result.returncode and not failure:
        sys.exit(f'{result.stdout}\nthe tester did not run')
    return failure[1] if failure else None


def count_missed(faults: list[Fault], scratch: Path, jobs: int, tester_options: list[str]) -> int:
    tree = scratch / 'source'
    shutil.copytree(SOURCE_TREE, tree, ignore=lambda folder, names: [
        name for name in names if Path(folder) == SOURCE_TREE and name.startswith(('build', '.'))])
    faulty_texts = [planted(fault, tree) for fault in faults]
    run_or_stop('cmake', '-G', 'Ninja', '-S', tree, '-B', scratch / 'build')
    missed, last_seed = 0, 1
    for fault, faulty_text in zip(faults, faulty_texts):
        path = tree / fault.path
        correct_text = path.read_bytes()
        path.write_text(faulty_text, encoding='utf-8')
        failure = first_failure(scratch, jobs, tester_options)
        path.write_bytes(correct_text)
        print(f'{fault.name}: ' + (f'caught by {failure}' if failure else 'MISSED'), flush=True)
        missed += not failure
        if failure:
            last_seed = max(last_seed, int(failure.split()[1].rstrip(':')))
    # A failure counts only if the same programs pass without a fault.
    failure = first_failure(scratch, jobs, [*tester_options, f'--count={last_seed}'])
    if failure:
        sys.exit(f'without any fault: {failure}')
    return missed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument('--fault', action='append', choices=[fault.name for fault in FAULTS], metavar='NAME',
                        help='plant only this one, of: %(choices)s')
    parser.add_argument('--count', default='2000', help='the most programs for one fault (default: %(default)s)')
    parser.add_argument('--jobs', type=int, default=2, help='for building and testing (default: %(default)s)')
    options, tester_options = parser.parse_known_args()
    faults = [fault for fault in FAULTS if not options.fault or fault.name in options.fault]
    tester_options += ['--seed=1', '--count', options.count]
    with tempfile.TemporaryDirectory(prefix='gtfl-faults-') as scratch:
        missed = count_missed(faults, Path(scratch), options.jobs, tester_options)
    print(f'{len(faults) - missed} caught, {missed} missed')
    return 1 if missed else 0


if __name__ == '__main__':
    sys.exit(main())
