#!/usr/bin/env python3
"""Runs generated programs through several implementations of GTFL and reports where they differ.

At one size, a seed stands for one program, so `--seed N --count 1` repeats a failure. Engines:
  O0 O1 O2 O3   native code, run once as it is and once with collections forced often
  fblame=exact  the same with that flag
  rl rl+        the stepper under either semantics
  check         the stepper, re-typing each step, for every 10th seed
  loosened      the program with less precise annotations, natively at -O2
"""
import argparse
import os
import shlex
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

from budgets import SIGNS, budgets_exceeded
from bundle import judge_bundle
from engines import ANNOTATED, COLLECTING, INPUT_FILE, NATIVE_ENGINES, TOO_LONG, TRACE_FLAGS, Toolchain, write_program
from generator import USUAL_SIZE, generate_program
from large import LARGE_SIZE
from loosening import loosen
from oracle import Failure, Plan, judge
from printer import ROOT_FILE, listing
from shrinker import shrink
from syntax import Term

# In the order of trust: the first that is chosen is what the others are compared with.
ENGINES = ('rl+', 'rl', 'check', *NATIVE_ENGINES, ANNOTATED, 'loosened')
DEFAULT_ENGINES = 'rl+,rl,check,O0,O1,O2,loosened'
# Re-typing a large program at each step would take hours.
LARGE_ENGINES = 'rl+,O0,O1,O2,loosened'
USUAL_TIMEOUT, LARGE_TIMEOUT = 30, 300
CHECK_EVERY_NTH = 10
COLLECTION_INTERVALS = (1, 1, 1, 2, 3, 7, 20)


class Settings(NamedTuple):
    toolchain: Toolchain
    engines: tuple[str, ...]
    size: int
    left_out: tuple[str, ...]
    is_large: bool
    is_loose: bool
    bundle_size: int
    shrink_seconds: float
    failures: Path
    scratch: Path

    def program(self, seed: int) -> Term:
        program = generate_program(seed, self.size, self.left_out, self.is_large)
        return loosen(program, seed) if self.is_loose else program


class Result(NamedTuple):
    ending: str
    failure_report: str = ''
    budgets: tuple[str, ...] = ()


def plan_for(seed: int, settings: Settings) -> Plan:
    engines = ['reference'] * bool(settings.toolchain.reference)
    engines += [engine for engine in settings.engines if engine != 'loosened']
    if 'check' in engines and len(engines) > 1 and seed % CHECK_EVERY_NTH:
        engines.remove('check')
    interval = COLLECTION_INTERVALS[seed % len(COLLECTION_INTERVALS)]
    engines += [f'{engine}{COLLECTING}{interval}' for engine in engines if engine in NATIVE_ENGINES]
    return Plan(tuple(engines), 'O2' * ('loosened' in settings.engines), seed)


def shrunk(failure: Failure, settings: Settings, folder: Path) -> Failure:
    started = time.monotonic()
    judge(failure.program, failure.plan, settings.toolchain, folder)
    # Shrinking often breaks a loop's exit, so a candidate gets little more time than the original took.
    timeout = min(settings.toolchain.timeout, 2 * (time.monotonic() - started) + 1)
    toolchain = settings.toolchain._replace(timeout=timeout)
    smallest = failure

    def fails_alike(candidate: Term) -> bool:
        nonlocal smallest
        found = judge(candidate, failure.plan, toolchain, folder)
        if not isinstance(found, Failure) or found.summary != failure.summary:
            return False
        smallest = found
        return True

    shrink(failure.program, fails_alike, settings.shrink_seconds)
    return smallest


def commented(text: str) -> str:
    return ''.join(f'// {line}\n' for line in text.splitlines())


def save(failure: Failure, seed: int, folder: Path) -> str:
    """Returns the report, which also heads the saved program."""
    shutil.rmtree(folder, ignore_errors=True)
    write_program(failure.program, folder)
    if failure.plan.loosened_engine:
        write_program(loosen(failure.program, failure.plan.loosening_seed), folder / 'loosened')
    if not failure.program.text:
        (folder / INPUT_FILE).unlink()
    header = commented(f'seed {seed}: {failure.summary}\n{failure.details}')
    root = folder / ROOT_FILE
    root.write_text(header + root.read_text(encoding='utf-8'), encoding='utf-8')
    return f'FAIL {root}\n{header}{listing(failure.program)}'


def test_seed(settings: Settings, seed: int) -> Result:
    folder = settings.scratch / str(os.getpid())
    program = settings.program(seed)
    verdict = judge(program, plan_for(seed, settings), settings.toolchain, folder)
    if not isinstance(verdict, Failure):
        is_counted = settings.is_large and verdict.ending != TOO_LONG
        return Result(verdict.ending, '', budgets_exceeded(program, settings.toolchain, folder) if is_counted else ())
    failure = shrunk(verdict, settings, folder) if settings.shrink_seconds else verdict
    return Result('', save(failure, seed, settings.failures / f'seed-{seed}'))


def test_together(settings: Settings, seeds: range) -> list[Result]:
    if settings.bundle_size == 1:
        return [test_seed(settings, seeds[0])]
    folder = settings.scratch / str(os.getpid())
    programs = {seed: (settings.program(seed), plan_for(seed, settings)) for seed in seeds}
    endings, disagreement = judge_bundle(programs, settings.toolchain, folder)
    if not disagreement:
        return [Result(ending) for ending in endings]
    # A program that also fails alone can be shrunk.
    alone = [test_seed(settings, seed) for seed in seeds]
    if any(result.failure_report for result in alone):
        return alone
    saved = settings.failures / f'bundle-{seeds[0]}'
    shutil.rmtree(saved, ignore_errors=True)
    shutil.copytree(folder / 'bundle', saved)
    header = commented(f'seed {seeds[0]}: only in a bundle of {len(seeds)}, {disagreement}')
    return [Result('', f'FAIL {saved / ROOT_FILE}\n{header}'), *alone[1:]]


def results(settings: Settings, seeds: range, jobs: int) -> Iterator[Result]:
    bundles = [seeds[start:start + settings.bundle_size] for start in range(0, len(seeds), settings.bundle_size)]
    if jobs == 1:
        yield from chain.from_iterable(map(partial(test_together, settings), bundles))
        return
    with Pool(jobs, start_worker) as pool:
        yield from chain.from_iterable(pool.imap_unordered(partial(test_together, settings), bundles))
        # An idle worker can miss the signal that would terminate it.
        pool.close()
        pool.join()


def start_worker() -> None:
    # Only the parent reacts to an interrupt. It then terminates the workers, which unwind to stop their commands.
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))


class Progress:
    """One line that rewrites itself on a terminal, and a line each half minute elsewhere."""

    def __init__(self, total: int) -> None:
        self.total, self.is_terminal = total, sys.stderr.isatty()
        self.started = self.last_shown = time.monotonic()

    def show(self, done: int, failed: int) -> None:
        now = time.monotonic()
        if now - self.last_shown > (0.2 if self.is_terminal else 30):
            self.last_shown, seconds_left = now, (now - self.started) / done * (self.total - done)
            self.clear()
            print(f'{done}/{self.total} programs, {failed} failed, {seconds_left:.0f} s left',
                  end='' if self.is_terminal else '\n', file=sys.stderr, flush=True)

    def clear(self) -> None:
        print('\r\x1b[K' * self.is_terminal, end='', file=sys.stderr, flush=True)


def run_batch(settings: Settings, seeds: range, jobs: int, max_failures: int) -> int:
    endings: Counter[str] = Counter()
    exceeded: list[tuple[str, ...]] = []
    progress, failed = Progress(len(seeds)), 0
    for done, (ending, failure_report, budgets) in enumerate(results(settings, seeds, jobs), 1):
        if failure_report:
            failed += 1
            progress.clear()
            print(failure_report, flush=True)
            if failed == max_failures:
                break
        else:
            endings[ending] += 1
            exceeded += [budgets] * bool(budgets)
        progress.show(done, failed)
    progress.clear()
    print('endings:', ', '.join(f'{ending} ({count})' for ending, count in endings.most_common()) or 'none')
    if settings.is_large:
        counts = ', '.join(f'{budget} ({sum(budget in each for each in exceeded)})' for budget in SIGNS)
        print(f'{len(exceeded)} exceeded a budget: {counts}')
    skipped = endings.pop(TOO_LONG, 0)
    print(f'{endings.total()} passed, {failed} failed' + f', {skipped} skipped as too long' * bool(skipped))
    return 1 if failed or not endings else 0


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError('must be at least 1')
    return int(text)


def engine_list(text: str) -> tuple[str, ...]:
    chosen = text.split(',')
    for engine in chosen:
        if engine not in ENGINES:
            raise argparse.ArgumentTypeError(f'{engine!r} is none of {", ".join(ENGINES)}')
    return tuple(engine for engine in ENGINES if engine in chosen)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add('--seed', type=int, default=1, help='the first seed (default: %(default)s)')
    add('--count', type=positive, default=100, help='how many programs (default: %(default)s)')
    add('--size', type=positive, metavar='NODES',
        help=f'of a usual program (default: {USUAL_SIZE}, or {LARGE_SIZE} with --large)')
    add('--loose', action='store_true', help='first loosen the annotations of each program')
    add('--large', action='store_true', help="add parts that exceed the compiler's budgets, and count those exceeded")
    add('--without', action='append', default=[], metavar='FEATURE', help='leave a feature out, such as library')
    add('--bundle', type=positive, default=1, metavar='N', help='programs in one executable (default: %(default)s)')
    add('--jobs', type=positive, default=os.cpu_count() or 1, help='how many at once (default: one per core)')
    add('--engines', type=engine_list, metavar='LIST',
        help=f'default: {DEFAULT_ENGINES}, or {LARGE_ENGINES} with --large')
    add('--reference', type=shlex.split, default=[], metavar='COMMAND',
        help='a further implementation, which gets the file as its last argument')
    add('--bin', type=Path, default=os.environ.get('GTFL_BIN') or Path(__file__).resolve().parents[2] / 'build/bin',
        metavar='FOLDER', help='where gtflc and gtfl are (default: $GTFL_BIN or build/bin)')
    add('--failures', type=Path, default=Path(tempfile.gettempdir()) / 'gtfl-differential', metavar='FOLDER',
        help='where to save failing programs (default: %(default)s)')
    add('--max-failures', type=positive, default=10, metavar='N', help='stop after so many (default: %(default)s)')
    add('--shrink-seconds', type=float, default=60, metavar='S', help='per failure; 0 for none (default: %(default)s)')
    add('--timeout', type=float, metavar='S',
        help=f'per command (default: {USUAL_TIMEOUT}, or {LARGE_TIMEOUT} with --large)')
    add('--print', choices=('original', 'loosened'), nargs='?', const='original',
        help="print the seed's program, and run nothing")
    options = parser.parse_args()
    options.size = options.size or (LARGE_SIZE if options.large else USUAL_SIZE)
    options.engines = options.engines or engine_list(LARGE_ENGINES if options.large else DEFAULT_ENGINES)
    options.timeout = options.timeout or (LARGE_TIMEOUT if options.large else USUAL_TIMEOUT)
    if options.print:
        return options
    if options.large and options.bundle > 1:
        parser.error('--large cannot be used with --bundle, since a budget is for a whole program')
    if options.engines == ('loosened',) and not options.reference:
        parser.error('loosened needs another engine to be compared with')
    if options.bundle > 1 and not options.reference and not {'rl', 'rl+'} & set(options.engines):
        parser.error('--bundle needs rl, rl+ or a reference to be compared with')
    tools = {str(options.bin / ('gtfl' if engine in TRACE_FLAGS else 'gtflc')) for engine in options.engines}
    for tool in sorted(tools) + options.reference[:1]:
        if not shutil.which(tool):
            parser.error(f'cannot run {tool}')
    return options


def main() -> int:
    options = parse_options()
    if options.print:
        program = generate_program(options.seed, options.size, options.without, options.large)
        program = loosen(program, options.seed) if options.loose else program
        print(listing(loosen(program, options.seed) if options.print == 'loosened' else program), end='')
        return 0
    toolchain = Toolchain(options.bin.resolve(), tuple(options.reference), options.timeout)
    with tempfile.TemporaryDirectory(prefix='gtfl-differential-') as scratch:
        settings = Settings(toolchain, options.engines, options.size, tuple(options.without), options.large,
                            options.loose,
                            options.bundle, options.shrink_seconds, options.failures, Path(scratch))
        seeds = range(options.seed, options.seed + options.count)
        return run_batch(settings, seeds, options.jobs, options.max_failures)


if __name__ == '__main__':
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
