"""Prints a large program. usage: large_program.py KIND SIZE. Each that is accepted shows SIZE as its result."""
import sys


def numbered(pattern, size, separator):
    return separator.join(pattern.replace('#', str(i)).replace('@', str(i - 1)) for i in range(1, size + 1))


def doubling(size):
    """Types whose trees have 2 ** size leaves."""
    return 'let v0 = 0\n' + numbered('let v# = [a = v@, b = v@]', size, '\n')


def kept(value):
    """An item that keeps the value's code from being dropped as unused."""
    return f'if length (args ()) > 0 then println {value}\n'


def doubling_recursive(size, body):
    """Each type is the one before it applied twice, so the last has 2 ** size levels once it is unfolded."""
    return ('type rec T0 a = [x: a]\n' + numbered(f'type rec T# a = {body}', size, '\n')
            + f'\nlet f (x: T{size} Int) : T{size} ? = x\n{size}')


def branching(keyword, size):
    """Types that are shallow, but have 2 ** size distinct parts."""
    return ('type T0 a = [x: a]\n' + numbered(keyword + ' T# a = (T@ (a, Int), T@ (a, Bool))', size, '\n')
            + f'\nlet f (x: T{size} Int) = x\n{size}')


def objects(prefix, size, last):
    """A group of object types, each with methods that give three of the others."""
    def member(i):
        methods = ', '.join(f'm{step}: Unit -> {prefix}{(i * step + 1) % size}' for step in (1, 2, 3))
        return f'{prefix}{i} = [{methods}, same: {prefix}{i} -> Bool, id: {last if i == size - 1 else "Int"}]'
    return 'type rec ' + '\nand '.join(map(member, range(size))) + '\n'


def object_groups(size, other_size, last):
    return (objects('A', size, 'Int') + objects('B', other_size, last) + 'let up (a: A0) : B0 = a\n'
            'let either (a: A0) (b: B0) = if true then a else b\n'
            'let cells (a: Array A0) : Array B0 = a\n'
            'let pick (x: t) (_: t) = x\nlet both (a: A0) (b: B0) = pick a b\n'
            + kept('(up, either, cells, both)') + str(size))


def flags(size, arms):
    """A match on a tuple of Bools. Each arm maps some positions to what it asks of them."""
    rows = ('(' + ', '.join(arm.get(i, '_') for i in range(size)) + ')' for arm in arms)
    arms_text = ''.join(f'  | {row} => {i}\n' for i, row in enumerate(rows))
    return f'let f x = match x with\n{arms_text}  end\n' + kept('(f (record_of [||]))')


def pigeonholes(size):
    """It covers every value because one more pigeon than holes cannot fit, which takes long to find out."""
    homeless = [{pigeon * size + hole: 'false' for hole in range(size)} for pigeon in range(size + 1)]
    crowded = [{a * size + hole: 'true', b * size + hole: 'true'}
               for hole in range(size) for a in range(size + 1) for b in range(a)]
    return flags(size * (size + 1), homeless + crowded) + str(size)


COUNT = '1 / (limit - !r); r := !r + 1;\n  '


def counting(body, limit):
    """A function that gives its local r. Each COUNT in the body adds one to that, or fails if it is at the limit."""
    return f'let f (limit: Int) = let r = ref 0 in\n  {body};\n  !r\nf ({limit} + length (args ()))'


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
    'object-groups': lambda n: object_groups(n, n, 'Int'),
    'gradual-object-groups': lambda n: object_groups(n, n, '?'),
    'unequal-object-groups': lambda n: object_groups(n, n + 1, '?'),
    'diagonal': lambda n: flags(n, [{i: 'true'} for i in range(n)] + [dict.fromkeys(range(n), 'false')]) + str(n),
    'pigeonholes': pigeonholes,
    'constructor-pairs': lambda n: f'data T = {numbered("C#", n, " | ")}\nlet c = [|C{n}, C1|].(length (args ()))\n'
                                   f'match (c, c) with {numbered("(C#, C#) => #", n, " | ")} | _ => 0 end',
    'literal-arms': lambda n: f'match {n} + length (args ()) with {numbered("# => #", n, " | ")} | _ => 0 end',
    'guarded-arms': lambda n: f'match {n} + length (args ()) with {numbered("x if x = # => #", n, " | ")} | _ => 0 end',
    'alternatives': lambda n: f'match {n} + length (args ()) with {numbered("#", n, " | ")} => {n} | _ => 0 end',
    'record-arms': lambda n: f'match record_of [|("f{n}", {n})|] with {numbered("[f#] => f#", n, " | ")} | _ => 0 end',
    'nested-patterns': lambda n: f'let x : Ref ? = ref {n}\nfor _ = 1 to {n} do x := Some !x done\n'
                                 f'match !x with {"Some (" * n}n{")" * n} => n | _ => 0 end',
    'tuple-pattern': lambda n: f'let ({numbered("x#", n, ", ")}) = ({numbered("#", n, ", ")})\nx{n}',
    'tuple': lambda n: f'let t = ({numbered("#", n, ", ")})\n{n}',
    'type-variables': lambda n: f'let f (x: ({numbered("a#", n, ", ")})) = {n}\nf (({numbered("#", n, ", ")}))',
    'type-arguments': lambda n: f'data T {numbered("a#", n, " ")} = C\n{n}',
    'doubling-aliases': lambda n: 'type T0 a = Option a\n' + numbered('type T# a = T@ (T@ a)', n, '\n') + f'\n{n}',
    'doubling-functions': lambda n: 'let f0 (x: a) = (x, x)\n' + numbered('let f# (x: a) = f@ (f@ x)', n, '\n')
                                    + f'\n{n}',
    'doubling-recursive-types': lambda n: doubling_recursive(n, '[x: T@ (T@ a)]'),
    'doubling-recursive-names': lambda n: doubling_recursive(n, 'T@ (T@ a)'),
    'branching-aliases': lambda n: branching('type', n),
    'branching-recursive-types': lambda n: branching('type rec', n),
    'branching-functions': lambda n: 'let f0 (x: a) = x\n'
                                     + numbered('let f# (x: a) = (f@ (x, 1), f@ (x, true))', n, '\n') + f'\n{n}',
    'generic-arguments': lambda n: f'let f {numbered("(x#: a)", n, " ")} = {n}\nf {numbered("[f# = #]", n, " ")}',
    'nested-constructors': lambda n: 'let x = ' + 'Some (' * n + '0' + ')' * n + f'\n{n}',
    'recursive-chain': lambda n: 'type rec T0 = [a: T0]\n' + numbered('type rec T# = [a: T@, b: T#]', n, '\n')
                                 + f'\nlet f (x: T{n}) = x\n{n}',
    'guarded-statements': lambda n: counting(f'match {COUNT * 2 * n} () with catch _ => () end', n),
    'handler-statements': lambda n: counting(f'match 1 / !r with _ => () | catch _ => {COUNT * n} end', n),
    'handlers': lambda n: counting('; '.join([f'match {COUNT} fail "" with catch _ => () end'] * n), n),
    'pipes': lambda n: 'let f (x: Int) = x + 1\n0' + ' |> f' * n,
    'holes': lambda n: 'let x = 1\nstring_length $"' + '{x}' * n + '"',
    'comment': lambda n: '//' + 'x' * n + f'\n{n}',
}

if __name__ == '__main__':
    print(KINDS[sys.argv[1]](int(sys.argv[2])))
