"""How the compiler's time and memory grow when a program has ten times as much of something."""
from collections.abc import Callable
from functools import reduce
from pathlib import Path

from ..bench import Bench
from ..measurement import Job, check
from ..report import Cell, Section, Target, megabytes, milliseconds, table
from ..toolchain import write_file

LEVELS = ('-O0', '-O2')
GROWTH = 10
SEED = 7
MODULUS = 1_000_003

# The text of each file, by name. Every program folds the numbers seed + i into a hash, so none of its parts is dead.
Files = dict[str, str]
PROLOGUE = 'let seed : Int = read_int ()\nlet hash : Ref Int = ref 0\n'
EPILOGUE = 'println !hash\n'


def expected_output(count: int) -> str:
    return f'{reduce(lambda total, i: (total * 31 + SEED + i) % MODULUS, range(count), 0)}\n'


def mix(total: str, term: str) -> str:
    return f'({total} * 31 + {term}) % {MODULUS}'


def for_each(count: int, line: Callable[[int], str]) -> str:
    return ''.join(line(i) + '\n' for i in range(count))


def step_function(i: int) -> str:
    return f'let step{i} (total: Int) (seed: Int) : Int = {mix("total", f"seed + {i}")}'


def step_calls(count: int) -> str:
    return PROLOGUE + for_each(count, lambda i: f'hash := step{i} !hash seed') + EPILOGUE


def many_functions(count: int) -> Files:
    return {'main': for_each(count, step_function) + step_calls(count)}


def many_fields(count: int) -> Files:
    """One wide record, cast from ? to its type, of which each field is read."""
    return {'main': PROLOGUE + 'type Wide = [\n' + for_each(count, lambda i: f'  field{i}: Int,') + ']\n'
            + 'let unknown : ? = [\n' + for_each(count, lambda i: f'  field{i} = seed + {i},') + ']\n'
            + 'let wide : Wide = unknown\n'
            + for_each(count, lambda i: f'hash := {mix("!hash", f"wide.field{i}")}') + EPILOGUE}


def many_labels(count: int) -> Files:
    """Small records, each with a label of its own, that all pass through one untyped function."""
    return {'main': PROLOGUE + 'let identity record = record\n' + for_each(
        count, lambda i: f'hash := {mix("!hash", f"(identity [label{i} = seed + {i}]).label{i}")}') + EPILOGUE}


def many_imports(count: int) -> Files:
    modules = {f'module{i}': f'export {step_function(i)}\n' for i in range(count)}
    return {'main': for_each(count, lambda i: f'import "module{i}.gtfl"') + step_calls(count), **modules}


# Each generator and its smaller count.
DIMENSIONS = {'functions': (many_functions, 500), 'fields': (many_fields, 500), 'labels': (many_labels, 500),
              'imports': (many_imports, 500)}


def measure_dimension(bench: Bench, name: str, figures: dict[str, dict[str, float]]) -> list[list[Cell]]:
    generate, full_count = DIMENSIONS[name]
    smaller = 2 if bench.tiny else full_count
    counts = (smaller, smaller * GROWTH)

    def path(count: int, file: str) -> Path:
        return bench.work / 'scaling' / name / str(count) / file

    for count in counts:
        for stem, text in generate(count).items():
            write_file(path(count, f'{stem}.gtfl'), text)
    input_file = write_file(bench.work / 'scaling' / 'input', f'{SEED}\n')
    rows: list[list[Cell]] = []
    for level in LEVELS:
        small, large = bench.measure({
            count: Job(bench.gtflc.command(level, path(count, 'main.gtfl'), '-o', path(count, f'main{level}')))
            for count in counts}).values()
        for count in counts:
            check(Job([path(count, f'main{level}')], input_file, expected_output(count)))
        time_ratio = figures['time'][f'{name} {level}'] = large.seconds / small.seconds
        memory_ratio = figures['memory'][f'{name} {level}'] = large.megabytes / small.megabytes
        rows.append([f'{counts[0]:,} to {counts[1]:,} {name}', level,
                     milliseconds(small.seconds), milliseconds(large.seconds), time_ratio,
                     megabytes(small.megabytes), megabytes(large.megabytes), memory_ratio])
    return rows


def measure(bench: Bench) -> Section:
    rows = []
    figures: dict[str, dict[str, float]] = {'time': {}, 'memory': {}}
    for name in DIMENSIONS:
        with bench.attempt(f'scaling/{name}'):
            rows += measure_dimension(bench, name, figures)
    return Section('Scaling of the compiler', [
        'Time and peak memory of building an executable.',
        table(['program', 'level', 'small ms', 'large ms', 'ratio', 'small MB', 'large MB', 'ratio'], rows),
    ], [Target(f'compile {cost} for {GROWTH}× the program', ratios, worst_limit=13)
        for cost, ratios in figures.items()])
