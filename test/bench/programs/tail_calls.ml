(* Counts the steps of Collatz sequences with a state machine: four functions that call each other in tail position. *)
let rec start first steps = if first = 0 then steps else inspect first first steps

and inspect first n steps =
  if n = 1 then start (first - 1) steps
  else if n mod 2 = 0 then halve first n steps
  else triple first n steps

and halve first n steps = inspect first (n / 2) (steps + 1)

and triple first n steps = halve first (3 * n + 1) (steps + 1)

let () = Printf.printf "%d\n" (start (read_int ()) 0)
