"""Reading lines with std/file against getline."""
import random

from ..bench import Bench
from ..catalog import SOURCES
from ..measurement import Job
from ..report import Cell, Section, Target, megabytes, milliseconds, table
from ..toolchain import build_c, write_file

MEAN_LENGTHS = (8, 60, 1000)


def random_lines(mean_length: int, size: int) -> str:
    generator = random.Random(1)
    block = ''.join('x' * generator.randint(0, 2 * mean_length) + '\n' for _ in range(10**4 if size > 10**6 else 10))
    return block * max(1, size // len(block))


def measure(bench: Bench) -> Section:
    folder = bench.work / 'lines'
    size = 10**4 if bench.tiny else 10**8
    programs = {'C': build_c(SOURCES / 'library' / 'lines.c', folder / 'c'),
                'GTFL': bench.gtflc.build('lines', (SOURCES / 'library' / 'lines.gtfl').read_text(), folder / 'gtfl')}
    rows: list[list[Cell]] = []
    ratios = {}
    for mean_length in MEAN_LENGTHS:
        text = random_lines(mean_length, size)
        count = text.count('\n')
        input_file = write_file(folder / 'lines.input', text)
        c, gtfl = bench.measure({name: Job([program], input_file, f'{count} {len(text) - count}\n')
                                 for name, program in programs.items()}).values()
        label = f'{mean_length} bytes'
        ratios[label] = gtfl.seconds / c.seconds
        rows.append([label, milliseconds(c.seconds), milliseconds(gtfl.seconds), ratios[label],
                     megabytes(gtfl.megabytes)])
    return Section('Reading lines', [f'Time in ms for about {size / 1e6:g} MB.',
                                     table(['mean line', 'C', 'GTFL', 'GTFL / C', 'GTFL peak MB'], rows)],
                   [Target('reading lines / getline', ratios, worst_limit=1.5)])
