(* Updates a persistent AVL tree at random keys, with values looked up in an older version of it. *)
type map = Empty | Node of map * int * int * map * int

let height = function Empty -> 0 | Node (_, _, _, _, levels) -> levels

let node left key value right = Node (left, key, value, right, 1 + Int.max (height left) (height right))

let rotate_right = function
  | Node (Node (outer, k, v, inner, _), key, value, right, _) -> node outer k v (node inner key value right)
  | map -> map

let rotate_left = function
  | Node (left, key, value, Node (inner, k, v, outer, _), _) -> node (node left key value inner) k v outer
  | map -> map

let tilt = function Empty -> 0 | Node (left, _, _, right, _) -> height right - height left

let balance left key value right =
  let difference = height right - height left in
  if difference < -1 then rotate_right (node (if tilt left > 0 then rotate_left left else left) key value right)
  else if difference > 1 then rotate_left (node left key value (if tilt right < 0 then rotate_right right else right))
  else node left key value right

let rec insert map key value =
  match map with
  | Empty -> node Empty key value Empty
  | Node (left, k, v, right, _) ->
    if key < k then balance (insert left key value) k v right
    else if key > k then balance left k v (insert right key value)
    else node left key value right

let rec find_or_zero map key =
  match map with
  | Empty -> 0
  | Node (left, k, v, right, _) ->
    if key < k then find_or_zero left key else if key > k then find_or_zero right key else v

let rec total = function Empty -> 0 | Node (left, _, value, right, _) -> total left + value + total right

let () =
  let updates = read_int () in
  let current = ref Empty and snapshot = ref Empty and seed = ref 1 in
  for update = 1 to updates do
    seed := !seed * 48271 mod 2147483647;
    let key = !seed mod (updates / 8) in
    current := insert !current key (find_or_zero !snapshot key + update);
    if update mod 32 = 0 then snapshot := !current
  done;
  Printf.printf "%d\n%d\n" (height !current) (total !current)
