"""Generates `[r with …]` and `[r and …]`."""
from gradual_types import Head, Type, record
from intent import SPOILED, routes
from scope import Scope, Typed
from statements import StatementGenerator, Statements
from syntax import Kind, Term, ascribe, field


def is_record(intended: Type) -> bool:
    return intended.head is Head.RECORD and not intended.is_tuple


class Updates:
    def __init__(self, generator: StatementGenerator) -> None:
        self.generator, self.pool = generator, generator.pool

    def some_labels(self, intended: Type) -> list[str]:
        labels = [label for label, part in intended.fields.items() if part is not SPOILED and is_record(intended)]
        return self.generator.random.sample(labels, min(len(labels), self.generator.choose((1, 1, 2))))

    def blurred(self, subject: Typed) -> Term:
        return self.generator.detour(*subject) if self.generator.chance(0.3) else subject.term

    def replaced(self, subject: Typed, labels: list[str], scope: Scope, depth: int) -> Typed:
        fields = [field(label, self.generator.below(subject.type.fields[label], scope, depth - 1)) for label in labels]
        return Typed(Term(Kind.UPDATE, (self.blurred(subject), *fields), 'with'), subject.type)

    def extended(self, subject: Typed, wanted: dict[str, Type], scope: Scope, depth: int) -> Typed:
        values = {label: self.generator.generate(each, scope, depth - 1) for label, each in wanted.items()}
        fields = [field(label, value.term) for label, value in values.items()]
        return Typed(Term(Kind.UPDATE, (self.blurred(subject), *fields), 'and'),
                     record(subject.type.fields | {label: value.type for label, value in values.items()}))

    def replace_fields(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        labels = self.some_labels(goal)
        if not labels:
            return None
        return self.replaced(Typed(self.generator.exactly(goal, scope, depth - 1), goal), labels, scope, depth)

    def add_fields(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        """Before, the fields are absent, hidden, or there at another type."""
        generator, labels = self.generator, self.some_labels(goal)
        if not labels:
            return None
        rest = record({label: part for label, part in goal.fields.items() if label not in labels})
        before = record(rest.fields | {label: self.pool.leaf() for label in labels if generator.chance(0.5)})
        subject = generator.generate(before, scope, depth - 1)
        subject = Typed(ascribe(subject.term, rest), rest) if generator.chance(0.4) else subject
        return self.extended(subject, {label: goal.fields[label] for label in labels}, scope, depth)

    def update_variable(self, scope: Scope, depth: int) -> Statements:
        """Then looks at the original, which must not have changed."""
        generator = self.generator
        places = [(variable, route) for variable in generator.affordable(scope.variables, scope)
                  for route in routes(variable.type) if is_record(route.result)]
        if not places:
            return generator.bind('x', scope, lambda: generator.generate(self.pool.record(), scope, depth))
        variable, route = generator.choose_recent(places)

        def make() -> Typed:
            subject, labels = generator.follow(variable, route, scope, depth), self.some_labels(route.result)
            if labels and generator.chance(0.5):
                return self.replaced(subject, labels, scope, depth)
            return self.extended(subject, {generator.choose(self.pool.labels): self.pool.part()}, scope, depth)

        steps, after = generator.bind('x', scope, make)
        updated = Typed(*after.variables[-1][:2])
        return [*steps, generator.printing(updated), generator.observe(variable, scope, 0)], after
