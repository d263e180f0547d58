exception Found of int

let rec descend depth n = if depth = 0 then raise_notrace (Found n) else descend (depth - 1) n mod 1000 * depth

let () = Scanf.scanf " %d %d" (fun count depth ->
  let total = ref 0 in
  for i = 1 to count do total := !total + (try descend depth i with Found n -> n mod 7) done;
  Printf.printf "%d\n" !total)
