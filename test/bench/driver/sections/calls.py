"""The cost of a call from GTFL to C and from C to GTFL, against that of a call from C to C."""
import shlex
from pathlib import Path

from ..bench import Bench
from ..catalog import SOURCES
from ..measurement import Job
from ..process import run
from ..report import Section, Target, table
from ..toolchain import build_c, c_command, write_file

CALLS = SOURCES / 'calls'
LIBRARY_CALLS = {'handle': 'a handle, an out-parameter and an Option', 'callback': 'a callback'}


def build_c_to_gtfl(bench: Bench, folder: Path) -> Path:
    library, library_object = CALLS / 'counter.gtfl', folder / 'counter.o'
    run(bench.gtflc.command('-c', '-no-main', library, '-o', library_object))
    run(bench.gtflc.command('-emit-header', library, '-o', folder / 'counter.h'))
    compile_flags = shlex.split(run([bench.gtflc.path, '-print-compile-flags']))
    link_flags = shlex.split(run([bench.gtflc.path, '-print-link-flags']))
    return build_c(CALLS / 'c_to_gtfl.c', folder, '-I', folder, *compile_flags, library_object, *link_flags)


def measure(bench: Bench) -> Section:
    folder = bench.work / 'calls'
    folder.mkdir(exist_ok=True)
    callee = folder / 'increment.o'
    run(c_command(CALLS / 'increment.c', callee, '-c'))
    executables = {'C to C': build_c(CALLS / 'c_to_c.c', folder, callee),
                   'GTFL to C': bench.gtflc.build('gtfl_to_c', (CALLS / 'gtfl_to_c.gtfl').read_text(), folder, callee),
                   'C to GTFL': build_c_to_gtfl(bench, folder)}
    library = folder / 'library.o'
    run(c_command(CALLS / 'library.c', library, '-c'))
    for kind in LIBRARY_CALLS:
        executables[f'{kind} in C'] = build_c(CALLS / f'{kind}.c', folder, library)
        executables[kind] = bench.gtflc.build(f'{kind}_gtfl', (CALLS / f'{kind}.gtfl').read_text(), folder, library)
    count = 1000 if bench.tiny else 5 * 10**7
    input_file = write_file(folder / 'input', f'{count}\n')
    measured = bench.measure({name: Job([path], input_file, f'{count}\n') for name, path in executables.items()})
    times = {name: each.seconds / count * 1e9 for name, each in measured.items()}
    ratios = {name: times[name] / times['C to C'] for name in ('C to C', 'GTFL to C', 'C to GTFL')}
    return Section('Calls between C and GTFL', [
        f'A function that adds one, called {count:,} times and never inlined.',
        table(['direction', 'ns a call', 'C calls'],
              ([name, f'{times[name]:.1f}', ratio] for name, ratio in ratios.items())),
        'The calls that a real library needs, in ns.',
        table(['call', 'C', 'GTFL', 'GTFL / C'],
              ([title, f'{times[f"{kind} in C"]:.1f}', f'{times[kind]:.1f}', times[kind] / times[f'{kind} in C']]
               for kind, title in LIBRARY_CALLS.items())),
    ], [Target('a call into GTFL / a C call', {'': ratios['C to GTFL']}, worst_limit=30)])
