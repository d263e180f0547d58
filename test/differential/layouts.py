"""Lays a program out at random, with comments between any two tokens. It shares no code with the compiler."""
import re
from random import Random
from typing import NamedTuple

WORD = re.compile(r'''
    "(?:[^"\\]|\\.)*" | '(?:[^'\\]|\\x..|\\.)' | 0x\w+ | \d[\d_]*(?:\.\d[\d_]*)?(?:[eE][-+]?\d+)? | [A-Za-z_][\w']*
    | \[\| | \|\] | \|> | -> | => | :: | [:=!<>]= | && | \|\| | \+\+ | [-+*/]\. | .''', re.VERBOSE | re.ASCII)
TEXT = re.compile(r'(?:\$"|\})(?:[^"\\{]|\\.|\{\{)*["{]')
BLANKS = re.compile(r'\s*')
COMMENT_MARK = re.compile(r'/\*|\*/')


class Token(NamedTuple):
    gap: str
    text: str
    is_in_hole: bool


def end_of_comment(source: str, start: int) -> int:
    if not source.startswith('/*', start):
        return (source + '\n').index('\n', start)
    depth = 0
    for mark in COMMENT_MARK.finditer(source, start):
        depth += 1 if mark[0] == '/*' else -1
        if not depth:
            return mark.end()
    raise ValueError('unclosed comment')


def split(source: str) -> tuple[list[Token], list[str]]:
    """The tokens, of which the last is empty, and the comments."""
    tokens: list[Token] = []
    comments = []
    at = gap_start = holes = 0
    while True:
        blanks = BLANKS.match(source, at)
        at = blanks.end() if blanks else at
        if source.startswith(('//', '/*'), at) or (at == 0 and source.startswith('#!')):
            start, at = at, end_of_comment(source, at)
            comments.append(source[start:at].rstrip())
            continue
        is_text = source.startswith(('$"', '}'), at)
        word = (TEXT if is_text else WORD).match(source, at)
        tokens.append(Token(source[gap_start:at], word[0] if word else '', holes > 0))
        if not word:
            return tokens, comments
        holes += is_text * (word[0].endswith('{') - word[0].startswith('}'))
        at = gap_start = word.end()


def respace(source: str, random: Random) -> str:
    """The same lines and comments, with other spaces and tabs, and more blank lines wherever there is one."""
    def new_gap(before: str, token: Token) -> str:
        if token.gap.strip() or not before or (before == '-' and not token.gap):
            return token.gap
        breaks = token.gap.count('\n')
        ends = ''.join(random.choice(('\n', ' \n', '\t\n')) for _ in range(breaks * 2 if breaks > 1 else breaks))
        return ends + ('' if token.gap.endswith('\n') else random.choice((' ', '  ', '\t', ' ' * 9)))

    tokens, _ = split(source)
    return ''.join(new_gap(tokens[i - 1].text, token) + token.text for i, token in enumerate(tokens))


def scramble(source: str, random: Random) -> str:
    """Other line breaks, and comments of every kind. What is in column 1 stays there, and nothing else gets there."""
    breaks, comments = random.choice((0, 0.05, 0.5)), random.choice((0, 0.02, 0.1, 0.5))

    def filler(is_in_hole: bool) -> str:
        name = 'c' * random.randrange(12) + str(random.randrange(1000))
        if random.random() < comments:
            inline = (f' /* {name} */', f' /* "}} /* {name} */ // */')
            return random.choice(inline if is_in_hole else (*inline, f' // {name} /*\n', f' /* {name}\n   é */'))
        return random.choice(('\n', '\n', '\n\n')) if not is_in_hole and random.random() < breaks else ''

    def new_gap(before: str, token: Token) -> str:
        if not before or (before == '-' and not token.gap):
            return token.gap
        gap = ''.join(filler(token.is_in_hole) for _ in range(random.choice((1, 1, 1, 4))))
        return gap + ('\n' if token.gap.endswith('\n') else ' ' * random.randint(1, 6))

    tokens, _ = split(source)
    return ''.join(new_gap(tokens[i - 1].text, token) + token.text for i, token in enumerate(tokens))
