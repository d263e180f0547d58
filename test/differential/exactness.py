"""Finds where the checker's verdict is the compiler's, since only there can an annotation safely be falsified."""
from generics import OPTION
from gradual_types import TYPE_PARAMETERS
from syntax import GENERIC_PREFIX, Kind, Term, exported_names, walk

PREDEFINED_IN_DOUBT = frozenset(('raise', *exported_names(OPTION), *(variable.name for variable in TYPE_PARAMETERS)))


def names_used(item: Term) -> set[str]:
    terms = [term for _, term in walk(item)]
    values = {term.text for term in terms if term.kind in (Kind.NAME, Kind.ARM, Kind.CASE)}
    return values.union(*(term.type.names for term in terms if term.type))


def has_lenient_rule(term: Term) -> bool:
    is_generic_data = term.kind is Kind.DATA and term.text != term.declared_name
    # An annotation in a pattern also takes part in coverage.
    return (is_generic_data or term.kind in (Kind.SELECT, Kind.TYPE_GROUP, Kind.ANNOTATED)
            or term.text.startswith(GENERIC_PREFIX))


def is_checked_exactly(program: Term, number: int) -> bool:
    """Whether this holds for an item of the root file, and for all that depend on it."""
    in_doubt, affected = set(PREDEFINED_IN_DOUBT), set[str]()
    for module in program.parts:
        for position, item in enumerate(module.parts):
            used = names_used(item)
            is_exact = used.isdisjoint(in_doubt) and not any(has_lenient_rule(term) for _, term in walk(item))
            if (module is program.parts[-1] and position == number) or used & affected:
                if not is_exact:
                    return False
                affected.update(exported_names(item))
            elif not is_exact:
                in_doubt.update(exported_names(item), [module.text])
    return True
