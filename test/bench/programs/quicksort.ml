(* Quicksort of random integers in place, with two indices that move toward each other. *)
let random_values count =
  let seed = ref 1 in
  Array.init count (fun _ -> seed := !seed * 48271 mod 2147483647; !seed)

let swap (values : int array) i j =
  let saved = values.(i) in
  values.(i) <- values.(j);
  values.(j) <- saved

let rec sort (values : int array) low high =
  if low < high then begin
    let pivot = values.((low + high) / 2) in
    let i = ref low and j = ref high in
    while !i <= !j do
      while values.(!i) < pivot do incr i done;
      while values.(!j) > pivot do decr j done;
      if !i <= !j then begin
        swap values !i !j;
        incr i;
        decr j
      end
    done;
    sort values low !j;
    sort values !i high
  end

let checksum values = Array.fold_left (fun hash value -> (hash * 31 + value) mod 1_000_000_007) 0 values

let () =
  let values = random_values (read_int ()) in
  sort values 0 (Array.length values - 1);
  Printf.printf "%d\n" (checksum values)
