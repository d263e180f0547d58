(* Prices a book of European options at a range of interest rates: records of floats and the math library. *)
type contract = { spot : float; strike : float; volatility : float; years : float; is_call : bool }

(* The polynomial approximation of Zelen and Severo. *)
let normal_cdf x =
  let t = 1.0 /. (1.0 +. 0.2316419 *. abs_float x) in
  let series =
    t *. (0.31938153 +. t *. (-0.356563782 +. t *. (1.781477937 +. t *. (-1.821255978 +. t *. 1.330274429)))) in
  let tail = 0.3989422804014327 *. exp (-0.5 *. x *. x) *. series in
  if x < 0.0 then tail else 1.0 -. tail

let price contract rate =
  let spread = contract.volatility *. sqrt contract.years in
  let d1 = (log (contract.spot /. contract.strike) +. rate *. contract.years) /. spread +. 0.5 *. spread in
  let discounted = contract.strike *. exp (-.rate *. contract.years) in
  let call = contract.spot *. normal_cdf d1 -. discounted *. normal_cdf (d1 -. spread) in
  if contract.is_call then call else call -. contract.spot +. discounted

let numbered_contract i =
  { spot = float (80 + i mod 41); strike = float (90 + i mod 23); volatility = 0.1 +. 0.02 *. float (i mod 13);
    years = 0.25 *. float (1 + i mod 8); is_call = i mod 3 <> 0 }

let book_value book rate = Array.fold_left (fun value contract -> value +. price contract rate) 0.0 book

let () =
  let size = read_int () in
  let book = Array.init size numbered_contract in
  let total = ref 0.0 in
  for step = 1 to size do
    total := !total +. book_value book (0.1 *. float step /. float size)
  done;
  Printf.printf "%.6f\n" (!total /. float size)
