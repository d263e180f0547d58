#!/usr/bin/python3
"""Runs GTFL benchmarks at their tiny size, typed, untyped and partly typed, and compares their output."""
import argparse
import sys
from pathlib import Path

from driver.catalog import Benchmark, load_benchmarks
from driver.measurement import Job, check
from driver.process import Failure
from driver.toolchain import Gtflc, find_gtflc, write_file


def passes(benchmark: Benchmark, gtflc: Gtflc, options: argparse.Namespace) -> bool:
    folder = options.work.resolve() / benchmark.name
    input_file = write_file(folder / 'input', benchmark.case.input)
    try:
        for form in benchmark.forms(options.samples, options.seed):
            executable = gtflc.build(benchmark.name, form.source, folder / form.name)
            check(Job([executable], input_file, benchmark.case.output))
    except Failure as failure:
        print(f'{benchmark.name} failed: {failure}', file=sys.stderr)
        return False
    return True


def main() -> int:
    benchmarks = load_benchmarks(tiny=True)
    parser = argparse.ArgumentParser(description=__doc__, epilog='gtflc is taken from $GTFL_BIN, or build/bin.')
    parser.add_argument('groups', nargs='+', choices=sorted({benchmark.group for benchmark in benchmarks}))
    parser.add_argument('--work', type=Path, required=True, metavar='FOLDER', help='where the executables go')
    parser.add_argument('--samples', type=int, default=1, metavar='N', help='partly typed forms (default: %(default)s)')
    parser.add_argument('--seed', default='1', help='decides the samples (default: %(default)s)')
    options = parser.parse_args()
    gtflc = Gtflc(find_gtflc())
    results = [passes(benchmark, gtflc, options) for benchmark in benchmarks if benchmark.group in options.groups]
    print(f'{sum(results)} of {len(results)} benchmarks passed')
    return 0 if all(results) else 1


if __name__ == '__main__':
    sys.exit(main())
