"""Renames what a GTFL or C program declares, so that several copies of it can share a file."""
import re
from collections.abc import Iterator, Set

GTFL_TOKEN = re.compile(r'''\s+|//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+'|\d\w*(?:\.\d\w*)?|\w[\w']*'''
                        r'|\$"|\[\||\|\]|[-+*/]\.|=>|->|::|:=|[=!<>]=|.', re.DOTALL)
INTERPOLATED_TEXT = re.compile(r'(?:\\.|\{\{|[^"{\\])*["{]')
C_TOKEN = re.compile(r'''\s+|//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+'|\d[\w.]*|\w+|.''', re.DOTALL)
# The runtime makes records with these labels.
ERROR_LABELS = {'kind', 'message', 'place'}


def is_blank(token: str) -> bool:
    return token.isspace() or token.startswith(('//', '/*'))


def gtfl_tokens(source: str) -> Iterator[str]:
    """Together they are the source. The text between the holes of an interpolation is one token."""
    position = 0
    while match := GTFL_TOKEN.match(source, position):
        if match[0] in ('$"', '}') and (text := INTERPOLATED_TEXT.match(source, match.end())):
            match = text
        yield source[position:match.end()]
        position = match.end()


def gtfl_declared(source: str) -> set[str]:
    """The top-level values, types and constructors."""
    names = set(re.findall(r'^(?:let|and|type|data)(?: rec)? (\w[\w\']*)', source, re.MULTILINE))
    for pattern in re.findall(r'^let \((.*?)\) =', source, re.MULTILINE):
        names.update(re.findall(r"[a-z][\w']*", pattern))
    for item in re.findall(r'^(?:data|and) [A-Z].*(?:\n[ |].*)*', source, re.MULTILINE):
        names.update(re.findall(r'[=|]\s*([A-Z]\w*)', item))
    return names - {'_'}


def rename_gtfl(source: str, number: int, modules: Set[str], labels: bool) -> str:
    """With `labels`, those of records are renamed too, except where they may be the keys of JSON."""
    declared = gtfl_declared(source)

    def name(word: str) -> str:
        return f'{"C" if word[0].isupper() else "c"}{number}_{word}' if word in declared else word

    def label(word: str) -> str:
        return f'l{number}_{word}' if labels and 'json' not in modules and word not in ERROR_LABELS else word

    tokens = list(gtfl_tokens(source))
    places = [place for place, token in enumerate(tokens) if not is_blank(token)]
    words = ['', '', '', *(tokens[place] for place in places), '']
    brackets = ['']
    for place, third, second, before, word, after in zip(places, *(words[start:] for start in range(5))):
        if word in ('(', '[', '[|'):
            is_type = brackets[-1] == 'type' or before in (':', '::', 'Array', 'Ref', 'Option', '->')
            brackets.append('type' if is_type else word)
        elif word in (')', ']', '|]'):
            brackets.pop()
        elif not re.fullmatch(r"[A-Za-z_][\w']*", word):
            continue
        elif before == '.':
            tokens[place] = word if second in modules and third != '.' else label(word)
        elif brackets[-1] == 'type' and after == ':':
            tokens[place] = label(word)
        elif brackets[-1] == '[' and before in ('[', ',', 'with', 'and') and after == '=':
            tokens[place] = label(word)
        elif brackets[-1] == '[' and before in ('[', ',') and after in (',', ']', ':'):
            tokens[place] = f'{label(word)} = {name(word)}'
        else:
            tokens[place] = name(word)
    return ''.join(tokens)


def c_declared(source: str) -> set[str]:
    """The functions, variables and types that are named outside all brackets."""
    words = [token for token in C_TOKEN.findall(re.sub(r'^#(?:.*\\\n)*.*', '', source, flags=re.MULTILINE))
             if not is_blank(token)]
    names, depth = set(), 0
    for before, word, after in zip(words, words[1:], words[2:]):
        depth += (word in '({[') - (word in ')}]')
        follows_type = before.isidentifier() or before in '*,})'
        if depth == 0 and follows_type and word.isidentifier() and after in '(=[;,{':
            names.add(word)
    return {name for name in names if not name.isupper() and not name.startswith('__')} - {'struct', 'enum', 'union'}


def rename_c(source: str, number: int, header_words: Set[str]) -> str:
    """Renames each word that the headers do not have too, which covers what macros and enumerations declare."""
    declared = c_declared(source) | set(re.findall(r'^#define (\w+)', source, re.MULTILINE))

    def is_own(token: str) -> bool:
        return token in declared or token.isidentifier() and token not in header_words and not token.startswith('_')

    return ''.join(f'c{number}_{token}' if is_own(token) else token for token in C_TOKEN.findall(source))
