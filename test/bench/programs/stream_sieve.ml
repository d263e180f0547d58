(* Finds the nth prime with a lazy stream that gains a filter for each prime: short-lived closures and deep calls. *)
type stream = Cons of int * (unit -> stream)

let rec count_from n = Cons (n, fun () -> count_from (n + 1))

let rec drop_multiples prime (Cons (head, rest)) =
  if head mod prime = 0 then drop_multiples prime (rest ())
  else Cons (head, fun () -> drop_multiples prime (rest ()))

let rec sieve (Cons (prime, rest)) = Cons (prime, fun () -> sieve (drop_multiples prime (rest ())))

let rec nth (Cons (head, rest)) index = if index = 0 then head else nth (rest ()) (index - 1)

let () = Printf.printf "%d\n" (nth (sieve (count_from 2)) (read_int ()))
