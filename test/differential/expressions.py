"""Generates an expression of a given intended type.

Programs terminate because recursion spends fuel, loops count, and a function that is written to a cell can call
nothing that existed before it. They fail only through the forms in `gamble` and `bind_unused`.
"""
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import reduce
from random import Random
from typing import TypeVar

from gradual_types import (BASE_TYPES, BOOL, CELLS, FLOAT, INT, STRING, UNIT, UNKNOWN, Head, Type, array_of, arrow,
                           record, replace_names, subtype_join)
from intent import (FUEL, PLAIN_VARIABLES, REFINEMENTS, SPOILED, TOP, TYPE_VARIABLES, Route, Use, is_closed, routes,
                    routes_to)
from library import COLLECTIONS, FUNCTIONS, file_of
from literals import EXTREME_INTEGERS, integer, random_literal
from loosening import loosen_type
from predefined import EXIT_ARGUMENTS, READERS, TOTAL
from scope import DeadEnd, Scope, Typed, Variable
from shadowing import SHADOWS
from swarm import Swarm
from syntax import (WILDCARD, Kind, Term, apply, ascribe, binary, block, call, field, literal, name, node, parameter,
                    project, string, tupled)
from type_pool import RARE_LABELS, TypePool

COST_LIMIT = 600
# Every program defines these. ONE is no constant, so a flow analysis must follow both branches of a test on it.
ONE, MIXED_CELL = name('one'), name('mixed')

Choice = TypeVar('Choice')
Form = Callable[[Type, Scope, int], Typed | None]
Branch = Callable[[Scope], Typed]
# Puts one or more branches in tail position.
Brancher = Callable[[Type, Scope, Branch], Typed]


def weighted(*options: tuple[int, Choice]) -> list[Choice]:
    return [option for weight, option in options for _ in range(weight)]


class ExpressionGenerator(ABC):
    """Its methods take a goal, a scope and the depth to which they may nest, and give a term of a subtype."""

    def __init__(self, random: Random, swarm: Swarm, reads_input: bool) -> None:
        self.random, self.swarm, self.pool = random, swarm, TypePool(random, swarm)
        self.name_count = self.cost = 0
        self.risk = 0.0
        self.predefined = [Variable(name(text), intended) for text, intended in TOTAL + READERS * 3 * reads_input]
        self.library = [Variable(name(text), intended, 30, tuple(v for v in TYPE_VARIABLES if v.name in intended.names))
                        for text, intended in FUNCTIONS if self.imports(file_of(text))]
        self.branchers: list[Brancher] = []
        self.forms: list[Form] = weighted((36, self.use_variable), (26, self.introduce))
        self.forms += swarm.weighted(
            (7, self.conditional), (4, self.match), (7, self.block), (8, self.use_generic), (4, self.use_predefined),
            (2, self.apply_lambda), (7, self.cast_around), (2, self.mix_and_recover), (4, self.use_library))

    def imports(self, file: str) -> bool:
        # Library code takes long to compile, so most programs go without.
        return self.swarm.emphasis('library') > 1 and self.swarm.has(f'{file}.gtfl')

    @abstractmethod
    def statement(self, scope: Scope, depth: int) -> tuple[list[Term], Scope]:
        """Declarations and expressions for a block, and the scope after them."""

    @abstractmethod
    def recursive_value(self, goal: Type, scope: Scope, depth: int) -> Term:
        """A value of a `type rec`."""

    @abstractmethod
    def perhaps_raising(self, value: Typed, scope: Scope) -> Typed:
        """The value, unless it raises what a handler in scope takes."""

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def choose(self, options: Sequence[Choice]) -> Choice:
        return options[int(self.random.random() * len(options))]

    def choose_recent(self, options: Sequence[Choice]) -> Choice:
        return options[-1 - int(self.random.random() ** 2.5 * len(options))]

    def fresh_name(self, prefix: str) -> str:
        self.name_count += 1
        shadows = prefix.islower() and self.chance(0.15 * self.swarm.emphasis('shadowing'))
        return f'{prefix}{self.name_count}' + SHADOWS * shadows

    def fresh_variable(self, prefix: str, intended: Type) -> Variable:
        return Variable(name(self.fresh_name(prefix)), intended, 20 * self.pool.holds_function(intended))

    def generate(self, goal: Type, scope: Scope, depth: int) -> Typed:
        self.cost += scope.repeats
        if goal is SPOILED:
            return Typed(ascribe(self.below(TOP, scope, 0), UNKNOWN), goal)
        if self.risk and goal is not FUEL and self.chance(self.risk):
            return Typed(self.gamble(goal, scope, depth), goal)
        form = self.choose(self.forms) if depth > 0 else self.use_variable if self.chance(0.7) else self.introduce
        return form(goal, scope, depth) or self.introduce(goal, scope, depth)

    def below(self, goal: Type, scope: Scope, depth: int) -> Term:
        """For a place that is checked against the goal."""
        return self.generate(goal, scope, depth).term

    def exactly(self, goal: Type, scope: Scope, depth: int) -> Term:
        term, found = self.generate(goal, scope, depth)
        return term if found is goal else ascribe(term, goal)

    # Using what is in scope

    def affordable(self, variables: Sequence[Variable], scope: Scope) -> list[Variable]:
        limit = COST_LIMIT // scope.repeats
        return [variable for variable in variables if variable.cost <= limit]

    def index(self, scope: Scope, depth: int) -> Term:
        """Arrays have at least two elements."""
        if self.chance(self.risk / 2):
            return self.below(INT, scope, 0)
        if self.chance(0.25):
            return call('bit_and', self.below(INT, scope, min(depth, 0)), integer(1))
        return integer(self.choose((0, 1)))

    def follow(self, start: Variable, route: Route, scope: Scope, depth: int) -> Typed:
        term = start.term
        self.cost += start.cost * scope.repeats
        argument = self.exactly if start.is_inferred else self.below
        for use, subject, label in route.steps:
            if self.chance(0.04):
                term = self.detour(term, subject)
            if use is Use.APPLY:
                term = self.applied(term, argument(subject.parts[0], scope, depth - 1))
            elif use is Use.PROJECT:
                term = self.tuple_part(term, subject, label) if subject.is_tuple else project(term, label)
            elif use is Use.INDEX:
                term = node(Kind.INDEX, term, self.index(scope, depth - 1))
            else:
                term = node(Kind.DEREF, term)
        # What is expected of a function could choose other type arguments than were intended.
        is_pinned = start.is_inferred and route.result.has_function
        return Typed(ascribe(term, route.result) if is_pinned else term, route.result)

    def applied(self, function: Term, argument: Term) -> Term:
        is_piped = self.chance(0.08 * self.swarm.emphasis('pipes'))
        return binary(argument, '|>', function) if is_piped else apply(function, argument)

    def tuple_part(self, subject: Term, intended: Type, label: str) -> Term:
        part = self.fresh_name('t')
        pattern = tupled(Kind.FIELDS, *(parameter(part) if each == label else WILDCARD for each in intended.labels))
        return block(node(Kind.UNPACK, pattern, subject), name(part))

    def use_one_of(self, variables: Sequence[Variable], goal: Type, scope: Scope, depth: int,
                   may_call: bool) -> Typed | None:
        limit = COST_LIMIT // scope.repeats
        fitting = [each for each in variables if routes_to(each.type, goal, may_call) and each.cost <= limit]
        if not fitting:
            return None
        variable = self.choose_recent(fitting)
        return self.follow(variable, self.choose(routes_to(variable.type, goal, may_call)), scope, depth)

    def use_variable(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        return self.use_one_of(scope.variables, goal, scope, depth, depth > 0)

    def use_predefined(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        return self.use_one_of(self.random.sample(self.predefined, 16), goal, scope, depth, True)

    def instantiate(self, function: Variable, scope: Scope, wanted: Type | None = None) -> Variable:
        arguments = {}
        for generic in function.generics:
            argument = wanted if wanted and self.chance(0.7) else self.pool.pick(scope.type_variables)
            is_barred = generic in PLAIN_VARIABLES and self.pool.holds_function(argument)
            arguments[generic.name] = self.pool.pick_plain() if is_barred else argument
        return function._replace(type=replace_names(function.type, arguments), generics=())

    def use_generic(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        if not scope.generic_functions:
            return None
        instance = self.instantiate(self.choose(scope.generic_functions), scope, goal)
        return self.use_one_of([instance], goal, scope, depth, True)

    def use_library(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        functions = self.random.sample(self.library, min(len(self.library), 8))
        return self.use_one_of([self.instantiate(each, scope, goal) for each in functions], goal, scope, depth, True)

    def use_anything(self, scope: Scope, depth: int) -> Typed:
        variable = self.choose_recent(self.affordable(scope.variables, scope) or self.predefined)
        return self.follow(variable, self.choose(routes(variable.type)), scope, depth)

    # Making values

    def introduce(self, goal: Type, scope: Scope, depth: int) -> Typed:
        match goal.head:
            case Head.RECORD:
                return self.record(goal, scope, depth)
            case Head.FUNCTION:
                is_predefined = self.chance(0.15)
                found = self.use_one_of(self.predefined, goal, scope, depth, depth > 0) if is_predefined else None
                return found or self.function(goal, scope, depth)
            case Head.ARRAY | Head.REF:
                return Typed(self.cells(goal, scope, depth), goal)
        if goal is TOP:
            return self.generate(self.pool.pick() if depth >= 0 else self.choose(BASE_TYPES), scope, depth - 1)
        if goal.name in self.pool.constructors:
            return Typed(self.constructed(goal, scope, depth), goal)
        if goal.name in self.pool.recursive_bodies:
            return Typed(self.recursive_value(goal, scope, depth), goal)
        if goal in COLLECTIONS:
            return (self.use_library(goal, scope, depth) if depth > 0 else None) or Typed(COLLECTIONS[goal][1], goal)
        if goal in TYPE_VARIABLES:
            found = self.use_one_of(scope.variables, goal, scope, depth, False)
            found = found or (self.use_one_of(scope.variables, goal, scope, depth, True) if depth > -5 else None)
            if not found:
                raise DeadEnd
            return found
        if depth > 0 and goal in BASE_TYPES and self.chance(0.8):
            return Typed(self.operation(goal, scope, depth - 1), goal)
        return Typed(random_literal(self.random, goal), goal)

    def constructed(self, goal: Type, scope: Scope, depth: int) -> Term:
        cases = list(self.pool.cases(goal).items())
        tag, fields = self.choose(cases) if depth >= 0 else cases[0]
        if not goal.parts:
            return call(tag, *(self.below(each, scope, depth - 1) for each in fields))
        # Type arguments are inferred from the fields, and are invariant.
        constructor = self.detour(name(tag), arrow(*fields, goal)) if self.chance(0.1) else name(tag)
        return apply(constructor, *(self.exactly(each, scope, depth - 1) for each in fields))

    def constant(self) -> Typed:
        """A literal or a constructor without fields, which a compiler may put in place of a name for it."""
        tags = [Typed(name(tag), data) for data in self.pool.data_types
                for tag, fields in self.pool.cases(data).items() if not fields]
        base = self.choose(BASE_TYPES)
        return self.choose(tags) if tags and self.chance(0.6) else Typed(random_literal(self.random, base), base)

    def record(self, goal: Type, scope: Scope, depth: int) -> Typed:
        if goal.is_tuple:
            parts = [self.generate(each, scope, depth - 1) for each in goal.parts]
            return Typed(tupled(Kind.RECORD, *(part.term for part in parts)), goal.with_parts(p.type for p in parts))
        wanted = list(goal.fields.items())
        while self.chance(0.3):
            label = self.choose(self.pool.labels if self.chance(0.8) else RARE_LABELS)
            if label not in dict(wanted):
                wanted.append((label, self.pool.part() if depth > 0 else self.choose(BASE_TYPES)))
        if self.chance(0.4):
            self.random.shuffle(wanted)
        fields = {label: self.generate(each, scope, depth - 1) for label, each in wanted}
        types = {label: value.type for label, value in fields.items()}
        if 'z' not in fields and self.chance(0.04):
            fields['z'] = self.generate(SPOILED, scope, 0)
        term = node(Kind.RECORD, *(field(label, value.term) for label, value in fields.items()))
        if 'z' not in fields:
            return Typed(term, record(types))
        spoiled = record(types | {'z': SPOILED})
        return Typed(ascribe(term, record(types | {'z': self.pool.part()}), spoiled), spoiled)

    def function(self, goal: Type, scope: Scope, depth: int) -> Typed:
        """Functions of one type differ in arity, so that a call may be partial, exact or too long."""
        variables: list[Variable] = []
        while goal.head is Head.FUNCTION and (not variables or self.chance(0.8)):
            domain, goal = goal.parts
            variables.append(self.fresh_variable('p', self.pool.supertype(domain) if self.chance(0.15) else domain))
        inner = scope.bind(*variables)
        body = self.block(goal, inner, depth) if depth > 0 and self.chance(0.3) else None
        body = body or self.generate(goal, inner, depth - 1 if depth != 1 else self.choose((0, 1)))
        parameters = [parameter('_' if each.type is UNIT and self.is_unused(each, body.term) else each.term.text,
                                each.type) for each in variables]
        return Typed(node(Kind.FUN, *parameters, body.term), arrow(*(each.type for each in variables), body.type))

    def is_unused(self, variable: Variable, within: Term) -> bool:
        return within is not variable.term and all(self.is_unused(variable, part) for part in within.parts)

    def number(self, value: int) -> Term:
        return binary(integer(value - 1), '+', ONE) if self.chance(0.2) else integer(value)

    def counted(self, kind: Kind, times: int, body: Callable[[Scope], Term], scope: Scope) -> Term:
        index, first = self.fresh_variable('i', INT), self.choose((0, 0, 1, -2))
        direction, last = self.choose((('to', first + times - 1),) * 2 + (('downto', first - times + 1),))
        inner = scope.bind(index).repeated(max(times, 1))
        return Term(kind, (parameter(index.term.text), self.number(first), self.number(last), body(inner)), direction)

    def cells(self, goal: Type, scope: Scope, depth: int) -> Term:
        is_ascribed = self.chance(0.4)

        def element(inner: Scope) -> Term:
            return (self.below if is_ascribed else self.exactly)(goal.parts[0], inner, depth - 1)

        length, roll = self.choose((2, 2, 3)), self.random.random()
        if goal.head is Head.REF:
            term = node(Kind.REF, element(scope))
        elif roll < 0.04 and goal.parts[0] in (*BASE_TYPES, TOP):
            bases = BASE_TYPES if goal.parts[0] is TOP else goal.parts
            term = node(Kind.ARRAY, *(random_literal(self.random, self.choose(bases)) for _ in range(33)))
            is_ascribed = is_ascribed or goal.parts[0] is TOP
        elif roll < 0.25:
            length = 70 if goal.parts[0] in BASE_TYPES and self.chance(0.1) else length
            term = node(Kind.MAKE_ARRAY, self.number(length), element(scope))
        elif roll < 0.5:
            term = self.counted(Kind.TABULATE, length, element, scope)
        elif is_ascribed:
            term = node(Kind.ARRAY, *(element(scope) for _ in range(length)))
        else:
            elements, joined = self.join([self.generate(goal.parts[0], scope, depth - 1) for _ in range(length)],
                                         goal.parts[0])
            term, is_ascribed = node(Kind.ARRAY, *elements), joined is not goal.parts[0]
        return ascribe(term, goal) if is_ascribed else term

    def operation(self, goal: Type, scope: Scope, depth: int) -> Term:
        def operand() -> Term:
            return self.below(goal, scope, depth)

        if goal is UNIT:
            return self.printing(self.use_anything(scope, depth))
        if goal is BOOL:
            if self.chance(0.3):
                return binary(operand(), self.choose(('&&', '||')), operand())
            return self.comparison(scope, depth)
        if goal is STRING:
            # With one long operand at most, a loop cannot double a string.
            pieces = [operand(), random_literal(self.random, STRING)]
            self.random.shuffle(pieces)
            return call('concat', node(Kind.ARRAY, *pieces)) if self.chance(0.2) else binary(pieces[0], '++', pieces[1])
        if self.chance(0.1):
            return Term(Kind.NEGATE, (operand(),), '-' if goal is INT else '-.')
        if goal is FLOAT:
            return binary(operand(), self.choose(('+.', '-.', '*.', '/.')), operand())
        operator = self.choose('+++--**/%')
        if operator in '/%':
            odd = call('bit_or', operand(), integer(1)) if self.chance(0.3) else None
            return binary(operand(), operator, odd or integer(self.choose((1, 2, 3, 7, 8, -1, -4))))
        term = binary(operand(), operator, operand())
        return binary(term, '%', integer(1009)) if operator == '*' else term

    def comparison(self, scope: Scope, depth: int) -> Term:
        base = self.choose((INT, INT, INT, INT, FLOAT, FLOAT, STRING, STRING, BOOL, UNIT))
        operator = self.choose(('=', '==', '!=') + ('<', '<=', '>', '>=') * (2 if base not in (BOOL, UNIT) else 0))
        left, right = (self.below(base, scope, depth) for _ in range(2))
        if self.chance(0.25):
            left, right = (self.mixed(x, scope) if self.chance(0.3) else ascribe(x, TOP) for x in (left, right))
        return binary(left, operator, right)

    def printing(self, value: Typed) -> Term:
        term, roll = value.term, self.random.random()
        if value.type is array_of(STRING) and roll < 0.5:
            return call('println', call('concat', term))
        if value.type.head in CELLS and TOP.name in value.type.names and self.chance(0.3):
            term = ascribe(term, value.type, self.pool.narrowed(value.type))
        if roll < 0.06:
            return block(call('print', term), call('print', string(r'\n')))
        return call('println', call('show', term) if roll < 0.12 else term)

    # Control

    def join(self, branches: list[Typed], goal: Type) -> tuple[list[Term], Type]:
        def join_in_order(types: Sequence[Type | None]) -> Type | None:
            return reduce(lambda a, b: a and b and subtype_join(a, b), types)

        # An `if` joins from the right and a `match` may join from the left, and only one of these may be defined.
        types = [branch.type for branch in branches]
        joined = join_in_order(types) and join_in_order(types[::-1])
        if joined:
            return [branch.term for branch in branches], joined
        return [term if found is goal else ascribe(term, goal) for term, found in branches], goal

    def branch_on_test(self, goal: Type, scope: Scope, depth: int, branch: Branch) -> Typed:
        test = self.below(BOOL, scope, depth - 1) if self.chance(0.5) else self.comparison(scope, 0)
        branches, joined = self.join([branch(scope), branch(scope)], goal)
        return Typed(node(Kind.IF, test, *branches), joined)

    def branch_on_data(self, goal: Type, scope: Scope, subject: Typed, branch: Branch, arm_limit: int) -> Typed:
        cases = list(self.pool.cases(subject.type).items())
        self.random.shuffle(cases)
        patterns = [(tag, [self.fresh_variable('m', each) for each in fields]) for tag, fields in cases[:arm_limit]]
        if len(patterns) < len(cases):
            patterns.append(('_', []))
        bodies, joined = self.join([branch(scope.bind(*variables)) for _, variables in patterns], goal)
        arms = [Term(Kind.ARM, (*(parameter(each.term.text) for each in variables), body), tag)
                for (tag, variables), body in zip(patterns, bodies)]
        return Typed(node(Kind.MATCH, subject.term, *arms), joined)

    def conditional(self, goal: Type, scope: Scope, depth: int) -> Typed:
        return self.branch_on_test(goal, scope, depth, lambda inner: self.generate(goal, inner, depth - 1))

    def data_subject(self, scope: Scope, depth: int) -> Typed:
        data = self.choose(self.pool.data_types)
        return self.use_variable(data, scope, depth) or self.generate(data, scope, depth)

    def match(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        if not self.pool.data_types:
            return None
        return self.branch_on_data(goal, scope, self.data_subject(scope, depth - 1),
                                   lambda inner: self.generate(goal, inner, depth - 1), self.choose((1, 2, 3)))

    def block(self, goal: Type, scope: Scope, depth: int) -> Typed:
        steps, scope = self.statement(scope, depth - 1)
        term, found = self.generate(goal, scope, depth - 1)
        return Typed(block(*steps, *(term.parts if term.kind is Kind.BLOCK else (term,))), found)

    def apply_lambda(self, goal: Type, scope: Scope, depth: int) -> Typed:
        domain = self.pool.pick(scope.type_variables)
        function = self.function(arrow(domain, goal), scope, depth - 1)
        return Typed(apply(function.term, self.below(domain, scope, depth - 1)), function.type.parts[1])

    # Casts

    def detour(self, term: Term, intended: Type) -> Term:
        """Casts to less precise types, and perhaps back."""
        for _ in range(self.choose((1, 1, 2))):
            term = ascribe(term, loosen_type(intended, self.random, self.choose((0.3, 0.6, 1.0))))
        return ascribe(term, intended) if self.chance(0.5) else term

    def cast_around(self, goal: Type, scope: Scope, depth: int) -> Typed:
        term, found = self.generate(goal, scope, depth - 1)
        if self.chance(0.5):
            return Typed(self.detour(term, found), found)
        return Typed(self.detour(ascribe(term, goal), goal), goal)

    def mixed(self, term: Term, scope: Scope) -> Term:
        """The same value at `?`, after it has met others."""
        roll = self.random.random()
        if roll < 0.25:
            return block(node(Kind.ASSIGN, MIXED_CELL, term), node(Kind.DEREF, MIXED_CELL))
        other = self.below(TOP, scope, 0)
        if roll < 0.5:
            return node(Kind.INDEX, ascribe(node(Kind.ARRAY, other, term), array_of(TOP)), ONE)
        return node(Kind.IF, binary(ONE, '>', integer(0)), ascribe(term, TOP), ascribe(other, TOP))

    def mix_and_recover(self, goal: Type, scope: Scope, depth: int) -> Typed:
        term, found = self.generate(goal, scope, depth - 1)
        term = self.mixed(term, scope)
        return Typed(ascribe(term, found) if self.chance(0.6) else term, found)

    def without_functions(self, scope: Scope) -> Scope:
        return scope.keeping(lambda intended: not self.pool.holds_function(intended))

    def doubtful_cast(self, term: Term, intended: Type) -> Term:
        """Casts that may fail at once, on some later use, or never."""
        through = self.choose((self.pool.altered, self.pool.altered, self.pool.narrowed, self.pool.supertype))(intended)
        return ascribe(term, UNKNOWN, loosen_type(through, self.random, 0.2), UNKNOWN)

    def gamble(self, goal: Type, scope: Scope, depth: int) -> Term:
        """A term that may well fail."""
        roll = self.random.random()
        if roll < 0.02:
            return call('fail', string('stop')) if roll < 0.01 else call('exit', integer(self.choose(EXIT_ARGUMENTS)))
        if goal in REFINEMENTS:
            return self.below(REFINEMENTS[goal], scope, depth - 1)
        if goal is INT and roll < 0.3:
            extreme = literal(self.choose(EXTREME_INTEGERS), INT)
            operands = self.random.sample([extreme, self.below(INT, scope, depth - 1)], 2)
            return binary(operands[0], self.choose('+-*/%'), operands[1])
        if goal is BOOL and roll < 0.4:
            return binary(self.exactly(TOP, scope, 0), self.choose(('=', '<', '!=')), self.exactly(TOP, scope, 0))
        if roll < 0.6 and is_closed(goal):
            return ascribe(self.below(self.pool.altered(goal), self.without_functions(scope), depth - 1), UNKNOWN)
        return self.doubtful_cast(self.below(goal, scope, depth - 1), goal)
