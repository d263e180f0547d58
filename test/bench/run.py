#!/usr/bin/python3
"""Builds the benchmarks, checks their output, measures them, and writes report.md, slowdown.svg and programs.csv."""
import argparse
import os
import platform
import re
import shlex
import shutil
import sys
from pathlib import Path

from driver.bench import Bench
from driver.catalog import ROOT, load_benchmarks, load_everyday
from driver.process import run
from driver.report import render
from driver.sections import (cache, calls, core, everyday, features, input_output, json_documents, language_server,
                             lines, mixed, overhead, programs, scaling, shapes, space, word_counts)
from driver.toolchain import C_FLAGS, CLANG, OCAML_FLAGS, Gtflc, find_gtflc, write_file

SECTIONS = {'everyday': everyday, 'programs': programs, 'overhead': overhead, 'mixed': mixed, 'shapes': shapes,
            'core': core, 'space': space, 'features': features, 'io': input_output, 'lines': lines,
            'json': json_documents, 'table': word_counts, 'calls': calls, 'scaling': scaling, 'cache': cache,
            'lsp': language_server}
TOOLS = (CLANG, 'ocamlopt', 'hyperfine', 'objcopy', 'time', 'prlimit')


def make_parser() -> argparse.ArgumentParser:
    sections = ''.join(f'\n  {name:9} {module.__doc__}' for name, module in SECTIONS.items())
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
                                     epilog=f'sections:{sections}\n\ngtflc is taken from $GTFL_BIN, or build/bin.')
    parser.add_argument('sections', nargs='*', metavar='SECTION', help='what to measure (default: everything)')
    parser.add_argument('-p', '--programs', action='extend', type=lambda names: names.split(','), default=[],
                        metavar='NAME,...', help='measure only these programs of cases.toml or everyday/')
    parser.add_argument('-s', '--samples', type=int, default=20, metavar='N',
                        help='partly typed forms of each program (default: %(default)s)')
    parser.add_argument('-r', '--runs', type=int, default=3, metavar='N',
                        help='timed runs of each executable, of which the best counts (default: %(default)s)')
    parser.add_argument('-j', '--jobs', type=int, default=os.cpu_count() or 1, metavar='N',
                        help='builds and checks at a time; timing is never parallel (default: %(default)s)')
    parser.add_argument('--seed', default='1', help='decides the samples (default: %(default)s)')
    parser.add_argument('--tiny', action='store_true', help='use the smallest inputs, to try out the harness')
    parser.add_argument('--gtflc-flags', type=shlex.split, default=[], metavar='FLAGS',
                        help='more flags for gtflc, as in --gtflc-flags=-O3')
    parser.add_argument('--work', type=Path, default=ROOT / 'build' / 'bench', metavar='FOLDER',
                        help='where executables and results go (default: build/bench)')
    return parser


def parse_options() -> argparse.Namespace:
    parser = make_parser()
    options = parser.parse_args()
    benchmarks = load_everyday(options.tiny) + load_benchmarks(options.tiny)
    groups = {benchmark.name: benchmark.group for benchmark in benchmarks}
    for kind, chosen, known in (('section', options.sections, [*SECTIONS]), ('program', options.programs, [*groups])):
        if unknown := [name for name in chosen if name not in known]:
            parser.error(f"unknown {kind} '{unknown[0]}'; choose from {', '.join(known)}")
    if options.samples < 0 or options.runs < 1 or options.jobs < 1:
        parser.error('--samples must be at least 0, and --runs and --jobs at least 1')
    if missing := [tool for tool in (str(find_gtflc()), *TOOLS) if not shutil.which(tool)]:
        parser.error(f'cannot find {", ".join(missing)}')
    options.sections = options.sections or [groups[name] for name in options.programs] or list(SECTIONS)
    return options


def describe_method(bench: Bench) -> str:
    model = re.search(r'model name\s*: (.*)', Path('/proc/cpuinfo').read_text())
    return (f'Measured on {model[1] if model else platform.machine()} with {os.cpu_count()} cores'
            f'{", at the tiny sizes" if bench.tiny else ""}. Each time is the best of {bench.runs}, taken in turns.\n'
            'Forms of a program that compile to the same machine code are timed once.\n'
            f'The compilers are `{shlex.join(["gtflc", *bench.gtflc.flags])}`, `{shlex.join([CLANG, *C_FLAGS])}` and '
            f'`{shlex.join(["ocamlopt", *OCAML_FLAGS])}` (OCaml {run(["ocamlopt", "-version"]).strip()}).')


def main() -> int:
    options = parse_options()
    bench = Bench(Gtflc(find_gtflc(), options.gtflc_flags), options.work.resolve(), options.programs, options.samples,
                  options.seed, options.runs, options.jobs, options.tiny)
    bench.work.mkdir(parents=True, exist_ok=True)
    sections = []
    for name, module in SECTIONS.items():
        if name in options.sections:
            with bench.attempt(name):
                sections.append(module.measure(bench))
    report = render(describe_method(bench), sections, bench.failures)
    bench.progress.note(f'[{bench.progress.elapsed()}] wrote {write_file(bench.work / "report.md", report)}')
    print(report, end='')
    return 1 if bench.failures else 0


if __name__ == '__main__':
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
