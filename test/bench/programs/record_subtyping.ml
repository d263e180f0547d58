(* Four kinds of game entity, in random order, pass through functions that know only the fields that they need.
   OCaml's records have no subtyping, so the common fields stand beside a variant that holds the others. *)
type position = { x : int; y : int }

type kind =
  | Rock
  | Tree of { age : int }
  | Animal of { name : string; hungry : bool }
  | Cart of { cargo : int; wheels : int; year : int }

type entity = { position : position; weight : int; kind : kind }

let spawn seed =
  let position = { x = seed mod 1009; y = seed mod 1013 } in
  match seed mod 4 with
  | 0 -> { position; weight = 9; kind = Rock }
  | 1 -> { position; weight = 5; kind = Tree { age = seed mod 80 } }
  | 2 -> { position; weight = 3; kind = Animal { name = "wolf"; hungry = true } }
  | _ -> { position; weight = 7; kind = Cart { cargo = seed mod 50; wheels = 4; year = 1850 } }

let distance a b = abs (a.x - b.x) + abs (a.y - b.y)

let hauling_cost entities depot =
  let cost = ref 0 in
  for i = 0 to Array.length entities - 1 do
    let entity = entities.(i) in
    cost := !cost + entity.weight * distance entity.position depot
  done;
  !cost

let () =
  let seed = ref 1 in
  let entities = Array.init (read_int ()) (fun _ -> seed := !seed * 48271 mod 2147483647; spawn !seed) in
  let cheaper cheapest entity = Int.min cheapest (hauling_cost entities entity.position) in
  Printf.printf "%d\n" (Array.fold_left cheaper (hauling_cost entities { x = 0; y = 0 }) entities)
