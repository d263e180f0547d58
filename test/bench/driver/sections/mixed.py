"""Programs whose ? values really are of several types, so that no analysis can give them one representation."""
from functools import partial

from ..bench import Bench, Builds
from ..report import Cell, Section, megabytes, milliseconds, table
from ..toolchain import build_ocaml


def measure(bench: Bench) -> Section:
    rows: list[list[Cell]] = []
    for program in bench.benchmarks('mixed'):
        with bench.attempt(program.name):
            folder = bench.work / 'mixed' / program.name
            builds: Builds = {'OCaml': partial(build_ocaml, program.source('.ml'), folder / 'ocaml'),
                              **bench.form_builds(program.name, program.forms(0, bench.seed), folder)}
            ocaml, written, untyped = measured = bench.measure_forms(builds, program.case, folder).values()
            rows.append([program.name, *(milliseconds(each.seconds) for each in measured),
                         written.seconds / ocaml.seconds, untyped.seconds / written.seconds,
                         megabytes(ocaml.megabytes), megabytes(written.megabytes)])
    return Section('Mixed values', [
        'Time in ms. Where GTFL has `?`, OCaml has a variant type or polymorphism.',
        table(['program', 'OCaml', 'GTFL', 'untyped', 'GTFL / OCaml', 'untyped / GTFL', 'OCaml MB', 'GTFL MB'], rows)])
