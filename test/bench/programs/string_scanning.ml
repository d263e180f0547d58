(* Joins random words into a text, then splits it into tokens and searches it for each word, byte by byte. *)
let vocabulary =
  [| "the "; "evidence "; "of "; "a "; "cast, "; "42 "; "then "; "row\n"; "1729 "; "record "; "(type) "; "rows. " |]

let random_text words =
  let buffer = Buffer.create 4096 and seed = ref 1 in
  for _ = 1 to words do
    seed := !seed * 48271 mod 2147483647;
    Buffer.add_string buffer vocabulary.(!seed mod Array.length vocabulary)
  done;
  Buffer.contents buffer

let is_letter byte = byte >= 'a' && byte <= 'z'
let is_digit byte = byte >= '0' && byte <= '9'

let rec skip accepts text at = if at < String.length text && accepts text.[at] then skip accepts text (at + 1) else at

(* Numbers score their value, the word "row" 100 and other words their length. *)
let rec score text at total =
  if at = String.length text then total
  else if is_letter text.[at] then
    let stop = skip is_letter text at in
    score text stop (total + if String.sub text at (stop - at) = "row" then 100 else stop - at)
  else if is_digit text.[at] then
    let stop = skip is_digit text at in
    score text stop (total + int_of_string (String.sub text at (stop - at)))
  else score text (at + 1) total

let occurrences text word =
  let count = ref 0 in
  for start = 0 to String.length text - String.length word do
    let matched = ref 0 in
    while !matched < String.length word && text.[start + !matched] = word.[!matched] do
      incr matched
    done;
    if !matched = String.length word then incr count
  done;
  !count

let () =
  let text = random_text (read_int ()) and checksum = ref 0 in
  Array.iteri (fun i word -> checksum := !checksum + (i + 1) * occurrences text word) vocabulary;
  Printf.printf "%d\n%d\n" (score text 0 0) !checksum
