"""Generates patterns for an intended type, and the forms that have them: `match`, `let`, parameters and `for … in`."""
from collections.abc import Sequence

from expressions import Branch
from gradual_types import BASE_TYPES, BOOL, INT, UNIT, Head, Type, array_of, arrow
from intent import REFINEMENTS, SPOILED, TOP, erase
from literals import integer, random_literal
from loosening import loosen_type
from scope import Scope, Typed, Variable
from statements import StatementGenerator, Statements
from syntax import (WILDCARD, Kind, Term, apply, ascribe, block, call, clause, field, name, node, parameter, rewrite,
                    tupled)

# Each method that makes a pattern adds what the pattern binds to such a list.
Bound = list[Variable]


def constant(value: Term) -> Term:
    return Term(Kind.CONSTANT, (), value.text)


def type_test(pattern: Term, tested: Type) -> Term:
    return Term(Kind.TEST, (pattern,), '', erase(tested))


class Patterns:
    def __init__(self, generator: StatementGenerator) -> None:
        self.generator, self.pool = generator, generator.pool

    def sometimes(self, feature: str, probability: float) -> bool:
        return self.generator.swarm.has(feature) and self.generator.chance(probability)

    def binder(self, intended: Type, bound: Bound) -> Term:
        bound.append(self.generator.fresh_variable('m', intended))
        return parameter(bound[-1].term.text)

    def perhaps_named(self, pattern: Term, intended: Type, bound: Bound) -> Term:
        return node(Kind.AS, pattern, self.binder(intended, bound)) if self.sometimes('as_patterns', 0.15) else pattern

    def some_fields(self, intended: Type) -> list[tuple[str, Type]]:
        chosen = [(label, part) for label, part in intended.fields.items()
                  if intended.is_tuple or (part is not SPOILED and self.generator.chance(0.7))]
        return chosen if intended.is_tuple else self.generator.random.sample(chosen, len(chosen))

    def irrefutable(self, intended: Type, bound: Bound, depth: int = 2) -> Term:
        generator, shape, cases = self.generator, self.pool.unfolded(intended), self.pool.cases(intended)
        if depth > 0 and shape.head is Head.RECORD:
            pattern = node(Kind.FIELDS, *(field(label, self.irrefutable(part, bound, depth - 1))
                                          for label, part in self.some_fields(shape)))
        elif depth > 0 and len(cases) == 1:
            (tag, fields), = cases.items()
            pattern = Term(Kind.CASE, tuple(self.irrefutable(part, bound, depth - 1) for part in fields), tag)
        elif generator.chance(0.15) or intended is SPOILED:
            return Term(Kind.CONSTANT, (), '()') if intended is UNIT else WILDCARD
        else:
            return self.binder(intended, bound)._replace(type=intended if generator.chance(0.5) else None)
        pattern = Term(Kind.ANNOTATED, (pattern,), '', intended) if generator.chance(0.25) else pattern
        return self.perhaps_named(pattern, intended, bound)

    def literal(self, base: Type) -> Term:
        is_small = base is INT and self.generator.chance(0.7)
        return constant(integer(self.generator.choose((0, 1, 1, 2, 3, -1))) if is_small
                        else random_literal(self.generator.random, base))

    def refutable(self, intended: Type, bound: Bound, depth: int = 3) -> Term:
        generator = self.generator
        if intended is SPOILED or (depth < 3 and generator.chance(0.15)):
            return WILDCARD
        if depth == 0 or (depth < 3 and generator.chance(0.3)):
            return self.binder(intended, bound)
        if intended is TOP:
            return self.perhaps_named(self.guess(self.pool.pick(), bound, depth), TOP, bound)
        pattern = self.structure(intended, bound, depth)
        if not pattern:
            return self.binder(intended, bound)
        if self.sometimes('type_tests', 0.1):
            pattern = type_test(pattern, loosen_type(erase(intended), generator.random, 0.2))
        return self.perhaps_named(pattern, intended, bound)

    def structure(self, intended: Type, bound: Bound, depth: int) -> Term | None:
        generator, shape, cases = self.generator, self.pool.unfolded(intended), self.pool.cases(intended)

        def parts(types: Sequence[Type]) -> tuple[Term, ...]:
            return tuple(self.refutable(part, bound, depth - 1) for part in types)

        if cases:
            tag, fields = generator.choose(list(cases.items()))
            return Term(Kind.CASE, parts(fields), tag)
        if shape.is_tuple or (shape.head is Head.RECORD and generator.swarm.has('record_patterns')):
            chosen = dict(self.some_fields(shape))
            return node(Kind.FIELDS, *map(field, chosen, parts(list(chosen.values()))))
        if shape.head is Head.ARRAY and generator.swarm.has('array_patterns'):
            return Term(Kind.ELEMENTS, parts(shape.parts * generator.choose((0, 1, 2, 2, 2, 3, 3))))
        is_base = REFINEMENTS.get(shape, shape) in BASE_TYPES
        return self.literal(shape) if is_base and generator.swarm.has('literal_patterns') else None

    def guess(self, guessed: Type, bound: Bound, depth: int = 3) -> Term:
        """For a value at `?` that may or may not be of this type."""
        if self.sometimes('type_tests', 0.5):
            return self.test_for(guessed, bound)
        # A function that is got out of `?` could be called from a cell that holds it.
        hides_function = guessed.name in self.pool.names_with_functions
        outline = guessed.with_parts(TOP for _ in guessed.parts)
        is_opaque = hides_function or guessed.name in self.pool.recursive_bodies
        return (None if is_opaque else self.structure(outline, bound, depth)) or self.binder(TOP, bound)

    def test_for(self, tested: Type, bound: Bound) -> Term:
        generator = self.generator
        is_shallow = tested.parts and generator.chance(0.3)
        written = loosen_type(erase(tested), generator.random, 0.4) if is_shallow else tested
        pattern = self.binder(tested, bound)
        if written is not tested or not self.pool.is_flat(tested):
            # The test does not vouch for all of the type, so the value is only passed on.
            bound[-1] = Variable(ascribe(bound[-1].term, TOP), TOP)
        return type_test(pattern, written)

    def cover(self, intended: Type, depth: int = 2) -> list[tuple[Term, Bound]]:
        """Patterns that together take every value."""
        generator, cases = self.generator, self.pool.cases(intended)
        if depth > 0 and intended is BOOL:
            return [(Term(Kind.CONSTANT, (), text), []) for text in ('true', 'false')]
        if depth > 0 and 0 < len(cases) <= 3:
            return [(Term(Kind.CASE, parts, tag), bound)
                    for tag, fields in cases.items() for parts, bound in self.cover_row(fields, depth - 1)]
        if depth > 0 and intended.is_tuple:
            return [(tupled(Kind.FIELDS, *parts), bound) for parts, bound in self.cover_row(intended.parts, depth - 1)]
        bound: Bound = []
        # After constructors alone, `_` would not take the values of other types.
        is_ignored = intended is SPOILED or (intended is not TOP and generator.chance(0.4))
        return [(WILDCARD if is_ignored else self.binder(intended, bound), bound)]

    def cover_row(self, types: Sequence[Type], depth: int) -> list[tuple[tuple[Term, ...], Bound]]:
        if not types:
            return [((), [])]
        is_split = self.generator.chance(0.5)
        return [((first, *rest), bound + more) for first, bound in self.cover(types[0], depth * is_split)
                for rest, more in self.cover_row(types[1:], depth * (not is_split))]

    def alternatives(self, pattern: Term, intended: Type, bound: Bound) -> list[Term]:
        """Others that bind the same names at the same static types."""
        def with_other_number(term: Term) -> Term:
            return self.literal(INT) if term.kind is Kind.CONSTANT and term.text.lstrip('-').isdigit() else term

        if not self.sometimes('alternatives', 0.5):
            return []
        if bound:
            varied = rewrite(pattern, with_other_number)
            return [varied] * (varied != pattern)
        return [rewrite(self.refutable(intended, []), without_name) for _ in range(self.generator.choose((1, 1, 2)))]

    def crossed(self, subject: Type, bound: Bound) -> list[Term]:
        """Alternatives that bind one name in different places."""
        base = self.generator.choose([part for part in subject.parts if part in BASE_TYPES] or BASE_TYPES)
        places = [label for label, part in subject.fields.items() if part in (base, TOP)]
        if len(places) < 2:
            return []
        test = type_test(self.binder(base, bound), base)
        others = {label: rewrite(self.refutable(part, [], 1), without_name) for label, part in subject.fields.items()}
        return [node(Kind.FIELDS, *(field(label, test if label == place else other) for label, other in others.items()))
                for place in places[:3]]

    def guard(self, scope: Scope) -> Term | None:
        if not self.sometimes('guards', 0.35):
            return None
        generator = self.generator
        return generator.comparison(scope, 0) if generator.chance(0.7) else generator.below(BOOL, scope, 1)

    def clauses(self, subject: Type, scope: Scope, count: int,
                guesses: Sequence[Type] = ()) -> list[tuple[list[Term], Term | None, Scope]]:
        """The alternatives and guard of each arm, and the scope of its body."""
        heads = []
        for _ in range(count):
            bound: Bound = []
            patterns = self.crossed(subject, bound) if subject.labels and self.sometimes('alternatives', 0.4) else []
            if not patterns:
                first = self.guess(self.generator.choose(guesses), bound) if guesses else self.refutable(subject, bound)
                patterns = [first, *self.alternatives(first, subject, bound)]
            inner = scope.bind(*bound)
            guard = self.guard(inner)
            if guard or patterns[0].kind is not Kind.PARAMETER:
                heads.append((patterns, guard, inner))
        last = self.cover(subject, self.generator.choose((0, 1, 2)))
        return heads + [([pattern], None, scope.bind(*names)) for pattern, names in last]

    def arms(self, goal: Type, subject: Type, scope: Scope, branch: Branch, count: int,
             guesses: Sequence[Type] = ()) -> tuple[list[Term], Type]:
        heads = self.clauses(subject, scope, count, guesses)
        bodies, joined = self.generator.join([branch(inner) for _, _, inner in heads], goal)
        return [clause(patterns, body, guard) for (patterns, guard, _), body in zip(heads, bodies)], joined

    def subject(self, scope: Scope, depth: int) -> Typed:
        generator, roll = self.generator, self.generator.random.random()
        if roll < 0.4:
            return generator.use_anything(scope, depth)
        intended = self.matchable_type(scope)
        return Typed(generator.exactly(intended, scope, depth), intended)

    def matchable_type(self, scope: Scope) -> Type:
        roll = self.generator.random.random()
        if roll < 0.3 and self.pool.data_types:
            return self.generator.choose(self.pool.data_types)
        return self.pool.tuple_type() if roll > 1 - self.pool.tuple_share else self.pool.pick(scope.type_variables)

    def select(self, goal: Type, scope: Scope, depth: int) -> Typed:
        generator, subject = self.generator, self.subject(scope, depth - 1)
        arms, joined = self.arms(goal, subject.type, scope, lambda inner: generator.generate(goal, inner, depth - 2),
                                 generator.choose((1, 2, 2, 3)))
        return Typed(node(Kind.SELECT, subject.term, *arms), joined)

    def select_in_tail(self, goal: Type, scope: Scope, branch: Branch) -> Typed:
        subject = self.subject(scope, 0)
        arms, joined = self.arms(goal, subject.type, scope, branch, 1)
        return Typed(node(Kind.SELECT, subject.term, *arms), joined)

    def report(self, outer: Scope, inner: Scope) -> Typed:
        """Shows which arm was taken, and what it bound."""
        generator = self.generator
        mark = call('println', integer(generator.random.randrange(100, 1000)))
        uses = [generator.observe(variable, inner, 0) for variable in inner.variables[len(outer.variables):][-2:]]
        return Typed(block(mark, *uses), UNIT)

    def classifier(self, subject: Type, values: Sequence[Term], scope: Scope,
                   guesses: Sequence[Type] = ()) -> list[Term]:
        """Brings all the values to one match."""
        generator = self.generator
        each, scope = generator.fresh_name('p'), scope.repeated(len(values))
        arms, _ = self.arms(UNIT, subject, scope, lambda inner: self.report(scope, inner),
                            generator.choose((2, 3, 4, 6)), guesses)
        match = node(Kind.SELECT, name(each), *arms)
        if self.sometimes('for_in', 0.5):
            return [node(Kind.FOR_IN, parameter(each), ascribe(node(Kind.ARRAY, *values), array_of(subject)), match)]
        function = generator.fresh_name('f')
        return [Term(Kind.LET, (parameter(each, subject), match), function), *(call(function, v) for v in values)]

    def classify(self, scope: Scope, depth: int) -> Statements:
        generator, subject = self.generator, self.matchable_type(scope)
        values = [generator.below(subject, scope, 1) for _ in range(generator.choose((2, 3, 5)))]
        return self.classifier(subject, values, scope), scope

    def unpackable_type(self, scope: Scope) -> Type:
        candidates = [each for each in self.pool.members
                      if self.pool.unfolded(each).labels or len(self.pool.cases(each)) == 1]
        if candidates and self.generator.chance(0.7):
            return self.generator.choose(candidates)
        return (self.pool.tuple_type if self.pool.tuple_share else self.pool.record)(scope.type_variables)

    def unpack(self, scope: Scope, depth: int) -> Statements:
        generator, intended, bound = self.generator, self.unpackable_type(scope), Bound()
        value = generator.exactly(intended, scope, depth)
        return [node(Kind.UNPACK, self.irrefutable(intended, bound), value)], scope.bind(*bound)

    def function_of_patterns(self, goal: Type, scope: Scope, depth: int) -> Typed:
        """A function, which is applied at once unless the goal is one."""
        generator, bound = self.generator, Bound()
        is_applied = goal.head is not Head.FUNCTION
        domain, result = (self.unpackable_type(scope), goal) if is_applied else goal.parts
        pattern = self.irrefutable(domain, bound)
        body = generator.generate(result, scope.bind(*bound), depth - 1)
        function = node(Kind.FUN, pattern, body.term)
        if is_applied:
            return Typed(apply(function, generator.below(domain, scope, depth - 1)), body.type)
        return Typed(function, arrow(domain, body.type))

    def bind_function_of_patterns(self, scope: Scope, depth: int) -> Statements:
        goal = arrow(self.unpackable_type(scope), self.pool.pick())
        return self.generator.bind('f', scope, lambda: self.function_of_patterns(goal, scope, depth + 1))

    def each_element(self, scope: Scope, depth: int) -> tuple[Term, Term, Scope]:
        """A pattern, an array, and the scope of a loop's body."""
        generator, bound = self.generator, Bound()
        element = self.unpackable_type(scope) if generator.chance(0.6) else self.pool.pick(scope.type_variables)
        array = generator.below(array_of(element), scope, depth - 1)
        return self.irrefutable(element, bound), array, scope.bind(*bound).repeated(8)

    def for_in(self, scope: Scope, depth: int) -> Statements:
        pattern, array, inner = self.each_element(scope, depth)
        return [node(Kind.FOR_IN, pattern, array, self.generator.body(inner, depth - 1))], scope

    def tabulate_in(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        if goal.head is not Head.ARRAY:
            return None
        pattern, array, inner = self.each_element(scope, depth)
        term = node(Kind.TABULATE_IN, pattern, array, self.generator.exactly(goal.parts[0], inner, depth - 1))
        return Typed(ascribe(term, goal) if self.generator.chance(0.4) else term, goal)


def without_name(pattern: Term) -> Term:
    return WILDCARD if pattern.kind is Kind.PARAMETER else pattern.parts[0] if pattern.kind is Kind.AS else pattern
