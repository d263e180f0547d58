"""Respells names so that they shadow others. This is done only for printing, so the tree's names stay unique."""
from collections.abc import Sequence

from syntax import Kind, Term, binders, exported_values, rewrite, walk
from type_pool import LABELS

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


def bound(patterns: Sequence[Term], scope: Sequence[Term], visible: Visible) -> Visible:
    """What is visible in the scope of names that are bound together."""
    names = dict.fromkeys(binder.text for pattern in patterns
                          for binder in ([pattern] if pattern.kind is Kind.LET else binders(pattern)))
    # A name that is spelled as its field's label is printed in the short form.
    labels = {term.parts[0].text: term.text for pattern in patterns if pattern.is_pattern
              for _, term in walk(pattern) if term.kind is Kind.FIELD and term.text in LABELS}
    needed = mentioned(scope).union(names) if any(text.endswith(SHADOWS) for text in names) else set()
    inner = dict(visible)
    for text in names:
        choices = [labels[text]] if text in labels else reversed(inner)
        free = (spelling for spelling in choices if inner.get(spelling) not in needed)
        spelling = next(free, text) if text.endswith(SHADOWS) else text
        inner.pop(spelling, None)
        inner[spelling] = text
    return inner


def spelled(term: Term, visible: Visible) -> Term:
    if not term.text.endswith(SHADOWS):
        return term
    return term._replace(text=next((spelling for spelling, text in visible.items() if text == term.text), term.text))


def spelled_pattern(pattern: Term, visible: Visible) -> Term:
    return rewrite(pattern, lambda term: spelled(term, visible) if term.kind is Kind.PARAMETER else term)


def sequence(steps: Sequence[Term], visible: Visible, is_exported: bool = False) -> tuple[tuple[Term, ...], Visible]:
    """Exported names keep their spelling, which is also a label of the module's record."""
    done = []
    for number, step in enumerate(steps):
        is_recursive = step.kind is Kind.LET_REC
        heads = {Kind.LET_REC: step.parts, Kind.LET: (step,), Kind.UNPACK: step.parts[:1]}.get(step.kind, ())
        if is_exported:
            after = visible | {text: text for text in exported_values(step)}
        else:
            after = bound(heads, steps[number + (not is_recursive):], visible)
        if is_recursive:
            done.append(step.with_parts(tuple(spelled(respelled(member, after), after) for member in heads)))
        elif step.kind is Kind.UNPACK:
            done.append(step.with_parts((spelled_pattern(heads[0], after), respelled(step.parts[1], visible))))
        else:
            done.append(spelled(respelled(step, visible), after) if heads else respelled(step, visible))
        visible = after
    return tuple(done), visible


def respelled(term: Term, visible: Visible) -> Term:
    if term.kind is Kind.NAME:
        return spelled(term, visible)
    if term.kind is Kind.BLOCK:
        return term.with_parts(sequence(term.parts, visible)[0])
    if not term.parts or term.kind is Kind.DATA_GROUP:
        return term
    # What patterns bind is in scope in a node's guard and its last part.
    *early, last = term.parts
    patterns, guards = [p for p in early if p.is_pattern], [p for p in early if p.kind is Kind.GUARD]
    inner = bound(patterns, [*guards, last], visible) if patterns else visible
    early = [spelled_pattern(part, inner) if part.is_pattern else respelled(part, inner if part in guards else visible)
             for part in early]
    return term.with_parts((*early, respelled(last, inner)))


def with_shadowing(program: Term) -> Term:
    modules, visible = [], PREDEFINED
    for number, module in enumerate(program.parts, 1):
        items, after = sequence(module.parts, visible, number < len(program.parts))
        modules.append(module.with_parts(items))
        visible = visible if module.text else after
    return program.with_parts(tuple(modules))
