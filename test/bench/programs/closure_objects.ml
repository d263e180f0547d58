(* A chain of signal filters, each an object: a record of closures over private state. *)
type filter = { step : int -> int; report : unit -> int }

let smoother inertia =
  let level = ref 0 in
  { step = (fun sample -> level := (!level * inertia + sample * (16 - inertia)) / 16; !level);
    report = (fun () -> !level) }

let limiter ceiling =
  let clipped = ref 0 in
  { step = (fun sample -> if sample > ceiling then (incr clipped; ceiling) else sample);
    report = (fun () -> !clipped) }

let echo delay =
  let history = Array.make delay 0 and cursor = ref 0 in
  let step sample =
    let delayed = history.(!cursor) in
    history.(!cursor) <- sample;
    cursor := if !cursor + 1 = delay then 0 else !cursor + 1;
    (3 * sample + delayed) / 4
  in
  { step; report = (fun () -> history.(!cursor)) }

let chain first second =
  { step = (fun sample -> second.step (first.step sample));
    report = (fun () -> first.report () + second.report ()) }

let rec pipeline stages =
  if stages = 0 then smoother 1
  else
    let stage = match stages mod 3 with 0 -> smoother stages | 1 -> limiter (900 - 10 * stages) | _ -> echo stages in
    chain (pipeline (stages - 1)) stage

let () =
  let filter = pipeline 12 and total = ref 0 in
  for time = 1 to read_int () do
    total := !total + filter.step (time * 7 mod 1000)
  done;
  Printf.printf "%d\n%d\n" !total (filter.report ())
