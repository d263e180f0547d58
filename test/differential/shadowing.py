"""Respells names so that they shadow others. This is done only for printing, so the tree's names stay unique."""
from collections.abc import Sequence

from syntax import Kind, Term

# A name that ends in this takes the spelling of the latest name that its scope does not need.
SHADOWS = '_'

# Each spelling in scope with the name that it stands for, the latest last.
Visible = dict[str, str]
PREDEFINED: Visible = {text: text for text in ('length', 'min', 'show')}


def mentioned(terms: Sequence[Term]) -> set[str]:
    found, pending = set(), list(terms)
    while pending:
        term = pending.pop()
        if term.kind is Kind.NAME:
            found.add(term.text)
        pending += term.parts
    return found


def bound(binders: Sequence[Term], scope: Sequence[Term], visible: Visible) -> Visible:
    """What is visible in the scope of names that are bound together."""
    names = [binder.text for binder in binders if binder.text != '_']
    needed = mentioned(scope).union(names) if any(text.endswith(SHADOWS) for text in names) else set()
    inner = dict(visible)
    for text in names:
        free = (spelling for spelling in reversed(inner) if inner[spelling] not in needed)
        spelling = next(free, text) if text.endswith(SHADOWS) else text
        inner.pop(spelling, None)
        inner[spelling] = text
    return inner


def spelled(term: Term, visible: Visible) -> Term:
    if not term.text.endswith(SHADOWS):
        return term
    return term._replace(text=next((spelling for spelling, text in visible.items() if text == term.text), term.text))


def sequence(steps: Sequence[Term], visible: Visible, is_exported: bool = False) -> tuple[tuple[Term, ...], Visible]:
    """Exported names keep their spelling, which is also a label of the module's record."""
    done = []
    for number, step in enumerate(steps):
        is_recursive = step.kind is Kind.LET_REC
        binders = step.parts if is_recursive else (step,) if step.kind is Kind.LET else ()
        if is_exported:
            after = visible | {binder.text: binder.text for binder in binders}
        else:
            after = bound(binders, steps[number + (not is_recursive):], visible)
        if is_recursive:
            done.append(step.with_parts(tuple(spelled(respelled(member, after), after) for member in binders)))
        else:
            done.append(spelled(respelled(step, visible), after) if binders else respelled(step, visible))
        visible = after
    return tuple(done), visible


def respelled(term: Term, visible: Visible) -> Term:
    if term.kind is Kind.NAME:
        return spelled(term, visible)
    if term.kind is Kind.BLOCK:
        return term.with_parts(sequence(term.parts, visible)[0])
    if not term.parts or term.kind is Kind.DATA_GROUP:
        return term
    # Parameters are in scope in a node's last part.
    *early, last = term.parts
    parameters = [part for part in early if part.kind is Kind.PARAMETER]
    inner = bound(parameters, [last], visible) if parameters else visible
    early = [spelled(part, inner) if part.kind is Kind.PARAMETER else respelled(part, visible) for part in early]
    return term.with_parts((*early, respelled(last, inner)))


def with_shadowing(program: Term) -> Term:
    modules, visible = [], PREDEFINED
    for number, module in enumerate(program.parts, 1):
        items, after = sequence(module.parts, visible, number < len(program.parts))
        modules.append(module.with_parts(items))
        visible = visible if module.text else after
    return program.with_parts(tuple(modules))
