"""Turns a syntax tree into source files, with few parentheses so that a failure is easy to read."""
import re
from collections.abc import Sequence
from enum import IntEnum, auto

from gradual_types import CELLS, POSITION, TYPE_PARAMETERS, UNIT, UNKNOWN, Head, Type
from library import ADAPTED_NAMES, LIBRARY_TYPES, file_of, import_path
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
    PIPE = auto()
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
    ('= == != < <= > >=', (Level.COMPARISON, Level.PIPE, Level.PIPE)),
    ('|>', (Level.PIPE, Level.PIPE, Level.SUM)),
    ('+ - +. -. ++', (Level.SUM, Level.SUM, Level.PRODUCT)),
    ('* / % *. /.', (Level.PRODUCT, Level.PRODUCT, Level.UNARY)),
) for operator in operators.split()}


def lines(pieces: Sequence[str], indentation: str = '  ') -> str:
    """The pieces on one line if they fit, or else on one each."""
    flat = ' '.join(pieces)
    if len(flat) <= LINE_WIDTH and '\n' not in flat:
        return flat
    return pieces[0] + ''.join('\n' + piece for piece in pieces[1:]).replace('\n', '\n' + indentation)


def label(text: str) -> str:
    return text if re.fullmatch('[a-z]+', text) else f'"{text}"'


def is_tuple(term: Term) -> bool:
    return any(part.text.startswith(POSITION) for part in term.parts)


class Printer:
    def __init__(self) -> None:
        self.qualified: dict[str, str] = {}
        self.aliases: dict[Type, str] = {}
        self.recursive_group: set[str] = set()

    def name(self, text: str) -> str:
        return self.qualified.get(text, text)

    def type(self, shown: Type) -> str:
        if shown.name in self.recursive_group:
            # Even when loosened, a type may recur only at its own parameters.
            shown = shown.with_parts(TYPE_PARAMETERS[:len(shown.parts)])
        if shown in self.aliases:
            return self.name(self.aliases[shown])
        match shown.head:
            case Head.FUNCTION:
                domain, codomain = shown.parts
                left = self.type(domain) if domain.head in CELLS else self.type_atom(domain)
                return f'{left} -> {self.type(codomain)}'
            case Head.RECORD if shown.is_tuple:
                return f'({", ".join(map(self.type, shown.parts))})'
            case Head.RECORD:
                fields = [f'{label(text)}: {self.type(part)}' for text, part in shown.fields.items()]
                return f'[{", ".join(fields + ["?"] * shown.is_row)}]'
            case Head.ARRAY | Head.REF:
                return f'{shown.head.name.capitalize()} {self.type_atom(shown.parts[0])}'
        return ' '.join([self.name(shown.name) or '?', *map(self.type_atom, shown.parts)])

    def type_atom(self, shown: Type) -> str:
        return f'({self.type(shown)})' if shown.parts and shown.head is not Head.RECORD else self.type(shown)

    def pattern(self, term: Term) -> str:
        match term.kind:
            case Kind.PARAMETER:
                return f'{term.text}: {self.type(term.type)}' if term.type else term.text
            case Kind.CASE:
                return ' '.join([self.name(term.text), *map(self.pattern_atom, term.parts)])
            case Kind.FIELDS if is_tuple(term):
                return f'({", ".join(self.pattern(part.parts[0]) for part in term.parts)})'
            case Kind.FIELDS:
                return f'[{", ".join(map(self.pattern, term.parts))}]'
            case Kind.FIELD:
                value = term.parts[0]
                binder = value.parts[0] if value.kind is Kind.TEST and not value.parts[0].type else value
                is_short = (binder.kind, binder.text) == (Kind.PARAMETER, term.text)
                return f'{label(term.text)} = ' * (not is_short) + self.pattern(value)
            case Kind.ELEMENTS:
                return f'[|{", ".join(map(self.pattern, term.parts))}|]'
            case Kind.TEST | Kind.ANNOTATED:
                return f'{self.pattern_atom(term.parts[0])}: {self.type(term.type or UNKNOWN)}'
            case Kind.AS:
                inner = self.pattern_atom if term.parts[0].kind is Kind.AS else self.pattern
                return f'{inner(term.parts[0])} as {term.parts[1].text}'
        return term.text

    def pattern_atom(self, term: Term) -> str:
        is_atom = term.kind in (Kind.FIELDS, Kind.ELEMENTS) or not (term.parts or term.type or term.text[0] == '-')
        return self.pattern(term) if is_atom else f'({self.pattern(term)})'

    def closed_pattern(self, term: Term) -> str:
        """For the places where a pattern must start with a bracket."""
        return self.pattern(term) if term.kind is Kind.FIELDS else f'({self.pattern(term)})'

    def parameter(self, term: Term) -> str:
        if term.kind is not Kind.PARAMETER:
            return self.closed_pattern(term)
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
        if term.kind is Kind.UNPACK:
            show = self.pattern if term.parts[0].kind is Kind.CASE else self.closed_pattern
            return lines([f'let {show(term.parts[0])} =', self.expression(term.parts[1])])
        if term.kind is Kind.TYPE_GROUP:
            self.recursive_group = {part.declared_name for part in term.parts}
            members = [f'{part.text} = {self.type(part.type or UNKNOWN)}' for part in term.parts]
            self.recursive_group = set()
            return 'type rec ' + '\nand '.join(members)
        if term.kind is Kind.ALIAS:
            text = f'type {term.text} = {self.type(term.type or UNKNOWN)}'
            self.aliases[term.type or UNKNOWN] = term.text
            return text
        keyword, member = ('let rec', self.binding) if term.kind is Kind.LET_REC else ('data', self.data)
        return '\n'.join(member('and' if i else keyword, part) for i, part in enumerate(term.parts))

    def range(self, term: Term) -> str:
        if term.kind in (Kind.FOR_IN, Kind.TABULATE_IN):
            return f'for {self.pattern(term.parts[0])} in {self.expression(term.parts[1])}'
        index, first, last, _ = term.parts
        return f'for {index.text} = {self.expression(first)} {term.text} {self.expression(last)}'

    def arm(self, term: Term) -> str:
        pattern = ' '.join([self.name(term.text), *(field.text for field in term.parts[:-1])])
        return lines([f'| {pattern} =>', self.expression(term.parts[-1])])

    def clause(self, term: Term) -> str:
        patterns = ' | '.join(self.pattern(part) for part in term.parts if part.is_pattern)
        guard = [f'if {self.expression(part.parts[0], Level.OR)}' for part in term.parts if part.kind is Kind.GUARD]
        return lines([' '.join(['|', *term.text.split(), patterns, *guard, '=>']), self.expression(term.parts[-1])])

    def interpolation(self, term: Term) -> str:
        pieces = (part.text if part.kind is Kind.TEXT else f'{{{self.expression(part)}}}' for part in term.parts)
        return re.sub(r'\n *', ' ', f'$"{"".join(pieces)}"')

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
                return Level.ATOM, f'{label(term.text)} = {show(parts[0])}'
            case Kind.RECORD if is_tuple(term):
                return Level.ATOM, f'({", ".join(show(part.parts[0]) for part in parts)})'
            case Kind.RECORD:
                return Level.ATOM, f'[{", ".join(map(show, parts))}]'
            case Kind.UPDATE:
                fields = ', '.join(map(show, parts[1:]))
                return Level.ATOM, f'[{show(parts[0], Level.APPLICATION)} {term.text} {fields}]'
            case Kind.INTERPOLATE:
                return Level.ATOM, self.interpolation(term)
            case Kind.PROJECT:
                return Level.ATOM, f'{show(parts[0], Level.ATOM)}.{label(term.text)}'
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
            case Kind.FOR | Kind.FOR_IN:
                return Level.UNARY, lines([f'{self.range(term)} do', f'{show(parts[-1])} done'])
            case Kind.TABULATE | Kind.TABULATE_IN:
                return Level.ATOM, f'[|{show(parts[-1], Level.STATEMENT)} {self.range(term)}|]'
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
            case Kind.MATCH | Kind.SELECT:
                arms = map(self.arm if term.kind is Kind.MATCH else self.clause, parts[1:])
                return Level.UNARY, lines([f'match {show(parts[0])} with', *arms], '') + ' end'
        raise ValueError(f'{term.kind.name} is not an expression')

    def library_imports(self, module: Term) -> list[str]:
        """The library's files share names, so one is imported without `as` only if it is alone."""
        names = [text for text in mentioned([module]) if file_of(text)]
        files = sorted(set(map(file_of, names)))
        is_alone = len(files) == 1
        self.qualified |= {text: text.partition('.')[2] if is_alone else text for text in names}
        return [f'import "{import_path(file)}"' + f' as {file}' * (not is_alone) for file in files]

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
