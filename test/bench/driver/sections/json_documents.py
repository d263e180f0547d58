"""Parsing and writing large JSON documents against node, and how the time grows with the number of distinct keys."""
import json
import random
import shutil
import string
from collections.abc import Callable
from pathlib import Path

from ..bench import Bench
from ..catalog import SOURCES
from ..process import Command, Failure, command_line, run
from ..report import Cell, Section, Target, milliseconds, table
from ..toolchain import write_file

PROGRAM = SOURCES / 'library' / 'json_documents.gtfl'
STEPS = ('parse', 'to_text')


def word(generator: random.Random) -> str:
    return ''.join(generator.choices(string.ascii_lowercase, k=generator.randint(2, 10)))


def record(generator: random.Random) -> object:
    return {'id': generator.randrange(10**7), 'name': word(generator), 'active': generator.random() < 0.5,
            'price': generator.randrange(10**5) / 100, 'tags': [word(generator), word(generator)], 'parent': None,
            'address': {'city': word(generator), 'zip': generator.randrange(10**5)}}


def numbers(generator: random.Random) -> object:
    return [generator.uniform(-180, 180), generator.random(), generator.randrange(10**6) / 1000,
            generator.randrange(10**9)]


def prose(generator: random.Random) -> object:
    return ' '.join(generator.choice(('Zürich', '"so"', 'end\n')) if generator.random() < 0.1 else word(generator)
                    for _ in range(generator.randint(1, 40)))


def document(make_item: Callable[[random.Random], object], size: int) -> tuple[str, int]:
    """An array of about this many bytes, and its length. Its items repeat after a fiftieth, to save time here."""
    generator = random.Random(1)
    items: list[str] = []
    length = 0
    while length < size / 50:
        items.append(json.dumps(make_item(generator), ensure_ascii=False, separators=(',', ':')))
        length += len(items[-1].encode()) + 1
    return f'[{",".join(items * 50)}]', 50 * len(items)


def best_times(bench: Bench, programs: list[Command], file: Path, count: int) -> list[list[float]]:
    """For each program, the best time of each step. The programs time themselves, which leaves out starting up."""
    best = [[float('inf')] * len(STEPS) for _ in programs]
    for _ in range(bench.runs):
        for times, program in zip(best, programs):
            *seconds, found = run([*program, file]).split()
            if int(found) != count:
                raise Failure(f'`{command_line([*program, file])}` found {found} elements, not {count}')
            times[:] = [min(old, max(float(new), 1e-6)) for old, new in zip(times, seconds)]
    return best


def measure_against_node(bench: Bench, program: Path, folder: Path) -> tuple[list[str], Target]:
    size = 10**4 if bench.tiny else 50 * 10**6
    rows: list[list[Cell]] = []
    ratios = {}
    for name, make_item in (('records', record), ('numbers', numbers), ('strings', prose)):
        text, count = document(make_item, size)
        times = best_times(bench, [['node', PROGRAM.with_suffix('.js')], [program]],
                           write_file(folder / f'{name}.json', text), count)
        for step, node, gtfl in zip(STEPS, *times):
            ratios[f'{step} of {name}'] = gtfl / node
            rows.append([name, step, milliseconds(node), milliseconds(gtfl), gtfl / node])
    return ([f'Time in ms for {size / 1e6:g} MB, against node {run(["node", "--version"]).strip()}.',
             table(['document', 'step', 'node', 'GTFL', 'GTFL / node'], rows)],
            Target('json.parse and json.to_text / node', ratios, worst_limit=1.5))


def measure_distinct_keys(bench: Bench, program: Path, folder: Path) -> list[str]:
    counts = (10, 100) if bench.tiny else (10**5, 10**6)
    rows: list[list[Cell]] = []
    for name, whole, part in (('an object for each key', '[%s]', '{"k%x":1}'), ('one object', '{%s}', '"k%x":1')):
        seconds = []
        for count in counts:
            text = whole % ','.join(part % key for key in random.Random(1).sample(range(2**32), count))
            seconds.append(best_times(bench, [[program]], write_file(folder / 'keys.json', text), count)[0][0])
        rows.append([name, milliseconds(seconds[0]), milliseconds(seconds[1]), seconds[1] / seconds[0]])
    return ['Time in ms to parse distinct keys.', table(['', *(f'{count:,} keys' for count in counts), 'ratio'], rows)]


def measure(bench: Bench) -> Section:
    if not shutil.which('node'):
        raise Failure('cannot find node')
    folder = bench.work / 'json'
    program = bench.gtflc.build(PROGRAM.stem, PROGRAM.read_text(), folder / 'gtfl')
    blocks, target = measure_against_node(bench, program, folder)
    return Section('JSON', blocks + measure_distinct_keys(bench, program, folder), [target])
