"""Generates functions and data types with type parameters that the compiler sees, and instances of them."""
from gradual_types import (TYPE_PARAMETERS, UNIT, Head, Type, array_of, arrow, named, record, ref_of, replace_names,
                           tuple_of)
from intent import ANY_VARIABLES, FUEL, PLAIN_VARIABLES, TOP, is_closed
from scope import Scope, Variable
from statements import Recursion, StatementGenerator, Statements, generic_signatures
from syntax import GENERIC_PREFIX, Kind, Term, map_annotations, name, node, parameter
from type_pool import Cases

A, B, _ = TYPE_PARAMETERS
OPTION_CASES: Cases = {'None': (), 'Some': (A,)}


def header(declared: Type) -> str:
    return ' '.join(each.name for each in (declared, *declared.parts))


def data_declaration(declared: Type, cases: Cases) -> Term:
    constructors = (Term(Kind.CONSTRUCTOR, tuple(parameter('', field) for field in fields), tag)
                    for tag, fields in cases.items())
    return Term(Kind.DATA, tuple(constructors), header(declared))


OPTION = node(Kind.DATA_GROUP, data_declaration(named('Option', A), OPTION_CASES))


class Generics:
    def __init__(self, generator: StatementGenerator) -> None:
        self.generator, self.pool = generator, generator.pool

    def add_instances(self, declared: Type) -> None:
        instances = [declared.with_parts(self.generator.choose((self.pool.part(), self.pool.leaf(), TOP))
                                         for _ in declared.parts) for _ in range(self.generator.choose((2, 2, 3)))]
        self.pool.members += instances
        self.pool.data_types += instances

    def use_option(self) -> None:
        self.pool.constructors['Option'] = OPTION_CASES
        self.add_instances(named('Option', A))

    def data_group(self, is_wrapper: bool = False) -> Term:
        generator, pool = self.generator, self.pool
        declared = named(generator.fresh_name('G'), *generator.choose(((A,), (A,), (A, B))))
        last = declared.parts[-1]
        fields = [A, A, last, last, pool.leaf(), array_of(A), ref_of(last), record({'a': A}), arrow(UNIT, last)]
        fields += [tuple_of(A, last)] * bool(pool.tuple_share)
        # The first constructor is not recursive, so that values can end.
        arities = (1,) if is_wrapper else (0, 1, 1, 2, 2)
        cases = {generator.fresh_name('K'): tuple(declared if i and generator.chance(0.3) else generator.choose(fields)
                                                  for _ in range(generator.choose(arities)))
                 for i in range(generator.choose((1, 2, 2, 3)))}
        pool.constructors[declared.name] = cases
        if any(field.has_function for each in cases.values() for field in each):
            pool.names_with_functions.add(declared.name)
        self.add_instances(declared)
        return node(Kind.DATA_GROUP, data_declaration(declared, cases))

    def signature(self, variables: tuple[Type, ...]) -> Type:
        a, b, _ = variables
        signatures = generic_signatures(*variables)
        if self.pool.tuple_share:
            signatures += [arrow(tuple_of(a, b), tuple_of(b, a)), arrow(a, b, tuple_of(a, b)), arrow(tuple_of(a, b), b)]
        for member in self.pool.members:
            if member.name and member.parts:
                of_a, of_b = (member.with_parts(variable for _ in member.parts) for variable in (a, b))
                signatures += [arrow(a, of_a), arrow(of_a, a, a), arrow(arrow(a, b), a, of_a, of_b)]
        return self.generator.choose(signatures)

    def declare(self, scope: Scope, depth: int, is_recursive: bool) -> Statements:
        generator = self.generator
        # There is one set of type variables, so generic functions do not nest.
        if scope.type_variables or not all(is_closed(variable.type) for variable in scope.variables):
            return generator.bind_function(scope, depth)
        variables = generator.choose((ANY_VARIABLES, PLAIN_VARIABLES))
        goal, text, cost_before = self.signature(variables), generator.fresh_name(GENERIC_PREFIX), generator.cost
        generics = tuple(each for each in variables if each.name in goal.names)
        inner, domains, result = scope._replace(type_variables=generics), [], goal
        while result.head is Head.FUNCTION:
            domains.append(result.parts[0])
            result = result.parts[1]
        if is_recursive:
            binding = Recursion(generator, [(text, domains)], result, False).binding(text, domains, inner, depth)
            goal = arrow(FUEL, goal)
        else:
            parameters = [generator.fresh_variable('p', domain) for domain in domains]
            body = generator.below(result, inner.bind(*parameters), generator.choose((0, depth, depth + 1)))
            written = [parameter(each.term.text, each.type) for each in parameters]
            binding = Term(Kind.LET, (*written, body), text, result)
        spellings = {variable.name: spelling for variable, spelling in zip(variables, TYPE_PARAMETERS)}
        binding = map_annotations(binding, lambda intended: replace_names(intended, spellings))
        function = Variable(name(text), goal, (generator.cost - cost_before) // scope.repeats, generics, True)
        scope = scope.bind(function)
        uses = [generator.observe(generator.instantiate(function, scope), scope, 1)
                for _ in range(generator.choose((2, 2, 3)))]
        return [node(Kind.LET_REC, binding) if is_recursive else binding, *uses], scope

    def declare_generic(self, scope: Scope, depth: int) -> Statements:
        return self.declare(scope, depth, False)

    def declare_generic_recursion(self, scope: Scope, depth: int) -> Statements:
        return self.declare(scope, depth, True)
