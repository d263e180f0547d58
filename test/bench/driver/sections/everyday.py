"""Untyped programs on the standard library against C and node, alone and inside large programs."""
import shutil
from collections.abc import Sequence
from functools import partial

from ..bench import Bench
from ..catalog import Benchmark, load_everyday
from ..copies import c_copies, choose_copies, gtfl_copies
from ..measurement import Job
from ..process import Failure, run
from ..report import Cell, Section, Target, megabytes, milliseconds, table
from ..toolchain import CLANG, build_c, write_file

LINES = (3_000, 30_000)
TINY_LINES = (1,)

Ratios = dict[str, float]


class LargeProgram:
    """Copies of all the programs, each with labels of its own, built in GTFL and in C."""

    def __init__(self, bench: Bench, lines: int) -> None:
        self.copies = choose_copies(load_everyday(bench.tiny), lines)
        self.folder = bench.work / 'everyday' / f'copies{lines}'
        self.executable = self.folder / 'copies'
        text = gtfl_copies(self.copies, labels=True)
        self.name = f'{len(text.splitlines()):,} lines'
        c_source = write_file(self.folder / 'copies.c', c_copies(self.copies))
        self.build, self.c_build = bench.measure({
            'GTFL': Job(bench.gtflc.command(write_file(self.folder / 'copies.gtfl', text), '-o', self.executable)),
            'C': Job([shutil.which(CLANG) or CLANG, '-O2', c_source, '-o', self.folder / 'copies-c', '-lm']),
        }, is_long=lines > LINES[0]).values()

    def jobs(self, program: Benchmark) -> dict[str, Job]:
        """The first copy and the last, since a compiler's budget may run out at either end."""
        numbers = [number for number, copy in enumerate(self.copies) if copy == program]
        return {f'{self.name}/{number}': Job(
            [self.executable], write_file(self.folder / f'{number}.input', f'{number}\n{program.case.input}'),
            program.case.output) for number in (numbers[0], numbers[-1])}


def measure_program(bench: Bench, program: Benchmark, larges: Sequence[LargeProgram],
                    ratios: dict[str, Ratios]) -> list[Cell]:
    folder = bench.work / 'everyday' / program.name
    jobs = bench.build_jobs({
        'GTFL': partial(bench.gtflc.build, program.name, program.source('.gtfl').read_text(), folder / 'gtfl'),
        'C': partial(build_c, program.source('.c'), folder / 'c'),
    }, program.case, folder)
    jobs['node'] = Job([shutil.which('node') or 'node', program.source('.js')], folder / 'input', program.case.output)
    parts = {large.name: large.jobs(program) for large in larges}
    measured = bench.measure(jobs | {key: job for part in parts.values() for key, job in part.items()})
    alone = measured['GTFL'].seconds
    figures = {other: alone / measured[other].seconds for other in ('C', 'node')}
    figures |= {name: max(measured[key].seconds for key in part) / alone for name, part in parts.items()}
    for name, figure in figures.items():
        ratios[name][program.name] = figure
    return [program.name, *(milliseconds(measured[language].seconds) for language in jobs), *figures.values(),
            *(megabytes(measured[language].megabytes) for language in jobs)]


def measure(bench: Bench) -> Section:
    if not shutil.which('node'):
        raise Failure('cannot find node')
    larges = []
    for lines in TINY_LINES if bench.tiny else LINES:
        with bench.attempt(f'everyday/copies{lines}'):
            larges.append(LargeProgram(bench, lines))
    ratios: dict[str, Ratios] = {name: {} for name in ('C', 'node', *(large.name for large in larges))}
    rows = []
    for program in load_everyday(bench.tiny):
        if bench.is_selected(program.name):
            with bench.attempt(f'everyday/{program.name}'):
                rows.append(measure_program(bench, program, larges, ratios))
    builds = {large.name: large.build.seconds / large.c_build.seconds for large in larges}
    return Section('Everyday programs', [
        f'C allocates from an arena on huge pages, and node is {run(["node", "--version"]).strip()}. The columns for a '
        'large program give the slower of the first and last copy in it, over the program alone.',
        table(['program', 'GTFL ms', 'C ms', 'node ms', '/ C', '/ node', *(f'in {large.name}' for large in larges),
               'GTFL MB', 'C MB', 'node MB'], rows),
        f'Building the large programs, against `{CLANG} -O2` on the same copies in C.',
        table(['program', 'GTFL ms', 'C ms', 'GTFL / C', 'GTFL MB', 'C MB'], [
            [large.name, milliseconds(large.build.seconds), milliseconds(large.c_build.seconds), builds[large.name],
             megabytes(large.build.megabytes), megabytes(large.c_build.megabytes)] for large in larges]),
    ], [Target('everyday / C', ratios['C'], 1.5, 2.5), Target('everyday / node', ratios['node'], 0.3, 0.5),
        *(Target(f'a part of {large.name} / alone', ratios[large.name], 1.05, 1.2) for large in larges),
        Target("building a large program / C's", builds, worst_limit=1)])
