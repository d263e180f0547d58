"""Starting an unchanged script with gtfl run, against its first run."""
import shutil
from pathlib import Path

from ..bench import Bench
from ..catalog import ROOT
from ..measurement import Job, check, time_round
from ..report import Cell, Section, Target, milliseconds, table
from ..toolchain import write_file
from .scaling import SEED, expected_output, many_imports

# A cached run is so short that it takes several to find one that nothing disturbs.
CACHED_REPEATS = 20


def importing_the_library() -> str:
    modules = sorted(path.stem for path in (ROOT / 'runtime' / 'std').glob('*.gtfl'))
    return ''.join(f'import "std/{name}" as std_{name}\n' for name in modules) + 'println "started"\n'


def time_script(bench: Bench, folder: Path, files: dict[str, str], output: str) -> tuple[float, float]:
    """The best times of a first run and of a later one. The scripts end as soon as they have started."""
    for stem, text in files.items():
        write_file(folder / f'{stem}.gtfl', text)
    cache = folder / 'cache'
    job = Job(['/usr/bin/env', f'GTFL_CACHE={cache}', bench.gtflc.path.with_name('gtfl'), 'run', *bench.gtflc.flags,
               folder / 'main.gtfl'], write_file(folder / 'input', f'{SEED}\n'), output)
    first, cached = [], []
    for _ in range(bench.runs):
        shutil.rmtree(cache, ignore_errors=True)
        first += time_round([job], bench.with_input, 1)
        check(job)
        cached += time_round([job], bench.with_input, CACHED_REPEATS)
    return min(first), min(cached)


def measure(bench: Bench) -> Section:
    imports = 2 if bench.tiny else 100
    scripts = {'one line': ({'main': 'println "started"\n'}, 'started\n'),
               'every std module': ({'main': importing_the_library()}, 'started\n'),
               f'{imports} imported files': (many_imports(imports), expected_output(imports))}
    rows: list[list[Cell]] = []
    ratios = {}
    for name, (files, output) in scripts.items():
        first, cached = time_script(bench, bench.work / 'cache' / name.replace(' ', '_'), files, output)
        ratios[name] = cached / first
        rows.append([name, milliseconds(first), milliseconds(cached), f'{ratios[name]:.3f}'])
    return Section('The cache of gtfl run', ['Time in ms of a script that ends as soon as it has started.',
                                             table(['script', 'first run', 'cached', 'cached / first'], rows)],
                   [Target('a cached run / the first run', ratios, worst_limit=0.1)])
