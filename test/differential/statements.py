"""Generates declarations and statements: bindings, generic and recursive functions, writes, loops and output."""
from collections.abc import Callable
from random import Random

from expressions import ExpressionGenerator, weighted
from gradual_types import BOOL, CELLS, INT, UNIT, Head, Type, array_of, arrow, record, ref_of
from intent import ANY_VARIABLES, FUEL, PLAIN_VARIABLES, TOP, is_closed, is_subtype, routes
from literals import integer
from loosening import loosen_type
from scope import Scope, Typed, Variable
from swarm import Swarm
from syntax import Kind, Term, apply, ascribe, binary, block, call, field, let, name, node, parameter

Statements = tuple[list[Term], Scope]
Statement = Callable[[Scope, int], Statements]


def generic_signatures(a: Type, b: Type, c: Type) -> list[Type]:
    return [
        arrow(a, a), arrow(a, b, a), arrow(BOOL, a, a, a), arrow(a, UNIT, a), arrow(arrow(a, b), a, b),
        arrow(arrow(a, a), a, a), arrow(arrow(b, c), arrow(a, b), a, c), arrow(arrow(a, b, c), b, a, c),
        arrow(a, b, record({'a': a, 'b': b})), arrow(record({'a': a}), a), arrow(a, array_of(a)), arrow(a, ref_of(a)),
        arrow(record({'a': a, 'b': b}), record({'a': b, 'b': a})), arrow(array_of(a), a), arrow(ref_of(a), a, a),
        arrow(arrow(a, b), array_of(a), array_of(b)), arrow(a, record({'a': arrow(UNIT, a), 'b': arrow(a, UNIT)})),
    ]


class StatementGenerator(ExpressionGenerator):
    def __init__(self, random: Random, swarm: Swarm, reads_input: bool) -> None:
        super().__init__(random, swarm, reads_input)
        self.statements: list[Statement] = weighted((8, self.print_something))
        self.statements += swarm.weighted(
            (7, self.bind_part), (4, self.bind_value), (3, self.bind_function), (8, self.write), (2, self.loop),
            (2, self.guarded), (1, self.recursive_group), (1, self.bind_generic), (1, self.bind_constant),
            (2, self.bind_unused))
        self.simple_statements: list[Statement] = [self.print_something]
        self.simple_statements += swarm.weighted((1, self.bind_part), (1, self.write))

    def statement(self, scope: Scope, depth: int) -> Statements:
        return self.choose(self.statements if depth > 0 else self.simple_statements)(scope, depth)

    def body(self, scope: Scope, depth: int) -> Term:
        """A block that runs for its effects."""
        steps, scope = self.statement(scope, depth)
        return block(*steps, self.printing(self.use_anything(scope, depth)))

    def observe(self, variable: Variable, scope: Scope, depth: int) -> Term:
        """Prints something that the variable leads to."""
        ends = [route for route in routes(variable.type) if route.result.head is not Head.FUNCTION]
        with_calls = [route for route in ends if route.has_call]
        route = self.choose(with_calls if with_calls and self.chance(0.7) else ends)
        return self.printing(self.follow(variable, route, scope, depth))

    def print_something(self, scope: Scope, depth: int) -> Statements:
        variable = self.choose_recent(self.affordable(scope.variables, scope) or self.predefined)
        return [self.observe(variable, scope, depth)], scope

    # Bindings

    def bind(self, prefix: str, scope: Scope, make: Callable[[], Typed], generics: tuple[Type, ...] = ()) -> Statements:
        cost_before = self.cost
        term, found = make()
        cost = (self.cost - cost_before) // scope.repeats * self.pool.holds_function(found)
        variable = Variable(name(self.fresh_name(prefix)), found, cost, generics)
        if term.kind is Kind.FUN and self.chance(0.8):
            result = found
            for _ in term.parts[1:]:
                result = result.parts[1]
            declaration = Term(Kind.LET, term.parts, variable.term.text, result if self.chance(0.6) else None)
        elif term.kind is Kind.ASCRIBE:
            declaration = let(variable.term.text, term.parts[0], term.type)
        else:
            declaration = let(variable.term.text, term, found if self.chance(0.25) else None)
        return [declaration], scope.bind(variable)

    def bind_part(self, scope: Scope, depth: int) -> Statements:
        """Names an alias, a part or a partial application."""
        def make() -> Typed:
            term, found = self.use_anything(scope, depth)
            wider = self.pool.supertype(found)
            return Typed(self.detour(ascribe(term, wider), wider), wider) if self.chance(0.3) else Typed(term, found)
        return self.bind('x', scope, make)

    def bind_value(self, scope: Scope, depth: int) -> Statements:
        goal = self.pool.pick(scope.type_variables)
        goal = self.pool.compound(scope.type_variables) if not goal.parts and self.chance(0.5) else goal
        if self.chance(0.5):
            return self.bind('x', scope, lambda: Typed(self.exactly(goal, scope, depth), goal))
        return self.bind('x', scope, lambda: self.generate(goal, scope, depth))

    def bind_constant(self, scope: Scope, depth: int) -> Statements:
        term, found = self.constant()
        return self.bind('x', scope, lambda: Typed(self.detour(term, found) if self.chance(0.7) else term, found))

    def bind_unused(self, scope: Scope, depth: int) -> Statements:
        """Only its effects keep it alive, and a cast that fails is one."""
        steps, scope = self.choose((self.bind_constant, self.bind_constant, self.bind_value, self.bind_part))(scope, 0)
        term, found = self.use_anything(scope, depth) if self.chance(0.3) else scope.variables[-1][:2]
        if self.chance(self.risk * 30):
            term, found = ascribe(term, TOP), self.pool.altered(found)
        value = ascribe(term, found)
        if self.chance(0.25):
            value = self.choose((node(Kind.REF, value), node(Kind.ARRAY, value), node(Kind.RECORD, field('a', value))))
        return [*steps, let(self.fresh_name('unused'), value)], scope

    def bind_function(self, scope: Scope, depth: int) -> Statements:
        goal = self.pool.pick(scope.type_variables)
        if goal.head is not Head.FUNCTION:
            goal = arrow(*(self.pool.pick(scope.type_variables) for _ in range(self.choose((1, 1, 2, 3)))), goal)
        return self.bind('f', scope, lambda: self.function(goal, scope, depth + 1))

    def bind_generic(self, scope: Scope, depth: int) -> Statements:
        # There is one set of type variables, so generic functions do not nest.
        if not all(is_closed(variable.type) for variable in scope.variables):
            return self.bind_function(scope, depth)
        variables = self.choose((ANY_VARIABLES, PLAIN_VARIABLES))
        if self.chance(0.6):
            goal = self.choose(generic_signatures(*variables))
        else:
            goal = arrow(variables[0], *(self.pool.pick(variables[:1]) for _ in range(self.choose((1, 2, 3)))))
        generics = tuple(each for each in variables if each.name in goal.names)
        inner = scope._replace(type_variables=generics)
        steps, scope = self.bind('g', scope, lambda: self.function(goal, inner, self.choose((0, depth))), generics)
        instances = [self.instantiate(scope.generic_functions[-1], scope) for _ in range(self.choose((2, 2, 3)))]
        return steps + [self.observe(instance, scope, 1) for instance in instances], scope

    # Effects

    def is_writable(self, cells: Type) -> bool:
        return cells.head in CELLS and (is_closed(cells) or not self.pool.holds_function(cells))

    def write(self, scope: Scope, depth: int) -> Statements:
        places = [(variable, route) for variable in self.affordable(scope.variables, scope)
                  for route in routes(variable.type) if self.is_writable(route.result)]
        if not places:
            return self.print_something(scope, depth)
        variable, route = self.choose_recent(places)
        target, cells = self.follow(variable, route, scope, depth)
        if self.chance(0.2):
            target = self.detour(target, cells)
        if cells.head is Head.ARRAY:
            target = node(Kind.INDEX, target, self.index(scope, depth))
        elif target.kind is Kind.INDEX:
            target = ascribe(target, cells)
        inner = self.without_functions(scope) if self.pool.holds_function(cells) else scope
        steps = [node(Kind.ASSIGN, target, self.below(cells.parts[0], inner, depth))]
        return steps + [self.observe(variable, scope, 0)] * self.chance(0.5), scope

    def guarded(self, scope: Scope, depth: int) -> Statements:
        return [node(Kind.IF, self.below(BOOL, scope, depth), self.body(scope, depth - 1))], scope

    def loop(self, scope: Scope, depth: int) -> Statements:
        times = self.choose((0, 1, 2, 2, 3, 3, 4))
        if self.chance(0.7):
            return [self.counted(Kind.FOR, times, lambda inner: self.body(inner, depth - 1), scope)], scope
        counter = name(self.fresh_name('count'))
        count = node(Kind.DEREF, counter)
        body = self.body(scope.bind(Variable(count, INT)).repeated(times + 1), depth - 1)
        advance = node(Kind.ASSIGN, counter, binary(count, '+', integer(1)))
        return [let(counter.text, node(Kind.REF, integer(0)), ref_of(INT)),
                node(Kind.WHILE, binary(count, '<', integer(times)), block(body, advance))], scope

    def crowd(self, scope: Scope, depth: int) -> Statements:
        """Brings few or many different values to the same uses."""
        goal = self.choose((self.pool.record, self.pool.record, self.pool.function, self.pool.pick))()
        count = self.choose((2, 3, 4, 5, 6, 9, 18))
        if self.pool.data_types and self.chance(0.25):
            goal = self.choose(self.pool.data_types)
        members = [self.introduce(goal, scope, 1 if count < 5 else 0) for _ in range(count)]
        elements = [self.detour(*member) if self.chance(0.25) else member.term for member in members]
        array, index = name(self.fresh_name('crowd')), name(self.fresh_name('i'))
        member = self.fresh_variable('x', goal)
        inner = scope.bind(member).repeated(count)
        uses = [self.observe(member, inner, 1) for _ in range(self.choose((1, 2)))]
        if goal.name in self.pool.constructors:
            uses.append(self.branch_on_data(UNIT, inner, Typed(member.term, goal), self.describe_fields, 24).term)
        last = binary(call('length', array), '-', integer(1))
        body = block(let(member.term.text, node(Kind.INDEX, array, index)), *uses)
        return [let(array.text, node(Kind.ARRAY, *elements), array_of(goal)),
                Term(Kind.FOR, (parameter(index.text), integer(0), last, body), 'to')], scope

    def describe_fields(self, scope: Scope) -> Typed:
        newest = scope.variables[-1]
        is_field = newest.term.text.startswith('m')
        return Typed(self.observe(newest, scope, 0) if is_field else call('println', self.below(INT, Scope(), 0)), UNIT)

    def tagged_union(self, scope: Scope, depth: int) -> Statements:
        """A function whose result really is mixed, and callers that know what each argument gives."""
        function, tag = self.fresh_name('f'), name(self.fresh_name('p'))
        members = [self.generate(self.pool.pick(), scope, depth - 1) for _ in range(self.choose((2, 3, 4)))]
        body = ascribe(members[0].term, TOP)
        for number, member in enumerate(members[1:], 1):
            body = node(Kind.IF, binary(tag, '=', integer(number)), ascribe(member.term, TOP), body)
        results = [Variable(call(function, integer(number)), member.type, 50) for number, member in enumerate(members)]
        declaration = Term(Kind.LET, (parameter(tag.text, INT), body), function, TOP)
        return [declaration, *(self.observe(result, scope, 1) for result in results)], scope

    def views(self, scope: Scope, depth: int) -> Statements:
        """Two names for one value at one static type, whose evidence differs."""
        wide, narrow = self.pool.ever_less(2) if self.chance(0.7) else [self.pool.pick()] * 2
        blurred = loosen_type(narrow, self.random, 0.7)
        first, second = self.fresh_variable('x', narrow), self.fresh_variable('x', narrow)
        steps = [let(first.term.text, self.below(wide, scope, depth), blurred),
                 let(second.term.text, ascribe(first.term, narrow), blurred)]
        return steps + [self.observe(each, scope, 0) for each in (second, first)], scope.bind(first, second)

    # Recursion

    def hiding_recursion(self, scope: Scope, depth: int) -> Statements:
        """Tail calls under different casts, each of which leaves its mark on the result."""
        types = self.pool.ever_less(4)
        casts = self.random.sample(types, 4) if self.chance(self.risk * 5) else types
        members = [self.fresh_name('r') for _ in range(self.choose((1, 2)))]

        def binding(member: str) -> Term:
            fuel = name(self.fresh_name('n'))
            results = [self.below(types[0], scope, depth - 1),
                       *(call(self.choose(members), binary(fuel, '-', integer(1))) for _ in casts[1:])]
            *early, body = [ascribe(result, cast, TOP) for result, cast in zip(results, casts)]
            for level in reversed(range(len(early))):
                body = node(Kind.IF, binary(fuel, '<=', integer(level)), early[level], body)
            return Term(Kind.LET, (parameter(fuel.text, INT), body), member, TOP)

        starts = [Variable(call(self.choose(members), integer(fuel)), types[min(fuel, 3)], 50)
                  for fuel in self.random.sample(range(6), 3)]
        return [node(Kind.LET_REC, *map(binding, members)), *(self.observe(each, scope, 0) for each in starts)], scope

    def recursive_group(self, scope: Scope, depth: int, is_long: bool = False) -> Statements:
        result = self.pool.pick(scope.type_variables)
        carried = [self.pool.pick(scope.type_variables) for _ in range(2)] + [result, arrow(self.pool.leaf(), result)]
        members = []
        for _ in range(self.choose((1, 1, 2, 2, 3))):
            count = self.choose((0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 7, 12))
            domains = [self.choose(carried) if i < 3 and self.chance(0.7) else self.pool.leaf() for i in range(count)]
            members.append((self.fresh_name('r'), domains))
        cost_before = self.cost
        bindings = [Recursion(self, members, result, is_long).binding(*member, scope, depth) for member in members]
        cost = (self.cost - cost_before) // scope.repeats
        variables = [Variable(name(text), arrow(FUEL, *domains, result), cost) for text, domains in members]
        steps, first = [node(Kind.LET_REC, *bindings)], variables[0]
        if is_long:
            started = Variable(apply(first.term, integer(self.choose((25, 60, 201)))), first.type.parts[1])
            return [*steps, self.observe(started, scope, 1)], scope
        return [*steps, self.observe(first, scope, 1)], scope.bind(*variables)

    def long_recursion(self, scope: Scope, depth: int) -> Statements:
        return self.recursive_group(scope, depth, True)


class Recursion:
    """Generates one member of a group. Each way through its body makes one call within the group, with less fuel."""

    def __init__(self, generator: StatementGenerator, members: list[tuple[str, list[Type]]], result: Type,
                 is_long: bool) -> None:
        self.generator, self.members, self.result, self.is_long = generator, members, result, is_long
        self.fuel = generator.fresh_variable('n', INT)
        self.parameters: list[Variable] = []

    def binding(self, text: str, domains: list[Type], scope: Scope, depth: int) -> Term:
        generator = self.generator
        self.parameters = [generator.fresh_variable('p', domain) for domain in domains]
        scope = scope.bind(self.fuel, *self.parameters)
        base = generator.perhaps_raising(generator.generate(self.result, scope, depth - 1), scope)
        if self.parameters and generator.chance(0.6):
            shown = ascribe(node(Kind.ARRAY, *(each.term for each in self.parameters)), array_of(TOP))
            base = Typed(block(call('println', shown), base.term), base.type)
        # A long run builds only on flat values, since anything else could double at each turn.
        inner = scope.keeping(generator.pool.is_flat).repeated(50) if self.is_long else scope.repeated(3)
        branches, _ = generator.join([base, self.tail(inner, 2)], self.result)
        body = node(Kind.IF, binary(self.fuel.term, '<=', integer(0)), *branches)
        parameters = [parameter(each.term.text, each.type) for each in (self.fuel, *self.parameters)]
        return Term(Kind.LET, (*parameters, body), text, self.result)

    def argument(self, domain: Type, scope: Scope) -> Term:
        generator = self.generator
        own = [each.term for each in self.parameters if is_subtype(each.type, domain)]
        if own and generator.chance(0.6):
            passed = generator.choose(own)
            return generator.detour(passed, domain) if generator.chance(0.3) else passed
        term = generator.below(domain, scope, generator.choose((0, 1)))
        return binary(term, '%', integer(1009)) if self.is_long and domain is INT else term

    def call(self, scope: Scope) -> Term:
        generator = self.generator
        text, domains = generator.choose(self.members)
        term, remaining = name(text), arrow(INT, *domains, self.result)
        for argument in (binary(self.fuel.term, '-', integer(1)), *(self.argument(each, scope) for each in domains)):
            term = apply(generator.detour(term, remaining) if generator.chance(0.06) else term, argument)
            remaining = remaining.parts[1]
        return term

    def tail(self, scope: Scope, depth: int) -> Typed:
        generator, result = self.generator, self.result
        roll = generator.random.random() if depth > 0 else 1

        def deeper(inner: Scope) -> Typed:
            return self.tail(inner, depth - 1)

        if depth > 0 and generator.branchers and generator.chance(0.25):
            return generator.choose(generator.branchers)(result, scope, deeper)
        if roll < 0.25:
            term = deeper(scope).term
            is_doubtful = generator.chance(generator.risk * 15)
            return Typed((generator.doubtful_cast if is_doubtful else generator.detour)(term, result), result)
        if roll < 0.37:
            return generator.branch_on_test(result, scope, 1, deeper)
        if roll < 0.42 and generator.pool.data_types:
            return generator.branch_on_data(result, scope, generator.data_subject(scope, 0), deeper, 1)
        if roll < 0.55 and not self.is_long:
            steps, scope = generator.statement(scope, 1)
            term, found = deeper(scope)
            return Typed(block(*steps, term), found)
        if roll < 0.67 and not self.is_long:
            returned = generator.fresh_variable('x', result)
            term, found = generator.generate(result, scope.bind(returned), 1)
            return Typed(block(let(returned.term.text, self.call(scope)), term), found)
        if roll < 0.9 and result is BOOL:
            test = generator.below(BOOL, scope, 1)
            return Typed(binary(test, generator.choose(('&&', '||')), deeper(scope).term), BOOL)
        return Typed(self.call(scope), result)
