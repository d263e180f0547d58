(* Radix-2 Fourier transforms in place, there and back, of a signal whose length is a power of two. *)
let swap (values : float array) i j =
  let saved = values.(i) in
  values.(i) <- values.(j);
  values.(j) <- saved

let reverse_index_bits re im =
  let j = ref 0 in
  for i = 1 to Array.length re - 1 do
    let bit = ref (Array.length re / 2) in
    while !j >= !bit do
      j := !j - !bit;
      bit := !bit / 2
    done;
    j := !j + !bit;
    if i < !j then (swap re i !j; swap im i !j)
  done

let combine re im half angle =
  let step_re = cos angle and step_im = sin angle in
  for block = 0 to Array.length re / (2 * half) - 1 do
    let start = 2 * half * block in
    let turn_re = ref 1.0 and turn_im = ref 0.0 in
    for i = start to start + half - 1 do
      let j = i + half in
      let odd_re = re.(j) *. !turn_re -. im.(j) *. !turn_im in
      let odd_im = re.(j) *. !turn_im +. im.(j) *. !turn_re in
      re.(j) <- re.(i) -. odd_re;
      im.(j) <- im.(i) -. odd_im;
      re.(i) <- re.(i) +. odd_re;
      im.(i) <- im.(i) +. odd_im;
      let next_re = !turn_re *. step_re -. !turn_im *. step_im in
      turn_im := !turn_re *. step_im +. !turn_im *. step_re;
      turn_re := next_re
    done
  done

let transform re im direction =
  reverse_index_bits re im;
  let half = ref 1 in
  while !half < Array.length re do
    combine re im !half (direction *. Float.pi /. float_of_int !half);
    half := 2 * !half
  done;
  let scale = 1.0 /. sqrt (float_of_int (Array.length re)) in
  for i = 0 to Array.length re - 1 do
    re.(i) <- re.(i) *. scale;
    im.(i) <- im.(i) *. scale
  done

let () =
  Scanf.scanf " %d %d" @@ fun size passes ->
  let re = Array.init size (fun i -> float_of_int (i * i mod 31)) and im = Array.make size 0.0 in
  let checksum = ref 0.0 in
  for pass = 1 to passes do
    transform re im (-1.0);
    checksum := !checksum +. abs_float re.(pass mod size) +. abs_float im.(pass mod size);
    transform re im 1.0
  done;
  Printf.printf "%.6f\n" !checksum
