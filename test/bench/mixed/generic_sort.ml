(* One merge sort, with polymorphic comparison, sorts integers, floats and strings. *)
let merge source target low middle high =
  let left = ref low and right = ref middle in
  for i = low to high - 1 do
    if !right = high || !left < middle && source.(!left) <= source.(!right) then begin
      target.(i) <- source.(!left);
      incr left
    end else begin
      target.(i) <- source.(!right);
      incr right
    end
  done

(* Both arrays start with the same elements in the range, and swap roles at each level. *)
let rec sort_into source target low high =
  if high - low > 1 then begin
    let middle = (low + high) / 2 in
    sort_into target source low middle;
    sort_into target source middle high;
    merge source target low middle high
  end

let median values =
  sort_into (Array.copy values) values 0 (Array.length values);
  values.(Array.length values / 2)

let () =
  let size = read_int () and seed = ref 1 in
  let random () = seed := !seed * 48271 mod 2147483647; !seed in
  let integers = Array.init size (fun _ -> random ()) in
  let floats = Array.init size (fun _ -> float (random ()) /. 1024.0) in
  let strings = Array.init size (fun _ -> string_of_int (random ())) in
  Printf.printf "%d\n%.3f\n%s\n" (median integers) (median floats) (median strings)
