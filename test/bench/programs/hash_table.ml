(* Fills a large chained hash table, then looks keys up in it: much live data, written into an old array. *)
type bucket = Empty | Entry of int * int * bucket

let add table key value =
  let index = key mod Array.length table in
  table.(index) <- Entry (key, value, table.(index))

let rec search bucket key =
  match bucket with
  | Empty -> 0
  | Entry (k, value, rest) -> if k = key then value else search rest key

let find_or_zero table key = search table.(key mod Array.length table) key

let () =
  let size = read_int () in
  let table = Array.make (size + 1) Empty and total = ref 0 in
  for i = 1 to size do add table (3 * i + i mod 7) i done;
  for key = 1 to 3 * size do total := !total + find_or_zero table key done;
  Printf.printf "%d\n" !total
