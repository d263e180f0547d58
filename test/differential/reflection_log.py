"""Tells whether a program and its loosened form part ways through reflection, which the gradual guarantee exempts.

Both are run again with a log line for each arm that a value fits and each value that is reflected on. From the first
line of the log that differs, they may do anything.
"""
from itertools import count, zip_longest

from gradual_types import BOOL, UNKNOWN, Type
from predefined import ANY_ROW, HASHES_AGREE
from syntax import Kind, Term, apply, binary, block, call, clause, literal, name, node, parameter, rewrite, string

MARK = '~log~'
REFLECTING: dict[Term, tuple[Type, ...]] = {
    name('fields'): (ANY_ROW,), **dict.fromkeys((name('equal'), name('compare'), HASHES_AGREE), (UNKNOWN, UNKNOWN))}


def log(value: Term) -> Term:
    return call('println', binary(string(MARK), '++', call('show', value)))


def logging_arguments(function: Term, domains: tuple[Type, ...]) -> Term:
    arguments = [name(f'logged{number}') for number in range(len(domains))]
    parameters = [parameter(argument.text, domain) for argument, domain in zip(arguments, domains)]
    return node(Kind.FUN, *parameters, block(*map(log, arguments), apply(function, *arguments)))


def probe(arm: Term, number: int) -> Term:
    """An arm that logs what fits this one, takes nothing, and has no say in the type of the match."""
    guard = block(log(string(f'arm {number}')), literal('false', BOOL))
    return clause([part for part in arm.parts if part.is_pattern], call('fail', string('')), guard, arm.text)


def with_reflection_log(program: Term) -> Term:
    arm_numbers = count()
    identity = logging_arguments(node(Kind.FUN, parameter('logged'), name('logged')), (UNKNOWN,))

    def change(term: Term) -> Term:
        if term.kind is Kind.SELECT:
            subject, *arms = term.parts
            probed = [each for arm in arms for each in (probe(arm, next(arm_numbers)), arm)]
            return node(Kind.SELECT, subject, *probed)
        if term.kind is Kind.INTERPOLATE:
            return term.with_parts(tuple(apply(identity, part) if part.is_expression else part for part in term.parts))
        return logging_arguments(term, REFLECTING[term]) if not term.parts and term in REFLECTING else term

    return rewrite(program, change)


def before_first_difference(strict: bytes, loose: bytes) -> tuple[bytes, bytes] | None:
    """The two outputs, the strict one up to where the logs differ. None if they never do."""
    def split(output: bytes) -> tuple[list[bytes], list[tuple[int, bytes]]]:
        first, *pieces = output.split(MARK.encode())
        texts, entries, line_count = [first], [], 0
        for piece in pieces:
            entry, _, text = piece.partition(b'\n')
            line_count += texts[-1].count(b'\n')
            entries.append((line_count, entry))
            texts.append(text)
        return texts, entries

    (strict_texts, strict_log), (loose_texts, loose_log) = split(strict), split(loose)
    for number, entries in enumerate(zip_longest(strict_log, loose_log)):
        if entries[0] != entries[1]:
            # One run may have printed more before its next entry, or its end.
            line_count = min(entry[0] for entry in entries if entry)
            lines = b''.join(strict_texts[:number + 1]).split(b'\n')[:-1]
            return b''.join(line + b'\n' for line in lines[:line_count]), b''.join(loose_texts)
    return None
