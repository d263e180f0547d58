#!/usr/bin/python3
"""Runs the everyday benchmarks at their tiny size, alone or as copies in one program, and compares their output."""
import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from driver.catalog import Benchmark, load_everyday
from driver.copies import c_copies, gtfl_copies
from driver.measurement import Job, check
from driver.process import Failure
from driver.toolchain import Gtflc, build_c, find_gtflc, write_file


def jobs_alone(programs: list[Benchmark], work: Path) -> Iterator[Job]:
    for program in programs:
        executable = Gtflc(find_gtflc()).build(program.name, program.source('.gtfl').read_text(), work)
        yield Job([executable], write_file(work / f'{program.name}.input', program.case.input), program.case.output)


def jobs_of_copies(programs: list[Benchmark], work: Path) -> Iterator[Job]:
    """Two copies of each, so that a name that was not renamed clashes. Unoptimised, as only the renaming is tested."""
    copies = programs * 2
    executables = [Gtflc(find_gtflc(), ['-O0']).build('copies', gtfl_copies(copies, labels=True), work),
                   build_c(write_file(work / 'copies.c', c_copies(copies)), work / 'c', '-O0')]
    for number, copy in enumerate(copies):
        input_file = write_file(work / f'{number}.input', f'{number}\n{copy.case.input}')
        yield from (Job([executable], input_file, copy.case.output) for executable in executables)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog='gtflc is taken from $GTFL_BIN, or build/bin.')
    parser.add_argument('--copies', action='store_true', help='run copies in one program, in GTFL and in C')
    parser.add_argument('--work', type=Path, required=True, metavar='FOLDER', help='where the executables go')
    options = parser.parse_args()
    make_jobs = jobs_of_copies if options.copies else jobs_alone
    try:
        jobs = list(make_jobs(load_everyday(tiny=True), options.work.resolve()))
        for job in jobs:
            check(job)
    except Failure as failure:
        print(failure, file=sys.stderr)
        return 1
    print(f'{len(jobs)} runs passed')
    return 0


if __name__ == '__main__':
    sys.exit(main())
