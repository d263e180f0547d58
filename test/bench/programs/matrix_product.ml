(* The textbook product of two square matrices, each an array of rows. *)
let pattern size step =
  Array.init size (fun i -> Array.init size (fun j -> float_of_int ((i * step + j) mod 17) /. 16.0))

let multiply left right =
  let size = Array.length left in
  let product = Array.make_matrix size size 0.0 in
  for i = 0 to size - 1 do
    let row = left.(i) in
    for j = 0 to size - 1 do
      let sum = ref 0.0 in
      for k = 0 to size - 1 do
        sum := !sum +. row.(k) *. right.(k).(j)
      done;
      product.(i).(j) <- !sum
    done
  done;
  product

let total matrix = Array.fold_left (Array.fold_left ( +. )) 0.0 matrix

let () =
  let size = read_int () in
  Printf.printf "%.4f\n" (total (multiply (pattern size 3) (pattern size 5)))
