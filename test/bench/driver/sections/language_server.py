"""The language server's diagnostics against gtflc -fsyntax-only, and its memory over many edits."""
import json
import re
import subprocess
import time
from pathlib import Path
from typing import IO, Any, cast

from ..bench import Bench
from ..catalog import load_everyday
from ..copies import choose_copies, gtfl_copies
from ..measurement import Job, time_round
from ..process import Failure
from ..report import Cell, Section, Target, megabytes, milliseconds, table
from ..toolchain import write_file

REPEATS = 10
ERROR = 1
SMALL_PROGRAM = 'let area shape = shape.w * shape.h\nprintln (area [w = 3, h = read_int ()])\n'


class Editor:
    """Has one document open, and rewrites its first line."""

    def __init__(self, server: subprocess.Popen[bytes], path: Path) -> None:
        self.server, self.uri, self.version = server, path.as_uri(), 0
        self.send('initialize', {}, id=0)
        self.receive()
        self.send('textDocument/didOpen', {'textDocument': {'uri': self.uri, 'text': '\n' + path.read_text()}})
        self.receive()

    def send(self, method: str, params: dict[str, Any], **more: int) -> None:
        body = json.dumps({'jsonrpc': '2.0', 'method': method, 'params': params, **more}).encode()
        stream = cast(IO[bytes], self.server.stdin)
        stream.write(b'Content-Length: %d\r\n\r\n%s' % (len(body), body))
        stream.flush()

    def receive(self) -> Any:
        stream = cast(IO[bytes], self.server.stdout)
        if not (header := stream.readline() + stream.readline()):
            raise Failure('the language server has stopped')
        return json.loads(stream.read(int(header.split()[1])))

    def edit(self, line: str, errors: int) -> float:
        """Returns the seconds until the diagnostics come."""
        self.version += 1
        start = time.perf_counter()
        first_line = {'start': {'line': 0, 'character': 0}, 'end': {'line': 1, 'character': 0}}
        self.send('textDocument/didChange', {'textDocument': {'uri': self.uri, 'version': self.version},
                                             'contentChanges': [{'range': first_line, 'text': line + '\n'}]})
        published = self.receive()['params']
        seconds = time.perf_counter() - start
        found = [each['message'] for each in published['diagnostics'] if each['severity'] == ERROR]
        if published['version'] != self.version or len(found) != errors:
            raise Failure(f'after `{line}` the language server reported {found}')
        return seconds

    def resident_megabytes(self) -> float:
        return int(re.findall(r'VmRSS:\s*(\d+)', Path(f'/proc/{self.server.pid}/status').read_text())[0]) * 1024 / 1e6


def start_server(bench: Bench) -> subprocess.Popen[bytes]:
    return subprocess.Popen([bench.gtflc.path.with_name('gtfl'), 'lsp'], stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def new_declaration(number: int) -> str:
    return f'data Kind{number} = Case{number} [label{number}: Int] let name{number} = Case{number} [label{number} = 1]'


def measure_latency(bench: Bench, path: Path) -> tuple[str, dict[str, float]]:
    edits = {'no error': ('let added = 1', 0), 'a type error': ('let added = not 1', 1),
             'a syntax error': ('let added = (1 +', 1)}
    compiler: list[float] = []
    times: dict[str, list[float]] = {name: [] for name in edits}
    with start_server(bench) as server:
        editor = Editor(server, path)
        for _ in range(bench.runs):
            compiler += time_round([Job(bench.gtflc.command('-fsyntax-only', path))], bench.with_input, REPEATS)
            for name, (line, errors) in edits.items():
                times[name] += [editor.edit(line, errors) for _ in range(REPEATS)]
    ratios = {name: min(seconds) / min(compiler) for name, seconds in times.items()}
    rows: list[list[Cell]] = [[name, milliseconds(min(times[name])), milliseconds(min(compiler)), ratios[name]]
                              for name in edits]
    return table(['the edit leaves', 'gtfl lsp', 'gtflc -fsyntax-only', 'ratio'], rows), ratios


def measure_memory(bench: Bench, path: Path, count: int) -> dict[int, float]:
    sizes = {}
    with start_server(bench) as server:
        editor = Editor(server, path)
        for number in range(1, count + 1):
            is_broken = number % 2
            editor.edit(new_declaration(number) + ' + (' * is_broken, is_broken)
            if number in (count // 100, count // 10, count):
                bench.progress.step('editing', number, count)
                sizes[number] = editor.resident_megabytes()
    return sizes


def measure(bench: Bench) -> Section:
    programs, folder = load_everyday(bench.tiny), bench.work / 'lsp'
    large = gtfl_copies(choose_copies(programs[:1], 0) if bench.tiny else choose_copies(programs, 5000), True)
    latencies, ratios = measure_latency(bench, write_file(folder / 'large.gtfl', large))
    sizes = measure_memory(bench, write_file(folder / 'small.gtfl', SMALL_PROGRAM), 100 if bench.tiny else 10000)
    first, *_, last = sizes.values()
    return Section(
        'The language server',
        [f'Time in ms from an edit to its diagnostics, for a program of {len(large.splitlines())} lines. '
         'The compiler checks the program without errors.', latencies,
         'Resident memory of the server while a short program is edited. '
         'Each edit brings new names, labels and types, and is analysed.',
         table(['edits', 'MB'], [[str(number), megabytes(size)] for number, size in sizes.items()])],
        [Target('diagnostics / gtflc -fsyntax-only', ratios, worst_limit=2),
         Target('memory after all edits / after a hundredth of them', {'gtfl lsp': last / first}, worst_limit=1.1)])
