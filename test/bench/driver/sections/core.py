"""The paper's language alone: calls and arithmetic against C with overflow checks, and tail calls under casts."""
from functools import partial

from ..bench import Bench, Builds
from ..catalog import load_benchmarks
from ..report import Cell, Section, Target, milliseconds, table
from ..toolchain import build_c

ARITHMETIC = ('fib', 'tak')
LOOPS = ('even_odd', 'even_odd_continuations')


def measure(bench: Bench) -> Section:
    benchmarks = {benchmark.name: benchmark for benchmark in load_benchmarks(bench.tiny)}
    against_c, against_typed = {}, {}
    rows: list[list[Cell]] = []
    for name in filter(bench.is_selected, ARITHMETIC + LOOPS):
        with bench.attempt(f'core/{name}'):
            program, folder = benchmarks[name], bench.work / 'core' / name
            c_build = (partial(build_c, program.source('.c'), folder / 'c', '-ftrapv') if name in ARITHMETIC else
                       partial(build_c, benchmarks['even_odd'].source('.c'), folder / 'c'))
            builds: Builds = {'C': c_build, **bench.form_builds(name, program.forms(0, bench.seed), folder)}
            measured = bench.measure_forms(builds, program.case, folder)
            c, typed, untyped = times = [each.seconds for each in measured.values()]
            against_c[name], against_typed[name] = typed / c, untyped / typed
            rows.append([name, *map(milliseconds, times), typed / c, untyped / typed])

    def only(names: tuple[str, ...], ratios: dict[str, float]) -> dict[str, float]:
        return {name: ratio for name, ratio in ratios.items() if name in names}

    return Section('The core language', [
        'Time in ms. For fib and tak, C has `-ftrapv`. The even/odd loops have the mixed annotations of the paper, '
        'and their C is two `noinline` functions that tail-call each other.',
        table(['program', 'C', 'annotated', 'untyped', 'annotated / C', 'untyped / annotated'], rows),
    ], [Target('fib and tak: typed / C with -ftrapv', only(ARITHMETIC, against_c), worst_limit=1.3),
        Target('fib and tak: untyped / typed', only(ARITHMETIC, against_typed), worst_limit=1.5),
        Target('mixed even/odd / C', only(LOOPS, against_c), worst_limit=3)])
