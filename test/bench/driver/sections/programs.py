"""Typed GTFL against C and OCaml, and its untyped and partly typed forms against the typed one."""
import csv
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from ..bench import Bench, Builds
from ..catalog import Benchmark
from ..measurement import Measurement
from ..plot import plot_slowdowns
from ..report import Cell, Section, Target, megabytes, milliseconds, table
from ..toolchain import build_c, build_ocaml

MAIN_VARIANTS = ('C', 'OCaml', 'typed', 'untyped')
LARGE_HEAP_MEGABYTES = 50
WORST_SAMPLE_LIMIT = 2.5


@dataclass(frozen=True)
class Result:
    name: str
    measured: dict[str, Measurement]
    shares_kept: dict[str, float]

    def ratio(self, variant: str, baseline: str = 'typed') -> float:
        return self.measured[variant].seconds / self.measured[baseline].seconds

    def samples(self) -> list[str]:
        return [variant for variant in self.measured if variant not in MAIN_VARIANTS]

    def memory_ratio(self) -> float:
        return self.measured['typed'].megabytes / self.measured['OCaml'].megabytes

    def time_row(self) -> list[Cell]:
        slowdowns = [self.ratio(sample) for sample in self.samples()]
        partly_typed: list[Cell] = [geometric_mean(slowdowns), max(slowdowns)] if slowdowns else ['', '']
        return [self.name, *(milliseconds(self.measured[variant].seconds) for variant in MAIN_VARIANTS),
                self.ratio('typed', 'C'), self.ratio('typed', 'OCaml'), self.ratio('untyped'), *partly_typed]

    def memory_row(self) -> list[Cell]:
        peaks = [self.measured[sample].megabytes for sample in self.samples()]
        return [self.name, *(megabytes(self.measured[variant].megabytes) for variant in MAIN_VARIANTS),
                megabytes(max(peaks)) if peaks else '', self.memory_ratio()]


def measure_program(bench: Bench, program: Benchmark) -> Result:
    folder = bench.work / 'programs' / program.name
    forms = program.forms(bench.samples, bench.seed)
    builds: Builds = {'C': partial(build_c, program.source('.c'), folder / 'c'),
                      'OCaml': partial(build_ocaml, program.source('.ml'), folder / 'ocaml'),
                      **bench.form_builds(program.name, forms, folder)}
    measured = bench.measure_forms(builds, program.case, folder)
    return Result(program.name, measured, {form.name: form.share_kept for form in forms})


def targets(results: list[Result], sample_count: int) -> list[Target]:
    def ratios(variant: str, baseline: str) -> dict[str, float]:
        return {result.name: result.ratio(variant, baseline) for result in results}

    samples = {f'{result.name}/{sample}': result.ratio(sample) for result in results for sample in result.samples()}
    large_heaps = {result.name: result.memory_ratio() for result in results
                   if result.measured['OCaml'].megabytes > LARGE_HEAP_MEGABYTES}
    return [Target('typed / C', ratios('typed', 'C'), 1.25, 2.5),
            Target('typed / OCaml', ratios('typed', 'OCaml'), 0.85, 1.3),
            Target('untyped / typed', ratios('untyped', 'typed'), 1.25, 2),
            Target(f'partly typed ({sample_count} a program) / typed', samples, 1.25, WORST_SAMPLE_LIMIT),
            Target(f"peak memory / OCaml's, where that is over {LARGE_HEAP_MEGABYTES} MB", large_heaps, 1.5, 2.5)]


def write_csv(results: list[Result], path: Path) -> None:
    with path.open('w', newline='') as file:
        writer = csv.writer(file, lineterminator='\n')
        writer.writerow(['program', 'variant', 'share_kept', 'seconds', 'megabytes'])
        for result in results:
            for variant, measured in result.measured.items():
                share = f'{result.shares_kept[variant]:.2f}' if variant in result.shares_kept else ''
                writer.writerow([result.name, variant, share, f'{measured.seconds:.4f}', megabytes(measured.megabytes)])


def measure(bench: Bench) -> Section:
    programs, results = bench.benchmarks('programs'), []
    for number, program in enumerate(programs, 1):
        with bench.attempt(program.name, f' ({number} of {len(programs)})'):
            results.append(measure_program(bench, program))
    write_csv(results, bench.work / 'programs.csv')
    plot_slowdowns({result.name: [(share, result.ratio(form)) for form, share in result.shares_kept.items()]
                    for result in results}, WORST_SAMPLE_LIMIT, bench.work / 'slowdown.svg')
    return Section('Programs', [
        'Time in ms. The last two columns compare the partly typed samples with the typed form.',
        table(['program', *MAIN_VARIANTS, 'typed / C', 'typed / OCaml', 'untyped / typed', 'mean', 'worst'],
              map(Result.time_row, results)),
        '![Slowdown against the share of annotations kept](slowdown.svg)',
        'Peak resident memory in MB.',
        table(['program', *MAIN_VARIANTS, 'largest sample', 'typed / OCaml'], map(Result.memory_row, results)),
    ], targets(results, bench.samples))
