"""Runs a case at -O0 and -O2, each also with collections forced often, and in the stepper if it is short.

usage: run_case.py CASE SCRATCH

The case's comments say what must happen: `// exit: N` (default 0), `// in: TEXT` and `// out: TEXT` (a line each of
standard input and output), `// line: N` (where a static error is reported), and `// err: TEXT` (in standard error).
A case that expects an error must pin its message with `// err:`. `// names: N M` and `// spares: N` are lines of the
case that a compiled program's message must name, and must not. `// flags:` are for gtflc.
"""
import os
import re
import subprocess
import sys
from itertools import chain
from pathlib import Path

MESSAGES = {1: rb':\d+:\d+: error: ', 3: rb':\d+:\d+: runtime type error: ', 4: rb'runtime error: '}
STEP_LIMIT_STATUS = 5
MOST_STEPS = 500_000
MOST_CHECKED_STEPS = 2_000  # --check types the whole state again after every step


def run(command, stdin=b'', **environment):
    return subprocess.run(command, input=stdin, capture_output=True, timeout=300, env={**os.environ, **environment})


def trace(case, stdin, steps, *flags):
    return run(['gtfl', 'trace', '--quiet', f'--max-steps={steps}', *flags, case], stdin)


def ran_out_of_steps(traced):
    return traced.returncode == STEP_LIMIT_STATUS and b'gtfl: stopped after' in traced.stderr


def stepper_outcomes(case, stdin):
    """Only two things excuse the stepper: the step limit, and an extern, which it cannot call."""
    if 'GTFL_ONLY_NATIVE_CODE' in os.environ:
        return
    traced = trace(case, stdin, MOST_STEPS)
    needs_c = re.search(rb'^(export\s+)?extern\b|^import "std/', Path(case).read_bytes(), re.M)
    if ran_out_of_steps(traced) or (needs_c and re.search(rb'gtfl: error: .*the extern', traced.stderr)):
        return
    yield 'gtfl trace', traced
    if not ran_out_of_steps(trace(case, stdin, MOST_CHECKED_STEPS)):
        yield 'gtfl trace --check', trace(case, stdin, MOST_CHECKED_STEPS, '--check')


def native_outcomes(case, executable, stdin, flags):
    for level in '-O0', '-O2':
        compiled = run(['gtflc', '-verify-rl', *flags, level, case, '-o', executable])
        if compiled.returncode:
            yield f'gtflc {level}', compiled
            continue
        yield level, run([executable], stdin)
        yield f'{level} with forced collections', run([executable], stdin, GTFL_COLLECT_EVERY='1')


def faults(got, status, stated):
    stdout = b''.join(line + b'\n' for line in stated('out'))
    if (got.returncode, got.stdout) != (status, stdout):
        yield f'wanted exit {status} and {stdout[-500:]}, got {got.returncode} and {got.stdout[-500:]}'
    patterns = [MESSAGES.get(status, b'')] + [re.escape(text) for text in stated('err') if got.args[0] != 'gtfl']
    patterns += [rb'\.gtfl:%s:\d+: error' % line for line in stated('line')]
    yield from (f'standard error lacks {pattern}' for pattern in patterns if not re.search(pattern, got.stderr))


def misnamed_lines(got, case, stated):
    named = set(re.findall(re.escape(case.encode()) + rb':(\d+)', got.stderr))
    wanted, spared = (set(b' '.join(stated(key)).split()) for key in ('names', 'spares'))
    if got.args[0] != 'gtfl' and (wanted - named or spared & named):
        yield f'the message names lines {sorted(map(int, named))}'


def main():
    case, executable = sys.argv[1:]
    text = Path(case).read_bytes()

    def stated(key):
        return re.findall(rb'^// %s: ?(.*?)\r?$' % key.encode(), text, re.M)

    status = int((stated('exit') or [0])[0])
    if status in MESSAGES and not any(pin.strip() for pin in stated('err')):
        sys.exit(f'the case expects exit {status}, so it must pin the message with "// err: TEXT"')

    stdin = b''.join(line + b'\n' for line in stated('in'))
    flags = b' '.join(stated('flags')).decode().split()
    for engine, got in chain(stepper_outcomes(case, stdin), native_outcomes(case, executable, stdin, flags)):
        for fault in chain(faults(got, status, stated), misnamed_lines(got, case, stated)):
            sys.exit(f'{engine}: {fault}\n{got.stderr.decode(errors="replace")[:4000]}')


if __name__ == '__main__':
    main()
