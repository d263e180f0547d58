#!/usr/bin/env python3
"""Runs the GTFL programs in Markdown files, and compares what they print with what the page says.

usage: run_docs.py PAGE.md...        (with gtfl on PATH)

Every block fenced `gtfl` is saved as example.gtfl and run with `gtfl run`. Up to the next such block, one block fenced
`input` may give its standard input, and one fenced `output` its standard output followed by its standard error.
A program without an `output` block must print nothing. Options may follow `gtfl` on the fence's line:

  status=3               the exit status; the default is 0
  args="a b"             the program's arguments
  command="check -w"     what stands between `gtfl` and the file's name; the default is `run`
  file=shapes.gtfl       the file's name; later programs on the page can import it

A block fenced `transcript` runs another command on the files so far. Its first line is `$ COMMAND`, and the rest is
what that prints. There and in an `output` block, a line of `...` stands for any lines.

No program can be skipped: an unknown option, an unclosed fence or a stray `input` or `output` block is a failure.
"""
import difflib
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

DEFAULT_OPTIONS = {'status': '0', 'args': '', 'command': 'run', 'file': 'example.gtfl'}
OPENING_FENCE = re.compile(r'(?P<margin>[ \t>]*)(?P<fence>`{3,}|~{3,})\s*(?P<language>[^`\s]*)(?P<options>[^`]*)')
TIMEOUT_SECONDS = 120


class PageError(Exception):
    """The page breaks the conventions above."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(f'{line}: {message}')


@dataclass
class Block:
    line: int
    language: str
    options: str
    text: str = ''


@dataclass
class Example:
    program: Block
    options: dict[str, str]
    streams: dict[str, str] = field(default_factory=dict)
    transcripts: list[str] = field(default_factory=list)


def fenced_blocks(page: str) -> Iterator[Block]:
    lines = enumerate(page.split('\n'), start=1)
    for number, line in lines:
        opening = OPENING_FENCE.fullmatch(line)
        if not opening:
            continue
        block = Block(number, opening['language'].lower(), opening['options'])
        for _, inner in lines:
            content = inner[len(opening['margin']):]
            if content.strip().startswith(opening['fence']):
                break
            block.text += content + '\n'
        else:
            raise PageError(number, 'this fence is never closed')
        yield block


def options_of(block: Block) -> dict[str, str]:
    options = dict(DEFAULT_OPTIONS)
    for word in shlex.split(block.options):
        name, equals, value = word.partition('=')
        if name not in options or not equals:
            raise PageError(block.line, f'unknown option {word!r}')
        options[name] = value
    return options


def examples_in(page: str) -> list[Example]:
    examples: list[Example] = []
    for block in fenced_blocks(page):
        if block.language == 'gtfl':
            examples.append(Example(block, options_of(block)))
        elif block.language == 'transcript' and examples:
            examples[-1].transcripts.append(block.text)
        elif block.language in ('input', 'output', 'transcript'):
            if not examples or block.language in examples[-1].streams:
                raise PageError(block.line, f'this {block.language} block belongs to no program')
            examples[-1].streams[block.language] = block.text
    return examples


def fits(lines: list[str], printed: str) -> bool:
    pattern = ''.join(r'(?:.*\n)*?' if line.strip() == '...' else re.escape(line) + '\n' for line in lines)
    return re.fullmatch(pattern, printed) is not None


def transcript_mismatches(transcript: str, folder: Path) -> list[str]:
    prompt, *lines = transcript.splitlines()
    result = subprocess.run(shlex.split(prompt.removeprefix('$ ')), cwd=folder, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True, timeout=TIMEOUT_SECONDS)
    return [] if fits(lines, result.stdout) else [f'{prompt} prints', result.stdout]


def mismatches(example: Example, folder: Path) -> list[str]:
    options = example.options
    (folder / options['file']).write_text(example.program.text, encoding='utf-8')
    command = ['gtfl', *shlex.split(options['command']), options['file'], *shlex.split(options['args'])]
    try:
        result = subprocess.run(command, cwd=folder, input=example.streams.get('input', '').encode(),
                                capture_output=True, env={**os.environ, 'NO_COLOR': '1'}, timeout=TIMEOUT_SECONDS)
    except subprocess.TimeoutExpired:
        return [f'still running after {TIMEOUT_SECONDS} seconds']
    expected = example.streams.get('output', '')
    printed = (result.stdout + result.stderr).decode(errors='replace')
    found = list(difflib.unified_diff(expected.splitlines(), printed.splitlines(), 'page', 'program', lineterm=''))
    if fits(expected.splitlines(), printed):
        found = []
    if str(result.returncode) != options['status']:
        found.append(f'the exit status is {result.returncode}, not {options["status"]}')
    return found + [line for transcript in example.transcripts for line in transcript_mismatches(transcript, folder)]


def page_passes(path: Path) -> bool:
    try:
        examples = examples_in(path.read_text(encoding='utf-8'))
    except PageError as error:
        print(f'{path}:{error}')
        return False
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for example in examples:
            if found := mismatches(example, Path(folder)):
                failures += 1
                print(f'{path}:{example.program.line}: this program does not do what the page says', *found, sep='\n')
    print(f'{path}: {len(examples) - failures} of {len(examples)} programs pass')
    return failures == 0


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    outcomes = [page_passes(Path(argument)) for argument in sys.argv[1:]]
    sys.exit(0 if all(outcomes) else 1)


if __name__ == '__main__':
    main()
