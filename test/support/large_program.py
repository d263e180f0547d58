"""Prints a large program. usage: large_program.py KIND SIZE. Each that is accepted shows SIZE as its result."""
import sys


def numbered(pattern, size, separator):
    return separator.join(pattern.replace('#', str(i)).replace('@', str(i - 1)) for i in range(1, size + 1))


def doubling(size):
    """Types whose trees have 2 ** size leaves."""
    return 'let v0 = 0\n' + numbered('let v# = [a = v@, b = v@]', size, '\n')


KINDS = {
    'items': lambda n: 'let x0 = length (args ())\n' + numbered('let x# = x@ + 1', n, '\n') + f'\nx{n}',
    'printing-items': lambda n: numbered('print ""', n, '\n') + f'\n{n}',
    'functions': lambda n: 'let f0 (x: Int) = x\n' + numbered('let f# (x: Int) = f@ (x + 1)', n, '\n') + f'\nf{n} 0',
    'statements': lambda n: 'let f (r: Ref Int) =\n' + '  r := !r + 1;\n' * n + '  !r\nf (ref 0)',
    'lets': lambda n: 'let f x0 =\n' + numbered('  let x# = x@ + 1 in', n, '\n') + f' x{n}\nf (length (args ()))',
    'operands': lambda n: 'let x = length (args ()) + 1\n' + ' + '.join(['x'] * n),
    'conjuncts': lambda n: 'let x = length (args ())\nif ' + numbered('x < #', n, ' && ') + f' then {n} else 0',
    'strings': lambda n: 'let x = "x"\nstring_length (' + ' ++ '.join(['x'] * n) + ')',
    'ascriptions': lambda n: str(n) + ' :: ? :: Int' * (n // 2),
    'elements': lambda n: f'[|{numbered("#", n, ", ")}|].({n - 1})',
    'computed-elements': lambda n: f'let x = length (args ())\n[|{numbered("x + #", n, ", ")}|].({n - 1})',
    'else-if': lambda n: f'let f x =\n{numbered("  if x = # then # else", n, chr(10))} 0\nf ({n} + length (args ()))',
    'parentheses': lambda n: '(' * n + str(n) + ')' * n,
    'nested-calls': lambda n: 'let f x = x + 1\n' + 'f (' * n + '0' + ')' * n,
    'nested-records': lambda n: '(' + '[a = ' * n + str(n) + ']' * n + ' :: ?)' + '.a' * n,
    'nested-lambdas': lambda n: '(' + numbered('(fun x# => print ""; ', n, '') + f'x1 + x{n} - 1' + ')' * n
                                + ') ' + numbered('#', n, ' '),
    'nested-types': lambda n: 'let f (x: ' + '[a: ' * n + 'Int' + ']' * n + f') = x\nlet _ = f :: ?\n{n}',
    'parameters': lambda n: f'let rec f {numbered("x#", n, " ")} = x{n}\n(f :: ?) {numbered("#", n, " ")}',
    'fields': lambda n: f'let get r = r.f{n}\nget [{numbered("f# = #", n, ", ")}]',
    'constructors': lambda n: f'data T = {numbered("C#", n, " | ")}\n'
                              f'match C{n} with {numbered("C# => #", n, " | ")} end',
    'exponential': lambda n: doubling(n) + f'\n(v{n} :: ?){".a" * n} + {n}',
    'exponential-error': lambda n: doubling(n) + f'\nv{n} + 1',
    'comment': lambda n: '//' + 'x' * n + f'\n{n}',
}

if __name__ == '__main__':
    print(KINDS[sys.argv[1]](int(sys.argv[2])))
