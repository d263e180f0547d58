"""Prints, for each folder of C files, the layers whose headers are on its search path.

usage: visible_headers.py BUILD
"""
import json
import re
import sys
from pathlib import Path

HEADERS = {name: f'gtfl/{name}.h' for name in 'evidence source syntax rl check flow passes plan emit backend'.split()}
HEADERS['llvm'] = 'llvm-c/Core.h'

lines = set()
for entry in json.loads(Path(sys.argv[1], 'compile_commands.json').read_text()):
    folders = re.findall(r'(?:-I|-isystem )(\S+)', entry['command'])
    visible = [name for name, header in HEADERS.items() if any(Path(folder, header).exists() for folder in folders)]
    lines.add(f'{"/".join(Path(entry["file"]).parts[-3:-1])}: {" ".join(visible)}')
print(*sorted(lines), sep='\n')
