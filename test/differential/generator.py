"""Generates a whole program from a seed: builds it at intended types, blurs its annotations and falsifies a few."""
from collections.abc import Iterable
from random import Random

from checker import checked
from errors import Errors
from exactness import is_checked_exactly
from expressions import MIXED_CELL, ONE, weighted
from generics import Generics, data_declaration
from gradual_types import INT, STRING, UNKNOWN, Head, Type, array_of, arrow, named, record, ref_of
from histories import History
from holders import Holders
from intent import TOP, erase, routes
from kernels import Kernel
from keys import Keys
from large import Strain, Strains
from library import COLLECTIONS
from literals import integer, random_input
from loosening import loosen_type
from patterns import Patterns
from recursive_types import RecursiveTypes
from reflection import Reflection
from scope import DeadEnd, Scope, Typed, Variable
from statements import Statement, StatementGenerator, Statements
from swarm import Swarm
from syntax import (Kind, Term, ascribe, call, exported_values, let, map_annotations, name, node, parameter, replace_at,
                    size, string, walk)
from type_pool import RARE_LABELS, Cases
from updates import Updates

USUAL_SIZE = 650


class ProgramGenerator(StatementGenerator):
    def __init__(self, random: Random, swarm: Swarm, reads_input: bool) -> None:
        super().__init__(random, swarm, reads_input)
        self.items: list[Statement] = weighted((2, self.bind_value), (1, self.print_value))
        self.items += swarm.weighted(
            (4, self.bind_value), (6, self.bind_function), (3, self.bind_part), (3, self.bind_generic),
            (3, self.recursive_group), (1, self.long_recursion), (2, self.crowd), (1, self.tagged_union),
            (5, self.write), (2, self.loop), (4, self.print_something), (2, self.print_value),
            (2, self.views), (1, self.hiding_recursion), (3, self.history), (1, self.bind_constant),
            (4, self.bind_unused))
        self.items += weighted((10 * bool(self.library), self.call_library))
        patterns = Patterns(self)
        self.errors, self.generics, self.recursive_types = Errors(self, patterns), Generics(self), RecursiveTypes(self)
        errors, reflection, updates = self.errors, Reflection(self, patterns), Updates(self)
        self.forms += swarm.weighted(
            (4, patterns.select), (2, patterns.function_of_patterns), (2, patterns.tabulate_in), (3, errors.catch),
            (8, updates.replace_fields), (8, updates.add_fields), (3, reflection.rebuild_record),
            (3, reflection.comparison), (6, reflection.interpolate))
        self.forms += weighted((8, errors.raise_to_handler))
        self.branchers += swarm.weighted((1, patterns.select_in_tail), (1, errors.catch_in_tail))
        anywhere = swarm.weighted(
            (2, patterns.unpack), (1, patterns.for_in), (1, updates.update_variable), (1, errors.catch_after_writes),
            (1, reflection.print_interpolation), (1, self.generics.declare_generic))
        self.statements += anywhere
        self.items += anywhere + swarm.weighted(
            (2, patterns.classify), (1, patterns.bind_function_of_patterns), (2, reflection.test_types),
            (1, reflection.compare_all), (1, reflection.list_fields), (1, errors.catch_in_loop),
            (1, errors.raise_from_recursion), (1, errors.catch_type), (1, self.generics.declare_generic_recursion))
        self.items += weighted((3 * swarm.has('type_rec'), self.recursive_types.unfold))
        self.items += swarm.weighted((3, self.holders), (3, self.kernel), (2, self.compare_keys))
        self.items += swarm.weighted((4 * (swarm.emphasis('library') > 1), self.containers))
        self.reflection = reflection

    def recursive_value(self, goal: Type, scope: Scope, depth: int) -> Term:
        return self.recursive_types.value(goal, scope, depth)

    def perhaps_raising(self, value: Typed, scope: Scope) -> Typed:
        return self.errors.perhaps_raising(value, scope)

    def data_group(self) -> Term:
        group = [named(self.fresh_name('D')) for _ in range(self.choose((1, 1, 2)))]
        for data in group:
            count = self.choose((1, 2, 2, 3, 3, 4, 5, 17, 20))
            arities = (0, 1, 1, 2, 3) if count < 17 else (0, 0, 1)
            # The first constructor is not recursive, so that values can end.
            self.pool.constructors[data.name] = {
                self.fresh_name('K'): tuple(self.choose(group) if i and self.chance(0.25) else self.pool.part()
                                            for _ in range(self.choose(arities))) for i in range(count)}
        cases = [self.pool.cases(data) for data in group]
        if any(self.pool.holds_function(field) for each in cases for fields in each.values() for field in fields):
            self.pool.names_with_functions.update(data.name for data in group)
        self.pool.members += group
        self.pool.data_types += group
        self.predefined += self.constructor_values(group)
        return node(Kind.DATA_GROUP, *(
            Term(Kind.DATA, tuple(Term(Kind.CONSTRUCTOR, tuple(parameter('', field) for field in fields), tag)
                                  for tag, fields in each.items()), data.name) for data, each in zip(group, cases)))

    def wrapper(self) -> Term:
        """Constructors of one field, which may need no room of their own. The type may be generic, or on a cycle."""
        pool = self.pool
        if self.chance(0.2):
            return self.generics.data_group(is_wrapper=True)
        data, partner = named(self.fresh_name('D')), named(self.fresh_name('D'))
        large_record = record({label: pool.leaf() for label in RARE_LABELS[:7]})
        kinds = (STRING, array_of(pool.part()), large_record, record({'a': ref_of(pool.leaf())}), pool.pick())
        wrapped = [self.choose(kinds) for _ in range(self.choose((1, 1, 1, 2, 3)))]
        cases: Cases = {self.fresh_name('K'): (each,) for each in wrapped}
        cases |= {self.fresh_name('K'): () for _ in range(self.choose((0, 1, 1, 2)))}
        declarations = {data: cases}
        if self.chance(0.3):
            cases[self.fresh_name('K')] = (self.choose((partner, record({'a': data, 'b': INT}), array_of(data))),)
            declarations[partner] = {self.fresh_name('K'): (data,)}
        pool.constructors |= {each.name: own_cases for each, own_cases in declarations.items()}
        if any(map(pool.holds_function, wrapped)):
            pool.names_with_functions.update(each.name for each in declarations)
        pool.members += [data, data]
        pool.data_types += declarations
        return node(Kind.DATA_GROUP, *(data_declaration(*each) for each in declarations.items()))

    def constructor_values(self, group: list[Type]) -> list[Variable]:
        values = [Variable(name(tag), arrow(*fields, data))
                  for data in group for tag, fields in self.pool.cases(data).items() if fields][:3]
        self.pool.members += [value.type for value in values[:1]]
        return values

    def preamble(self) -> Statements:
        items = [let(ONE.text, call('string_length', string('1'))),
                 let(MIXED_CELL.text, node(Kind.REF, integer(0)), ref_of(TOP))]
        self.pool.grow(self.choose((2, 3)))
        self.pool.members += [each for each, (file, _) in COLLECTIONS.items() if self.imports(file)]
        if self.swarm.has('data'):
            items.append(self.data_group())
        if self.swarm.has('option'):
            self.generics.use_option()
        if self.swarm.has('generic_data'):
            items.append(self.generics.data_group())
        if self.swarm.has('wrappers'):
            items += [self.wrapper() for _ in range(self.choose((1, 2, 3)))]
        if self.swarm.has('type_rec'):
            items += self.recursive_types.declarations()
        self.pool.grow(self.choose((2, 3, 4)))
        if self.chance(0.3):
            items.append(Term(Kind.ALIAS, (), self.fresh_name('T'), self.choose(self.pool.members)))
        return items, Scope()

    def print_value(self, scope: Scope, depth: int) -> Statements:
        if self.chance(0.05):
            return [call('println', self.choose((node(Kind.ARRAY), node(Kind.MAKE_ARRAY, integer(0), ONE))))], scope
        return [self.printing(self.generate(self.pool.pick(), scope, depth + 1))], scope

    def history(self, scope: Scope, depth: int) -> Statements:
        return History(self).statements(scope)

    def holders(self, scope: Scope, depth: int) -> Statements:
        return Holders(self, self.reflection).statements(scope)

    def kernel(self, scope: Scope, depth: int) -> Statements:
        return Kernel(self).statements(scope)

    def compare_keys(self, scope: Scope, depth: int) -> Statements:
        return Keys(self).compare_each(scope)

    def containers(self, scope: Scope, depth: int) -> Statements:
        return Keys(self).use_containers(scope, self.choose((2, 3)))

    def call_library(self, scope: Scope, depth: int) -> Statements:
        function = self.instantiate(self.choose(self.library), scope)
        route = self.choose([route for route in routes(function.type) if route.result.head is not Head.FUNCTION])
        return self.bind('x', scope, lambda: self.follow(function, route, scope, depth))

    def item(self, scope: Scope) -> Statements:
        """What it binds is mostly used at once, so that little code is dead."""
        while True:
            try:
                steps, after = self.choose(self.items)(scope, self.choose((1, 2, 2)))
                for variable in after.variables[len(scope.variables):][-1:]:
                    uses = self.choose((1, 2, 2)) if variable.type.has_function else self.choose((0, 1))
                    uses *= not self.chance(0.1 * self.swarm.emphasis('dead code'))
                    steps += [self.observe(variable, after, self.choose((1, 1, 2))) for _ in range(uses)]
                return steps, after
            except DeadEnd:
                continue

    def module_record(self, module: Term, scope: Scope) -> Variable:
        """Hides the exports that have no single intended type, such as generic functions."""
        known = {variable.term.text: variable for variable in scope.variables if variable.term.kind is Kind.NAME}
        usable = [known[text] for text in exported_values(module) if text in known]
        intended = record({variable.term.text: variable.type for variable in usable})
        return Variable(ascribe(name(module.text), intended), intended, sum(variable.cost for variable in usable))

    def modules(self, usual_size: int, strains: list[Strain]) -> list[Term]:
        target_size = usual_size * self.choose((0.3, 0.7, 1, 1.3))
        shares = self.choose(((), (0.3,), (0.5,), (0.2, 0.5), (0.2, 0.4, 0.7))) if self.swarm.has('files') else ()
        module_ends = [target_size * share for share in shares]
        final_risk = self.choose((0, 0.02, 0.04, 0.08, 0.12, 0.2))
        items, scope = self.preamble()
        modules, total_size = [], 0
        strain_starts = sorted(target_size * self.random.uniform(0, 0.5) for _ in strains)
        while total_size < target_size or strains:
            # Failures gather near the end and after all strains, so that most of a program runs.
            self.risk = 0 if strains else final_risk * (total_size / target_size) ** 4
            while strains and total_size >= strain_starts[-len(strains)]:
                items += strains.pop()(scope)[0]
            steps, scope = self.item(scope)
            items += steps
            total_size += sum(map(size, steps))
            if module_ends and total_size > module_ends[0]:
                del module_ends[0]
                modules.append(Term(Kind.MODULE, tuple(items), self.fresh_name('lib') if self.chance(0.6) else ''))
                items = []
                if modules[-1].text:
                    scope = scope.bind(self.module_record(modules[-1], scope))
        return [*modules, node(Kind.MODULE, *items, self.result(scope))]

    def result(self, scope: Scope) -> Term:
        try:
            return self.below(TOP, scope, 2)
        except DeadEnd:
            return ONE

    def blurred(self, program: Term) -> Term:
        rate = self.choose((0, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9))
        return map_annotations(program, lambda intended: loosen_type(erase(intended), self.random, rate))

    def tightened(self, annotation: Type) -> Type:
        """Claims more in one place, rightly or not."""
        if annotation is UNKNOWN:
            return loosen_type(erase(self.pool.pick()), self.random, 0.5)
        if annotation.head is Head.RECORD and self.chance(0.5):
            return record(annotation.fields) if annotation.is_row else self.pool.supertype(annotation)
        chosen = self.random.randrange(len(annotation.parts) or 1)
        return annotation.with_parts(self.tightened(part) if i == chosen else part
                                     for i, part in enumerate(annotation.parts))

    def falsified(self, program: Term) -> Term:
        """Changes an annotation near the end, if the program stays well typed."""
        items = list(enumerate(program.parts[-1].parts))
        number, item = self.choose_recent(items[len(items) // 2:])
        places = [(at, term, term.annotation) for at, term in walk(item, (len(program.parts) - 1, number))
                  if term.annotation and (term.annotation.parts or term.annotation is UNKNOWN)]
        if not places:
            return program
        position, term, annotation = self.choose(places)
        changed = replace_at(program, position, term._replace(type=self.tightened(annotation)))
        return changed if is_checked_exactly(changed, number) and checked(changed) else program


def generate_program(seed: int, usual_size: int = USUAL_SIZE, left_out: Iterable[str] = (),
                     is_large: bool = False) -> Term:
    random = Random(seed)
    standard_input = random_input(random) if random.random() < 0.1 else ''
    generator = ProgramGenerator(random, Swarm(seed, left_out), bool(standard_input))
    modules = generator.modules(usual_size, Strains(generator).chosen() if is_large else [])
    program = generator.blurred(Term(Kind.PROGRAM, tuple(modules), standard_input))
    for _ in range(random.choice((0, 0, 1, 2))):
        program = generator.falsified(program)
    return program
