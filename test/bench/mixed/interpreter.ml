(* Interprets a small dynamically typed language. Its values are integers, floats, Booleans, pairs and functions. *)
type value = Int of int | Float of float | Bool of bool | Pair of value * value | Function of (value -> value)

type term =
  | Constant of value
  | Variable of int
  | Lambda of term
  | Recursive of term
  | Apply of term * term
  | If of term * term * term
  | Primitive of (value -> value -> value) * term * term
  | First of term
  | Second of term

let type_error () = failwith "type error"

let rec lookup scope index =
  match scope with
  | [] -> failwith "unbound variable"
  | value :: outer -> if index = 0 then value else lookup outer (index - 1)

let rec evaluate term scope =
  match term with
  | Constant value -> value
  | Variable index -> lookup scope index
  | Lambda body -> Function (fun argument -> evaluate body (argument :: scope))
  | Recursive body -> let rec self = Function (fun argument -> evaluate body (argument :: self :: scope)) in self
  | Apply (callee, argument) ->
    (match evaluate callee scope with Function f -> f (evaluate argument scope) | _ -> type_error ())
  | If (test, yes, no) ->
    (match evaluate test scope with Bool holds -> evaluate (if holds then yes else no) scope | _ -> type_error ())
  | Primitive (operate, left, right) -> operate (evaluate left scope) (evaluate right scope)
  | First pair -> (match evaluate pair scope with Pair (first, _) -> first | _ -> type_error ())
  | Second pair -> (match evaluate pair scope with Pair (_, second) -> second | _ -> type_error ())

let primitive operate left right = Primitive (operate, left, right)

let less = primitive @@ fun a b ->
  match a, b with Int a, Int b -> Bool (a < b) | Float a, Float b -> Bool (a < b) | _ -> type_error ()

let plus = primitive @@ fun a b -> match a, b with Int a, Int b -> Int (a + b) | _ -> type_error ()
let plus_float = primitive @@ fun a b -> match a, b with Float a, Float b -> Float (a +. b) | _ -> type_error ()
let pair = primitive @@ fun a b -> Pair (a, b)

(* rec self n = if n < 2 then (n, 0.5) else (fun a b => (a.1 + b.1, a.2 +. b.2)) (self (n - 1)) (self (n - 2)) *)
let program =
  let recur offset = Apply (Variable 1, plus (Variable 0) (Constant (Int offset))) in
  let firsts = plus (First (Variable 1)) (First (Variable 0)) in
  let seconds = plus_float (Second (Variable 1)) (Second (Variable 0)) in
  let merged = Apply (Apply (Lambda (Lambda (pair firsts seconds)), recur (-1)), recur (-2)) in
  Recursive (If (less (Variable 0) (Constant (Int 2)), pair (Variable 0) (Constant (Float 0.5)), merged))

let () =
  match evaluate (Apply (program, Constant (Int (read_int ())))) [] with
  | Pair (Int first, Float second) -> Printf.printf "%d\n%.1f\n" first second
  | _ -> type_error ()
