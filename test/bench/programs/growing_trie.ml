(* Fills a persistent binary trie. Each insertion copies a path, so most new nodes die while the heap grows. *)
type trie = Empty | Leaf of int | Branch of trie * trie

let rec insert trie bit key value =
  if bit = 0 then Leaf value
  else
    match trie with
    | Branch (zero, one) ->
        if key land bit = 0 then Branch (insert zero (bit / 2) key value, one)
        else Branch (zero, insert one (bit / 2) key value)
    | _ -> insert (Branch (Empty, Empty)) bit key value

let rec checksum = function
  | Empty -> 1
  | Leaf value -> value
  | Branch (zero, one) -> ((3 * checksum zero) + checksum one) land 0xffffff

let () =
  Scanf.scanf " %d" @@ fun count ->
  let trie = ref Empty in
  for i = 1 to count do
    trie := insert !trie 0x200000 (3 * i lxor (i mod 61)) i
  done;
  Printf.printf "%d\n" (checksum !trie)
