"""Runs clang-tidy on all C. usage: tidy.py BUILD, from the project's root.

Files that the build does not compile are hosts of GTFL libraries, benchmarks or bitcode. The headers of the libraries
beside them are generated first.
"""
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

FOLDERS = 'codegen', 'examples', 'frontend', 'runtime', 'test', 'tools'
UNTIDY = [Path('test/bindgen/Inputs/awkward.c')]  # on purpose
GCC_ONLY = '-mstringop-strategy=libcall'


def tidy(source, build, database, compiled):
    with tempfile.TemporaryDirectory() as headers:
        flags = ['-p', database]
        if source.resolve() not in compiled:
            flags = ['--', '-D_GNU_SOURCE', '-Iinclude', f'-I{build}/include', '-isystem', headers]
            for library in source.parent.glob('*.gtfl'):
                if f'"{library.stem}.h"' in source.read_text():
                    subprocess.run([f'{build}/bin/gtflc', '-w', '-emit-header', library,
                                    '-o', f'{headers}/{library.stem}.h'], check=True)
        return subprocess.run(['clang-tidy-19', '--quiet', source, *flags], capture_output=True, text=True)


def main():
    build = sys.argv[1]
    commands = Path(build, 'compile_commands.json').read_text().replace(GCC_ONLY, '')
    compiled = {Path(entry['file']).resolve() for entry in json.loads(commands)}
    sources = sorted(source for folder in FOLDERS for source in Path(folder).rglob('*.c') if source not in UNTIDY)
    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(os.cpu_count()) as pool:
        Path(database, 'compile_commands.json').write_text(commands)
        runs = pool.map(lambda source: tidy(source, build, database, compiled), sources)
        failures = [run for run in runs if run.returncode]
    for failure in failures:
        print(failure.stdout or failure.stderr, end='')
    print(f'clang-tidy: {len(sources) - len(failures)} of {len(sources)} files are clean')
    sys.exit(bool(failures))


if __name__ == '__main__':
    main()
