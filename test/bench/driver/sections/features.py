"""Generics, patterns, type tests and errors, each against the plainer code that does the same work."""
from collections.abc import Callable
from functools import partial
from pathlib import Path
from string import Template
from typing import NamedTuple

from ..bench import Bench
from ..catalog import SOURCES, Case
from ..report import Cell, Section, Target, milliseconds, table
from ..toolchain import build_ocaml

FEATURES = SOURCES / 'features'
ELEMENTS = {'ints': 'Int', 'floats': 'Float', 'strings': 'String', 'records': 'Point', 'options': 'Maybe'}


class Comparison(NamedTuple):
    name: str
    program: str
    baseline: str
    tiny: Case
    full: Case
    limit: float


COMPARISONS = (
    Comparison('containers at five types / a copy for each', 'generic_containers', 'copied_containers',
               Case('2', '4167693'), Case('800', '1964338322'), 1.1),
    Comparison('nested patterns / simple matches', 'nested_patterns', 'simple_matches',
               Case('2', '28'), Case('2000', '26920'), 1.1),
    Comparison('type tests at ? / a data type', 'type_tests', 'data_type',
               Case('2', '737624'), Case('32000', '10135842000'), 1.1),
    Comparison('catch / the inlined call alone', 'calls_in_catch', 'calls_alone',
               Case('9 0', '364560'), Case('30000000 0', '960693'), 1.5),
    Comparison('catch / the call of parse_int alone', 'calls_in_catch', 'calls_alone',
               Case('9 1', '1665'), Case('30000000 1', '34965000000'), 1.5),
    Comparison('raising through ten frames / OCaml', 'raising', 'raising.ml',
               Case('9 10', '24'), Case('5000000 10', '15000000'), 5),
)


def containers(is_generic: bool) -> str:
    library, client = (Template((FEATURES / f'{name}.template').read_text())
                       for name in ('containers', 'containers_client'))
    copies = ([library.substitute(name='', parameter=' a', element='a')] if is_generic else
              [library.substitute(name=f'_{name}', parameter='', element=type) for name, type in ELEMENTS.items()])
    uses = client.substitute({name: '' if is_generic else f'_{name}' for name in ELEMENTS})
    return ''.join([(FEATURES / 'containers_types.gtfl').read_text(), *copies, uses])


def builder(bench: Bench, name: str) -> Callable[[], Path]:
    folder = bench.work / 'features' / name
    if name.endswith('.ml'):
        return partial(build_ocaml, FEATURES / name, folder)
    is_template = name.endswith('_containers')
    text = containers(name == 'generic_containers') if is_template else (FEATURES / f'{name}.gtfl').read_text()
    return partial(bench.gtflc.build, name, text, folder)


def measure(bench: Bench) -> Section:
    rows: list[list[Cell]] = []
    targets = []
    for each in COMPARISONS:
        with bench.attempt(each.name):
            case = each.tiny if bench.tiny else each.full
            builds = {name: builder(bench, name) for name in (each.program, each.baseline)}
            jobs = bench.build_jobs(builds, Case(case.input + '\n', case.output + '\n'), bench.work / 'features')
            program, baseline = (measured.seconds for measured in bench.measure(jobs).values())
            rows.append([each.name, milliseconds(program), milliseconds(baseline), program / baseline])
            targets.append(Target(each.name, {'': program / baseline}, worst_limit=each.limit))
    return Section('Language features', [table(['comparison', 'ms', 'baseline ms', 'ratio'], rows)], targets)
