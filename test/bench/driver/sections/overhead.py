"""The fixed costs: building a small program, and starting one that does next to nothing."""
import shutil

from ..bench import Bench
from ..catalog import SOURCES
from ..measurement import Job
from ..report import Cell, Section, Target, milliseconds, table
from ..toolchain import CLANG, build_c


def measure(bench: Bench) -> Section:
    folder = bench.work / 'overhead'
    trivial, even_odd = SOURCES / 'overhead' / 'trivial', SOURCES / 'core' / 'even_odd'
    executables = {'C': build_c(trivial.with_suffix('.c'), folder / 'c'),
                   'GTFL': bench.gtflc.build(trivial.name, trivial.with_suffix('.gtfl').read_text(), folder / 'gtfl')}
    starting = bench.measure({language: Job([executable], expected_output='hello\n')
                              for language, executable in executables.items()}, repeats=2 if bench.tiny else 200)
    building = bench.measure({
        'C': Job([shutil.which(CLANG) or CLANG, '-O2', even_odd.with_suffix('.c'), '-o', folder / 'c' / even_odd.name]),
        'GTFL': Job(bench.gtflc.command(even_odd.with_suffix('.gtfl'), '-o', folder / 'gtfl' / even_odd.name)),
    }, repeats=1 if bench.tiny else 5)

    rows: list[list[Cell]] = []
    targets = []
    for name, measured, limit in (('building even/odd', building, 1.5), ("a trivial program's start-up", starting, 2)):
        c, gtfl = measured['C'].seconds, measured['GTFL'].seconds
        rows.append([name, milliseconds(c), milliseconds(gtfl), gtfl / c])
        targets.append(Target(f"{name} / C's", {'': gtfl / c}, mean_limit=limit))
    return Section('Fixed costs', ['Time in ms.', table(['', 'C', 'GTFL', 'GTFL / C'], rows)], targets)
