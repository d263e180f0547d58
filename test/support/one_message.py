"""Checks a table of messages. usage: one_message.py FILE

Each line with an arrow is `PROGRAM ==> TEXT`, with ⏎ for a line break. The program must get one message, with the text.
"""
import re
import subprocess
import sys
from pathlib import Path

rows = [line.split(' ==> ') for line in Path(sys.argv[1]).read_text('utf-8').splitlines() if ' ==> ' in line]
assert rows, 'the table is empty'
for source, text in rows:
    said = subprocess.run(['gtflc', '-fsyntax-only', '-'], input=source.replace('⏎', '\n'), capture_output=True,
                          encoding='utf-8').stderr
    assert len(re.findall('^<stdin>', said, re.M)) == 1 and text in said, f'{source} gives\n{said}'
