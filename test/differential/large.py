"""Generates the parts of a large program that exceed the compiler's budgets, so that its fallbacks run."""
from collections.abc import Callable
from functools import partial

from expressions import ONE
from gradual_types import INT, UNIT, Type, array_of, record
from intent import ANY_VARIABLES, TOP
from keys import CONTAINERS, Keys, over
from literals import integer
from scope import DeadEnd, Scope, Variable
from statements import StatementGenerator, Statements
from syntax import (UNIT_VALUE, Kind, Term, ascribe, binary, block, call, field, let, name, node, parameter, project,
                    size, walk)

LARGE_SIZE = 2500
# A remark on this label shows that a set outgrew its limit.
THRONG_LABEL = 'throng'

# Each is well past the compiler's limit, which is named beside it. Sizes are in nodes, of which
# less than half are left as terms.
MANY_USES, WIDELY_USED_SIZE = 24, 900   # GROWTH_PER_FUNCTION
DOUBLING_LEVELS = 200                   # BASIC_GROWTH and GROWTH_PER_TERM
TOO_MANY_SHAPES = 530                   # USUAL_SET_LIMIT
MANY_SHAPES, RELAYS = 480, 450          # BASIC_BUDGET
UPDATED_SHAPES = (9, 12, 140)           # MOST_UPDATED_LAYOUTS and MOST_UPDATED_MEMBERS
LONG_SIZE = 7500                        # LONGEST_SEQUENCE
HUGE_SIZE = 60000                       # HUGE_SIZE

KEPT_NAMES = 40
REPEATING = (Kind.WHILE, Kind.FOR, Kind.FOR_IN, Kind.TABULATE, Kind.TABULATE_IN, Kind.LET_REC)

Strain = Callable[[Scope], Statements]


class Strains:
    def __init__(self, generator: StatementGenerator) -> None:
        self.generator, self.pool = generator, generator.pool

    def chosen(self) -> list[Strain]:
        """One goes by the seed, so that a short run has them all. The slowest is chosen in no other way."""
        swarm = self.generator.swarm
        strains = [each for each in (self.widely_used, self.doubling, self.throng, self.relay, self.many_updates,
                                     self.many_containers, self.long_sequence, self.huge_function)
                   if each.__name__ not in swarm.left_out]
        return [each for number, each in enumerate(strains) if number == swarm.seed % len(strains)
                or (each != self.huge_function and self.generator.chance(0.2))]

    def fresh(self, prefix: str) -> Term:
        return name(self.generator.fresh_name(prefix))

    def steps(self, scope: Scope, wanted_size: int, may_loop: bool = True) -> list[Term]:
        steps, total, outer_count = list[Term](), 0, len(scope.variables)
        while total < wanted_size:
            try:
                more, after = self.generator.statement(scope, self.generator.choose((1, 2)))
            except DeadEnd:
                continue
            if not may_loop and any(term.kind in REPEATING for step in more for _, term in walk(step)):
                continue
            steps += more
            total += sum(map(size, more))
            # The time to choose a variable grows with the scope.
            outer, own = after.variables[:outer_count], after.variables[outer_count:]
            scope = after._replace(variables=outer + own[-KEPT_NAMES:])
        return steps

    def uses(self, function: str, scope: Scope, count: int) -> list[Term]:
        """Of a function that gives back its argument, at many types."""
        values = [self.generator.generate(self.pool.pick(), scope, 1) for _ in range(count)]
        return [self.generator.observe(Variable(ascribe(call(function, term), found), found), scope, 1)
                for term, found in values]

    def widely_used(self, scope: Scope) -> Statements:
        function, argument = self.generator.fresh_name('g'), self.generator.fresh_variable('p', ANY_VARIABLES[0])
        body = block(*self.steps(scope.repeated(MANY_USES).bind(argument), WIDELY_USED_SIZE), argument.term)
        declaration = Term(Kind.LET, (parameter(argument.term.text, argument.type), body), function)
        return [declaration, *self.uses(function, scope, MANY_USES)], scope

    def doubling(self, scope: Scope) -> Statements:
        """Each function uses the one before it twice, so a copy for each use would take exponential room."""
        steps = list[Term]()
        for _ in range(DOUBLING_LEVELS):
            body = argument = self.fresh('p')
            if steps:
                test = binary(ONE, self.generator.choose('<>'), integer(0))
                wrapped = project(call(steps[-1].text, node(Kind.RECORD, field('a', argument))), 'a')
                plain = call(steps[-1].text, argument)
                body = node(Kind.IF, test, plain, wrapped if self.generator.chance(0.02) else plain)
            steps.append(Term(Kind.LET, (parameter(argument.text, TOP), body), self.generator.fresh_name('g'), TOP))
        return steps + self.uses(steps[-1].text, scope, 4), scope

    def visit_shapes(self, scope: Scope, count: int, label: str, passed_on: Callable[[Term, Type], Term]) -> Statements:
        """Brings records with so many different sets of labels to one place."""
        generator, shared = self.generator, record({label: self.pool.pick_plain()})
        members = [node(Kind.RECORD, field(label, generator.below(shared.parts[0], scope, -1)),
                        field(f'own{number}', integer(number))) for number in range(count)]
        array, index, member = self.fresh('crowd'), self.fresh('i'), generator.fresh_variable('x', shared)
        binding = let(member.term.text, passed_on(node(Kind.INDEX, array, index), shared))
        uses = [call('println', project(member.term, label)), generator.observe(member, scope.repeated(count), 0)]
        return [let(array.text, node(Kind.ARRAY, *members), array_of(TOP)), over(index, count, binding, *uses)], scope

    def throng(self, scope: Scope) -> Statements:
        return self.visit_shapes(scope, TOO_MANY_SHAPES, THRONG_LABEL, lambda member, _: member)

    def relayed(self, member: Term, shared: Type) -> Term:
        """Through many places, each of which gets a large set of its own."""
        steps = [let(self.generator.fresh_name('x'), member, TOP)]
        for _ in range(RELAYS):
            joined = node(Kind.IF, binary(ONE, '>', integer(0)), name(steps[-1].text), name(steps[0].text))
            steps.append(let(self.generator.fresh_name('x'), joined))
        return block(*steps, ascribe(name(steps[-1].text), shared))

    def relay(self, scope: Scope) -> Statements:
        return self.visit_shapes(scope, MANY_SHAPES, 'a', self.relayed)

    def updated(self, scope: Scope, member: Term, shared: Type) -> Term:
        way = self.generator.choose(('with', 'and'))
        label, part = ('a', shared.parts[0]) if way == 'with' else ('b', self.pool.leaf())
        return Term(Kind.UPDATE, (member, field(label, self.generator.below(part, scope, 0))), way)

    def many_updates(self, scope: Scope) -> Statements:
        count = self.generator.choose(UPDATED_SHAPES)
        return self.visit_shapes(scope, count, 'a', partial(self.updated, scope.repeated(count)))

    def many_containers(self, scope: Scope) -> Statements:
        """Each use of the library gets a copy of what it reaches."""
        return Keys(self.generator).use_containers(scope, 3 * len(CONTAINERS))

    def called_twice(self, scope: Scope, wanted_size: int, may_loop: bool = True) -> Statements:
        function, number = self.generator.fresh_name('f'), self.generator.fresh_variable('n', INT)
        body = block(*self.steps(scope.repeated(2).bind(number), wanted_size, may_loop), UNIT_VALUE)
        declaration = Term(Kind.LET, (parameter(number.term.text, INT), body), function, UNIT)
        return [declaration, call(function, integer(1)), call(function, integer(2))], scope

    def long_sequence(self, scope: Scope) -> Statements:
        return self.called_twice(scope, LONG_SIZE)

    def huge_function(self, scope: Scope) -> Statements:
        """Its fragments are optimised only if they have loops."""
        return self.called_twice(scope, HUGE_SIZE, self.generator.chance(0.4))
