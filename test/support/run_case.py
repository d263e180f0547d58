"""Runs a case at -O0 and -O2, each also with collections forced often, and in the stepper if it is short.

usage: run_case.py CASE SCRATCH

The case's comments say what must happen: `// exit: N` (default 0), `// in: TEXT` and `// out: TEXT` (a line each of
standard input and output), `// line: N` (where a static error is reported), and `// err: TEXT` (in standard error).
"""
import os
import re
import subprocess
import sys
from pathlib import Path

MESSAGES = {1: rb':\d+:\d+: error: ', 3: rb':\d+:\d+: runtime type error: ', 4: rb'runtime error: '}
MOST_STEPS = 500_000


def run(command, stdin=b'', **environment):
    return subprocess.run(command, input=stdin, capture_output=True, timeout=300, env={**os.environ, **environment})


def outcomes(case, executable, stdin):
    traced = run(['gtfl', 'trace', '--quiet', f'--max-steps={MOST_STEPS}', case], stdin)
    if not traced.stderr.startswith((b'gtfl: stopped after', b'gtfl: error')):
        yield 'gtfl trace', traced
    for level in '-O0', '-O2':
        compiled = run(['gtflc', level, case, '-o', executable])
        if compiled.returncode:
            yield f'gtflc {level}', compiled
            continue
        yield level, run([executable], stdin)
        yield f'{level} with forced collections', run([executable], stdin, GTFL_COLLECT_EVERY='1')


def faults(got, stated):
    status = int((stated('exit') or [0])[0])
    stdout = b''.join(line + b'\n' for line in stated('out'))
    if (got.returncode, got.stdout) != (status, stdout):
        yield f'wanted exit {status} and {stdout[-500:]}, got {got.returncode} and {got.stdout[-500:]}'
    patterns = [MESSAGES.get(status, b'')] + [re.escape(text) for text in stated('err') if got.args[0] != 'gtfl']
    patterns += [rb'\.gtfl:%s:\d+: error' % line for line in stated('line')]
    yield from (f'standard error lacks {pattern}' for pattern in patterns if not re.search(pattern, got.stderr))


def main():
    case, executable = sys.argv[1:]
    text = Path(case).read_bytes()

    def stated(key):
        return re.findall(rb'^// %s: ?(.*?)\r?$' % key.encode(), text, re.M)

    for engine, got in outcomes(case, executable, b''.join(line + b'\n' for line in stated('in'))):
        for fault in faults(got, stated):
            sys.exit(f'{engine}: {fault}\n{got.stderr.decode(errors="replace")[:4000]}')


if __name__ == '__main__':
    main()
