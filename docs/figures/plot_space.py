#!/usr/bin/python3
"""Draws space.svg from `gtfl trace --space` of even/odd under RL and RL+. usage: plot_space.py, with gtfl on PATH."""
import csv
import subprocess
from pathlib import Path

from matplotlib import pyplot, rcParams  # type: ignore

PROGRAM = '''
let rec even (n: Int) : ? = if n = 0 then true else odd (n - 1)
and odd (n: Int) : Bool = if n = 0 then false else even (n - 1)
odd 60
'''
COLUMNS = {'space': 'space, with evidence', 'evidence_in_a_row': 'evidence waiting in a row'}


def trace(semantics: str) -> list[dict[str, str]]:
    run = subprocess.run(['gtfl', 'trace', '--space', f'--semantics={semantics}', '-'],
                         input=PROGRAM, capture_output=True, text=True, check=True)
    return list(csv.DictReader(run.stdout.splitlines()))


def main() -> None:
    rcParams.update({'svg.hashsalt': 'gtfl', 'svg.fonttype': 'none'})
    figure, plots = pyplot.subplots(1, len(COLUMNS), figsize=(9, 3), layout='constrained')
    for semantics in 'rl', 'rl+':
        rows = trace(semantics)
        for plot, (column, title) in zip(plots, COLUMNS.items()):
            plot.plot([int(row['step']) for row in rows], [int(row[column]) for row in rows], label=semantics.upper())
            plot.set(title=title, xlabel='step')
    plots[0].legend()
    figure.savefig(Path(__file__).with_name('space.svg'), metadata={'Date': None, 'Creator': None})


if __name__ == '__main__':
    main()
