(* Updates and sums a table whose rows are arrays of an integer, a float, a string, a Boolean and a record. *)
type cell = Int of int | Float of float | String of string | Bool of bool | Place of { x : int; y : int }
type column = { update : cell -> cell; weigh : cell -> int }

let type_error () = failwith "type error"

let columns = [|
  { update = (function Int count -> Int ((count * 5 + 1) mod 1024) | _ -> type_error ());
    weigh = (function Int count -> count | _ -> type_error ()) };
  { update = (function Float price -> Float (0.5 *. price +. 8.0) | _ -> type_error ());
    weigh = (function Float price -> truncate price | _ -> type_error ()) };
  { update = (function String state -> String (if state = "open" then "closed" else "open") | _ -> type_error ());
    weigh = (function String state -> String.length state | _ -> type_error ()) };
  { update = (function Bool flag -> Bool (not flag) | _ -> type_error ());
    weigh = (function Bool flag -> if flag then 1 else 0 | _ -> type_error ()) };
  { update = (function Place { x; y } -> Place { x = y; y = x } | _ -> type_error ());
    weigh = (function Place { x; _ } -> x | _ -> type_error ()) };
|]

let numbered_row i = [| Int i; Float (float i); String "open"; Bool (i mod 3 = 0); Place { x = i; y = 1 } |]

let update_row row =
  let weight = ref 0 in
  for i = 0 to Array.length row - 1 do
    row.(i) <- columns.(i).update row.(i);
    weight := !weight + columns.(i).weigh row.(i)
  done;
  !weight

let () =
  let size = read_int () in
  let table = Array.init size (fun i -> numbered_row (i + 1)) and total = ref 0 in
  for _ = 1 to size do
    Array.iter (fun row -> total := !total + update_row row) table
  done;
  Printf.printf "%d\n" !total
