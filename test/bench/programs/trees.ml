(* Builds one large tree that stays alive, then makes and drops a mirror image of each of its small subtrees. *)
type tree = Leaf | Node of tree * int * tree

let rec build depth label =
  if depth = 0 then Leaf else Node (build (depth - 1) (2 * label), label, build (depth - 1) (2 * label + 1))

let rec mirror = function
  | Leaf -> Leaf
  | Node (left, label, right) -> Node (mirror right, label, mirror left)

let rec checksum = function
  | Leaf -> 1
  | Node (left, label, right) -> (3 * checksum left + label + checksum right) land 0xffffff

let rec sum_of_mirrors tree descent =
  match tree with
  | Leaf -> 0
  | Node _ when descent = 0 -> checksum (mirror tree)
  | Node (left, _, right) -> sum_of_mirrors left (descent - 1) + sum_of_mirrors right (descent - 1)

let () =
  let depth = read_int () in
  let tree = build depth 1 in
  Printf.printf "%d\n" (sum_of_mirrors tree (depth / 2));
  Printf.printf "%d\n" (checksum tree)
