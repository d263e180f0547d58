"""Reading and printing numbers against scanf and printf, and how the word counter grows with its input."""
import random
import string
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..bench import Bench
from ..catalog import ROOT, SOURCES
from ..measurement import Job
from ..process import Failure
from ..report import Cell, Section, Target, megabytes, milliseconds, table
from ..toolchain import build_c, write_file

WORD_COUNTER = ROOT / 'examples' / 'word_count.gtfl'


def lines(items: Iterable[object]) -> str:
    return ''.join(f'{item}\n' for item in items)


def number_tasks(count: int) -> Iterator[tuple[str, str, str, str]]:
    """Each task's name, the numbers that it reads, and what C and GTFL print."""
    integers = [i * 7919 for i in range(1, count + 1)]
    floats = [i / 7 for i in range(1, count + 1)]
    integer_lines, shortest_lines, fixed_lines = lines(integers), lines(floats), lines(f'{x:.6f}' for x in floats)
    integer_sum = f'{sum(integers)}\n'
    # Added one by one, as the programs do: from Python 3.12 on, `sum` compensates for rounding.
    total = 0.0
    for x in floats:
        total += x
    yield 'read Ints', integer_lines, integer_sum, integer_sum
    yield 'read Floats', shortest_lines, f'{total:.3f}\n', f'{total:.3f}\n'
    yield 'print Ints', '', integer_lines, integer_lines
    yield 'print Floats to 6 places', '', fixed_lines, fixed_lines
    yield 'print Floats in full', '', lines(f'{x:.17g}' for x in floats), shortest_lines


def measure_numbers(bench: Bench, folder: Path) -> tuple[list[str], Target]:
    count = 100 if bench.tiny else 10**6
    c_program = build_c(SOURCES / 'io' / 'numbers.c', folder / 'c')
    gtfl_program = bench.gtflc.build('numbers', (SOURCES / 'io' / 'numbers.gtfl').read_text(), folder / 'gtfl')
    rows: list[list[Cell]] = []
    ratios = {}
    for task, numbers, c_output, gtfl_output in number_tasks(count):
        input_file = write_file(folder / f'{task.replace(" ", "_")}.input', f'{task}\n{count}\n{numbers}')
        c, gtfl = bench.measure({'C': Job([c_program], input_file, c_output),
                                 'GTFL': Job([gtfl_program], input_file, gtfl_output)}).values()
        ratios[task] = gtfl.seconds / c.seconds
        rows.append([task, milliseconds(c.seconds), milliseconds(gtfl.seconds), ratios[task]])
    return ([f'Time in ms for {count:,} numbers.', table(['task', 'C', 'GTFL', 'GTFL / C'], rows)],
            Target('reading and printing numbers / scanf and printf', ratios, worst_limit=1))


def random_prose(size: int) -> str:
    """Lines of invented words whose frequencies follow Zipf's law."""
    generator = random.Random(1)
    words = [''.join(generator.choices(string.ascii_lowercase, k=generator.randint(2, 10))) for _ in range(50_000)]
    chosen = generator.choices(words, [1 / rank for rank in range(1, len(words) + 1)], k=size // 3)
    return lines(' '.join(chosen[start:start + 10]) for start in range(0, len(chosen), 10))[:size - 1] + '\n'


def measure_word_counter(bench: Bench, folder: Path) -> list[str]:
    if not WORD_COUNTER.exists():
        raise Failure(f'{WORD_COUNTER} is missing')
    size = 10**4 if bench.tiny else 10**7
    program = bench.gtflc.build(WORD_COUNTER.stem, WORD_COUNTER.read_text(), folder / 'gtfl', '-I', WORD_COUNTER.parent)
    prose = random_prose(size)
    small, large = bench.measure({copies: Job([program], write_file(folder / f'prose{copies}.input', prose * copies))
                                  for copies in (1, 10)}).values()
    return [f'`{WORD_COUNTER.relative_to(ROOT)}` on a text and on ten copies of it.',
            table(['', f'{size / 1e6:g} MB', f'{size / 1e5:g} MB', 'ratio'], [
                ['time in ms', milliseconds(small.seconds), milliseconds(large.seconds), large.seconds / small.seconds],
                ['peak memory in MB', megabytes(small.megabytes), megabytes(large.megabytes),
                 large.megabytes / small.megabytes]])]


def measure(bench: Bench) -> Section:
    folder = bench.work / 'io'
    blocks, target = measure_numbers(bench, folder)
    with bench.attempt(WORD_COUNTER.stem):
        blocks += measure_word_counter(bench, folder)
    return Section('Input and output', blocks, [target])
