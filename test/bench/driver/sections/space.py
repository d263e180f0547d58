"""Loops that must run in constant space, with and without optimisation."""
from dataclasses import replace
from functools import partial

from ..bench import Bench, Builds
from ..catalog import Case
from ..report import Cell, Section, Target, megabytes, table
from .core import LOOPS

LEVELS = ('-O0', '-O2')
EVEN_ODD_CASE = Case(f'{10**9}\n', 'true\n')
# A byte for each element: room for the collector's least heap, but not for a stream that stays alive.
STREAM_MEGABYTES_LIMIT = 100


def measure(bench: Bench) -> Section:
    even_odd = [program if bench.tiny else replace(program, case=EVEN_ODD_CASE)
                for program in bench.benchmarks('core') if program.name in LOOPS]
    rows: list[list[Cell]] = []
    loop_peaks: dict[str, float] = {}
    stream_peaks: dict[str, float] = {}
    for program in even_odd + bench.benchmarks('space'):
        with bench.attempt(f'space/{program.name}'):
            folder, text = bench.work / 'space' / program.name, program.source('.gtfl').read_text()
            builds: Builds = {level: partial(bench.gtflc.build, program.name, text, folder / level.lstrip('-'), level)
                              for level in LEVELS}
            peaks = bench.peak_megabytes(bench.build_jobs(builds, program.case, folder))
            rows.append([program.name, f'{int(program.case.input):,}', *map(megabytes, peaks.values())])
            figures = stream_peaks if program.name == 'lazy_stream' else loop_peaks
            figures |= {f'{program.name} {level}': peak for level, peak in peaks.items()}
    return Section('Space', ['Peak resident memory in MB.', table(['loop', 'steps', *LEVELS], rows)],
                   [Target('tail-call loops: peak memory in MB', loop_peaks, worst_limit=16),
                    Target('lazy stream: peak memory in MB', stream_peaks, worst_limit=STREAM_MEGABYTES_LIMIT)])
