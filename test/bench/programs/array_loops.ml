(* Short loops over arrays of integers that fit the cache: a map, a scan, a reversal, a scatter and a reduction. *)
let scramble values offset =
  for i = 0 to Array.length values - 1 do
    values.(i) <- (values.(i) * 5 + offset + i) land 1023
  done

let prefix_sums values sums =
  let total = ref 0 in
  for i = 0 to Array.length values - 1 do
    total := !total + values.(i);
    sums.(i) <- !total
  done

let reverse (values : int array) =
  let last = Array.length values - 1 in
  for i = 0 to Array.length values / 2 - 1 do
    let saved = values.(i) in
    values.(i) <- values.(last - i);
    values.(last - i) <- saved
  done

let tally values counts =
  for i = 0 to Array.length values - 1 do
    counts.(values.(i)) <- counts.(values.(i)) + 1
  done

let dot left right =
  let total = ref 0 in
  for i = 0 to Array.length left - 1 do
    total := !total + left.(i) * right.(i)
  done;
  !total

let () =
  let size = read_int () in
  let values = Array.make size 1 and sums = Array.make size 0 and counts = Array.make 1024 0 in
  let checksum = ref 0 in
  for pass = 1 to size do
    scramble values pass;
    prefix_sums values sums;
    reverse values;
    tally values counts;
    checksum := (!checksum + dot values sums) mod 1_000_000_007
  done;
  Printf.printf "%d\n%d\n" !checksum (dot counts counts)
