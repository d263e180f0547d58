"""Checks a highlighter, whose output is JSON with a kind for each character of each line.

usage: check_kinds.py write LEXER.h FILE        writes sample.gtfl, and then each of the lexer's words on a line
       check_kinds.py check LEXER.h KINDS.json

A line of expected.txt is a line's number, a text whose first occurrence there is meant, and its kind.
"""
import json
import re
import sys
from pathlib import Path

HERE = Path(__file__).parent
EDITORS = HERE.parents[2] / 'tools' / 'editors'
OTHER_SPELLINGS = {'True', 'False'}


def lexer_keywords(header):
    table = re.search(r'#define KEYWORDS\(X\)(.*?)\n\n', header, re.S)[1]
    return set(re.findall(r'"(\w+)"', table)) | OTHER_SPELLINGS


def listed_keywords():
    grammar = json.loads((EDITORS / 'vscode' / 'gtfl.tmLanguage.json').read_text())
    lists = [re.match(r'\(\?:([\w|]+)\)', rule['match']) for rule in grammar['repository']['keywords']['patterns']]
    yield {word for found in lists if found for word in found[1].split('|')}
    syntax = (EDITORS / 'vim' / 'syntax' / 'gtfl.vim').read_text()
    yield set(' '.join(re.findall(r'^syntax keyword gtfl(?!Todo)\w+ (.*)', syntax, re.M)).split())


def words_and_kinds(keywords):
    for word in sorted(keywords):
        yield word, 'constant' if word.lower() in ('true', 'false') else 'keyword'
        for longer in f"{word}'", f'{word}_1', f'x{word}':
            yield longer, 'type' if longer[0].isupper() else 'plain'


def main():
    action, header, path = sys.argv[1:]
    keywords = lexer_keywords(Path(header).read_text())
    sample = (HERE / 'sample.gtfl').read_text().splitlines()
    words = list(words_and_kinds(keywords))
    lines = sample + [word for word, _ in words]
    if action == 'write':
        Path(path).write_text('\n'.join(lines) + '\n')
        return
    expected = [line.split() for line in (HERE / 'expected.txt').read_text().splitlines()]
    expected += [(number, *pair) for number, pair in enumerate(words, len(sample) + 1)]
    kinds = json.loads(Path(path).read_text())
    faults = [f'the lexer and an editor disagree on {own ^ keywords}' for own in listed_keywords() if own != keywords]
    for number, text, kind in expected:
        start = lines[int(number) - 1].index(text)
        found = set(kinds[int(number) - 1][start:start + len(text)])
        if found != {kind}:
            faults.append(f'line {number}: {text} is {found}, not {kind}')
    sys.exit('\n'.join(faults) or None)


main()
