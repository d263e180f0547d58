"""Turns a syntax tree into source files, with few parentheses so that a failure is easy to read."""
from collections.abc import Sequence
from enum import IntEnum, auto

from gradual_types import CELLS, UNIT, UNKNOWN, Head, Type
from library import ADAPTED_NAMES, LIBRARY_TYPES, file_of
from shadowing import mentioned, with_shadowing
from syntax import Kind, Term, exported_names

ROOT_FILE = 'main.gtfl'
LINE_WIDTH = 110


class Level(IntEnum):
    """How tightly a form holds together."""
    OPEN = auto()
    STATEMENT = auto()
    ASCRIPTION = auto()
    OR = auto()
    AND = auto()
    COMPARISON = auto()
    SUM = auto()
    PRODUCT = auto()
    UNARY = auto()
    APPLICATION = auto()
    ARGUMENT = auto()
    ATOM = auto()


# The levels of the whole, the left operand and the right operand.
OPERATOR_LEVELS = {operator: levels for operators, levels in (
    ('||', (Level.OR, Level.AND, Level.OR)),
    ('&&', (Level.AND, Level.COMPARISON, Level.AND)),
    ('= == != < <= > >=', (Level.COMPARISON, Level.SUM, Level.SUM)),
    ('+ - +. -. ++', (Level.SUM, Level.SUM, Level.PRODUCT)),
    ('* / % *. /.', (Level.PRODUCT, Level.PRODUCT, Level.UNARY)),
) for operator in operators.split()}


def lines(pieces: Sequence[str], indentation: str = '  ') -> str:
    """The pieces on one line if they fit, or else on one each."""
    flat = ' '.join(pieces)
    if len(flat) <= LINE_WIDTH and '\n' not in flat:
        return flat
    return pieces[0] + ''.join('\n' + piece for piece in pieces[1:]).replace('\n', '\n' + indentation)


class Printer:
    def __init__(self) -> None:
        self.qualified: dict[str, str] = {}
        self.aliases: dict[Type, str] = {}

    def name(self, text: str) -> str:
        return self.qualified.get(text, text)

    def type(self, shown: Type) -> str:
        if shown in self.aliases:
            return self.name(self.aliases[shown])
        match shown.head:
            case Head.FUNCTION:
                domain, codomain = shown.parts
                left = self.type(domain) if domain.head in CELLS else self.type_atom(domain)
                return f'{left} -> {self.type(codomain)}'
            case Head.RECORD:
                fields = [f'{label}: {self.type(part)}' for label, part in shown.fields.items()]
                return f'[{", ".join(fields + ["?"] * shown.is_row)}]'
            case Head.ARRAY | Head.REF:
                return f'{shown.head.name.capitalize()} {self.type_atom(shown.parts[0])}'
        return self.name(shown.name) or '?'

    def type_atom(self, shown: Type) -> str:
        return f'({self.type(shown)})' if shown.parts and shown.head is not Head.RECORD else self.type(shown)

    def parameter(self, term: Term) -> str:
        if term.type is None or term.type is UNKNOWN:
            return term.text
        return '()' if (term.text, term.type) == ('_', UNIT) else f'({term.text}: {self.type(term.type)})'

    def binding(self, keyword: str, term: Term) -> str:
        head = ' '.join([keyword, term.text, *map(self.parameter, term.parts[:-1])])
        result = f' : {self.type(term.type)}' if term.type else ''
        return lines([f'{head}{result} =', self.expression(term.parts[-1])])

    def data(self, keyword: str, term: Term) -> str:
        constructors = [' '.join([case.text, *(self.type_atom(field.type or UNKNOWN) for field in case.parts)])
                        for case in term.parts]
        return f'{keyword} {term.text} = {" | ".join(constructors)}'

    def declaration(self, term: Term) -> str:
        if term.kind is Kind.LET:
            return self.binding('let', term)
        if term.kind is Kind.ALIAS:
            text = f'type {term.text} = {self.type(term.type or UNKNOWN)}'
            self.aliases[term.type or UNKNOWN] = term.text
            return text
        keyword, member = ('let rec', self.binding) if term.kind is Kind.LET_REC else ('data', self.data)
        return '\n'.join(member('and' if i else keyword, part) for i, part in enumerate(term.parts))

    def range(self, term: Term) -> str:
        index, first, last, _ = term.parts
        return f'for {index.text} = {self.expression(first)} {term.text} {self.expression(last)}'

    def arm(self, term: Term) -> str:
        pattern = ' '.join([self.name(term.text), *(field.text for field in term.parts[:-1])])
        return lines([f'| {pattern} =>', self.expression(term.parts[-1])])

    def function(self, term: Term) -> str:
        *parameters, body = term.parts
        # The name picks the spelling, which then stays the same while a program shrinks.
        if len(parameters) == 1 and parameters[0].text.endswith('0'):
            return lines([f'λ{self.parameter(parameters[0])}.', self.expression(body)])
        return lines([f'fun {" ".join(map(self.parameter, parameters))} =>', self.expression(body)])

    def expression(self, term: Term, context: Level = Level.OPEN) -> str:
        if term.kind is Kind.NAME:
            if term.text in ADAPTED_NAMES:
                return f'({self.name(term.text)} :: {self.type(LIBRARY_TYPES[term.text])})'
            return self.name(term.text)
        level, text = self.form(term)
        return text if level >= context else f'({text})'

    def form(self, term: Term) -> tuple[Level, str]:
        parts, show = term.parts, self.expression
        match term.kind:
            case Kind.LITERAL:
                return Level.UNARY if term.text[0] == '-' else Level.ATOM, term.text
            case Kind.APPLY:
                return Level.APPLICATION, f'{show(parts[0], Level.APPLICATION)} {show(parts[1], Level.ARGUMENT)}'
            case Kind.ASCRIBE:
                return Level.ASCRIPTION, f'{show(parts[0], Level.ASCRIPTION)} :: {self.type(term.type or UNKNOWN)}'
            case Kind.FIELD:
                return Level.ATOM, f'{term.text} = {show(parts[0])}'
            case Kind.RECORD:
                return Level.ATOM, f'[{", ".join(map(show, parts))}]'
            case Kind.PROJECT:
                return Level.ATOM, f'{show(parts[0], Level.ATOM)}.{term.text}'
            case Kind.BINARY:
                whole, left, right = OPERATOR_LEVELS[term.text]
                return whole, f'{show(parts[0], left)} {term.text} {show(parts[1], right)}'
            case Kind.FUN:
                return Level.OPEN, self.function(term)
            case Kind.BLOCK:
                steps = [f'{show(part, Level.STATEMENT)};' if part.is_expression else f'{self.declaration(part)} in'
                         for part in parts[:-1]]
                return Level.OPEN, lines([*steps, show(parts[-1])], '')
            case Kind.IF:
                otherwise = [f'else {show(part, Level.STATEMENT)}' for part in parts[2:]]
                test = show(parts[0], Level.STATEMENT)
                return Level.STATEMENT, lines([f'if {test} then {show(parts[1], Level.ASCRIPTION)}', *otherwise], '')
            case Kind.NEGATE:
                return Level.UNARY, f'{term.text} {show(parts[0], Level.APPLICATION)}'
            case Kind.WHILE:
                return Level.UNARY, lines([f'while {show(parts[0], Level.STATEMENT)} do', f'{show(parts[1])} done'])
            case Kind.FOR:
                return Level.UNARY, lines([f'{self.range(term)} do', f'{show(parts[3])} done'])
            case Kind.TABULATE:
                return Level.ATOM, f'[|{show(parts[3], Level.STATEMENT)} {self.range(term)}|]'
            case Kind.ARRAY:
                return Level.ATOM, f'[|{", ".join(map(show, parts))}|]'
            case Kind.MAKE_ARRAY | Kind.REF:
                return Level.UNARY, ' '.join([term.kind.name.lower(), *(show(part, Level.ARGUMENT) for part in parts)])
            case Kind.INDEX:
                return Level.ATOM, f'{show(parts[0], Level.ATOM)}.({show(parts[1])})'
            case Kind.DEREF:
                return Level.ARGUMENT, f'!{show(parts[0], Level.ARGUMENT)}'
            case Kind.ASSIGN:
                return Level.STATEMENT, f'{show(parts[0], Level.UNARY)} := {show(parts[1], Level.STATEMENT)}'
            case Kind.MATCH:
                return Level.UNARY, lines([f'match {show(parts[0])} with', *map(self.arm, parts[1:])], '') + ' end'
        raise ValueError(f'{term.kind.name} is not an expression')

    def library_imports(self, module: Term) -> list[str]:
        """The library's files share names, so one is imported without `as` only if it is alone."""
        names = [text for text in mentioned([module]) if file_of(text)]
        files = sorted(set(map(file_of, names)))
        is_alone = len(files) == 1
        self.qualified |= {text: text.partition('.')[2] if is_alone else text for text in names}
        return [f'import "{file}.gtfl"' + f' as {file}' * (not is_alone) for file in files]

    def item(self, term: Term, is_exported: bool) -> str:
        # Only an item's first token may be in column 1.
        if term.is_expression:
            return self.expression(term, Level.STATEMENT).replace('\n', '\n  ')
        return 'export ' * is_exported + self.declaration(term)


def source_files(program: Term) -> dict[str, str]:
    """Each file's text by its name. A module imports all those before it."""
    printer, files, imports = Printer(), {}, list[str]()
    for number, module in enumerate(with_shadowing(program).parts, 1):
        is_root = number == len(program.parts)
        path = ROOT_FILE if is_root else f'module{number}.gtfl'
        head = imports + printer.library_imports(module)
        files[path] = ''.join(f'{line}\n' for line in head + [printer.item(i, not is_root) for i in module.parts])
        imports.append(f'import "{path}"' + (module.text and f' as {module.text}'))
        if module.text:
            printer.qualified |= {name: f'{module.text}.{name}' for name in exported_names(module)}
    return files


def listing(program: Term) -> str:
    """All of a program as one text, for people."""
    files = source_files(program)
    text = ''.join(f'// {path}\n' * (len(files) > 1) + source for path, source in files.items())
    return text + (program.text and f'// standard input: {program.text!r}\n')
