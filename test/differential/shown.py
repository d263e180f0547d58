"""Compares a program's output with that of a loosened form.

Showing is the exception to the gradual guarantee: the loosened form may show fields that were hidden, and values
where there was `<error>` or the `_` of a tuple. Everything else must be the same.
"""
import re
from os.path import commonprefix

TOKEN = re.compile(rb'"(?:[^"\\]|\\.)*"|\[\||\|\]|[][(),]|[^][(),|" ]+')
VALUE_TO_REVEAL = re.compile(rb'.*(\[|<error>|_)')
PLACEHOLDERS = (b'<error>', b'_')
CLOSERS = {b'[': b']', b'[|': b'|]', b'(': b')'}

# A word, or an opening bracket with the values that commas separate inside it. A value is a list of these.
Item = bytes | tuple[bytes, list[list['Item']]]


def parse(tokens: list[bytes], closer: bytes | None = None) -> list[list[Item]]:
    """Consumes tokens, which are in reverse order, through the closer."""
    values: list[list[Item]] = [[]]
    while tokens and (token := tokens.pop()) != closer:
        if token == b',':
            values.append([])
        else:
            values[-1].append((token, parse(tokens, CLOSERS[token])) if token in CLOSERS else token)
    return [value for value in values if value]


def value_reveals(strict: list[Item], loose: list[Item]) -> bool:
    is_placeholder = len(strict) == 1 and strict[0] in PLACEHOLDERS
    return is_placeholder or (len(strict) == len(loose) and all(map(item_reveals, strict, loose)))


def item_reveals(strict: Item, loose: Item) -> bool:
    if isinstance(strict, bytes) or isinstance(loose, bytes) or strict[0] != loose[0]:
        return strict in (loose, b'<error>')
    if strict[0] == b'[':
        return all(any(field[0] == other[0] and value_reveals(field[2:], other[2:]) for other in loose[1])
                   for field in strict[1])
    return len(strict[1]) == len(loose[1]) and all(map(value_reveals, strict[1], loose[1]))


def line_reveals(strict: bytes, loose: bytes) -> bool:
    def as_item(text: bytes) -> Item:
        return b'(', parse(TOKEN.findall(text)[::-1])

    if strict == loose:
        return True
    # Other text may have been printed before the value, so each start is tried.
    starts = [start for start in range(len(commonprefix([strict, loose])) + 1) if VALUE_TO_REVEAL.match(strict, start)]
    return any(item_reveals(as_item(strict[start:]), as_item(loose[start:])) for start in starts)


def output_reveals(strict: bytes, loose: bytes, is_cut_short: bool) -> bool:
    """If a type error cut the strict run short, the loose one may go on."""
    strict_lines, loose_lines = strict.split(b'\n'), loose.split(b'\n')
    if len(loose_lines) < len(strict_lines):
        return False
    if is_cut_short:
        unfinished = strict_lines.pop()
        if not loose_lines[len(strict_lines)].startswith(unfinished):
            return False
    elif len(loose_lines) > len(strict_lines):
        return False
    return all(map(line_reveals, strict_lines, loose_lines))
