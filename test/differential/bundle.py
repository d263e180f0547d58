"""Judges several programs in one executable, since starting the compiler and linking take most of a program's time.

Programs that run to their end are imported one after another, and so keep their files and top-level names. The others
follow, each as one expression that runs only if the executable's argument selects it.
"""
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from engines import INPUT_FILE, NATIVE_ENGINES, TOO_LONG, Outcome, Toolchain, Workbench, level_of, write_program
from gradual_types import BOOL
from oracle import Failure, Plan, describe, judge
from printer import ROOT_FILE
from syntax import TYPE_DECLARATIONS, UNIT_VALUE, Kind, Term, block, call, inlined, literal, node, replace_at, string

END_MARK = 'end of program'


class Member(NamedTuple):
    seed: int
    program: Term
    expected: Outcome

    @property
    def always_runs(self) -> bool:
        return self.expected.output.endswith(f'{END_MARK}\n'.encode()) and not self.program.text


class Verdict(NamedTuple):
    endings: list[str]
    disagreement: str = ''


def with_printed_end(program: Term) -> Term:
    """An imported file's result is not shown, and `exit 0` must be told from reaching the end."""
    *items, result = program.parts[-1].parts
    root = node(Kind.MODULE, *items, call('println', result), call('println', string(END_MARK)))
    return replace_at(program, (len(program.parts) - 1,), root)


def only_if_selected(program: Term, seed: int) -> Term:
    items = [item for module in program.parts for item in inlined(module)]
    types = [item for item in items if item.kind in TYPE_DECLARATIONS]
    steps = [item for item in items if item.kind not in TYPE_DECLARATIONS]
    is_selected = literal(f'((args ()).(0) = "{seed}")', BOOL)
    return program.with_parts((node(Kind.MODULE, *types, node(Kind.IF, is_selected, block(*steps, UNIT_VALUE))),))


def write_bundle(members: list[Member], folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for member in members:
        program = member.program if member.always_runs else only_if_selected(member.program, member.seed)
        write_program(program, folder / str(member.seed))
    in_order = sorted(members, key=lambda member: not member.always_runs)
    (folder / ROOT_FILE).write_text(''.join(f'import "{member.seed}/{ROOT_FILE}"\n' for member in in_order))


def first_disagreement(members: list[Member], engines: list[str], toolchain: Toolchain, folder: Path) -> str:
    write_bundle(members, folder)
    bench = Workbench(toolchain, folder)
    common_output = b''.join(member.expected.output for member in members if member.always_runs)
    runs = [(str(member.seed), member.program.text, member.expected) for member in members if not member.always_runs]
    for argument, standard_input, own in runs or [('none', '', Outcome('exit status 0', b'', ''))]:
        (folder / INPUT_FILE).write_bytes(standard_input.encode())
        expected = own._replace(output=common_output + own.output)
        for engine in engines:
            found = bench.run(engine, [argument])
            if found[:2] != expected[:2]:
                return f'with the argument {argument}\n' + describe([('each alone', expected), (engine, found)])
    return ''


def judge_bundle(programs: Mapping[int, tuple[Term, Plan]], toolchain: Toolchain, folder: Path) -> Verdict:
    """Takes programs by seed. Only the native engines get the bundle, which is left in the folder `bundle`."""
    members, native = [], list[str]()
    for seed, (original, plan) in programs.items():
        native = [engine for engine in plan.engines if level_of(engine) in NATIVE_ENGINES]
        others = tuple(engine for engine in plan.engines if engine not in native)
        program = with_printed_end(original)
        expected = judge(program, plan._replace(engines=others), toolchain, folder)
        if isinstance(expected, Failure):
            write_program(expected.program, folder / 'bundle')
            return Verdict([], f'{expected.summary}\n{expected.details}')
        members.append(Member(seed, program, expected))
    finished = [member for member in members if member.expected.ending != TOO_LONG]
    return Verdict([member.expected.ending for member in members],
                   first_disagreement(finished, native, toolchain, folder / 'bundle'))
