(* Counts the steps of the Mandelbrot iteration over a grid, with complex numbers as small immutable records. *)
type complex = { re : float; im : float }

let add a b = { re = a.re +. b.re; im = a.im +. b.im }
let multiply a b = { re = a.re *. b.re -. a.im *. b.im; im = a.re *. b.im +. a.im *. b.re }
let squared_norm a = a.re *. a.re +. a.im *. a.im

let rec escape_time c z steps =
  if steps = 200 || squared_norm z > 4.0 then steps else escape_time c (add (multiply z z) c) (steps + 1)

let total_steps size =
  let spacing = 2.5 /. float size and total = ref 0 in
  for row = 0 to size - 1 do
    for column = 0 to size - 1 do
      let c = { re = spacing *. float column -. 2.0; im = spacing *. float row -. 1.25 } in
      total := !total + escape_time c c 0
    done
  done;
  !total

let () = Printf.printf "%d\n" (total_steps (read_int ()))
