"""Judges a program: all engines must accept it and agree, and loosening it must keep the gradual guarantee."""
import re
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from engines import PROGRAM_ENDINGS, TOO_LONG, TYPE_ERROR, Outcome, Toolchain, Workbench, write_program
from loosening import loosen
from reflection_log import before_first_difference, with_reflection_log
from shown import output_reveals
from syntax import Term


class Plan(NamedTuple):
    engines: tuple[str, ...]    # the first is the one that the others are compared with
    loosened_engine: str = ''
    loosening_seed: int = 0


class Failure(NamedTuple):
    program: Term
    plan: Plan      # the least that shows it
    summary: str    # stays the same while the program shrinks
    details: str


def is_broken(outcome: Outcome) -> bool:
    """Whether the outcome is wrong for every well-typed program."""
    return outcome.ending != TOO_LONG and outcome.ending not in PROGRAM_ENDINGS


def gist(message: str) -> str:
    """A message's first line without the places, names and numbers that shrinking changes."""
    return re.sub(r"\S*\d\S*|'.*'|`.*`", '#', message.partition('\n')[0])[:60]


def describe(runs: Sequence[tuple[str, Outcome]]) -> str:
    report = [f'{engine}: {outcome.ending}' + ''.join(f'\n    {line}' for line in outcome.message.splitlines()[:4])
              for engine, outcome in runs]
    for number, row in enumerate(zip_longest(*(outcome.output.split(b'\n') for _, outcome in runs)), 1):
        if len(set(row)) > 1:
            report.append(f'output line {number}:')
            report += [f'    {engine}: {"nothing" if line is None else repr(line[:300])[1:]}'
                       for (engine, _), line in zip(runs, row)]
            break
    return '\n'.join(report)


def difference(expected: Outcome, found: Outcome) -> str:
    return 'other output' if expected.ending == found.ending else f'{found.ending} for {expected.ending}'


def keeps_guarantee(strict: Outcome, loose: Outcome) -> bool:
    if strict.ending == TYPE_ERROR:
        return loose.ending == TOO_LONG or (not is_broken(loose) and output_reveals(strict.output, loose.output, True))
    # Fields that come into view can make the output longer, but hardly by a megabyte.
    return strict.ending == loose.ending and output_reveals(strict.output, loose.output, False)


def reflection_explains(program: Term, loosened: Term, engine: str, toolchain: Toolchain, folder: Path) -> bool:
    """Whether the guarantee holds for as long as reflection sees the same in both programs."""
    outcomes = []
    for each in (program, loosened):
        write_program(with_reflection_log(each), folder)
        outcomes.append(Workbench(toolchain, folder).run(engine))
    if any(outcome.ending == TOO_LONG for outcome in outcomes):
        return True
    outputs = before_first_difference(outcomes[0].output, outcomes[1].output)
    return outputs is not None and not any(map(is_broken, outcomes)) and output_reveals(*outputs, True)


def judge(program: Term, plan: Plan, toolchain: Toolchain, folder: Path) -> Failure | Outcome:
    """The first failure, or else the outcome on which all agree."""
    write_program(program, folder / 'original')
    bench = Workbench(toolchain, folder / 'original')
    runs: list[tuple[str, Outcome]] = []
    for engine in plan.engines:
        outcome = bench.run(engine)
        runs.append((engine, outcome))
        judge_engine, expected = runs[0]
        if is_broken(outcome):
            summary = f'{engine}: {outcome.ending} {gist(outcome.message)}'.strip()
            return Failure(program, Plan((engine,)), summary, describe(runs[-1:]))
        if expected.ending == TOO_LONG:
            return expected
        if outcome[:2] != expected[:2]:
            summary = f'{engine} against {judge_engine}: {difference(expected, outcome)}'
            return Failure(program, Plan((judge_engine, engine)), summary, describe([runs[0], runs[-1]]))
    if not plan.loosened_engine:
        return expected
    loosened = loosen(program, plan.loosening_seed)
    write_program(loosened, folder / 'loosened')
    loose = Workbench(toolchain, folder / 'loosened').run(plan.loosened_engine)
    if keeps_guarantee(expected, loose):
        return expected
    # If an engine is at fault rather than the guarantee, the loosened program shows that by itself.
    alone = judge(loosened, Plan(tuple(dict.fromkeys((judge_engine, plan.loosened_engine)))), toolchain, folder)
    if isinstance(alone, Failure):
        return alone
    if reflection_explains(program, loosened, judge_engine, toolchain, folder / 'logged'):
        return expected
    return Failure(program, plan._replace(engines=(judge_engine,)), f'loosening: {difference(expected, loose)}',
                   describe([runs[0], (f'{plan.loosened_engine}, loosened', loose)]))
