(* Pipelines of map, filter and fold over lists, with closures, composition and partial application. *)
let compose outer inner x = outer (inner x)
let square x = x * x

let score numbers pass =
  let squares = List.map (compose square (( + ) pass)) numbers in
  let residues = squares |> List.filter (fun x -> x mod 3 <> 0) |> List.map (fun x -> x mod 1009) in
  let small = List.filter (fun x -> x < pass mod 1009) residues in
  List.fold_left ( + ) 0 small + List.fold_left Int.max 0 residues

let () =
  Scanf.scanf " %d %d" @@ fun count passes ->
  let numbers = List.init count succ and total = ref 0 in
  for pass = 1 to passes do
    total := !total + score numbers pass
  done;
  Printf.printf "%d\n" !total
