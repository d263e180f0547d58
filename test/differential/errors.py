"""Generates `raise` and `catch`. An error is raised where a handler is known to take it, so programs run on.

The language's own errors are never bound whole but to be raised again, since their places and messages may vary.
"""
from expressions import ONE, Branch
from gradual_types import BOOL, INT, STRING, UNIT, UNKNOWN, Type, arrow, ref_of
from intent import FUEL, TOP
from literals import integer
from patterns import Bound, Patterns, constant
from scope import Handler, Scope, Typed, Variable
from statements import Recursion, StatementGenerator, Statements
from syntax import (WILDCARD, Kind, Term, ascribe, binary, block, call, clause, field, let, name, node, parameter,
                    string, tupled)

ZERO = binary(ONE, '-', integer(1))
RUNTIME_ERRORS = (
    binary(integer(7), '/', ZERO), binary(integer(7), '%', integer(0)), binary(integer(2 ** 63 - 1), '+', ONE),
    node(Kind.INDEX, node(Kind.ARRAY, ONE), ONE), call('byte_at', string(''), ZERO), call('parse_int', string('x')),
    call('shift_left', ONE, integer(64)), node(Kind.MAKE_ARRAY, integer(-1), ONE),
    call('fail', string('no')), call('fail', string('')))


def wrapped(handler: Handler, payload: Term, kind: Kind) -> Term:
    """The error as a value or, for FIELDS, as a pattern."""
    def literal(value: Term) -> Term:
        return constant(value) if kind is Kind.FIELDS else value

    if handler.wrapping == 'tuple':
        return tupled(kind, literal(integer(handler.tag)), payload)
    if handler.wrapping == 'record':
        return node(kind, field('kind', literal(string(f'own{handler.tag}'))), field('a', payload))
    return literal(integer(handler.tag) if handler.wrapping == 'number' else string(f'own{handler.tag}'))


class Errors:
    def __init__(self, generator: StatementGenerator, patterns: Patterns) -> None:
        self.generator, self.patterns, self.handler_count = generator, patterns, 0

    def handler(self) -> Handler:
        generator = self.generator
        self.handler_count += 1
        wrappings = ('record', 'record', 'number', 'text') + ('tuple', 'tuple') * generator.swarm.has('tuples')
        return Handler(self.handler_count, generator.choose(wrappings), generator.pool.pick_plain(),
                       self.patterns.sometimes('runtime_errors', 0.6))

    def error(self, scope: Scope) -> Term:
        """A term that raises, mostly to the nearest handler."""
        generator = self.generator
        handler = generator.choose_recent(scope.handlers)
        if handler.takes_runtime_errors and generator.chance(0.6):
            return block(generator.choose(RUNTIME_ERRORS), call('raise', integer(0)))
        payload = generator.below(handler.payload, scope._replace(handlers=()), 0)
        return call('raise', wrapped(handler, payload, Kind.RECORD))

    def perhaps_raising(self, value: Typed, scope: Scope) -> Typed:
        if not scope.handlers:
            return value
        generator, error = self.generator, self.error(scope)
        error = generator.detour(error, value.type) if generator.chance(0.25) else error
        branches = generator.random.sample([error, value.term], 2)
        return Typed(node(Kind.IF, generator.comparison(scope, 0), *branches), value.type)

    def raise_to_handler(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        if not scope.handlers:
            return self.generator.use_variable(goal, scope, depth)
        return self.perhaps_raising(self.generator.generate(goal, scope, depth - 1), scope)

    def heads(self, handler: Handler, scope: Scope) -> list[tuple[list[Term], Term | None, Scope]]:
        """The alternatives and guard of each `catch` arm, and the scope of its body."""
        generator, patterns, heads = self.generator, self.patterns, []
        has_payload = handler.wrapping in ('tuple', 'record')
        for make in [patterns.refutable] * generator.chance(0.3) + [patterns.binder]:
            bound: Bound = []
            pattern = wrapped(handler, make(handler.payload, bound) if has_payload else WILDCARD, Kind.FIELDS)
            inner = scope.bind(*bound)
            heads.append(([pattern], patterns.guard(inner) if make != patterns.binder else None, inner))
        if not handler.takes_runtime_errors:
            return heads

        def of_kind(kind: str, *more: Term) -> Term:
            return node(Kind.FIELDS, field('kind', constant(string(kind))), *more)

        if generator.chance(0.5):
            bound = []
            pattern = of_kind('fail', field('message', patterns.binder(STRING, bound)))
            heads.append(([pattern], None, scope.bind(*bound)))
        if patterns.sometimes('alternatives', 0.5):
            return [*heads, ([of_kind(kind) for kind in ('arithmetic', 'range', 'parse', 'fail')], None, scope)]
        bound = []
        pattern = node(Kind.FIELDS, field('kind', patterns.binder(STRING, bound)), field('place', WILDCARD))
        return [*heads, ([pattern], None, scope.bind(*bound))]

    def raised_again(self, subject: Term) -> Term:
        """Under a handler that only passes errors on."""
        generator = self.generator
        error = generator.fresh_name('error')
        body = block(*[call('println', string('passing'))] * generator.chance(0.6), call('raise', name(error)))
        return node(Kind.SELECT, subject, clause([parameter(error)], body, None, 'catch'))

    def handled(self, goal: Type, subject: Typed, handler: Handler, scope: Scope, branch: Branch,
                has_value_arm: bool) -> Typed:
        generator, bound = self.generator, Bound()
        heads = self.heads(handler, scope)
        pattern = self.patterns.binder(subject.type, bound)
        results = [branch(scope.bind(*bound)) if has_value_arm else subject, *(branch(inner) for _, _, inner in heads)]
        (first, *bodies), joined = generator.join(results, goal)
        arms = [clause(patterns, body, guard, 'catch') for (patterns, guard, _), body in zip(heads, bodies)]
        if has_value_arm:
            arms.insert(generator.choose((0, 0, len(arms))), clause([pattern], first))
        term = subject.term if has_value_arm else first
        term = self.raised_again(term) if self.patterns.sometimes('raise_again', 0.25) else term
        return Typed(node(Kind.SELECT, term, *arms), joined)

    def attempt(self, goal: Type, handler: Handler, scope: Scope, depth: int) -> Typed:
        # A function that outlived the handler would raise to nobody.
        inner = scope.under(handler)
        value = self.generator.generate(goal, scope if self.generator.pool.holds_function(goal) else inner, depth)
        return self.perhaps_raising(value, inner)

    def catch(self, goal: Type, scope: Scope, depth: int) -> Typed:
        generator, handler = self.generator, self.handler()
        has_value_arm = generator.chance(0.4)
        subject = self.attempt(generator.pool.pick() if has_value_arm else goal, handler, scope, depth - 1)
        return self.handled(goal, subject, handler, scope, lambda inner: generator.generate(goal, inner, depth - 2),
                            has_value_arm)

    def catch_in_tail(self, goal: Type, scope: Scope, branch: Branch) -> Typed:
        """The branch is in the arms, or else in the subject, where it is no longer in tail position."""
        generator, handler = self.generator, self.handler()
        if generator.chance(0.6):
            subject = self.attempt(generator.pool.leaf(), handler, scope, 0)
            return self.handled(goal, subject, handler, scope, branch, True)
        subject = self.perhaps_raising(branch(scope), scope.under(handler))
        return self.handled(goal, subject, handler, scope, lambda inner: generator.generate(goal, inner, 0), False)

    def reported(self, action: Term, handler: Handler, scope: Scope) -> Term:
        return self.handled(UNIT, Typed(action, UNIT), handler, scope,
                            lambda inner: self.patterns.report(scope, inner), False).term

    def around_writes(self, scope: Scope, depth: int, is_loop: bool) -> Statements:
        """Local refs must hold what was last written to them before an error."""
        generator, handler = self.generator, self.handler()
        count, cell = name(generator.fresh_name('count')), name(generator.fresh_name('cell'))
        held = generator.choose((TOP, generator.pool.leaf(), generator.pool.pick_plain()))
        declarations = [let(count.text, node(Kind.REF, integer(0)), ref_of(INT)),
                        let(cell.text, node(Kind.REF, generator.below(held, scope, 0)), ref_of(held))]
        counted = Variable(node(Kind.DEREF, count), INT)
        looks = [call('println', counted.term), call('println', node(Kind.DEREF, cell))]

        def turn(outer: Scope) -> Term:
            inner, steps = outer.bind(counted).under(handler), []
            for step in range(generator.choose((1, 2, 2))):
                steps += [node(Kind.ASSIGN, count, binary(counted.term, '+', integer(10 ** step))),
                          node(Kind.ASSIGN, cell, generator.below(held, inner, min(depth, 1))),
                          node(Kind.IF, self.changing_test(counted.term), self.error(inner))]
            action = block(*steps, node(Kind.ASSIGN, count, binary(counted.term, '+', integer(100))))
            return block(self.reported(action, handler, outer.bind(counted)), generator.choose(looks))

        turns = generator.counted(Kind.FOR, 4, turn, scope) if is_loop else turn(scope)
        return [block(*declarations, turns, *looks)], scope

    def changing_test(self, number: Term) -> Term:
        remainder = binary(number, '%', integer(self.generator.choose((2, 3))))
        return binary(remainder, self.generator.choose(('=', '!=')), ONE)

    def catch_after_writes(self, scope: Scope, depth: int) -> Statements:
        return self.around_writes(scope, depth - 1, False)

    def catch_in_loop(self, scope: Scope, depth: int) -> Statements:
        return self.around_writes(scope, depth, True)

    def raise_from_recursion(self, scope: Scope, depth: int) -> Statements:
        """The error passes frames, tail calls and the casts that wait on them."""
        generator, handler = self.generator, self.handler()
        result = generator.pool.pick_plain()
        domains = [generator.pool.pick() for _ in range(generator.choose((0, 1, 2)))]
        members = [(generator.fresh_name('r'), domains) for _ in range(generator.choose((1, 1, 2)))]
        bindings = [Recursion(generator, members, result, False).binding(*member, scope.under(handler), depth)
                    for member in members]
        start = Variable(name(members[0][0]), arrow(FUEL, *domains, result))
        calls = [self.reported(generator.observe(start, scope, 1), handler, scope) for _ in range(2)]
        return [node(Kind.LET_REC, *bindings), *calls], scope

    def catch_type(self, scope: Scope, depth: int) -> Statements:
        """Uses a value at a type that it may well lack. A plain `catch` must let the error by."""
        generator, pool = self.generator, self.generator.pool
        intended = pool.pick()
        roll = generator.random.random()
        if roll < 0.5:
            value = generator.doubtful_cast(generator.below(intended, scope, depth - 1), intended)
        else:
            value = ascribe(generator.below(pool.altered(intended), generator.without_functions(scope), 1), UNKNOWN)
        action = generator.observe(Variable(ascribe(value, intended), intended), scope, 1)
        if generator.chance(0.15):
            forged = call('raise', node(Kind.RECORD, field('kind', string('type'))))
            action = block(action, node(Kind.IF, generator.below(BOOL, scope, 0), forged))
        swallow = clause([WILDCARD], call('println', string('other')), None, 'catch')
        action = node(Kind.SELECT, action, swallow) if generator.chance(0.3) else action
        bound: Bound = []
        pattern = node(Kind.FIELDS, field('kind', self.patterns.binder(STRING, bound)))
        arm = clause([pattern], self.patterns.report(scope, scope.bind(*bound)).term, None, 'catch type')
        return [node(Kind.SELECT, action, *[swallow] * generator.chance(0.3), arm)], scope
