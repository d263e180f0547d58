"""Prints a program that is large enough to be compiled in parts. Each function calls the one before it."""
COUNT = 60

print('let log : Ref (Array String) = ref [||]')
print('let calls = ref 0')
print('let step0 (n: Int) : Int = 100 / n')
for number in range(1, COUNT):
    sums = ' '.join(f'total := (!total * {number + turn} + i) % 1009;' for turn in range(22))
    print(f'let step{number} (n: Int) : Int =\n'
          f'  let total = ref (step{number - 1} n) in\n'
          f'  for i = 1 to n do {sums} calls := !calls + 1 done;\n'
          f'  log := [|$"{number}: {{!total}}", show (length !log)|];\n'
          '  !total')
print(f'println (step{COUNT - 1} (read_int ()), !calls, !log)')
